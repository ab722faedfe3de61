package motion

import (
	"math"
	"slices"
)

// Habits is how an axis usually moves. A control ramps the same way every time, so
// they stand in for what slow samples cannot show.
type Habits struct {
	// Ramp in m/s² is the usual acceleration. It lies between LeastRamp and MostRamp,
	// which is infinite while Ramp is only a guess.
	Ramp, LeastRamp, MostRamp float64
	// Hardest in m/s² is the greatest change of speed that the samples have shown twice.
	Hardest float64
	// Ramps counts the ramps that it was measured in, up to a few more than SettledRamps.
	Ramps int
	// TopSpeed in m/s is the highest that was seen twice. It is too low unless it was
	// seen to hold, or a speed signal shows it.
	TopSpeed      float64
	TopSpeedHolds bool
	// HidesTopSpeed says that it was not, and that most moves take less than a period.
	HidesTopSpeed bool
	// Stretch is the true travel over that which the path shows, since short moves or rests
	// may lie between the samples. MostStretch is infinite where any number of moves may.
	Stretch, LeastStretch, MostStretch float64
	// MoreRamps is the travel that the path makes at speeds which no samples show to hold, over that
	// of its ramps. Short moves, which are all ramps, give the same samples.
	MoreRamps float64
	// TooSlow says that the samples cannot show acceleration, so the habits stand in.
	TooSlow bool
	// Curves says that the axis seldom rests or holds a speed, so that it has no usual ramp.
	Curves bool
	// WrapsInDoubt says that a position with a modulo moves too far between them to be unwrapped for sure.
	WrapsInDoubt bool
	// ByArrival says that the samples' times are worked out from their arrivals.
	ByArrival bool
	// Period in s is the usual time between them.
	Period float64
}

// SettledRamps are enough for a median that one odd ramp cannot move.
const SettledRamps = 5

// habitFinder learns the Habits from fitted motion.
type habitFinder struct {
	// ramps holds the latest in m/s², of which next is the oldest.
	ramps       [15]float32
	next, count int
	// median and spread, a share of it, are those of ramps.
	median, spread float64
	period         float64 // s
	// suggested in m/s² is what the drive's load shows, or zero.
	suggested float64
	// steepest in m/s² is a change of speed that the samples prove. topSpeed and heldSpeed are in m/s.
	steepest, topSpeed, heldSpeed record
	hidden                        hiddenTravel
	// changing counts the intervals in which the speed changes, and anchored those of them that touch a rest or a steady speed.
	changing, anchored float64
	// gained in m/s and caught are what countCaughtSpeeds has since its last ramp.
	gained float64
	caught int
}

// ramp gives the acceleration in m/s² to assume.
func (h *habitFinder) ramp() float64 {
	const usualRampTime = 0.2 // s, as on many machine tools and loaders
	switch {
	case h.agree() && (h.count >= SettledRamps || h.suggested == 0):
		return h.median
	case h.suggested > 0:
		return h.suggested
	}
	return max(h.median, h.steepest.once, h.topSpeed.once/usualRampTime, gentleRamp)
}

// agree reports whether the ramps are alike. Those that are not may all be moves that the samples have cut short.
func (h *habitFinder) agree() bool {
	// Whole moves between far samples look like ramps that last about a period.
	isAliased := h.period > 2*slowPeriod && h.top() > h.median*h.period/2
	return h.count > 0 && h.spread < alike && !isAliased
}

// curves reports whether the axis seldom rests or holds a speed between its changes of speed.
func (h *habitFinder) curves() bool {
	const seldom, enough = 0.12, 30 // of the intervals, and intervals
	return h.changing > enough && h.anchored < seldom*h.changing
}

// top gives the top speed in m/s. One that was seen only once counts in part.
func (h *habitFinder) top() float64 { return max(h.topSpeed.level, h.topSpeed.once/joltTimes) }

// gentleRamp in m/s² adds nothing to any load.
const gentleRamp = 0.05

func (h *habitFinder) habits(l *learned) Habits {
	// Both are factors. A rounded ramp reads a few per cent off, however many are seen.
	const ofShape, ofSuggested, ofOneRamp = 0.06, 1.25, 0.6
	ramp := h.ramp()
	habits := Habits{
		Ramp: ramp, LeastRamp: min(ramp, max(h.steepest.level, gentleRamp)), MostRamp: math.Inf(1), Ramps: h.count, Hardest: h.steepest.level,
		TopSpeed: h.top(), TopSpeedHolds: h.heldSpeed.once > 0.9*h.topSpeed.level, TooSlow: l.tooSlow, Curves: l.curves, ByArrival: l.inBursts, Period: l.period,
	}
	habits.HidesTopSpeed = !habits.TopSpeedHolds && l.period > 2*slowPeriod
	switch n := float64(h.count); {
	case !l.tooSlow && h.count > 0:
		habits.Ramp, habits.LeastRamp, habits.MostRamp = h.median, h.median, h.median
	case habits.Curves:
	case h.agree() && ramp == h.median:
		factor := 1 + math.Hypot(math.Hypot(ofShape, h.spread/2), ofOneRamp/(n*n))
		habits.LeastRamp, habits.MostRamp = ramp/factor, ramp*factor
	case h.suggested > 0:
		habits.LeastRamp, habits.MostRamp = ramp/ofSuggested, ramp*ofSuggested
	}
	habits.LeastStretch, habits.Stretch, habits.MostStretch = 1, 1, 1
	if l.tooSlow {
		habits.LeastStretch, habits.Stretch, habits.MostStretch = h.hidden.stretch()
		if h.hidden.inRamps > 0 {
			habits.MoreRamps = h.hidden.mayBeRamps / h.hidden.inRamps
		}
		// Without a position, a move that fits between two samples leaves no trace.
		if h.hidden.shown == 0 && l.period*ramp > habits.TopSpeed {
			habits.MostStretch = math.Inf(1)
		}
	}
	return habits
}

func (h *habitFinder) addRamp(acceleration float64) {
	if !(acceleration > gentleRamp && acceleration < mostAcceleration) {
		return
	}
	h.ramps[h.next] = float32(acceleration)
	h.next, h.count = (h.next+1)%len(h.ramps), min(h.count+1, len(h.ramps))
	all := h.ramps
	sorted := all[:h.count]
	slices.Sort(sorted)
	h.median = float64(sorted[h.count/2])
	h.spread = float64(sorted[3*h.count/4]-sorted[h.count/4]) / h.median
	// A move that the samples cut short gives too low a figure, so the upper half may agree where all do not.
	if upper := sorted[h.count/2:]; h.spread > alike && h.count == len(h.ramps) && upper[len(upper)-2] < (1+alike/2)*upper[1] {
		h.median, h.spread = float64(upper[len(upper)/2]), alike/2
	}
}

// Ramps are alike whose quartiles differ by less than this share of their median.
const alike = 0.5

// mostAcceleration in m/s² is beyond any linear guide.
const mostAcceleration = 500

// resume takes the median of earlier ramps, which later ones soon outvote.
func (h *habitFinder) resume(median, spread float64, count int) {
	for i := range min(count, len(h.ramps)) {
		h.addRamp(median * (1 + spread*float64(i%3-1)/2))
	}
}

// learnSpeeds takes the points from first to end of a segment.
func (h *habitFinder) learnSpeeds(s speeds, first, end int) {
	// For each window with motion. One with a rapid move in full view tells of slower work within minutes.
	const keep, keepAfterRapid, rapid, slower = 0.9997, 0.996, 0.4, 0.95
	var fastest, held, steepest float64
	for i := first; i < end; i++ {
		speed := math.Abs(s.points[i].meanSpeed())
		if s.measured {
			speed = max(speed, math.Abs(s.points[i].measured))
		}
		keepGreater(&fastest, speed)
		// Two far positions agree by chance where a move lies half in each.
		if speed > held && (s.measured || s.isSteady(i) && (h.period <= slowPeriod || agree(s.mean(i-1), s.mean(i+1)) && s.mean(i-1) != 0)) {
			held = speed
		}
		keepGreater(&steepest, math.Abs(s.change(i))/s.points[i].duration)
		if speed > restSpeed && !s.isSteady(i) {
			const memory = 0.995 // for each such interval
			h.changing, h.anchored = memory*h.changing+1, memory*h.anchored+boolTo(s.isAnchored(i))
		}
	}
	if fastest < restSpeed {
		return
	}
	for _, shown := range [...]struct {
		*record
		size float64
	}{{&h.topSpeed, fastest}, {&h.heldSpeed, held}, {&h.steepest, steepest}} {
		if shown.size > rapid*shown.level && shown.size < slower*shown.level && h.period < slowPeriod {
			shown.fade(keepAfterRapid)
		} else {
			shown.fade(keep)
		}
		shown.show(shown.size)
	}
}

// leastProgress is the share of the top speed that a ramp must have gained. Its
// rounded start, and the ramps of slow feeds, say little of the usual acceleration.
const leastProgress = 0.3

// learnSeenRamps takes the ramps of samples that show them. Their acceleration is the
// steady one that would wear as much.
func (h *habitFinder) learnSeenRamps(points []point, first, end int) {
	var cubes, energy, gained float64
	for i := 1; i < len(points); i++ {
		change := points[i].speed - points[i-1].speed
		if change*gained < 0 || math.Abs(change) < 0.002*h.topSpeed.once {
			if i >= first && i < end && math.Abs(gained) > leastProgress*h.topSpeed.once && energy > 0 {
				h.addRamp(math.Sqrt(cubes / energy))
			}
			cubes, energy, gained = 0, 0, 0
		}
		a := math.Abs(change) / points[i].duration
		work := a * math.Abs(points[i].distance)
		cubes, energy, gained = cubes+a*a*work, energy+work, gained+change
	}
}

// learnCaughtRamps takes the samples that were caught in a ramp, beside a rest or a steady speed.
func (h *habitFinder) learnCaughtRamps(s speeds, first, end int) {
	if !s.positions {
		h.countCaughtSpeeds(s, first, end)
		return
	}
	for i := first; i < end; i++ {
		for _, side := range [...]int{-1, 1} {
			if s.measured {
				h.addRamp(s.rampBySpeed(i, side, h.topSpeed.once))
			} else {
				h.addRamp(s.rampByPositions(i, side, h.topSpeed.once, h.heldSpeed.once))
			}
		}
	}
}

// countCaughtSpeeds is for an axis without a position. On average, a ramp between two
// steady speeds lasts one period for each sample that is caught in it.
func (h *habitFinder) countCaughtSpeeds(s speeds, first, end int) {
	const enough = 4 // periods; fewer say little of the average
	top := h.topSpeed.once
	holds := func(i int) bool { return s.has(i) && math.Abs(s.change(i)) < 0.02*top }
	for i := first; i < end; i++ {
		if !holds(i-1) || holds(i) {
			continue
		}
		last := i
		for s.has(last+1) && !holds(last+1) && s.change(last+1)*s.change(i) > 0 {
			last++
		}
		if gain := math.Abs(s.points[last].measured - s.points[i-1].measured); gain > leastProgress*top && s.has(last+1) {
			h.gained, h.caught = h.gained+gain, h.caught+last-i
		}
		if h.caught >= enough {
			h.addRamp(h.gained / (float64(h.caught) * s.points[i].duration))
			h.gained, h.caught = 0, 0
		}
	}
}

// hiddenTravel compares the travel that slow samples show with two signs of more.
type hiddenTravel struct {
	// The sums are in m. bySpeed takes each sample's speed for its period, which is right
	// on average. scatter in m² is its variance. atTurns is the travel beside the turns
	// that no rest shows. proven is the straight way from each position to the next.
	shown, bySpeed, scatter, atTurns, proven float64
	// inRamps is the path's travel in ramps, and mayBeRamps that at a speed which is not shown to hold.
	inRamps, mayBeRamps float64
	withSpeed           bool
}

// add takes the interval up to point i with its path, and the top speed in m/s.
func (t *hiddenTravel) add(s speeds, i int, laid *path, top float64) {
	const memory = 500 // m; the sums are then halved, so that a new job is followed
	p, path := &s.points[i], laid.travel()
	if t.withSpeed != s.measured {
		*t = hiddenTravel{withSpeed: s.measured}
	}
	t.shown, t.proven = t.shown+path, t.proven+math.Abs(p.distance)
	if s.measured {
		bySpeed := (math.Abs(p.measured) + math.Abs(s.points[i-1].measured)) / 2 * p.duration
		t.bySpeed, t.scatter = t.bySpeed+bySpeed, t.scatter+(bySpeed-path)*(bySpeed-path)
	} else if before := s.points[i-1].distance; i > 1 && before*p.distance < 0 {
		t.atTurns += min(math.Abs(before), math.Abs(p.distance))
	}
	for _, leg := range laid.legs[:laid.count] {
		switch {
		case p.even: // The samples show it, so nothing is assumed.
		case leg.from != leg.to:
			t.inRamps += math.Abs(leg.distance)
		case !s.seemsToHold(i, leg.from, top):
			t.mayBeRamps += math.Abs(leg.distance)
		}
	}
	if t.shown > memory {
		t.inRamps, t.mayBeRamps = t.inRamps/2, t.mayBeRamps/2
		t.shown, t.bySpeed, t.scatter, t.atTurns, t.proven = t.shown/2, t.bySpeed/2, t.scatter/4, t.atTurns/2, t.proven/2
	}
}

func (t *hiddenTravel) stretch() (least, best, most float64) {
	// Positions that are sampled at random turn beside about 0.4 of their travel.
	const random, mostTimes = 0.25, 4
	switch {
	case t.shown == 0:
		return 1, 1, 1
	case t.withSpeed:
		excess, noise := t.bySpeed-t.shown, math.Sqrt(t.scatter)
		// A cycle that keeps time with the sampling misleads the speeds. So the path's own
		// travel stays possible, and none is less than the positions prove.
		const leastShare = 0.1
		fewest := max(leastShare, min(1, t.proven/t.shown))
		least, most = max(fewest, 1+(excess-noise)/t.shown), max(fewest, 1+(excess+noise)/t.shown)
		return min(1, least), min(max(1, least), most), max(1, most)
	case t.atTurns > random*t.shown:
		return 1, 1 + t.atTurns/t.shown, math.Inf(1)
	}
	return 1, 1 + t.atTurns/t.shown, 1 + mostTimes*t.atTurns/t.shown
}
