package lifetracker

import (
	"math"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	// longestPause in s between two moves is still a part of the work.
	longestPause = 300.0
	// largestSignal is beyond any machine's load in SI, and cannot overflow a sum.
	largestSignal = 1e9
	// Beyond these temperatures in °C, a sensor is sending its fault value.
	coldest, hottest = -100.0, 600.0
	// usualAfter is the measured travel in m that tells an axis's usual load.
	usualAfter = 1.0
	// dailyFade is what each working day leaves of the recent work, which so
	// reaches back about eight working weeks.
	dailyFade = 0.975
)

// meter is the working memory of the steps, which take must not allocate.
type meter struct {
	condition          engine.Condition
	loads, steadyLoads []engine.Load
	// unexplained in N is the last step's measured thrust beyond the model's.
	unexplained float64
	// fresh is the measured work since the last settle.
	fresh work
	peaks motionPeaks
	// stroke is the signed travel in m since the last reversal. Unless it is
	// whole, its start was not seen.
	stroke        float64
	strokeWhole   bool
	directionless bool
	// busyUntil is the end of the last move, in s of Unix time.
	busyUntil  float64
	pauseLimit float64

	// Counts for the notes. Travels are in m.
	measured, withoutDynamics, withoutLoad, undirected float64
	impossibleLoads                                    int
	hottest                                            float64 // °C
}

var loadSignals = motion.SignalsOf(motion.Thrust, motion.Torque, motion.Current,
	motion.ForceX, motion.ForceY, motion.ForceZ, motion.Payload)

// driveSignal picks the most direct of the drive's load signals.
func driveSignal(signals motion.Signals) (motion.Signal, engine.DriveSignal) {
	switch {
	case signals.Has(motion.Thrust):
		return motion.Thrust, engine.ThrustSignal
	case signals.Has(motion.Torque):
		return motion.Torque, engine.TorqueSignal
	case signals.Has(motion.Current):
		return motion.Current, engine.CurrentSignal
	}
	return 0, engine.NoSignal
}

func (t *Tracker) fitMeters() {
	t.meter = meter{loads: make([]engine.Load, len(t.parts)), pauseLimit: longestPause, busyUntil: math.Inf(-1)}
	if t.hasDuty() {
		t.meter.steadyLoads = make([]engine.Load, len(t.parts))
		t.meter.pauseLimit = max(longestPause, t.rating.Duration)
	}
	t.meter.directionless = t.config.Unsigned.Has(motion.Speed) && !t.config.Motion.Signals.Has(motion.Position)
	t.fitFriction()
}

// take adds one step of motion to Miner's sums and to the findings.
func (t *Tracker) take(s *motion.Step) {
	distance := math.Abs(s.Distance)
	if distance > 0 {
		t.noteCounted(s)
	}
	if s.Estimated {
		t.estimate(distance, s.Duration)
		return
	}
	m := &t.meter
	forces := t.evaluate(s)
	t.watch(s)
	if distance == 0 {
		return
	}
	t.followStroke(s)
	m.fresh.Travel += distance
	m.fresh.Operating += m.operatingTime(s)
	if !s.Dynamic {
		m.withoutDynamics += distance
		if t.hasDuty() {
			t.takeDynamicsFromDuty(forces, distance)
		}
	}
	if t.config.Motion.Signals&loadSignals&^s.Known != 0 {
		m.withoutLoad += distance
	}
	for i := range t.parts {
		p, load := &t.parts[i], &m.loads[i]
		p.fresh.Damage.Add(load.Damage, distance)
		p.fresh.Power += p.Power(load.Equivalent) * distance
		p.stroke.Add(load.Damage, distance)
	}
	t.mapDamage(s)
	t.addToSpectrum(s, forces)
	if t.friction != nil {
		t.friction.take(s, &m.condition, forces)
	}
}

// takeDynamicsFromDuty changes the meter's loads to those of steady travel, with
// the damage that the duty's accelerations add to each metre.
func (t *Tracker) takeDynamicsFromDuty(forces engine.Forces, distance float64) {
	m := &t.meter
	measured := m.condition.Drive.Signal != engine.NoSignal
	steady := m.condition
	steady.Acceleration, steady.Drive = 0, engine.DriveReading{}
	if modelled := t.model.Evaluate(&steady, m.steadyLoads).Modelled; measured {
		steady.Drive = engine.DriveReading{Signal: engine.ThrustSignal, Value: modelled + unexplained(forces)}
		t.model.Evaluate(&steady, m.steadyLoads)
	}
	for i := range t.parts {
		// A measured thrust holds the inertia, however seldom it is sampled.
		if p := &t.parts[i]; !p.driven() || !measured {
			m.loads[i] = m.steadyLoads[i]
			m.loads[i].Damage.Add(p.dynamic.Damage, 1)
			p.fresh.Power += p.dynamic.Power * distance
		}
	}
}

// evaluate fills the meter's condition and loads.
func (t *Tracker) evaluate(s *motion.Step) engine.Forces {
	m := &t.meter
	c := &m.condition
	*c = engine.Condition{Speed: s.Speed, Acceleration: s.Acceleration}
	if value, ok := s.Value(motion.Temperature); ok && value > coldest && value < hottest {
		c.Temperature, c.HasTemperature = value, true
	}
	c.Vibration, c.HasVibration = s.Value(motion.Vibration)
	if s.Known&loadSignals == 0 {
		return t.model.Evaluate(c, m.loads)
	}
	c.Payload = valueOrZero(s, motion.Payload)
	c.Force = engine.Vector{X: valueOrZero(s, motion.ForceX), Y: valueOrZero(s, motion.ForceY), Z: valueOrZero(s, motion.ForceZ)}
	// Only the signal that New has checked the drive for may be read.
	if signal, kind := driveSignal(t.config.Motion.Signals); kind != engine.NoSignal && s.Known.Has(signal) {
		c.Drive = engine.DriveReading{Signal: kind, Value: valueOrZero(s, signal), Unsigned: t.config.Unsigned.Has(signal)}
	}
	if forces := t.evaluateReading(s); t.loadsArePossible() {
		m.unexplained = unexplained(forces)
		return forces
	}
	m.impossibleLoads++
	c.Payload, c.Force, c.Drive = 0, engine.Vector{}, engine.DriveReading{}
	return t.model.Evaluate(c, m.loads)
}

func valueOrZero(s *motion.Step, signal motion.Signal) float64 {
	if value, ok := s.Value(signal); ok {
		return value
	}
	return 0
}

func (t *Tracker) loadsArePossible() bool {
	c := &t.meter.condition
	possible := math.Abs(c.Payload)+math.Abs(c.Force.X)+math.Abs(c.Force.Y)+math.Abs(c.Force.Z)+math.Abs(c.Drive.Value) < largestSignal
	for i := range t.parts {
		possible = possible && t.meter.loads[i].External < t.parts[i].impossibleLoad
	}
	return possible
}

// operatingTime gives the step's time in s, with the pause before it if that
// was short. So it holds a cycle's dwells, as the hours of a duty do.
func (m *meter) operatingTime(s *motion.Step) float64 {
	at := float64(s.At.Unix()) + float64(s.At.Nanosecond())/float64(time.Second)
	pause := at - s.Duration/2 - m.busyUntil
	if math.Abs(pause) > m.pauseLimit {
		m.busyUntil = at + s.Duration/2
		return s.Duration
	}
	worked := s.Duration + max(0, pause)
	m.busyUntil += worked
	return worked
}

// followStroke notices a reversal. Call it before the step's damage is added.
func (t *Tracker) followStroke(s *motion.Step) {
	m := &t.meter
	if !s.Directed || m.directionless {
		m.undirected += math.Abs(s.Distance)
		m.stroke, m.strokeWhole = 0, false
		return
	}
	if m.stroke*s.Distance < 0 {
		t.endStroke()
	}
	m.stroke += s.Distance
	if math.Abs(m.stroke) >= t.blockLength() {
		t.state.ShortStrokes = 0
	}
}

// endStroke adds what the short-stroke factor asks beyond the damage that is
// already counted. Counting it ahead would make a total fall after a long stroke.
func (t *Tracker) endStroke() {
	m := &t.meter
	short := m.strokeWhole && math.Abs(m.stroke) < t.blockLength()
	if short && t.state.ShortStrokes < math.MaxInt32 {
		t.state.ShortStrokes++
	}
	for i := range t.parts {
		p := &t.parts[i]
		if short {
			p.fresh.Damage.Add(p.stroke, 1/p.StrokeFactor(m.stroke)-1)
		}
		p.stroke = engine.Damage{}
	}
	m.stroke, m.strokeWhole = 0, true
	t.detail.Spectrum.Reversals++
}

// estimate adds travel that was not seen, at the usual load and pace.
func (t *Tracker) estimate(distance, duration float64) {
	t.settle()
	t.meter.stroke, t.meter.strokeWhole, t.meter.busyUntil = 0, false, math.Inf(-1)
	if distance == 0 {
		return
	}
	var used float64
	for i := range t.parts {
		used += t.parts[i].addDamage(t.parts[i].usual(usualAfter).times(distance).Damage)
	}
	if speed := t.usualSpeed(usualAfter); speed > 0 {
		duration = distance / speed
	}
	t.state.Estimated += distance
	t.book(work{distance, duration}, used)
}

// usualSpeed gives the travel in m per operating second: as measured lately,
// once there is that much travel, or else the duty's, or else zero.
func (t *Tracker) usualSpeed(enough float64) float64 {
	if recent := t.state.Recent; recent.Travel > enough && recent.Operating > 0 {
		return recent.Travel / recent.Operating
	}
	if t.hasDuty() && t.rating.Duration > 0 {
		return t.rating.Distance / t.rating.Duration
	}
	return 0
}

// addDamage gives the life that the damage uses.
func (p *part) addDamage(damage engine.Damage) float64 {
	p.state.Damage.Add(damage, 1)
	return damage.LifeUsed()
}

// settle moves the sums of the latest steps into the state.
func (t *Tracker) settle() {
	for i := range t.parts {
		if p := &t.parts[i]; !math.IsInf(p.leastSafety, 1) || p.peakLoad > 0 {
			p.state.notePeaks(finiteOrZero(p.leastSafety), p.peakLoad)
			p.leastSafety, p.peakLoad = math.Inf(1), 0
		}
	}
	fresh := t.meter.fresh
	if fresh.Travel == 0 {
		return
	}
	var used float64
	for i := range t.parts {
		p := &t.parts[i]
		p.fresh.Travel = fresh.Travel
		used += p.addDamage(p.fresh.Damage)
		p.state.Recent.add(p.fresh, 1)
		p.fresh = wear{}
	}
	t.state.Recent.Travel += fresh.Travel
	t.state.Recent.Operating += fresh.Operating
	t.meter.measured += fresh.Travel
	t.meter.fresh = work{}
	t.book(fresh, used)
}

// book adds work to the axis's totals, with the life that it used of all parts.
func (t *Tracker) book(w work, used float64) {
	t.state.Travel += w.Travel
	t.state.Operating += w.Operating
	for i := range t.points {
		t.points[i].state.Travel += w.Travel
	}
	if t.detail.Days.add(dayWork{t.state.Calendar.today(), w.Travel, used}) {
		t.fade()
	}
	if t.cutoffs != nil {
		t.cutOff()
	}
	t.stateChanged()
	t.detailPending = true
}

func (t *Tracker) fade() {
	t.state.Recent.Travel *= dailyFade
	t.state.Recent.Operating *= dailyFade
	for i := range t.parts {
		state := t.parts[i].state
		state.Recent = state.Recent.times(dailyFade)
	}
	t.detail.Spectrum.fade(dailyFade)
}
