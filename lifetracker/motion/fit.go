package motion

import "math"

// fitter is the stage that gives each point its speed, and each interval its shape.
type fitter struct {
	lead   Signal
	ramps  rampCheck
	habits habitFinder
}

// fit works on a window that has been screened.
func (f *fitter) fit(w *window, l learned) learned {
	f.ramps.beginWindow()
	segments(w.points, func(segment []point) {
		if w.trustSpeed && allMeasured(segment) {
			f.fitToSpeeds(&w.curve, segment, &l)
		} else {
			f.fitToPositions(&w.curve, segment, &l)
		}
		l.peakAcceleration = peakAfter(segment, l.peakAcceleration)
	})
	f.ramps.endWindow(l.peakAcceleration)
	l.rampPeriod, l.tooSlow, l.tooNoisy = f.ramps.period, f.ramps.tooSlow, f.ramps.tooNoisy
	f.followHabits(w, &l)
	return l
}

// followHabits learns from the points that are due. Where the samples are too slow, it lays the speeds anew.
func (f *fitter) followHabits(w *window, l *learned) {
	h, positions := &f.habits, f.lead == Position
	h.period = l.period
	speedIsGood := !positions || w.trustSpeed || l.tooSlow && !l.speedOpposed && !l.speedMisscaled()
	each := func(visit func(s speeds, first, end int)) {
		segments(w.points, func(segment []point) {
			first, end := (&window{points: segment, done: w.done, until: w.until}).due()
			visit(speeds{segment, speedIsGood && allMeasured(segment) && !(positions && isSpeedStuck(segment, l.band())), positions, l.band()}, max(first, 1), end)
		})
	}
	each(func(s speeds, first, end int) {
		h.learnSpeeds(s, first, end)
		if l.tooSlow {
			h.learnCaughtRamps(s, first, end)
		} else if f.ramps.noise == 0 || l.period < densePeriod/2 {
			h.learnSeenRamps(s.points, first, end)
		}
	})
	l.curves = l.tooSlow && l.period < 1.5*slowPeriod && h.curves()
	if l.ramp, l.topSpeed = h.ramp(), h.top(); !l.tooSlow || l.curves {
		return
	}
	each(func(s speeds, first, end int) {
		s.laySpeeds(l)
		for i := first; i < end; i++ {
			p := &s.points[i]
			p.bold, p.loadSpeed = s.measured || s.isSteady(i-1) && s.isSteady(i+1), s.speedOfLoad(i)
			p.curve = s.curveAt(i)
			var path path
			if path.lay(&s.points[i-1], p, l); positions {
				h.hidden.add(s, i, &path, l.topSpeed)
			}
		}
	})
}

func allMeasured(points []point) bool {
	for i := range points {
		if math.IsNaN(points[i].measured) {
			return false
		}
	}
	return true
}

// fitToSpeeds makes cubic Hermite pieces from the speeds at the points. The
// distance shapes each piece where it agrees with the speeds around it, and is
// worked out from them where there is no position.
func (f *fitter) fitToSpeeds(c *curve, segment []point, l *learned) {
	positions := f.lead == Position
	c.setTimes(segment)
	for i := range segment {
		c.values[i] = segment[i].measured
	}
	f.ramps.addNoise(c.denoise(Speed, f.lead, l))
	speeds := c.values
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
		p, atStart := &segment[i], atEnd
		atEnd = curvature(i)
		square := p.duration * p.duration
		p.speed = speeds[i]
		p.turns = speeds[i-1]*speeds[i] < 0
		p.excessSpeed = -(atStart + atEnd) * square / 24
		if speeds[i-1] == speeds[i] {
			p.excessSpeed = 0
		}
		// The positions are believed as far as a sharp corner between the two speeds could explain them.
		shown := p.meanSpeed() - (speeds[i-1]+speeds[i])/2
		if positions && math.Abs(shown-p.excessSpeed) <= (math.Abs(atStart)+math.Abs(atEnd))*square/8 {
			p.excessSpeed = shown
		}
	}
	findCorners(segment, positions)
	if !positions {
		for i := 1; i < len(segment); i++ {
			p := &segment[i]
			p.distance = ((segment[i-1].measured+p.measured)/2 + p.excessSpeed) * p.duration
		}
	}
	f.ramps.addSpeeds(c.times, speeds, positions)
}

// fitToPositions lays a cubic spline through the positions.
func (f *fitter) fitToPositions(c *curve, segment []point, l *learned) {
	c.setTimes(segment)
	c.values[0] = 0
	for i := 1; i < len(segment); i++ {
		c.values[i] = c.values[i-1] + believableDistance(segment, i, l)
	}
	f.ramps.addNoise(c.denoise(Position, f.lead, l))
	// From here on values[i] is the mean speed up to point i.
	means := c.values
	for i := len(segment) - 1; i > 0; i-- {
		means[i] = (means[i] - means[i-1]) / segment[i].duration
	}
	c.work = resize(c.work, len(segment))
	splineSpeeds(segment, means, c.work)

	band := l.band()
	for i := 1; i < len(segment); i++ {
		p, before := &segment[i], &segment[i-1]
		p.excessSpeed = means[i] - (before.speed+p.speed)/2
		// A spline also swings back where the axis merely stops.
		if before.speed*p.speed < 0 && i > 1 && i+1 < len(segment) && l.period <= slowPeriod {
			in, out := before.distance, segment[i+1].distance
			p.turns = in*out < 0 && min(math.Abs(in), math.Abs(out)) > band
		}
	}
	f.ramps.addSpeeds(c.times[1:], means[1:], false)
}

// peakAfter gives the peak acceleration after a segment. It takes only one that
// lasts for three intervals, which a fault in one sample cannot raise.
func peakAfter(segment []point, before float64) float64 {
	const (
		realRamp = 0.1  // of the peak; rest and slow feeds do not make it fade
		keep     = 0.99 // for each segment with a ramp, so that gentler work is followed
	)
	peak := 0.0
	var recent [3]float64
	for i := 1; i < len(segment); i++ {
		recent = [3]float64{recent[1], recent[2], meanAcceleration(segment, i)}
		if recent[0]*recent[1] > 0 && recent[1]*recent[2] > 0 {
			peak = max(peak, min(math.Abs(recent[0]), math.Abs(recent[1]), math.Abs(recent[2])))
		}
	}
	if peak > realRamp*before {
		return max(peak, keep*before)
	}
	return before
}

// meanAcceleration in m/s² is that of the fitted interval up to point i.
func meanAcceleration(points []point, i int) float64 {
	return (points[i].speed - points[i-1].speed) / points[i].duration
}
