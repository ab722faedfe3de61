package load

import (
	"cmp"
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

// Estimator finds the process force in the drive's load. That load also holds the
// inertia of rotor and table, which is often the greater part, and is known only as
// well as the acceleration. So a reading counts as a process force only as far as
// no ramp can explain it. All that this needs is learnt from ordinary work.
type Estimator struct {
	drive engine.Transmission
	// hasSpeed says that a signal shows the speed at each sample.
	hasSpeed bool
	// isThrust says that the signal is the thrust itself.
	isThrust bool
	// mostDrag in N is more than a rapid move can take, so a signal that shows it is too great.
	mostDrag float64

	sign    signFinder
	inertia inertiaFinder
	steady  steadyWork
	work    envelope
	ramps   rampLoads
	masses  masses
	// lag is in s, and viscous in N·s/m beyond the model's. fromSparse says that sparse
	// samples gave the total mass, and fittedSign is the verdict that the fit was made under.
	lag, viscous optional
	fromSparse   bool
	sparseTotal  mean
	fittedSign   Sign

	// force in N is the last reading, with its true sign.
	force float64

	// lagged in m/s² is the least and the greatest acceleration, as a drive's filter would pass them.
	lagged [2]float64
	lastAt int64 // Unix time in ns of the last step
	// held in N is the latest process force that was seen clearly, at heldSpeed in m/s.
	held, heldSpeed float64
}

func newEstimator(model *engine.Model, signals Signals) *Estimator {
	signal, kind := signals.Drive()
	e := &Estimator{drive: model.Transmission(kind), hasSpeed: signals.Given.Has(motion.Speed), isThrust: kind == engine.ThrustSignal}
	if signals.Unsigned.Has(signal) {
		e.sign = signFinder{verdict: SignNone, configured: true}
	}
	e.masses, e.mostDrag = newMasses(model, &e.drive), math.Inf(1)
	e.steady.hasWeight = e.masses.weight != 0
	for _, part := range model.Components() {
		if part.Kind == engine.KindScrew && !e.isThrust {
			const mostShare = 0.04 // of the screw's rating; a healthy axis idles at about a quarter of that
			e.mostDrag = mostShare * part.DynamicRating
		}
	}
	return e
}

// reading is what one step's load says of the process force, in N along x.
type reading struct {
	// likely is for wear. shown is as much of it as the sample proves.
	likely, shown float64
	// work is the share of a sparse sample's travel that was made under that force.
	work float64
	// isHeld says that a brake or friction may bear the load.
	isHeld bool
}

// moment is a step as the drive feels it.
type moment struct {
	*motion.Step
	// modelled in N is the thrust without a process force. expected is the motor's
	// force for that, and force the one that it reports.
	modelled, expected, force float64
	// payload is in kg.
	payload float64
}

// rampShare of the usual ramp is an acceleration that matters.
const rampShare = 0.05

// read takes a step with the value of the drive's signal, and the thrust in N that the model gives it.
func (e *Estimator) read(s *motion.Step, value, modelled, payload float64) reading {
	if s.Sparse && s.Distance != 0 {
		e.ramps.pass(s, e.hasSpeed)
		r := reading{likely: e.steady.cruise(s.Speed)}
		if e.steady.rapid[wayOf(s.Speed)].isKnown() || e.steady.hasWeight {
			r.shown = r.likely
		}
		return r
	}
	m := moment{Step: s, modelled: modelled, payload: payload}
	m.expected = e.drive.Force(modelled, s.Speed) + e.masses.rotor*s.Acceleration
	if s.Sparse && !s.Dynamic {
		return e.readSparse(&m, value*e.drive.PerUnit)
	}
	return e.readDense(&m, value*e.drive.PerUnit)
}

// interrupt tells of motion that the fit cannot follow.
func (e *Estimator) interrupt() {
	e.inertia.interrupt()
	e.steady.endRun()
}

// process gives the process force of a moment, if its load held that much more inertia in N than is modelled.
func (e *Estimator) process(m *moment, inertia float64) float64 {
	return e.drive.Thrust(m.force-e.masses.rotor*m.Acceleration-inertia, m.Speed) - m.modelled
}

// readDense takes a load whose acceleration the samples show.
func (e *Estimator) readDense(m *moment, force float64) reading {
	least, most := e.followLag(m.Step)
	mass := e.masses.total + m.payload
	late := mass * ((e.lagged[0]+e.lagged[1])/2 - m.Acceleration)
	usual := e.steady.cruise(m.Speed)
	lowest, highest := m.expected+usual+mass*(least-m.Acceleration), m.expected+usual+mass*(most-m.Acceleration)
	besides := -usual
	if e.sign.verdict != SignNone && m.Speed*e.heldSpeed > 0 {
		besides += e.held
	}
	lowest, highest = lowest+min(0, besides), highest+max(0, besides)
	m.force = e.sign.give(force, lowest, m.expected+usual+late, highest, cmp.Or(m.Speed, e.heldSpeed))
	if e.sign.isGuess(force, m.force) {
		e.inertia.interrupt()
	}
	if e.force = m.force; m.Directed && m.Dynamic {
		e.sign.learn(force, m.expected+late, m.Duration+m.Sampled)
	}

	doubt := e.masses.doubt * mass
	if e.masses.measured == 0 && e.masses.rotorKnown && !e.steady.rapid[wayOf(m.Speed)].isKnown() {
		doubt = 0 // With no usual force to fall back on, the configuration is the best there is.
	}
	low := e.process(m, mass*(most-m.Acceleration)+doubt*math.Abs(most))
	high := e.process(m, mass*(least-m.Acceleration)-doubt*math.Abs(least))
	if m.Speed == 0 && e.isHeldAtRest(m) {
		e.inertia.interrupt()
		e.held, e.heldSpeed = e.steady.cruise(0), 0
		return e.readHeld(m)
	}
	// A force is likely to last, unless the axis has gone over from its work to a rapid move.
	likely := e.held
	if m.Speed*e.heldSpeed <= 0 || math.Abs(m.Speed) > 2*math.Abs(e.heldSpeed) {
		likely = usual
	}
	likely = min(max(likely, low), high)

	isSteady := max(most, -least) <= max(rampShare*m.Habits.Ramp, leastRamp)
	// No ramp goes so far beyond the usual against the motor, so the two signals bear out a blow.
	const blow = 2 // times the usual ramp
	isBlow := math.Abs(m.Acceleration) > blow*m.Habits.Hardest && m.Habits.Hardest >= m.Habits.LeastRamp/2 && m.Habits.Ramps > 0 && -m.force*math.Copysign(blow, m.Acceleration) > mass*m.Habits.Ramp
	if isSteady || isBlow {
		likely = e.process(m, 0)
	}
	shown := likely
	switch {
	case !m.Dynamic && e.masses.rotor > 0 && m.Habits.Curves:
		shown = 0 // Any of it may be the rotor's.
	case isSteady || isBlow:
	case !m.Dynamic || e.steady.hasWeight && !e.steady.hasCruised():
		// The acceleration may be less than it seems, or the weight may be balanced.
		shown = min(max(-m.modelled, low), high)
	case !e.masses.isSettled():
		// The configured masses may be wrong.
		thrust := m.modelled + likely
		shown -= math.Copysign(min(math.Abs(thrust), unchecked*e.masses.table*math.Abs(m.Acceleration)), thrust)
	}
	if isSteady || high-low < math.Abs(likely)/8 {
		e.held, e.heldSpeed = likely, cmp.Or(m.Speed, e.heldSpeed)
	}
	e.learnDense(m, likely, isSteady)
	return reading{likely: likely, shown: shown, work: 1}
}

// leastRamp in m/s² is within the noise of a fitted acceleration.
const leastRamp = 0.02

func (e *Estimator) learnDense(m *moment, process float64, isSteady bool) {
	if !m.Directed || !m.Dynamic {
		e.interrupt()
		return
	}
	if isSteady {
		e.steady.take(m, process, e.dragBesides(m))
	} else {
		e.steady.endRun()
	}
	if m.Sparse {
		e.inertia.takeInstant(m, e.unmodelled(m), m.Sampled)
	} else {
		e.inertia.take(m, e.unmodelled(m))
	}
}

// dragBesides gives the force in N against the motion that a process force lacks, beside the configured
// model: the drive's own drag, and the weight of a learnt mass.
func (e *Estimator) dragBesides(m *moment) float64 {
	return e.drive.Drag + math.Copysign(1, m.Speed)*(e.masses.table-e.masses.givenTable)*e.masses.weight
}

// unmodelled gives the motor's force in N beyond friction and weight. It holds all the inertia but a payload's.
func (e *Estimator) unmodelled(m *moment) float64 {
	return m.force - m.expected + e.masses.total*m.Acceleration
}

// followLag gives the least and the greatest acceleration that a load may show at a step.
func (e *Estimator) followLag(s *motion.Step) (least, most float64) {
	seconds := s.Duration
	if at := s.At.UnixNano(); s.Distance == 0 {
		seconds, e.lastAt = max(0, float64(at-e.lastAt)*1e-9), at
	} else {
		e.lastAt = at
	}
	share := seconds / (seconds + e.masses.lag + 1e-6)
	e.lagged[0] += share * (s.AccelerationSpan[0] - e.lagged[0])
	e.lagged[1] += share * (s.AccelerationSpan[1] - e.lagged[1])
	return min(s.AccelerationSpan[0], e.lagged[0]), max(s.AccelerationSpan[1], e.lagged[1])
}

// isHeldAtRest reports whether a brake or friction may bear what the motor of a standing axis does not.
func (e *Estimator) isHeldAtRest(m *moment) bool {
	// Both are shares of the weight. A drive that is switched off has less noise, and one that bears more holds the axis itself.
	const noise, holding = 0.05, 0.85
	margin := e.drive.Drag + noise*math.Abs(m.expected)
	return m.force >= min(0, holding*m.expected)-margin && m.force <= max(0, holding*m.expected)+margin
}

// readHeld takes the load of an axis that a brake may hold. It proves no more than the rapid moves have.
func (e *Estimator) readHeld(m *moment) reading {
	if excess := e.steadyExcess(); e.masses.weight == 0 || !math.IsNaN(excess) {
		usual := e.unplacedForce(0)
		return reading{likely: usual, shown: usual, isHeld: true}
	}
	return reading{shown: e.process(m, 0), isHeld: true}
}

// readSparse takes a load that was sampled at an unknown acceleration. Unless the speed
// was steady, the sample is either work or a ramp, and the two are told apart by their
// size and their speed.
func (e *Estimator) readSparse(m *moment, force float64) reading {
	usual := e.steady.cruise(m.Speed)
	steady := e.drive.Force(m.modelled+usual, m.Speed)
	m.force = e.sign.give(force, steady, steady, steady, m.Speed)
	e.force = m.force
	process, isSteady := e.process(m, 0), m.AccelerationSpan[0] == m.AccelerationSpan[1]
	if m.Speed == 0 && e.isHeldAtRest(m) {
		return e.readHeld(m)
	}
	// Positions alone may look steady by chance.
	isWork := isSteady && e.hasSpeed || e.work.holds(process-usual, m.Speed, seldomSteady)
	isProven := e.work.holds(process-usual, m.Speed, oftenSteady)
	e.learnSparse(m, force, process, isSteady)
	size, isFast := math.Abs(m.force-steady), math.Abs(m.Speed) > fastShare*m.Habits.TopSpeed
	ramp := e.ramps.force(m.Habits, &e.masses, m.payload)
	if e.work.take(process-usual, m.Speed, isSteady); isWork {
		e.ramps.tally(size, usual, ramp, m.Sampled, 1)
		if !isProven {
			e.ramps.unproven.take(m, size, process, usual, 1)
		}
		return reading{likely: process, shown: process, work: 1}
	}
	e.ramps.take(size, ramp, m.Habits.Period, isFast || !e.hasSpeed)
	r, isSure := reading{likely: usual, shown: usual}, e.ramps.isSure(m.Habits, &e.masses)
	isBeyond := ramp > 0 && size > beyondRamp*ramp
	if isBeyond && isSure {
		r.shown = usual + (process-usual)*(1-beyondRamp*ramp/size)
	}
	switch {
	case m.Speed == 0 || isFast && (!isBeyond || !isSure):
	case isBeyond || ramp == 0:
		r.work = 1
	default:
		r.work = e.ramps.takeSlow(size/ramp, (process-usual)*m.Speed >= 0, e.sign.verdict != SignNone)
	}
	if e.ramps.tally(size, usual, ramp, m.Sampled, r.work); r.work > 0 {
		r.likely = process
	}
	// The first ramps that agree may be far too gentle, so size proves work only after many, and only at the speed of a feed.
	if isProven = !isFast && isBeyond && isSure && m.Habits.Ramps > 2*motion.SettledRamps; !isProven && (!isFast || r.work > 0) {
		e.ramps.unproven.take(m, size, process, usual, r.work)
	}
	return r
}

// learnSparse takes a sample's reading and its process force, in N.
func (e *Estimator) learnSparse(m *moment, force, process float64, isSteady bool) {
	e.steady.followTop(m.Habits.TopSpeed)
	switch {
	case isSteady:
		e.sign.learn(force, m.expected, m.Sampled)
		e.steady.take(m, process, e.dragBesides(m))
		e.steady.endRun()
		e.inertia.takeInstant(m, e.unmodelled(m), m.Sampled)
	case e.hasSpeed && math.Abs(m.Speed) > nearTop*m.Habits.TopSpeed:
		e.sign.learn(force, m.expected, m.Sampled)
		e.steady.nearTop[wayOf(m.Speed)].add(process)
	}
}

const (
	// fastShare of the top speed is faster than an axis usually feeds into its work.
	fastShare = 0.3
	nearTop   = 0.97
	// A load between these multiples of a ramp's is taken for one.
	withinRamp, beyondRamp = 0.6, 1.5
)
