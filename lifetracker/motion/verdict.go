package motion

import "math"

// verdict gathers the evidence on whether the signals can carry the result.
type verdict struct {
	tooSlow, tooNoisy bool
	// period in s is the sampling at which speed was last seen to change.
	period float64
	// ramps and window hold the evidence so far, and that of the current window.
	ramps, window rampEvidence
	// noise in m/s² is what smoothing had to leave in the current window.
	noise float64

	// The position's travel in m, the speed signal's, and the part of the
	// latter that had the opposite sign.
	byPosition, bySpeed, opposed float64
	// backward is the position's travel in m in the negative direction.
	backward float64
	// reverses says that the speed signal has been negative.
	reverses bool

	// travel is in m, and time is that spent moving in s. overSpeed is the
	// travel beyond max_speed.
	travel, time, overSpeed float64
}

// rampEvidence tells how abruptly speed changes from sample to sample. The
// ratio abruptness/change is near 0 for a well-sampled ramp, and passes 1 as a
// ramp shrinks to a single interval.
type rampEvidence struct{ change, abruptness, time float64 }

func (v *verdict) begin() { v.window, v.noise = rampEvidence{}, 0 }

// addRamps takes a run of speeds. Position and speed together see more of a
// ramp than either alone.
func (v *verdict) addRamps(times, speeds []float64, both bool) {
	// With these weights the ratio passes 1 where the wear of a screw that only
	// accelerates a mass starts to be understated by a tenth.
	weight := 1 / 0.7
	if both {
		weight = 1 / 1.25
	}
	before := 0.0
	for i := 1; i < len(speeds); i++ {
		change := speeds[i] - speeds[i-1]
		if i > 1 && max(math.Abs(change), math.Abs(before)) > restSpeed {
			v.window.change += change * change
			v.window.abruptness += weight * (change - before) * (change - before)
			v.window.time += change * change * (times[i] - times[i-1])
		}
		before = change
	}
}

func (v *verdict) end(t *traits) {
	const (
		// fastPeriod in s is enough for any ramp of a servo axis.
		fastPeriod = 0.012
		// The verdict turns only on a clear difference, so that it does not flap.
		hysteresis = 0.9
	)
	if v.noise > 0 || v.window.change > 0 {
		v.tooNoisy = v.noise > max(0.5, 0.25*t.peakAcceleration)
	}
	if v.window.change == 0 {
		return
	}
	// Old evidence fades as new evidence of like size comes, not with idle time.
	keep := 1 - 0.1*min(1, 10*v.window.change/(v.ramps.change+v.window.change))
	v.ramps = rampEvidence{
		keep*v.ramps.change + v.window.change,
		keep*v.ramps.abruptness + v.window.abruptness,
		keep*v.ramps.time + v.window.time,
	}
	v.period = v.ramps.time / v.ramps.change
	limit := 1.0
	if v.tooSlow {
		limit = hysteresis
	}
	v.tooSlow = v.period > fastPeriod && v.ramps.abruptness > limit*v.ramps.change
}

// compareSpeed checks the speed signal against the new intervals of position.
func (v *verdict) compareSpeed(knots []knot, done instant) {
	unsigned := v.speedUnsigned()
	for i := 1; i < len(knots); i++ {
		k := &knots[i]
		shown := (knots[i-1].measured + k.measured) / 2 * k.duration
		if k.at <= done || k.link != smooth || math.IsNaN(shown) || max(math.Abs(k.distance), math.Abs(shown)) < leastBand {
			continue
		}
		v.byPosition += math.Abs(k.distance)
		v.bySpeed += math.Abs(shown)
		v.backward += max(0, -k.distance)
		if shown*k.distance < 0 {
			v.opposed += math.Abs(shown)
		}
		v.reverses = v.reverses || !unsigned && k.measured < -restSpeed
	}
	const memory = 100.0 // m
	if v.byPosition+v.bySpeed > memory {
		v.byPosition, v.bySpeed, v.opposed, v.backward = v.byPosition/2, v.bySpeed/2, v.opposed/2, v.backward/2
	}
}

// leastEvidence is the travel in m after which the signals are compared.
const leastEvidence = 0.02

// speedUnsigned reports whether the speed has stayed positive both ways.
func (v *verdict) speedUnsigned() bool {
	return !v.reverses && v.backward > leastEvidence && v.byPosition-v.backward > leastEvidence
}

func (v *verdict) speedOpposed() bool {
	return v.bySpeed > 0 && v.byPosition > leastEvidence && v.opposed > 0.8*v.bySpeed && !v.speedUnsigned()
}

// speedRatio gives the speed signal's travel over the position's, and whether
// that is too far from 1 for chance.
func (v *verdict) speedRatio() (ratio float64, wrong bool) {
	if max(v.byPosition, v.bySpeed) < leastEvidence {
		return 1, false
	}
	tolerance := 1.2
	if v.tooSlow {
		tolerance = 2
	}
	ratio = v.bySpeed / v.byPosition
	return ratio, ratio > tolerance || ratio < 1/tolerance
}

func (v *verdict) speedAgrees() bool {
	_, wrong := v.speedRatio()
	return !wrong && !v.speedOpposed()
}

// directed reports whether a speed with no position has a sign. No linear axis
// goes far without turning.
func (v *verdict) directed() bool {
	const longestAxis = 20.0 // m
	return v.reverses || v.travel < longestAxis
}

func (v *verdict) addTravel(distance, duration, speed, maxSpeed float64) {
	v.travel += math.Abs(distance)
	v.time += duration
	if math.Abs(speed) > 1.25*maxSpeed {
		v.overSpeed += math.Abs(distance)
	}
}

// meanSpeed in m/s is that while moving, and zero until known.
func (v *verdict) meanSpeed() float64 {
	if v.time == 0 {
		return 0
	}
	return v.travel / v.time
}
