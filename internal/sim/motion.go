package sim

import (
	"math"
	"time"
)

// period is the time between samples.
const period = 20 * time.Millisecond

// move goes to a position along a trapezoid of speed, and then rests.
type move struct {
	to           float64 // m
	speed        float64 // m/s; a short move does not reach it
	acceleration float64 // m/s²
	// force opposes the motion, as a workpiece does, in N.
	force float64
	rest  float64 // s
}

// pose is an axis at one instant, in SI units.
type pose struct{ position, speed, acceleration, force float64 }

// profile gives the time of one ramp and of the whole move from a position, in s.
func (m move) profile(from float64) (ramp, total float64) {
	distance := math.Abs(m.to - from)
	peak := min(m.speed, math.Sqrt(distance*m.acceleration))
	ramp = peak / m.acceleration
	return ramp, ramp + distance/peak
}

// at gives the exact pose t seconds into the move.
func (m move) at(from, t float64) pose {
	ramp, total := m.profile(from)
	direction := math.Copysign(1, m.to-from)
	a, force := direction*m.acceleration, direction*m.force
	switch left := total - t; {
	case left <= 0:
		return pose{position: m.to}
	case t < ramp:
		return pose{from + a*t*t/2, a * t, a, force}
	case left < ramp:
		return pose{m.to - a*left*left/2, a * left, -a, force}
	}
	return pose{from + a*ramp*(t-ramp/2), a * ramp, 0, force}
}

// sample gives the poses of moves that start from home, one each period.
func sample(moves []move) []pose {
	var poses []pose
	from, t := home, 0.0
	for _, m := range moves {
		_, total := m.profile(from)
		for ; t < total+m.rest; t += period.Seconds() {
			poses = append(poses, m.at(from, t))
		}
		from, t = m.to, t-total-m.rest
	}
	return poses
}
