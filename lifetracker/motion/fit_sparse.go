package motion

import "math"

// speeds reads a segment whose samples may be too far apart to show a ramp.
// An interval has the index of the point that it leads up to.
type speeds struct {
	points []point
	// measured says that the speed signal has a good value at every point.
	measured bool
	// positions says that the distances are measured, and band in m is their dither.
	positions bool
	band      float64
}

// isSpeedStuck reports whether the speed keeps a value that the positions contradict, several times in a row.
func isSpeedStuck(points []point, band float64) bool {
	const often = 3 // intervals; a move or two may lie between samples that are all at rest
	run := 0
	for i := 1; i < len(points) && run < often; i++ {
		p := &points[i]
		if run++; p.measured != points[i-1].measured || math.Abs(p.distance-p.measured*p.duration) < max(band, math.Abs(p.distance)/4) {
			run = 0
		}
	}
	return run == often
}

// agree reports whether two speeds are those of one steady move.
func agree(a, b float64) bool {
	const steady = 0.025 // of the speed; a servo holds it better than this
	return math.Abs(a-b) <= steady*math.Abs(a)
}

func (s speeds) has(interval int) bool { return interval > 0 && interval < len(s.points) }

// mean gives an interval's mean speed, and zero at rest or beyond the segment.
func (s speeds) mean(i int) float64 {
	if !s.has(i) || math.Abs(s.points[i].distance) <= s.band {
		return 0
	}
	return s.points[i].meanSpeed()
}

// change in m/s is that of the speed over an interval. Without a speed signal it is that at the point.
func (s speeds) change(i int) float64 {
	switch {
	case !s.has(i):
		return 0
	case s.measured:
		return s.points[i].measured - s.points[i-1].measured
	case !s.has(i + 1):
		return 0
	}
	return s.mean(i+1) - s.mean(i)
}

// isSteady reports whether an interval is shown to have one speed throughout, which may be zero.
func (s speeds) isSteady(i int) bool {
	switch mean := s.mean(i); {
	case !s.has(i):
		return false
	case mean == 0:
		return !s.measured || max(math.Abs(s.points[i-1].measured), math.Abs(s.points[i].measured)) < restSpeed
	case s.measured:
		return agree(mean, s.points[i-1].measured) && agree(mean, s.points[i].measured)
	default:
		return agree(mean, s.mean(i-1)) || agree(mean, s.mean(i+1))
	}
}

// seemsToHold reports whether there is a reason to think that the axis kept a speed in an interval: a
// signal shows the speeds, the axis goes no faster, or the interval borders on a steady move.
func (s speeds) seemsToHold(i int, speed, top float64) bool {
	const nearTop = 0.9
	cruises := func(n int) bool { return s.mean(n) != 0 && s.isSteady(n) }
	return s.measured || math.Abs(speed) > nearTop*top || cruises(i-1) || cruises(i+1)
}

// isSmooth reports whether the speed changes as evenly around an index as on a curve or in a long ramp.
func (s speeds) isSmooth(i int) bool {
	// A circle of eight samples has this second difference, and a ramp of one or two has more.
	const even, slight = 0.6, 0.1
	before, own, after := s.change(i-1), s.change(i), s.change(i+1)
	size := max(math.Abs(before), math.Abs(own), math.Abs(after))
	return math.Abs(before-2*own+after) < even*size && max(math.Abs(own), min(math.Abs(before), math.Abs(after))) > slight*size &&
		before != 0 && after != 0
}

// between gives the interval between a point and its neighbour on one side, which is −1 or 1.
func between(point, side int) int { return max(point, point+side) }

// rampBySpeed gives the acceleration of the ramp that point i was caught in, if its
// neighbour on one side rests or holds a speed: a = Δv²/(2·distance gained). Otherwise it gives zero.
func (s speeds) rampBySpeed(i, side int, top float64) float64 {
	near, far := between(i, side), between(i, -side)
	if !s.has(near) || !s.has(far) {
		return 0
	}
	base, speed, beyond := s.points[i+side].measured, s.points[i].measured, s.points[i-side].measured
	if math.Abs(base) < restSpeed {
		base = 0
	} else if !s.isSteady(between(i+side, side)) {
		return 0
	}
	gain, duration := speed-base, s.points[near].duration
	gained := s.points[near].distance - base*duration
	// A sample at the end of the ramp may have been there for long.
	goesOn := (beyond-speed)/gain > 0.05 || base == 0 && math.Abs(speed) < 0.9*top && !agree(speed, s.mean(far)) && s.mean(far)/s.mean(near) > 0.9
	if math.Abs(gain) < leastProgress*top || gain*gained <= 0 || !goesOn {
		return 0
	}
	// A ramp that fills the interval began before it, and is at least as steep as the speeds show.
	return max(gain*gain/(2*math.Abs(gained)), math.Abs(gain)/duration) * boolTo(2*gained/gain < 1.1*duration)
}

func boolTo(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// rampByPositions gives the acceleration between a rest at point i and a steady speed on one side of it,
// or zero. Their two lines meet in a corner, and a sample in the ramp lies off both.
func (s speeds) rampByPositions(i, side int, top, held float64) float64 {
	const (
		longestRamp = 4     // intervals; the fit follows a longer one
		settling    = 0.005 // of the top speed; a servo creeps to its rest no faster
	)
	start := between(i, side)
	if rest := between(i, -side); !s.has(rest) || math.Abs(s.mean(rest)) > settling*top || math.Abs(s.mean(start)) <= settling*top {
		return 0
	}
	way := math.Copysign(1, s.mean(start))
	var times, distances [longestRamp + 1]float64
	for n := 1; n <= longestRamp; n++ {
		p, next := &s.points[start+(n-1)*side], start+n*side
		times[n], distances[n] = times[n-1]+p.duration, distances[n-1]+way*p.distance
		speed := way * s.mean(next)
		if speed <= way*p.meanSpeed() {
			return 0
		}
		if speed < leastProgress*top || !s.isSteady(next) && !agree(held, speed) {
			continue
		}
		corner, off, away := times[n]-distances[n]/speed, 0.0, 0.0
		for k := 1; k < n; k++ {
			if e := distances[k] - speed*max(0, times[k]-corner); e > off {
				off, away = e, math.Abs(times[k]-corner)
			}
		}
		rampTime := 2 * (speed*away + 2*off + 2*math.Sqrt(off*(speed*away+off))) / speed
		// Further from the corner, a servo's settling would pass for a long ramp.
		const nearCorner = 0.15 // of the ramp's time
		return speed / rampTime * boolTo(off > 0 && away < nearCorner*rampTime)
	}
	return 0
}

// laySpeeds gives each point the speed that it most likely had, and each interval its shape.
func (s speeds) laySpeeds(l *learned) {
	points := s.points
	for i := range points {
		if points[i].speed = points[i].measured; !s.measured {
			points[i].speed = s.speedByPositions(i, l)
		} else if math.Abs(points[i].speed) < restSpeed && (s.mean(i) == 0 || s.mean(i+1) == 0) {
			points[i].speed = 0
		}
	}
	if !s.measured {
		s.limitToRamps(l.ramp)
	}
	for i := 1; i < len(points); i++ {
		p := &points[i]
		p.turns, p.corner, p.steady = false, 0, s.isSteady(i)
		p.excessSpeed = p.meanSpeed() - (points[i-1].speed+p.speed)/2
		const slightExcess = 0.15 // of the change of speed; a sharp ramp anywhere but in the middle gives more
		change := max(math.Abs(s.change(i-1)), math.Abs(s.change(i)), math.Abs(s.change(i+1)))
		p.even = p.steady || s.isSmooth(i) && (s.measured || s.isSmooth(i-1)) && math.Abs(p.excessSpeed) < slightExcess*change
	}
}

func (s speeds) speedByPositions(i int, l *learned) float64 {
	before, after := s.mean(i), s.mean(i+1)
	switch {
	case i == 0:
		return after
	case i+1 == len(s.points):
		return before
	case s.isSmooth(i) || agree(before, after):
		return (before + after) / 2
	case before*after <= 0:
		return 0
	}
	faster, speed := i, before
	if math.Abs(after) > math.Abs(before) {
		faster, speed = i+1, after
	}
	// An interval with motion on both sides has no rest in it, unless whole moves fit into one.
	full := s.isSteady(faster) || l.period <= slowPeriod && s.mean(faster-1)*speed > 0 && s.mean(faster+1)*speed > 0
	if !full && math.Abs(speed) > leastProgress*l.topSpeed {
		return math.Copysign(max(math.Abs(speed), l.topSpeed), speed)
	}
	return speed
}

// limitToRamps lowers the speeds that the distance since a slower point is too short for.
func (s speeds) limitToRamps(ramp float64) {
	limit := func(p, neighbour *point, distance float64) {
		if most := neighbour.speed*neighbour.speed + 2*ramp*math.Abs(distance); p.speed*p.speed > most {
			p.speed = math.Copysign(math.Sqrt(most), p.speed)
		}
	}
	for i := 1; i < len(s.points); i++ {
		limit(&s.points[i], &s.points[i-1], s.points[i].distance)
	}
	for i := len(s.points) - 1; i > 0; i-- {
		limit(&s.points[i-1], &s.points[i], s.points[i].distance)
	}
}

// speedOfLoad gives the speed at which a load was most likely sampled at point i, if it
// was working. Without a speed signal, a fast interval beside a slow one is a rapid move.
func (s speeds) speedOfLoad(i int) float64 {
	if s.measured {
		return s.points[i].speed
	}
	slower, faster := s.mean(i), s.mean(i+1)
	if math.Abs(slower) > math.Abs(faster) {
		slower, faster = faster, slower
	}
	const mostTimes = 3
	return math.Copysign(min((math.Abs(slower)+math.Abs(faster))/2, mostTimes*math.Abs(slower)), faster)
}

// curveAt gives the acceleration at point i where the samples show it after all, as on a curve, and otherwise zero.
func (s speeds) curveAt(i int) float64 {
	if !s.has(i+1) || !s.points[i].even || !s.points[i+1].even || s.points[i].steady && s.points[i+1].steady {
		return 0
	}
	if !s.measured {
		return 2 * s.change(i) / (s.points[i].duration + s.points[i+1].duration)
	}
	return (s.change(i) + s.change(i+1)) / (s.points[i].duration + s.points[i+1].duration)
}

// isAnchored reports whether an interval begins or ends at rest or at a steady speed.
func (s speeds) isAnchored(i int) bool {
	if s.isSteady(i-1) || s.isSteady(i+1) {
		return true
	}
	if s.measured {
		return min(math.Abs(s.points[i-1].measured), math.Abs(s.points[i].measured)) < restSpeed
	}
	// A move that rests for less than a period hardly moves in one interval beside another.
	const slight = 0.05
	return min(math.Abs(s.mean(i-1)), math.Abs(s.mean(i+1))) < slight*math.Abs(s.mean(i))
}
