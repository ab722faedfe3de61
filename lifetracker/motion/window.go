package motion

import (
	"math"
	"sync"
)

// link says how a knot joins the one before it.
type link uint8

const (
	smooth link = iota // measured motion
	held               // a silence in which the lead signal kept its value
	jump               // a change of position that was not travel
	stuck              // a position that stays at a default value
	unseen             // a gap
)

// knot is a point of the rebuilt motion, with the interval that leads up to it.
type knot struct {
	at    instant // as stamped, for joining other signals
	value float64 // the lead signal
	// measured is the speed signal, and NaN where it has no value.
	measured float64
	speed    float64 // m/s

	link     link
	duration float64 // s, after the stamps' jitter is taken out
	distance float64 // m
	// bulge in m/s is the mean speed less the mean of the speeds at both ends.
	bulge float64
	// corner, unless zero, is the share of the duration after which one constant
	// acceleration gives way to another.
	corner float64
	// turns says that the direction changes inside the interval.
	turns bool
}

func (k *knot) meanSpeed() float64 { return k.distance / k.duration }

// window is a stretch of samples that is analysed as a whole. It reaches a
// margin beyond the part that becomes steps, on both sides.
type window struct {
	knots, spare []knot
	// Room for the solvers.
	times, values, work []float64
	bands               [][4]float64
}

// Axes take turns with a few windows, which keeps each axis small.
var windows = sync.Pool{New: func() any { return new(window) }}

const (
	leastLookAhead = 2
	// batch is the most lead samples that one window turns into steps.
	batch = 192
)

// margin gives the samples on each side that bear on a knot.
func (r *Rebuilder) margin() int {
	const least, most, span = 16, 128, 0.16
	if r.traits.period == 0 {
		return least
	}
	return int(min(most, max(least, span/r.traits.period)))
}

// rebuild emits the steps up to a time, but leaves the last few lead samples.
func (r *Rebuilder) rebuild(until instant, lookAhead int) {
	for {
		samples := r.lead.samples
		first := samples.after(r.done)
		ripe := min(samples.after(until), len(samples)-lookAhead)
		if first >= ripe {
			return
		}
		end, before := min(ripe, first+batch), r.done
		if r.lead.signal == Odometer {
			r.countOdometer(samples[first:end])
		} else {
			r.rebuildWindow(samples[:burstEnd(samples, end+r.margin())], samples[end-1].at)
		}
		r.forget()
		if r.done == before {
			return
		}
	}
}

func (r *Rebuilder) rebuildWindow(samples series, until instant) {
	w := windows.Get().(*window)
	defer windows.Put(w)
	w.fill(samples)
	if len(w.knots) == 0 {
		return
	}
	r.traits.learnResolution(w.knots)
	r.traits.dropStairs(w, r.done, until)
	if r.speed != nil {
		w.fillInFromSpeed(r.speed.samples)
	}
	r.traits.retime(w, r.faults.unstamped, r.lead.signal == Position)
	if r.lead.signal == Position {
		r.fitPositions(w, until)
	} else {
		r.fitSpeeds(w)
	}
	r.emitWindow(w.knots, until)
}

// forget drops the samples that no later window needs.
func (r *Rebuilder) forget() {
	lead := r.lead
	lead.samples.remove(0, lead.samples.after(r.done)-r.margin())
	for _, c := range r.others {
		c.dropApplied()
	}
	if r.speed != nil && len(lead.samples) > 0 {
		r.speed.samples.remove(0, r.speed.samples.after(lead.samples[0].at)-1)
		r.speed.used = lead.samples[0].at
	}
}

func (w *window) fill(samples series) {
	w.knots = w.knots[:0]
	next := unseen
	for _, s := range samples {
		if !s.good() {
			next = unseen
			continue
		}
		w.knots = append(w.knots, knot{at: s.at, value: s.value, measured: math.NaN(), link: next})
		next = smooth
	}
}

// segments calls visit with each run of knots that smooth intervals join.
func segments(knots []knot, visit func([]knot)) {
	start := 0
	for i := 1; i <= len(knots); i++ {
		if i == len(knots) || knots[i].link != smooth {
			if i-start > 1 {
				visit(knots[start:i])
			}
			start = i
		}
	}
}

func resize[T float64 | [4]float64](room []T, n int) []T {
	if cap(room) < n {
		return make([]T, n, 2*n)
	}
	return room[:n]
}
