package load

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

var (
	driveSignals     = motion.SignalsOf(motion.Thrust, motion.Torque, motion.Current)
	forceSignals     = motion.SignalsOf(motion.ForceX, motion.ForceY, motion.ForceZ)
	loadSignals      = driveSignals | forceSignals | motion.SignalsOf(motion.Payload)
	conditionSignals = motion.SignalsOf(motion.Temperature, motion.Vibration)
)

// Signals says what an axis reports.
type Signals struct {
	Given motion.Signals
	// Unsigned holds those that have no sign.
	Unsigned motion.Signals
}

// Drive picks the most direct of the drive's load signals.
func (s Signals) Drive() (motion.Signal, engine.DriveSignal) {
	switch {
	case s.Given.Has(motion.Thrust):
		return motion.Thrust, engine.ThrustSignal
	case s.Given.Has(motion.Torque):
		return motion.Torque, engine.TorqueSignal
	case s.Given.Has(motion.Current):
		return motion.Current, engine.CurrentSignal
	}
	return 0, engine.NoSignal
}

// Meter is the load stage. It allocates nothing for a step.
type Meter struct {
	axis    *mechanics.Axis
	rater   *Rater
	signals Signals
	// directionless says that no signal shows which way the axis moves.
	directionless bool
	// estimator is nil without a load signal from the drive, which is then driveSignal.
	estimator   *Estimator
	driveSignal motion.Signal

	step      Step
	strokes   strokes
	shortfall shortfall
	usual     *Process
	// owed in m is travel that sparse samples have stood for, and that the path has yet to give up.
	owed float64
	// workSamples counts the sparse samples that showed a process force.
	workSamples int
	// habits and unlearnt are as of the last review.
	habits   motion.Habits
	unlearnt Unlearnt
}

// NewMeter takes signals that SetupNotes has accepted. It keeps usual up to date.
// memory may be nil.
func NewMeter(axis *mechanics.Axis, rater *Rater, signals Signals, usual *Process, memory *Memory) *Meter {
	m := &Meter{
		axis: axis, rater: rater, signals: signals, usual: usual, driveSignal: signals.Given.Drive(),
		directionless: signals.Unsigned.Has(motion.Speed) && !signals.Given.Has(motion.Position),
		step:          Step{Loads: make([]engine.Load, len(axis.Parts)), Powers: make([]float64, len(axis.Parts))},
	}
	if signals.Given&driveSignals != 0 {
		if m.estimator = newEstimator(axis.Model, signals); memory != nil {
			m.estimator.recall(*memory, axis.Fingerprint)
			rater.useMass(m.estimator.masses.table)
		}
	}
	return m
}

// Take gives the loads of a step that is not estimated.
func (m *Meter) Take(moved *motion.Step) *Step {
	s := &m.step
	s.Step, s.Moved, s.Stroke, s.Drag = moved, math.Abs(moved.Distance), Stroke{}, Drag{}
	m.describe(s)
	s.Travel = s.Moved
	if !s.Dynamic && !m.signals.Given.Has(motion.Odometer) {
		s.Travel *= s.Habits.Stretch
	}
	// Moves that take less than a period were faster than their mean speed, so their ramps were longer.
	const likelyFaster = 1.4
	if s.Assumed && s.Habits.HidesTopSpeed {
		s.Travel *= likelyFaster * likelyFaster
	}
	s.Motor, s.Blow, s.Unlearnt = 0, m.rater.inertia*s.Acceleration, m.unlearnt&UnlearntMass
	if s.Basis&Guessed != 0 && s.Basis&SlowSamples != 0 {
		s.Unlearnt |= UnlearntRamp
	}
	shown := s.Condition
	if m.estimator != nil {
		shown.Drive = m.readDrive(s)
	}
	if s.Assumed {
		shown = m.withLeastRamp(shown, s.Habits)
	}
	s.ShownAcceleration = shown.Acceleration
	s.Forces = m.rater.model.Evaluate(&shown, s.Loads)
	isShown := shown.Drive == s.Condition.Drive && shown.Acceleration == s.Condition.Acceleration
	if m.estimator != nil && m.axis.HasTool && shown.Drive.Signal != engine.NoSignal {
		if unplaced := m.estimator.unplacedForce(shown.Drive.Value - s.Forces.Modelled); unplaced != 0 {
			m.rater.placeForLeast(s, shown, unplaced)
			isShown = false
		}
	}
	if s.Travel > 0 {
		m.rater.complete(s, isShown)
		if s.Measured() {
			m.usual.learn(s)
		}
	}
	if s.Moved == 0 {
		return s
	}
	directed := s.Directed && !m.directionless
	if directed {
		s.Stroke = m.strokes.follow(s.Distance)
	} else {
		m.Interrupt()
	}
	m.shortfall.count(s, directed, m.signals.Given&loadSignals&^s.Known == 0)
	return s
}

// describe fills a step's condition with all but the drive's load.
func (m *Meter) describe(s *Step) {
	c := &s.Condition
	*c, s.Basis = engine.Condition{Speed: s.Speed, Acceleration: s.Acceleration}, 0
	if s.Mass = m.rater.Mass(); m.rater.model != m.axis.Model {
		s.Basis |= LearntMass
	}
	if s.Assumed {
		s.Basis |= AssumedRamp
	}
	if !s.Dynamic && !rampsAreKnown(s.Habits) {
		s.Basis |= Guessed
	}
	if s.Habits.TooSlow && !s.Habits.Curves && (!s.Dynamic || s.Sparse) {
		s.Basis |= SlowSamples
	}
	if s.Known&(conditionSignals|loadSignals&^driveSignals) == 0 {
		return
	}
	if value, ok := s.Value(motion.Temperature); ok {
		c.Temperature, c.HasTemperature = value, true
		m.shortfall.hottest = max(m.shortfall.hottest, value)
	}
	c.Vibration, c.HasVibration = s.Value(motion.Vibration)
	c.Payload = valueOrZero(s, motion.Payload)
	c.Force = engine.Vector{X: valueOrZero(s, motion.ForceX), Y: valueOrZero(s, motion.ForceY), Z: valueOrZero(s, motion.ForceZ)}
}

// rampsAreKnown reports whether the habits can stand in for the accelerations that slow samples miss.
func rampsAreKnown(h *motion.Habits) bool {
	return h.TooSlow && !math.IsInf(h.MostRamp, 1) && !math.IsInf(h.MostStretch, 1)
}

// readDrive sets the step's likely thrust, and gives that which the signal proves.
func (m *Meter) readDrive(s *Step) (shown engine.DriveReading) {
	c, e := &s.Condition, m.estimator
	modelled := m.rater.model.Forces(c).Modelled
	value, known := s.Value(m.driveSignal)
	if !known {
		e.interrupt()
		if c.Drive = m.usual.usualReading(s.Distance, modelled); c.Drive.Signal != engine.NoSignal {
			s.Basis |= StandIn
		}
		return shown
	}
	r := e.read(s.Step, value, modelled, max(0, c.Payload))
	s.Drag, e.steady.ended = e.steady.ended, Drag{}
	// A measured thrust that loads nothing but the screw needs no acceleration.
	if e.isThrust && !s.Sparse && !m.axis.HasTool && !r.isHeld {
		r.likely, r.shown = e.force-modelled, e.force-modelled
	} else if s.Dynamic || s.Sparse {
		s.Basis |= InertiaApart
		s.Inertia = m.rater.inertia * c.Acceleration
		if e.isThrust && !m.axis.HasTool && s.Distance == 0 && !r.isHeld {
			r.shown = e.force - modelled
		}
	}
	if !s.Sparse || s.Distance == 0 {
		s.Motor, s.Blow = e.force, e.force-modelled-e.masses.rotor*c.Acceleration
	}
	if s.Sparse {
		m.shareTravel(s, r)
		e.ramps.unproven.pass(s, r, &e.steady, e.hasSpeed)
	}
	c.Drive = engine.DriveReading{Signal: engine.ThrustSignal, Value: modelled + r.likely}
	return engine.DriveReading{Signal: engine.ThrustSignal, Value: modelled + r.shown}
}

// shareTravel lets a sparse sample of work stand for its speed times its period, which
// is right on average. The path gives up as much of its steady travel.
func (m *Meter) shareTravel(s *Step, r reading) {
	const mostOwed = 4 // periods at the top speed; the rest is travel that the path has missed
	switch h := s.Habits; {
	case r.work > 0 && s.Sampled > 0:
		s.Travel = r.work * math.Abs(s.Speed) * s.Sampled
		switch odometer := m.signals.Given.Has(motion.Odometer); {
		case s.Dynamic:
		case odometer && m.estimator.hasSpeed:
			s.Travel /= h.Stretch
		case !odometer && !m.estimator.hasSpeed:
			s.Travel *= h.Stretch
		}
		m.owed = min(m.owed+s.Travel, mostOwed*max(h.TopSpeed, math.Abs(s.Speed))*s.Sampled)
		m.workSamples++
	case !s.Assumed:
		given := min(m.owed, s.Travel)
		s.Travel, m.owed = s.Travel-given, m.owed-given
	}
}

// withLeastRamp gives a condition with as much of an assumed ramp as the samples prove.
func (m *Meter) withLeastRamp(c engine.Condition, h *motion.Habits) engine.Condition {
	least := h.Hardest
	if h.Ramps >= motion.SettledRamps {
		least = max(least, h.LeastRamp)
	}
	least = math.Copysign(min(math.Abs(c.Acceleration), least), c.Acceleration)
	if c.Drive.Signal != engine.NoSignal {
		c.Drive.Value -= (m.rater.inertia + max(0, c.Payload)) * (c.Acceleration - least)
	}
	c.Acceleration = least
	return c
}

// Interrupt tells that some travel was not seen.
func (m *Meter) Interrupt() { m.strokes = strokes{} }

// Review draws the conclusions from the steps so far. It gives the acceleration in
// m/s² that sparse loads show, or zero.
func (m *Meter) Review(h motion.Habits) (ramp float64) {
	m.habits, m.rater.ramp, m.unlearnt = h, 0, UnlearntRamp
	if !math.IsInf(h.MostRamp, 1) && !math.IsInf(h.MostStretch, 1) && (h.Ramps == 0 || h.Ramps >= motion.SettledRamps) {
		m.rater.ramp, m.unlearnt = h.Ramp, 0
	}
	e := m.estimator
	if e == nil {
		return 0
	}
	if e.review(&m.habits); !e.masses.isSettled() {
		m.unlearnt |= UnlearntMass
	}
	m.rater.useMass(e.masses.table)
	return e.suggestedRamp(&m.habits)
}

// Unlearnt is a set of the things that the wear so far was rated without.
type Unlearnt uint8

// The things to learn.
const (
	UnlearntRamp Unlearnt = 1 << iota
	UnlearntMass
)

// Unlearnt tells what the axis has yet to show.
func (m *Meter) Unlearnt() Unlearnt { return m.unlearnt }

// Knowledge is all that the stage knows of how sure it is.
type Knowledge struct {
	Signals Signals
	Habits  motion.Habits
	// Drive is nil without a load signal from the drive.
	Drive *Learned
	// WorkSamples counts the sparse samples that the process forces rest on.
	WorkSamples int
}

// Knowledge is as of the last Review.
func (m *Meter) Knowledge() Knowledge {
	k := Knowledge{Signals: m.signals, Habits: m.habits, WorkSamples: m.workSamples}
	if m.estimator != nil {
		k.Drive = new(m.estimator.learned(m.axis.Model, &m.habits, m.axis.HasTool))
	}
	return k
}

// Memory is nil without a load signal from the drive.
func (m *Meter) Memory() *Memory {
	if m.estimator == nil {
		return nil
	}
	return m.estimator.memory(m.axis.Fingerprint)
}

// Notes tell where the signals have fallen short since the start.
func (m *Meter) Notes() note.List { return m.shortfall.notes(m.axis) }

// Faults tell what looks wrong with the drive's load signal.
func (m *Meter) Faults() note.List {
	return driveFaults(m.Knowledge(), m.estimator != nil && m.estimator.sign.configured)
}

func valueOrZero(s *Step, signal motion.Signal) float64 {
	if value, ok := s.Value(signal); ok {
		return value
	}
	return 0
}
