package load

import (
	"math"
	"slices"
)

// Drag is what resists one run at a steady speed, in N, beyond the modelled friction of
// the table. It has the drive's own drag in it, and any process force.
type Drag struct{ Speed, Excess float64 }

// steadyWork learns what the process force is like where no ramp hides it.
type steadyWork struct {
	// rapid has it at the top speed, towards +x and −x, where it is mostly friction
	// and weight that the model lacks. resting has it at rest.
	rapid   [2]latest
	resting latest
	// These stand in for rapid on an axis that is never seen to hold its speed: the
	// sparse samples at about the top speed, and the fit's mean.
	nearTop [2]latest
	fitted  [2]optional
	// top in m/s is the top speed that the first of nearTop were near.
	top float64
	// hasWeight says that gravity acts along the axis, so what holds one way is likely to hold the other.
	hasWeight bool

	run run
	// ended is the run that the last step has ended, if its Speed is set.
	ended Drag
}

// run has sums over a time in s at one speed. sparse says that it is a single sample.
type run struct {
	seconds, distance, process, drag, top float64
	sparse                                bool
}

func wayOf(speed float64) int {
	if speed < 0 {
		return 1
	}
	return 0
}

// cruise gives the process force in N of a rapid move, which also holds for its ramps.
func (w *steadyWork) cruise(speed float64) float64 {
	way := wayOf(speed)
	own, other := &w.rapid[way], &w.rapid[1-way]
	switch moves := speed != 0; {
	case moves && own.isKnown():
		return float64(own.least)
	case moves && w.nearTop[way].isKnown():
		return float64(w.nearTop[way].least)
	case moves && w.fitted[way].known:
		return w.fitted[way].value
	case !w.hasWeight:
		return 0
	case own.isKnown() && other.isKnown():
		return float64(own.least+other.least) / 2
	case own.isKnown():
		return float64(own.least)
	case other.isKnown():
		return float64(other.least)
	case w.resting.isKnown():
		return float64(w.resting.least)
	}
	return 0
}

// followTop forgets the samples near a top speed that has proved too low, since they lay on ramps.
func (w *steadyWork) followTop(top float64) {
	if nearTop*top > w.top {
		w.nearTop = [2]latest{}
	}
	if w.nearTop[0].count+w.nearTop[1].count == 0 {
		w.top = top
	}
}

// isGuess reports whether cruise rests on samples near the top speed, which may be the peaks of moves that are all ramps.
func (w *steadyWork) isGuess(speed float64) bool {
	way := wayOf(speed)
	return speed != 0 && !w.rapid[way].isKnown() && w.nearTop[way].isKnown()
}

// hasCruised reports whether rapid moves have shown their force in either direction.
func (w *steadyWork) hasCruised() bool { return w.rapid[0].isKnown() || w.rapid[1].isKnown() }

// take adds a steady moment with its process force in N. besides in N makes a Drag of that.
func (w *steadyWork) take(m *moment, process, besides float64) {
	const longestRun, sameSpeed = 2, 0.03 // s, and a share of the speed
	if m.Speed == 0 {
		w.endRun()
		w.resting.add(process)
		return
	}
	if r := &w.run; r.seconds > longestRun || math.Abs(m.Speed*r.seconds-r.distance) > sameSpeed*math.Abs(r.distance) {
		w.endRun()
	}
	r, seconds := &w.run, m.Duration+m.Sampled
	r.seconds, r.distance, r.process = r.seconds+seconds, r.distance+m.Speed*seconds, r.process+process*seconds
	r.drag, r.top, r.sparse = besides, m.Habits.TopSpeed, !m.Dynamic
}

func (w *steadyWork) endRun() {
	const shortest, rapidShare = 0.04, 0.6 // s, and of the top speed
	r := w.run
	if w.run = (run{}); r.seconds < shortest {
		return
	}
	speed, process := r.distance/r.seconds, r.process/r.seconds
	w.ended = Drag{speed, r.drag + math.Copysign(1, speed)*process}
	if rapid := &w.rapid[wayOf(speed)]; math.Abs(speed) > rapidShare*r.top {
		rapid.isSure = !r.sparse
		rapid.add(process)
	}
}

// shift adds a force in N to all that was learnt.
func (w *steadyWork) shift(by float64) {
	for _, l := range [...]*latest{&w.rapid[0], &w.rapid[1], &w.nearTop[0], &w.nearTop[1], &w.resting} {
		for i := range l.values[:l.count] {
			l.values[i] += float32(by)
		}
		l.sum()
	}
	w.fitted = [2]optional{}
}

// latest keeps the last few values.
type latest struct {
	values      [7]float32
	next, count uint8
	// isSure says that each is a mean of many samples, so that one is enough.
	isSure bool
	// least is the median of sure values. Of others it is the quartile nearer to
	// zero, since a sample may have caught some of a ramp.
	median, least float32
}

func (l *latest) isKnown() bool {
	const enough = 5
	return l.count >= enough || l.isSure
}

func (l *latest) add(value float64) {
	l.values[l.next] = float32(value)
	l.next, l.count = (l.next+1)%uint8(len(l.values)), min(l.count+1, uint8(len(l.values)))
	l.sum()
}

func (l *latest) sum() {
	if l.count == 0 {
		return
	}
	sorted, last := l.values, l.count-1
	slices.Sort(sorted[:l.count])
	l.median = (sorted[l.count/2] + sorted[last/2]) / 2
	if l.least = min(max(0, sorted[last/4]), sorted[last-last/4]); l.isSure {
		l.least = l.median
	}
}
