package motion

import "math"

// fillInFromSpeed adds knots between positions that come far less often than speeds.
func (w *window) fillInFromSpeed(speeds series) {
	const fewest = 3 // speeds to an interval
	knots := w.knots
	first, last := speeds.after(knots[0].at), speeds.after(knots[len(knots)-1].at)
	if last-first < 2*len(knots) {
		return
	}
	w.spare = append(w.spare[:0], knots[0])
	for i := 1; i < len(knots); i++ {
		from, to := &knots[i-1], &knots[i]
		first, last = speeds.after(from.at), speeds.after(to.at-1)
		if to.link == smooth && first > 0 && last-first >= fewest {
			w.integrateBetween(from, to, speeds[first-1:min(last+1, len(speeds))])
		}
		w.spare = append(w.spare, *to)
	}
	w.knots, w.spare = w.spare, w.knots
}

// integrateBetween appends a knot for each speed between two positions, if the
// speeds add up to the distance. speeds begins at or before from.
func (w *window) integrateBetween(from, to *knot, speeds series) {
	start := len(w.spare)
	at, speed := from.at, speeds[0].value
	var distance, travel float64
	for _, s := range speeds[1:] {
		end := min(s.at, to.at)
		piece := (speed + s.value) / 2 * (end - at).seconds()
		distance, travel = distance+piece, travel+math.Abs(piece)
		at, speed = end, s.value
		if at < to.at {
			w.spare = append(w.spare, knot{at: at, value: distance, measured: math.NaN()})
		}
	}
	distance += speed * (to.at - at).seconds()
	missing := to.value - from.value - distance
	if !(travel > 4*leastBand && math.Abs(missing) < 0.1*travel+leastBand) {
		w.spare = w.spare[:start]
		return
	}
	for i := start; i < len(w.spare); i++ {
		k := &w.spare[i]
		k.value += from.value + missing*float64(k.at-from.at)/float64(to.at-from.at)
	}
}

// joinSpeeds gives each knot the speed that was read with it, or that was held.
func joinSpeeds(knots []knot, speeds series, period float64, unsigned bool) {
	next, value := 0, math.NaN()
	lastRead := 0 // the latest knot with a speed of its own
	for i := range knots {
		k := &knots[i]
		reach := instantOf(period / 2)
		if i+1 < len(knots) {
			reach = min(reach, (knots[i+1].at-k.at)/2)
		}
		read := next < len(speeds) && speeds[next].at <= k.at+reach
		for ; next < len(speeds) && speeds[next].at <= k.at+reach; next++ {
			value = speeds[next].value
		}
		k.measured = value
		if unsigned && knots[min(i+1, len(knots)-1)].value < knots[max(i-1, 0)].value {
			k.measured = -value
		}
		if !read {
			continue
		}
		// A speed or two missing in the middle of a ramp were lost, not held.
		if from := &knots[lastRead]; lastRead > 0 && lastRead < i-1 && (k.at-from.at).seconds() < silence*period &&
			(from.measured-knots[lastRead-1].measured)*(k.measured-from.measured) > 0 {
			for j := lastRead + 1; j < i; j++ {
				knots[j].measured = from.measured + (k.measured-from.measured)*float64(knots[j].at-from.at)/float64(k.at-from.at)
			}
		}
		lastRead = i
	}
}

// speedFits reports whether the speed signal tells this window's motion at
// least as well as the positions do. It fails for a wrong unit or sign, and for
// a speed that is frozen, noisier or sampled at another rate.
func speedFits(knots []knot, resolution float64) bool {
	const group = 4 // Errors of timing cancel over a few intervals.
	var travel, misfit, groupMisfit, roughSpeed, roughPosition float64
	run := 0
	for i := 1; i < len(knots); i++ {
		k, before := &knots[i], &knots[i-1]
		if k.link != smooth || math.IsNaN(k.measured+before.measured) {
			run, groupMisfit = 0, 0
			continue
		}
		travel += math.Abs(k.distance)
		groupMisfit += k.distance - (k.measured+before.measured)/2*k.duration
		if run++; run%group == 0 {
			misfit += max(0, math.Abs(groupMisfit)-resolution)
			groupMisfit = 0
		}
		if run >= 3 {
			roughSpeed += math.Abs(k.measured - 2*before.measured + knots[i-2].measured)
			roughPosition += math.Abs(k.meanSpeed() - 2*before.meanSpeed() + knots[i-2].meanSpeed())
		}
	}
	return roughPosition+roughSpeed > 0 && misfit <= 0.1*travel && roughSpeed <= 2*roughPosition
}

// quietDither sets a speed that flickers around zero to its mean, or to zero
// where that mean may be chance. With no position to hold it, its integral
// would wander off.
func quietDither(knots []knot) {
	for start := 0; start < len(knots); {
		end, flips := start, 0
		var sum, squares float64
		for ; end < len(knots) && math.Abs(knots[end].value) < restSpeed; end++ {
			v := knots[end].value
			sum, squares = sum+v, squares+v*v
			if end > start && v*knots[end-1].value < 0 {
				flips++
			}
		}
		if n := float64(end - start); flips >= 2 && float64(flips) > n/10 {
			mean := sum / n
			if mean*mean*n < 9*(squares/n-mean*mean) {
				mean = 0
			}
			for i := start; i < end; i++ {
				knots[i].value = mean
			}
		}
		start = end + 1
	}
}

// dropSpeedSpikes mends single speeds that the axis cannot have reached and left again.
func (r *Rebuilder) dropSpeedSpikes(knots []knot) {
	for i := 1; i+1 < len(knots); i++ {
		before, k, after := &knots[i-1], &knots[i], &knots[i+1]
		reach := r.traits.impossibleAcceleration() * max(k.duration, after.duration)
		up, down := k.value-before.value, k.value-after.value
		if up*down > 0 && min(math.Abs(up), math.Abs(down)) > reach && math.Abs(after.value-before.value) < reach {
			k.value = (before.value + after.value) / 2
		}
	}
}
