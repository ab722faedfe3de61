package motion

import "math"

// fitPositions works out the motion through a window of positions.
func (r *Rebuilder) fitPositions(w *window, until instant) {
	t := &r.traits
	if r.speed != nil {
		joinSpeeds(w.knots, r.speed.samples, t.period, r.verdict.speedUnsigned())
	}
	t.learnDither(w.knots)
	r.markJumps(w.knots)
	r.dropExcursions(w)
	r.markStuck(w.knots)
	r.splitAtSilences(w)

	// Speeds may still be on their way for the knots after until.
	settled := len(w.knots)
	for settled > leastLookAhead && w.knots[settled-leastLookAhead].at > until {
		settled--
	}
	useSpeed := false
	if r.speed != nil {
		r.verdict.compareSpeed(w.knots[:settled], r.done)
		useSpeed = speedFits(w.knots[:settled], t.resolution)
	}
	if useSpeed {
		w.knots = w.knots[:settled]
	}
	r.verdict.begin()
	segments(w.knots, func(segment []knot) {
		if useSpeed && allMeasured(segment) {
			r.fitToSpeeds(w, segment, true)
		} else {
			r.fitToPositions(w, segment)
		}
	})
	r.verdict.end(t)
}

// fitSpeeds works out the motion through a window of speeds, with no position.
func (r *Rebuilder) fitSpeeds(w *window) {
	r.dropSpeedSpikes(w.knots)
	quietDither(w.knots)
	r.splitSpeedsAtSilences(w)
	for i := range w.knots {
		k := &w.knots[i]
		k.measured, k.distance = k.value, 0
		if k.link == held {
			k.distance = k.value * k.duration
		}
		r.verdict.reverses = r.verdict.reverses || k.value < -restSpeed
	}
	r.verdict.begin()
	segments(w.knots, func(segment []knot) { r.fitToSpeeds(w, segment, false) })
	r.verdict.end(&r.traits)
}

func allMeasured(knots []knot) bool {
	for i := range knots {
		if math.IsNaN(knots[i].measured) {
			return false
		}
	}
	return true
}

// load copies a segment's times into the window's room, with room for values.
func (w *window) load(segment []knot) {
	w.times, w.values = resize(w.times, len(segment)), resize(w.values, len(segment))
	w.times[0] = 0
	for i := 1; i < len(segment); i++ {
		w.times[i] = w.times[i-1] + segment[i].duration
	}
}

// fitToSpeeds makes cubic Hermite pieces from the speeds at the knots. The
// distance shapes each piece where it agrees with the speeds around it, and is
// worked out from them where there is no position.
func (r *Rebuilder) fitToSpeeds(w *window, segment []knot, positions bool) {
	w.load(segment)
	for i := range segment {
		w.values[i] = segment[i].measured
	}
	r.denoise(w, Speed)
	speeds := w.values
	curvature := func(i int) float64 {
		if i == 0 || i+1 == len(segment) {
			return 0
		}
		before, after := segment[i].duration, segment[i+1].duration
		return 2 * ((speeds[i+1]-speeds[i])*before - (speeds[i]-speeds[i-1])*after) / (before * after * (before + after))
	}
	segment[0].speed = speeds[0]
	atEnd := 0.0
	for i := 1; i < len(segment); i++ {
		k, atStart := &segment[i], atEnd
		atEnd = curvature(i)
		square := k.duration * k.duration
		k.speed = speeds[i]
		k.turns = speeds[i-1]*speeds[i] < 0
		k.bulge = -(atStart + atEnd) * square / 24
		if speeds[i-1] == speeds[i] {
			k.bulge = 0
		}
		// The sharpest corner between the two speeds bounds an honest difference.
		shown := k.meanSpeed() - (speeds[i-1]+speeds[i])/2
		if positions && math.Abs(shown-k.bulge) <= (math.Abs(atStart)+math.Abs(atEnd))*square/8 {
			k.bulge = shown
		}
	}
	findCorners(segment, positions)
	if !positions {
		for i := 1; i < len(segment); i++ {
			k := &segment[i]
			k.distance = ((segment[i-1].measured+k.measured)/2 + k.bulge) * k.duration
		}
	}
	r.verdict.addRamps(w.times, speeds, positions)
	r.traits.learnPeak(segment)
}

// findCorners finds where one constant acceleration gives way to another, as in
// a trapezoid profile. A cubic would round the corner off and understate the load.
func findCorners(segment []knot, positions bool) {
	const straight = 0.1
	slope := func(i int) float64 { return (segment[i].speed - segment[i-1].speed) / segment[i].duration }
	if len(segment) < 6 {
		return
	}
	slopes := [5]float64{0, slope(1), slope(2), slope(3), slope(4)}
	for i := 3; i+2 < len(segment); i++ {
		slopes = [5]float64{slopes[1], slopes[2], slopes[3], slopes[4], slope(i + 2)}
		k, before, after := &segment[i], slopes[1], slopes[3]
		if k.turns || math.Abs(slopes[0]-before)+math.Abs(slopes[4]-after) >= straight*math.Abs(after-before) {
			continue
		}
		// A few sparse speeds may line up by chance, which the positions then show.
		const sparse = 0.03 // s
		if positions && k.duration > sparse && curves(segment, i-1)+curves(segment, i+1) > straight*math.Abs(after-before)/6 {
			continue
		}
		if u := (after - slopes[2]) / (after - before); u > 0.02 && u < 0.98 {
			k.corner, k.bulge = u, (before-after)*k.duration*u*(1-u)/2
		} else {
			k.bulge = 0
		}
		segment[i-1].bulge, segment[i+1].bulge = 0, 0
	}
}

// curves gives the bulge that the positions show in an interval, over its duration.
func curves(segment []knot, i int) float64 {
	return math.Abs(segment[i].meanSpeed()-(segment[i-1].speed+segment[i].speed)/2) / segment[i].duration
}

// fitToPositions lays a cubic spline through the positions.
func (r *Rebuilder) fitToPositions(w *window, segment []knot) {
	w.load(segment)
	w.values[0] = 0
	for i := 1; i < len(segment); i++ {
		w.values[i] = w.values[i-1] + r.traits.believableDistance(segment, i)
	}
	r.denoise(w, Position)
	// From here on values[i] is the mean speed up to knot i.
	means := w.values
	for i := len(segment) - 1; i > 0; i-- {
		means[i] = (means[i] - means[i-1]) / segment[i].duration
	}
	w.work = resize(w.work, len(segment))
	splineSpeeds(segment, means, w.work)

	band := r.traits.band()
	for i := 1; i < len(segment); i++ {
		k, before := &segment[i], &segment[i-1]
		k.bulge = means[i] - (before.speed+k.speed)/2
		// A spline also swings back where the axis merely stops.
		if before.speed*k.speed < 0 && i > 1 && i+1 < len(segment) && r.traits.period <= slowPeriod {
			in, out := before.distance, segment[i+1].distance
			k.turns = in*out < 0 && min(math.Abs(in), math.Abs(out)) > band
		}
	}
	r.verdict.addRamps(w.times[1:], means[1:], false)
	r.traits.learnPeak(segment)
}

// splineSpeeds sets the speeds at the knots that make acceleration continuous,
// with the first and last piece a parabola. It is the Thomas algorithm.
func splineSpeeds(knots []knot, means, upper []float64) {
	last := len(knots) - 1
	if last == 1 {
		knots[0].speed, knots[1].speed = means[1], means[1]
		return
	}
	upper[0], knots[0].speed = 1, 2*means[1]
	for i := 1; i < last; i++ {
		before, after := knots[i].duration, knots[i+1].duration
		scale := 1 / (2*(before+after) - after*upper[i-1])
		upper[i] = before * scale
		knots[i].speed = (3*(after*means[i]+before*means[i+1]) - after*knots[i-1].speed) * scale
	}
	knots[last].speed = (2*means[last] - knots[last-1].speed) / (1 - upper[last-1])
	for i := last - 1; i >= 0; i-- {
		knots[i].speed -= upper[i] * knots[i+1].speed
	}
}

// learnPeak takes the acceleration that lasts for three intervals, which a
// fault in one sample cannot raise.
func (t *traits) learnPeak(segment []knot) {
	peak := 0.0
	var recent [3]float64
	for i := 1; i < len(segment); i++ {
		recent = [3]float64{recent[1], recent[2], (segment[i].speed - segment[i-1].speed) / segment[i].duration}
		if recent[0]*recent[1] > 0 && recent[1]*recent[2] > 0 {
			peak = max(peak, min(math.Abs(recent[0]), math.Abs(recent[1]), math.Abs(recent[2])))
		}
	}
	if peak > 0.1*t.peakAcceleration {
		t.peakAcceleration = max(peak, 0.99*t.peakAcceleration)
	}
}
