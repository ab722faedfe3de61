package motion

import "math"

// retime gives each interval its duration. Where the values follow a steady
// cycle and only their stamps jitter, that is the cycle's; otherwise the stamps
// stand.
func (t *traits) retime(w *window, unstamped, positions bool) {
	knots := w.knots
	repeats := 0
	for i := 1; i < len(knots); i++ {
		k := &knots[i]
		k.duration, k.distance = (k.at - knots[i-1].at).seconds(), k.value-knots[i-1].value
		if repeats++; k.distance != 0 || k.link != smooth {
			repeats = 0
		}
		t.cyclic = t.cyclic || repeats >= 3
	}
	together := sameStamp
	if unstamped {
		t.learnArrivalRate(knots)
		if positions && t.stalls(knots) {
			t.timeByCount(knots)
			return
		}
		together = max(sameArrival, instantOf(t.period/4)) // A link catches up in spurts.
	}
	if t.spreadBursts(knots, together.seconds()) {
		return
	}
	t.learnPeriod(w)
	if t.period == 0 || !t.jitters(knots) {
		return
	}

	w.work = resize(w.work, len(knots))
	cycles := w.work
	cycle := t.countCycles(knots, cycles, positions)
	evidence := steadyEvidence(knots, cycles, cycle, t.resolution)
	const memory = 4 // Votes that earlier windows may cast.
	t.steadiness = min(memory, max(-memory, t.steadiness+evidence))
	if t.steadiness < 0 || t.steadiness == 0 && !unstamped {
		return
	}
	for i := 1; i < len(knots); i++ {
		if cycles[i] > 0 {
			knots[i].duration = cycles[i] * cycle
		}
	}
	t.period = cycle
}

func (t *traits) learnPeriod(w *window) {
	w.work = resize(w.work, len(w.knots))
	moving := w.work[:0]
	for i := range w.knots {
		if k := &w.knots[i]; k.link == smooth && k.distance != 0 {
			moving = append(moving, k.duration)
		}
	}
	const enough = 6
	if len(moving) < enough {
		if t.period > 0 {
			return
		}
		moving = moving[:0]
		for _, k := range w.knots[1:] {
			if k.link == smooth {
				moving = append(moving, k.duration)
			}
		}
	}
	// A known cycle is more exact than the median of jittered intervals.
	if period := median(thin(moving)); t.steadiness <= 0 || math.Abs(period-t.period) > 0.3*t.period {
		t.period = t.noFasterThanArrivals(period)
	}
}

func (t *traits) regular(k *knot) bool { return k.link == smooth && k.duration <= silence*t.period }

// jitters reports whether any interval is not a whole number of periods.
func (t *traits) jitters(knots []knot) bool {
	rate := 1 / t.period
	for i := 1; i < len(knots); i++ {
		if periods := knots[i].duration * rate; t.regular(&knots[i]) && math.Abs(periods-math.RoundToEven(periods)) > 1e-4 {
			return true
		}
	}
	return false
}

// countCycles finds how many cycles each interval would span, zero for a
// silence or a rest, and gives the cycle in s.
func (t *traits) countCycles(knots []knot, cycles []float64, positions bool) float64 {
	var time, count float64
	cycles[0] = 0
	for i := 1; i < len(knots); i++ {
		k := &knots[i]
		cycles[i] = 0
		if !t.regular(k) || k.distance == 0 {
			continue
		}
		cycles[i] = 1
		if k.duration > 1.25*t.period && i+1 < len(knots) {
			cycles[i] = max(1, math.RoundToEven(t.cyclesIn(knots, cycles, i, positions)))
		}
		// Only in mid-motion does the distance vouch for the count.
		if knots[i-1].distance != 0 && i+1 < len(knots) && knots[i+1].distance != 0 {
			time += k.duration
			count += cycles[i]
		}
	}
	return t.learnCycle(time, count)
}

// learnCycle takes the time in s that a count of cycles took, and gives the cycle.
func (t *traits) learnCycle(time, count float64) float64 {
	if count > 0 {
		keep := 0.98
		if math.Abs(time/count*t.cycleCount-t.cycleTime) > 0.15*t.cycleTime && count >= medianSize {
			keep = 0 // The rate has changed.
		}
		t.cycleTime, t.cycleCount = keep*t.cycleTime+time, keep*t.cycleCount+count
	}
	if t.cycleCount == 0 {
		return t.period
	}
	return t.noFasterThanArrivals(t.cycleTime / t.cycleCount)
}

// cyclesIn tells a late sample from lost ones in a long interval.
func (t *traits) cyclesIn(knots []knot, cycles []float64, i int, positions bool) float64 {
	k, next := &knots[i], &knots[i+1]
	// A late sample is followed by a short interval, and a lost one is not.
	byStamps := min(k.duration, k.duration+next.duration-t.period) / t.period
	if !positions || i < 2 || cycles[i-1] == 0 || cycles[i-2] == 0 {
		return byStamps
	}
	// In motion, the distance tells it better.
	earlier, before := knots[i-2].distance/cycles[i-2], knots[i-1].distance/cycles[i-1]
	each := before
	if math.Abs(before-earlier) > 0.1*math.Abs(before) {
		after := next.distance
		if lasted := next.duration / t.period; lasted > 1.5 && after/before > 1.5 {
			after /= math.RoundToEven(lasted)
		}
		each = (before + after) / 2
	}
	if byDistance := k.distance / each; math.Abs(each) > 4*t.resolution && byDistance > 0 && byDistance < byStamps+1.5 {
		return byDistance
	}
	return byStamps
}

// steadyEvidence counts the places where the motion is smoother on the cycle
// than on the stamps, less those where it is rougher.
func steadyEvidence(knots []knot, cycles []float64, cycle, resolution float64) float64 {
	const clearly = 0.7
	votes := 0.0
	var stamped, steady [3]float64
	run := 0
	for i := 1; i < len(knots); i++ {
		if cycles[i] == 0 || math.Abs(knots[i].distance) <= 4*resolution {
			run = 0
			continue
		}
		stamped = [3]float64{stamped[1], stamped[2], knots[i].meanSpeed()}
		steady = [3]float64{steady[1], steady[2], knots[i].distance / (cycles[i] * cycle)}
		if run++; run < 3 {
			continue
		}
		onStamps := math.Abs(stamped[0] - 2*stamped[1] + stamped[2])
		onCycle := math.Abs(steady[0] - 2*steady[1] + steady[2])
		switch {
		case onCycle < clearly*onStamps:
			votes++
		case onStamps < clearly*onCycle:
			votes--
		}
	}
	return votes
}
