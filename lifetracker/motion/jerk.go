package motion

import (
	"math"
	"slices"
)

// jerk is how the acceleration changes around the interval that is being emitted.
type jerk struct {
	// least and greatest in m/s² are those of the intervals nearby. doubt is how
	// far the acceleration half a sample away may be, and zero where it is steady.
	least, greatest, doubt float64
	// The middle of a long interval is too far from its neighbours to feel them.
	calmFrom, calmUntil instant
}

// jerkAround leaves out a change that is small beside the axis's ramps, so that
// noise does not pass for one.
func (r *Rebuilder) jerkAround(knots []knot, i int) jerk {
	const reach, noticeable = 2, 0.02
	if i == 0 || r.config.Signals&SignalsOf(Thrust, Torque, Current) == 0 {
		return jerk{}
	}
	var slopes [2*reach + 1]float64
	for j := range slopes {
		if n := i - reach + j; n > 0 && n < len(knots) && knots[n].link == smooth {
			slopes[j] = (knots[n].speed - knots[n-1].speed) / knots[n].duration
		}
	}
	var changes [2 * reach]float64
	corner := 0.0
	for j := range changes {
		changes[j] = slopes[j+1] - slopes[j]
		if j > 0 {
			corner = max(corner, math.Abs(changes[j]-changes[j-1]))
		}
	}
	// In half a sample, an even change makes half of its step, and a corner all of it.
	doubt := math.Abs(changes[reach-1]+changes[reach])/4 + 2*corner
	if !(doubt > noticeable*r.traits.peakAcceleration) {
		return jerk{}
	}
	// An even rise peaks half a step above its intervals' means. A corner takes
	// two of the changes at most, so the second smallest is that step.
	for j, change := range changes {
		changes[j] = math.Abs(change)
	}
	slices.Sort(changes[:])
	limit, margin := r.traits.impossibleAcceleration(), instantOf(reach*r.traits.period)
	return jerk{
		least: max(slices.Min(slopes[:])-changes[1]/2, -limit), greatest: min(slices.Max(slopes[:])+changes[1]/2, limit),
		doubt: doubt, calmFrom: knots[i-1].at + margin, calmUntil: knots[i].at - margin,
	}
}

func (j *jerk) span(at instant, acceleration float64) [2]float64 {
	if j.doubt == 0 || at > j.calmFrom && at < j.calmUntil {
		return [2]float64{acceleration, acceleration}
	}
	return [2]float64{min(acceleration, max(j.least, acceleration-j.doubt)), max(acceleration, min(j.greatest, acceleration+j.doubt))}
}
