package motion

import "math"

// learnArrivalRate takes the mean time between arrivals in mid-motion, stalls
// included. A link can bunch samples, but it cannot make more of them.
func (t *traits) learnArrivalRate(knots []knot) {
	const keep, longestStall = 0.9, 10.0 // s
	var time, count float64
	for i := 1; i+1 < len(knots); i++ {
		// After a rest, a tag sent on change begins with a smaller step than its next.
		k, size := &knots[i], math.Abs(knots[i].distance)
		if k.link == smooth && k.duration < longestStall && size > 4*t.resolution && size > 0.6*math.Abs(knots[i+1].distance) {
			time, count = time+k.duration, count+1
		}
	}
	if count > 0 {
		t.arrivalTime, t.arrivalCount = keep*t.arrivalTime+time, keep*t.arrivalCount+count
	}
	t.period = t.noFasterThanArrivals(t.period)
}

// noFasterThanArrivals mends a period that was taken from a link catching up.
func (t *traits) noFasterThanArrivals(period float64) float64 {
	if t.arrivalCount >= medianSize && period*t.arrivalCount < 0.7*t.arrivalTime {
		return t.arrivalTime / t.arrivalCount
	}
	return period
}

// stalls reports whether positions in mid-motion were held up for several
// periods, and none was lost.
func (t *traits) stalls(knots []knot) bool {
	if t.arrivalCount < medianSize {
		return false
	}
	longest := 2 * silence * t.arrivalTime / t.arrivalCount
	stalled, spaced := false, 0
	for i := 1; i < len(knots); i++ {
		stalled = stalled || knots[i].duration > longest && t.continues(knots, i)
		if knots[i].duration >= sameArrival.seconds() {
			spaced++
		}
	}
	return stalled && spaced*7 > len(knots) // Otherwise bursts are the rule, and show the cycle.
}

// continues reports whether an interval's distance is that of one sample, beside its neighbours'.
func (t *traits) continues(knots []knot, i int) bool {
	if i < 2 || i+1 == len(knots) || knots[i].link != smooth {
		return false
	}
	usual := (knots[i-1].distance + knots[i+1].distance) / 2
	return math.Abs(usual) > 4*t.resolution && math.Abs(knots[i].distance-usual) < 0.25*math.Abs(usual)
}

// timeByCount gives each sample one cycle, as arrival on a link that stalls says
// nothing but the mean rate. Only a silence that ends in another motion stays.
func (t *traits) timeByCount(knots []knot) {
	t.period = t.arrivalTime / t.arrivalCount
	if t.cycleCount > t.arrivalCount {
		t.period = t.noFasterThanArrivals(t.cycleTime / t.cycleCount)
	}
	for i := 1; i < len(knots); i++ {
		if k := &knots[i]; k.link == smooth && (t.regular(k) || t.continues(knots, i)) {
			k.duration = t.period
		}
	}
}
