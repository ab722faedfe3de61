package motion

// loadSamplesUpTo gives the most samples that any load signal has waiting up to a time.
func (r *Rebuilder) loadSamplesUpTo(at instant) int {
	most := 0
	for _, c := range r.others {
		if c.signal == Odometer || c.signal == Homed || len(c.waiting()) == 0 {
			continue
		}
		// The sample at the interval's end may have been applied a little early.
		most = max(most, 1, c.waiting().after(at))
	}
	return most
}

// applyOthers brings the other signals up to a time, in order. At rest, each
// new load is emitted, since no motion will carry it.
func (r *Rebuilder) applyOthers(until instant, atRest bool) {
	for {
		next := until + 1
		for _, c := range r.others {
			if waiting := c.waiting(); len(waiting) > 0 {
				next = min(next, waiting[0].at)
			}
		}
		if next > until {
			return
		}
		for _, c := range r.others {
			if waiting := c.waiting(); len(waiting) > 0 && waiting[0].at == next {
				c.applied, c.used = c.applied+1, next
				r.apply(c.signal, waiting[0])
			}
		}
		if atRest {
			r.rest(next)
		}
	}
}

func (r *Rebuilder) apply(signal Signal, x sample) {
	old, known := r.step.Value(signal)
	if !x.good() {
		r.step.Known &^= 1 << signal
		return
	}
	r.step.values[signal] = x.value
	r.step.Known |= 1 << signal
	switch {
	case signal == Odometer:
		r.settleOdometer(x)
	case known && old == x.value:
	case signal == Homed:
		if known {
			r.homedAt = x.at
		}
	case signal != Acceleration:
		r.loadChanged = true
	}
}

// standStill works off the other signals while the lead signal is silent.
func (r *Rebuilder) standStill(until instant) {
	if !r.lead.last.good() {
		r.gap.open = true
	}
	r.applyOthers(until, true)
	r.forget()
	if r.speed != nil && until != always {
		// A speed that flickers beside a silent position must not pile up.
		speeds := &r.speed.samples
		speeds.remove(speeds.after(r.done+r.hold), speeds.after(until-r.hold)-1)
	}
}
