package engine

import (
	"math"
	"slices"

	"github.com/axislife/axislife/note"
)

// Model is a checked Axis, ready to evaluate. It never changes, so goroutines
// may share it.
type Model struct {
	components  []Component
	notes       note.List
	reliability float64
	// unknown has the indexes of the components whose load is not known.
	unknown []int

	table       table
	friction    friction
	drive       drive
	temperature *float64
	duty        *Duty

	guide   *guideModel
	screw   *screwModel
	bearing *bearingModel
}

const absoluteZero = -273.15 // °C

// NewModel checks an axis. Its error is a [Problems].
func NewModel(axis Axis) (*Model, error) {
	return newModel(axis, new(intake))
}

func newModel(axis Axis, in *intake) (*Model, error) {
	if axis.Guide == nil && axis.Screw == nil && axis.Bearing == nil && !in.partial {
		in.refuse("guide", "an axis needs at least one of guide, screw and bearing")
	}
	if r := axis.Reliability; r != 0 && !(r > 0.9-1e-9 && r < 0.99+1e-9) {
		in.refuse("reliability", "must be from 90 %% to 99 %%, where a1 is known")
	}
	m := &Model{reliability: max(axis.Reliability, 0.9), table: newTable(&axis, in), duty: checkDuty(axis.Duty, in)}
	a1 := reliabilityFactor(m.reliability)
	if axis.Temperature != nil {
		in.finite("temperature", *axis.Temperature)
		if *axis.Temperature < absoluteZero {
			in.refuse("temperature", "is below absolute zero: check its unit")
		}
		m.temperature = new(*axis.Temperature)
	}
	if axis.Guide != nil {
		m.guide = newGuideModel(axis.Guide, &m.table, a1, in)
		m.components = append(m.components, m.guide.components...)
	}
	motors, screws := countDrives(&axis, in)
	if axis.Screw != nil {
		m.screw = newScrewModel(axis.Screw, screws, a1, in)
		m.components = append(m.components, m.screw.components...)
	}
	if axis.Bearing != nil {
		m.bearing = newBearingModel(axis.Bearing, &m.table, in)
		m.components = append(m.components, m.bearing.components...)
	}
	m.drive = newDrive(axis.Drive, motors, m.screw, in)
	m.friction = newFriction(&axis, m.guide, in)
	if err := in.err(); err != nil {
		return nil, err
	}

	if m.guide != nil && m.bearing != nil {
		in.notes.Addf(note.Method, "", "the guide and the plain bearings are each rated as if they carried the whole table")
	}
	if m.screw != nil && m.table.mass > 0 {
		in.notes.Add(m.friction.notes...)
	}
	if m.temperature != nil {
		in.notes.Add(m.TemperatureRemark(*m.temperature))
	}
	m.noteBoltsAtRest(&axis, in)
	m.notes = in.notes
	return m, nil
}

// Components lists the parts that wear: the blocks, the screw, its support and
// the plain bearings. The caller must not change them.
func (m *Model) Components() []Component { return m.components }

// Reliability is the fraction of like parts that reach the lives.
func (m *Model) Reliability() float64 { return m.reliability }

// Remarks says which defaults move the result.
func (m *Model) Remarks() note.List { return slices.Clone(m.notes) }

// Notes is [Model.Remarks] with the sentences alone.
func (m *Model) Notes() []string { return m.notes.Messages() }

// LoadRemarks says what is assumed besides, on an axis that has a payload or
// process forces.
func (m *Model) LoadRemarks(payload, force bool) note.List {
	if m.guide == nil && m.bearing == nil {
		return nil
	}
	var notes note.List
	if payload && !m.table.payloadPlaced {
		notes.Addf(note.Default, "payload_at", "the payload is taken to be at the centre of the masses: set payload_at")
	}
	if force && m.table.toolAt == nil {
		notes.Addf(note.Missing, "tool_at", "process forces exert no moment on the table: set tool_at")
	}
	return notes
}

// LoadNotes is [Model.LoadRemarks] with the sentences alone.
func (m *Model) LoadNotes(payload, force bool) []string {
	return m.LoadRemarks(payload, force).Messages()
}

// TemperatureRemark gives a warning where fT is not known at a temperature, and
// otherwise a note with no message.
func (m *Model) TemperatureRemark(temperature float64) note.Note {
	if m.guide == nil || temperature <= m.guide.knownUpTo {
		return note.Note{}
	}
	// A fixed factor is refused beside a curve.
	key := "guide.temperature_factor"
	if m.guide.hasHeatCurve {
		key = "guide.temperature_curve"
	}
	return note.New(note.Missing, key, "the guide's life is overstated above %g °C: give guide.temperature_factor, "+
		"or a temperature_curve that reaches that far, from the maker's graph", m.guide.knownUpTo)
}

// TemperatureCaution is the sentence of [Model.TemperatureRemark].
func (m *Model) TemperatureCaution(temperature float64) string {
	return m.TemperatureRemark(temperature).Message
}

// Evaluate fills loads, which has an element for each component, and gives the
// forces along x. It does not allocate.
func (m *Model) Evaluate(c *Condition, loads []Load) Forces {
	var applied wrench
	forces := m.balance(c, &applied)
	all := loads
	if g := m.guide; g != nil {
		g.evaluate(c, &applied, g.temperatureFactor(c, m.temperature), loads)
		loads = loads[len(g.components):]
	}
	if s := m.screw; s != nil {
		s.evaluate(c, forces.Thrust, loads)
		loads = loads[len(s.components):]
	}
	if m.bearing != nil {
		m.bearing.evaluate(&applied, loads)
	}
	m.unloadUnknown(all)
	return forces
}

// Forces is Evaluate without the loads.
func (m *Model) Forces(c *Condition) Forces {
	return m.balance(c, new(wrench))
}

// Mass in kg is the sum of the masses, without a counterweight.
func (m *Model) Mass() float64 { return m.table.mass }

// WithMass gives a model whose masses have another sum in kg, and the same centre.
func (m *Model) WithMass(mass float64) *Model {
	other := *m
	other.table.mass = mass
	return &other
}

// balance finds the thrust, and fills an empty wrench with what is left for the blocks to carry.
func (m *Model) balance(c *Condition, applied *wrench) Forces {
	t := &m.table
	t.addInertial(applied, c.Acceleration, max(c.Payload, 0))
	applied.addForce(c.Force, t.toolAt, &t.driveAt)

	pressing := math.Abs(applied.force.Y) + math.Abs(applied.force.Z)
	if m.bearing != nil {
		pressing = m.bearing.totalLoad(applied)
	}
	var f Forces
	f.Friction = sign(c.Speed)*(m.friction.coefficient*pressing+m.friction.drag) + m.friction.viscous*c.Speed
	f.Modelled = f.Friction - applied.force.X
	f.Thrust = f.Modelled
	if c.Drive.Signal != NoSignal {
		f.Thrust, f.DriveDrag = m.drive.thrust(c, f.Modelled)
		// A force that is measured at the tool is better than this difference.
		if t.toolAt != nil && c.Force.X == 0 {
			applied.addForce(Vector{X: f.Modelled - f.Thrust}, t.toolAt, &t.driveAt)
		}
	}
	return f
}

func sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// friction is μ·W + f + c·v, with the notes on its defaults.
type friction struct {
	coefficient, drag, viscous float64
	notes                      note.List
}

const (
	rollingFriction = 0.003 // SBC's example
	slidingFriction = 0.2   // ABBA 8.3
)

func newFriction(axis *Axis, guide *guideModel, in *intake) friction {
	f := friction{coefficient: rollingFriction, viscous: axis.Friction.Viscous}
	in.optional("friction.viscous", f.viscous)
	if axis.Bearing != nil {
		f.coefficient = slidingFriction
	}
	if given := axis.Friction.Coefficient; given != nil {
		in.fraction("friction.coefficient", *given)
		f.coefficient = *given
	} else {
		f.notes.Addf(note.Default, "friction.coefficient", "friction.coefficient is taken as %g", f.coefficient)
	}
	switch given := axis.Friction.Drag; {
	case given != nil:
		in.optional("friction.drag", *given)
		f.drag = *given
	case guide != nil && guide.drag > 0:
		f.drag = guide.drag
		f.notes.Addf(note.Default, "friction.drag", "friction.drag is taken as %.1f N, from the blocks' seals and preload", f.drag)
	default:
		f.notes.Addf(note.Default, "friction.drag", "friction.drag is taken as 0 N")
	}
	return f
}
