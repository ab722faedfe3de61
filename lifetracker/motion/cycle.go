package motion

import "math"

// retime gives each interval its duration. Where the values follow a steady
// cycle and only their stamps jitter, that is the cycle's; otherwise the stamps
// stand.
func (t *traits) retime(w *window, unstamped, positions bool) {
	knots := w.knots
	for i := 1; i < len(knots); i++ {
		knots[i].duration = (knots[i].at - knots[i-1].at).seconds()
		knots[i].distance = knots[i].value - knots[i-1].value
	}
	together := sameStamp
	if unstamped {
		together = sameArrival
	}
	t.spreadBursts(knots, together.seconds())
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

// Samples this close share one stamp, or came in one burst.
const (
	sameStamp   = instant(1000)
	sameArrival = second / 1000
)

// burstEnd moves an index on until it cuts through no burst.
func burstEnd(samples series, end int) int {
	limit := min(len(samples), end+batch)
	for end < limit && samples[end].at-samples[end-1].at < sameArrival/2 {
		end++
	}
	return min(end, limit)
}

// spreadBursts shares out the wait before a burst among its samples.
func (t *traits) spreadBursts(knots []knot, together float64) {
	for start := 1; start < len(knots); {
		end, total := start+1, knots[start].duration
		for end < len(knots) && knots[end].duration < together && knots[end].link == smooth {
			total += knots[end].duration
			end++
		}
		if count := float64(end - start); count > 1 || total < together {
			each := total / count
			afterRest := total > frozenStamp.seconds() && each > silence*t.period
			if t.period > 0 && (afterRest || knots[start].duration < together) {
				each = t.period
			}
			for i := start; i < end; i++ {
				knots[i].duration = each
			}
			knots[start].duration = max(each, total-each*(count-1))
		}
		start = end
	}
}

func (t *traits) learnPeriod(w *window) {
	w.work = resize(w.work, len(w.knots))
	moving, repeats := w.work[:0], 0
	for _, k := range w.knots[1:] {
		switch {
		case k.link != smooth:
		case k.distance != 0:
			moving, repeats = append(moving, k.duration), 0
		default:
			repeats++
			t.cyclic = t.cyclic || repeats >= 3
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
	t.period = median(thin(moving))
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
// silence, and gives the cycle in s.
func (t *traits) countCycles(knots []knot, cycles []float64, positions bool) float64 {
	var time, count float64
	cycles[0] = 0
	for i := 1; i < len(knots); i++ {
		k := &knots[i]
		cycles[i] = 0
		if !t.regular(k) {
			continue
		}
		n := 1.0
		if k.duration > 1.25*t.period && i+1 < len(knots) {
			// A late sample is followed by a short interval, and a lost one is not.
			n = min(k.duration, k.duration+knots[i+1].duration-t.period) / t.period
			if positions && cycles[i-1] > 0 {
				before, after := knots[i-1].distance/cycles[i-1], knots[i+1].distance
				spanned := 2 * k.distance / (before + after)
				if ratio := after / before; ratio > 0.5 && ratio < 1.5 && math.Abs(before) > 4*t.resolution && spanned < n+1.5 {
					n = spanned
				}
			}
		}
		cycles[i] = max(1, math.RoundToEven(n))
		time += k.duration
		count += cycles[i]
	}
	if count == 0 {
		return t.period
	}
	keep := 0.9
	if math.Abs(time/count*t.cycleCount-t.cycleTime) > 0.1*t.cycleTime {
		keep = 0 // The rate has changed.
	}
	t.cycleTime, t.cycleCount = keep*t.cycleTime+time, keep*t.cycleCount+count
	return t.cycleTime / t.cycleCount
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
