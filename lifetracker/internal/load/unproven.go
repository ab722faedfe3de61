package load

import (
	"cmp"
	"math"
	"slices"

	"github.com/axislife/axislife/lifetracker/motion"
)

// unproven weighs in hindsight the sparse loads that neither steady work nor their size proves to be work. Each
// was judged by what was known at its time, and under a heavy rotor a few mistakes are most of the wear.
// Wear is in N³·m here: the cube of a process force times its travel.
type unproven struct {
	// bySize has the loads in half octaves, from leastSize.
	bySize [32]likeLoads
	// travel in m and counted are the travel and the wear of all sparse steps.
	travel, counted float64
	// guessed is the part of that wear which comes of a guess at the force of the rapid moves.
	guessed float64
	// gained in m/s is the change of speed in the path's ramps, as far as their loads would count as slow.
	gained float64
}

// likeLoads are those of one size.
type likeLoads struct {
	// seconds is the time that they stand for, and aiding as much of it as they were with the motion.
	seconds, aiding float64
	// wear is theirs if all were work, and counted is as much of it as was taken for work.
	wear, counted float64
}

const leastSize = 16 // N

func cubed(force float64) float64 { return math.Abs(force * force * force) }

// pass takes a sparse step with its reading.
func (u *unproven) pass(s *Step, r reading, steady *steadyWork, hasSpeed bool) {
	travel := s.Moved + r.work*math.Abs(s.Speed)*s.Sampled
	u.travel, u.counted = u.travel+s.Travel, u.counted+travel*cubed(r.likely)
	if steady.isGuess(s.Speed) {
		u.guessed += travel * min(cubed(r.likely), cubed(steady.cruise(s.Speed)))
	}
	switch gained := math.Abs(s.Acceleration) * s.Duration; {
	case s.Assumed && hasSpeed:
		u.gained += min(gained, fastShare*s.Habits.TopSpeed) * s.Habits.Stretch
	case s.Assumed:
		u.gained += gained * s.Habits.Stretch * unseen
	}
}

// take adds a load, of which a share was taken for work. The forces are in N, and size and usual are as for tally.
func (u *unproven) take(m *moment, size, process, usual, work float64) {
	if m.Speed == 0 {
		return
	}
	l := &u.bySize[int(min(2*math.Log2(max(1, size/leastSize)), float64(len(u.bySize)-1)))]
	wear := math.Abs(m.Speed) * m.Sampled * max(0, cubed(process)-cubed(usual))
	l.seconds, l.wear, l.counted = l.seconds+m.Sampled, l.wear+wear, l.counted+work*wear
	if (process-usual)*m.Speed < 0 {
		l.aiding += m.Sampled
	}
}

func (u *unproven) halve() {
	u.travel, u.counted, u.guessed, u.gained = u.travel/2, u.counted/2, u.guessed/2, u.gained/2
	for i, l := range u.bySize {
		u.bySize[i] = likeLoads{l.seconds / 2, l.aiding / 2, l.wear / 2, l.counted / 2}
	}
}

// weigh gives the share of the process force that may have been ramps, and the work that may have passed for them.
// Where the loads of one size are too many for the ramps, all of them may be work.
func (u *unproven) weigh(h *motion.Habits, hasSpeed, hasSign bool) (mayBeRamps float64, missed Work) {
	laid, doubted := u.gained/h.LeastRamp, u.guessed
	for i, l := range slices.Backward(u.bySize[:]) {
		// ramps in s is the time of the ramps among these loads. Those of the path go to the greatest loads first.
		ramps := laid
		if laid = max(0, laid-l.seconds); hasSpeed && hasSign {
			ramps = l.aiding + u.braking(i)
		}
		surplus := l.seconds - ramps - 2*math.Sqrt(h.Period*(l.seconds+h.Period)) // less two standard deviations
		if surplus > 0 && l.wear > l.counted && u.travel > 0 {
			missed.Force = cmp.Or(missed.Force, leastSize*math.Exp2(float64(i)/2))
			missed.Share += (l.wear - l.counted) / cubed(missed.Force) / u.travel
		}
		// The path may lack short moves, so it counts as proof only where no signal can show a steady speed.
		if surplus > 0 && (hasSign || !hasSpeed) {
			l.counted = max(0, l.counted-l.wear*surplus/l.seconds)
		}
		doubted += l.counted
	}
	if doubted > 0 {
		mayBeRamps = 1 - math.Cbrt(max(0, 1-doubted/u.counted))
	}
	return mayBeRamps, missed
}

// braking gives the time in s for which ramps may have sped the axis up with loads of one size, since it brakes
// as often. Losses and a drive's filter may move the braking to the next size.
func (u *unproven) braking(size int) (seconds float64) {
	for _, l := range u.bySize[max(size-1, 0):min(size+2, len(u.bySize))] {
		seconds += l.aiding
	}
	return seconds
}
