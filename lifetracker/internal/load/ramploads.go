package load

import (
	"cmp"
	"math"
	"slices"

	"github.com/axislife/axislife/lifetracker/motion"
)

// rampLoads learns the motor's force in a ramp from sparse samples. A control ramps the
// same way every time, so the greatest loads that are not steady lie close together.
type rampLoads struct {
	// peak in N is the greatest of them, and level the median of those near it.
	peak  float64
	level latest
	// count is that of the samples in level so far.
	count int
	// sampled in s is the time that such samples stand for, and laid that which the path spent in ramps.
	sampled, laid float64
	// asRamps and asWork in s are the times of all the loads that were taken for ramps, and for a process force.
	asRamps, asWork float64
	// slow counts the slow samples by their size, against the motion and with it.
	slow     [len(sizeClasses)][2]float64
	unproven unproven
}

const unseen = 2 // Positions alone hide the short moves' ramps, and the top speed of the others.

// pass takes a step of the path.
func (r *rampLoads) pass(s *motion.Step, hasSpeed bool) {
	const memory = 600 // s; the sums are then halved
	switch {
	case s.Assumed && hasSpeed:
		r.laid += s.Duration * s.Habits.Stretch
	case s.Assumed:
		r.laid += s.Duration * s.Habits.Stretch * unseen
	}
	if r.laid > memory || r.sampled > memory {
		r.sampled, r.laid, r.asRamps, r.asWork = r.sampled/2, r.laid/2, r.asRamps/2, r.asWork/2
		r.unproven.halve()
		for i, count := range r.slow {
			r.slow[i] = [2]float64{count[0] / 2, count[1] / 2}
		}
	}
}

// take adds the size in N of a load that may be a ramp's, which is expected to take another. It
// stands for a time in s. isLikely says that its speed is no feed's.
func (r *rampLoads) take(size, expected, seconds float64, isLikely bool) {
	const keep, near = 0.998, 0.75 // for each sample, so that a blow is forgotten; and a share of the peak
	if isLikely {
		if r.peak = max(keep*r.peak, size); size > near*r.peak {
			r.level.add(size)
			r.count++
		}
	}
	if expected = cmp.Or(expected, float64(r.level.median)); expected > 0 && size > sizeClasses[fullRamp-1]*expected && size < sizeClasses[fullRamp]*expected {
		r.sampled += seconds
	}
}

// tally takes a load that stands for a time in s, of which a share was taken for work. The forces are in N: usual
// is the process force of a rapid move, and size and ramp are how far this load and a ramp's lie beyond it.
func (r *rampLoads) tally(size, usual, ramp, seconds, work float64) {
	const idle = 0.1 // of a ramp's load; noise stays below it
	switch {
	case math.Abs(usual) > sizeClasses[0]*ramp: // The rapid moves are the work.
		r.asWork += seconds
	case size > idle*ramp:
		r.asRamps, r.asWork = r.asRamps+(1-work)*seconds, r.asWork+work*seconds
	}
}

// mayHideWork reports whether the loads that were taken for ramps may be most of the work, where no signal shows the speed.
// They may if they last longer than the ramps can, or if there is a tool and only they themselves tell of the ramps.
func (r *rampLoads) mayHideWork(h *motion.Habits, hasTool bool) bool {
	const (
		chance = 3   // s
		blind  = 0.3 // s; closer positions soon show the ramps and the feeds
	)
	if h.Period < blind || r.asRamps < r.asWork+chance {
		return false
	}
	return r.asRamps > r.laid+chance || hasTool && h.Ramps < motion.SettledRamps
}

// isSure reports whether force rests on more than the first few ramps.
func (r *rampLoads) isSure(h *motion.Habits, m *masses) bool {
	return h.Ramps >= motion.SettledRamps && m.doubt < unknownRotor && !math.IsInf(h.MostRamp, 1)
}

// sizeClasses are the upper ends of classes of loads, as shares of a ramp's. The others lie around fullRamp.
var sizeClasses = [...]float64{0.3, withinRamp, 0.85, 1.15, beyondRamp}

const fullRamp = 3

// takeSlow adds a slow sample with its size as a share of a ramp's, and gives the share of such
// samples that are work. Work is against the motion, and an axis brakes as often as it speeds up.
func (r *rampLoads) takeSlow(size float64, isAgainst, hasSign bool) (work float64) {
	const (
		// Losses make braking a little lighter, so it falls into a class a little less often.
		uneven = 1.5
		// A ramp's rounded ends bring another class about this share of the samples that its middle brings.
		ofEnds = 0.3
	)
	class := slices.IndexFunc(sizeClasses[:], func(end float64) bool { return size <= end })
	count := &r.slow[class]
	if isAgainst {
		count[0]++
	} else {
		count[1]++
	}
	full, all := r.slow[fullRamp][0]+r.slow[fullRamp][1], count[0]+count[1]
	chance := 0.0
	if class >= fullRamp {
		chance = 2 * math.Sqrt(all) // A ramp that passes for work weighs far more than work that is missed.
	}
	switch {
	case class == 0:
		return 1
	case hasSign && !isAgainst:
		return 0
	case hasSign:
		// What one class lacks of braking, another may have.
		var against, with float64
		for _, c := range r.slow[1:] {
			against, with = against+c[0], with+c[1]
		}
		return max(0, min(count[0]-uneven*count[1]-chance, against-with-2*math.Sqrt(against+with))/count[0])
	case class == fullRamp:
		return r.surplusTime()
	}
	return max(0, 1-(ofEnds*full*(1-r.surplusTime())+chance)/all)
}

// surplusTime gives the share by which the loads of a ramp's size last longer than the ramps can.
func (r *rampLoads) surplusTime() float64 {
	const times, chance = 2, 3 // Short moves that no sample shows have ramps too. chance is in s.
	return max(0, 1-(times*r.laid+chance)/r.sampled)
}

// isTooOften reports whether most of those loads must be work.
func (r *rampLoads) isTooOften() bool { return r.surplusTime() > 0.5 }

// measured gives the force in N of a ramp, or zero while the samples have not shown it.
func (r *rampLoads) measured() float64 {
	if !r.level.isKnown() || r.isTooOften() {
		return 0
	}
	return float64(r.level.median)
}

// force gives the motor's force in N that a ramp is expected to take, or zero.
func (r *rampLoads) force(h *motion.Habits, m *masses, payload float64) float64 {
	if h.Ramps > 0 && !math.IsInf(h.MostRamp, 1) && m.doubt < unknownRotor {
		return (m.total + payload) * h.Ramp
	}
	if r.isTooOften() {
		return 0
	}
	return math.Max(float64(r.level.median), r.peak*withinRamp)
}
