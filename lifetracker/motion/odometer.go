package motion

// odometer follows a controller's own count of travel.
type odometer struct {
	known bool
	value float64
	// changedAt is when the count last changed.
	changedAt instant
	// fallenFrom is the count before it last fell, in case it comes back.
	fallenFrom float64
	// owed is the counted travel in m less the emitted travel, since both last agreed.
	owed float64
}

// readOdometer gives the travel that a new count shows, and the time in s that
// it took. A reset, a wrap or a stray value shows none.
func (r *Rebuilder) readOdometer(x sample) (travel, duration float64) {
	o := &r.odometer
	if o.known && x.value == o.value {
		return 0, 0
	}
	from, known := o.value, o.known
	duration = (x.at - o.changedAt).seconds()
	o.known, o.value, o.changedAt = true, x.value, x.at
	if o.fallenFrom > from && x.value >= o.fallenFrom {
		from, o.fallenFrom = o.fallenFrom, 0
	}
	switch travel = x.value - from; {
	case !known:
		o.owed = 0
		return 0, 0
	case travel < 0:
		o.fallenFrom = from
	case travel <= r.reach(max(duration, 1)):
		return travel, duration
	}
	r.faults.noteJump(false)
	o.owed = 0
	return 0, 0
}

// settleOdometer emits the travel that the odometer counted and the lead signal
// missed, in a gap or between slow samples.
func (r *Rebuilder) settleOdometer(x sample) {
	travel, duration := r.readOdometer(x)
	if travel == 0 {
		return
	}
	r.odometer.owed += travel
	missed := r.odometer.owed
	switch {
	case r.gap.open || r.gap.settling:
		r.gap.settling = false
	case r.verdict.tooSlow:
		missed -= travel // The steps for the latest count may be yet to come.
	default:
		r.odometer.owed, missed = 0, 0
	}
	if missed > r.traits.band() {
		r.estimate(x.at, duration, missed)
		if r.gap.open {
			r.gap.credited += missed
		}
	}
}

// countOdometer emits the steps of an axis that has only an odometer.
func (r *Rebuilder) countOdometer(samples series) {
	for _, x := range samples {
		if !x.good() {
			r.gap.open = true
			continue
		}
		travel, duration := r.readOdometer(x)
		if travel > 0 && r.traits.period > 0 && !r.gap.open && duration > silence*r.traits.period {
			// The axis rested first. A rate that has really dropped is soon followed.
			duration = 2 * r.traits.period
		}
		r.applyOthers(x.at, travel == 0)
		switch {
		case travel == 0:
		case r.gap.open:
			r.estimate(x.at, duration, travel)
		default:
			r.traits.period = max(duration, travel/r.config.MaxSpeed)
			r.verdict.tooSlow = true
			r.move(x.at, r.traits.period, travel, travel/r.traits.period, 0)
		}
		r.gap.open, r.clock.lostCount, r.odometer.owed = false, false, 0
	}
	r.advanceBookmark(samples[len(samples)-1].at)
}
