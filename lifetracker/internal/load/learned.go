package load

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

// Learned is what the drive's load has shown. A figure that is not known is NaN.
type Learned struct {
	Sign Sign
	// The masses are in kg, and Inertia in kg·m². Each is beside the configured one.
	Total, Table, Inertia Measured
	// Friction and Steady are in N, Viscous in N·s/m and Lag in s.
	Friction, Viscous, Steady Measured
	Lag                       float64
	// LeastTable and MostTable are what the table's mass in use may well be.
	LeastTable, MostTable float64
	// Scale is the factor by which the signal seems too great, and 1 where it is plausible.
	Scale float64
	// SteadyExcess in N is a steady thrust that the model in use does not have.
	SteadyExcess float64
	// DriveDrag in N is the drag beyond the model, where it is slight enough to be the drive's own.
	DriveDrag float64
	// RampsAreWork says that sparse loads which look like ramps last too long to be, and have no sign to tell them by.
	RampsAreWork bool
	// HidesWork says that the work may lie in the sparse loads that were taken for ramps, or between them.
	HidesWork bool
	// MayBeRamps is the share of the process force that sparse loads do not prove, and Missed the work that may have passed for ramps.
	MayBeRamps float64
	Missed     Work
}

// Measured is one figure as the drive shows it, and as it is configured.
type Measured struct {
	Value, Configured float64
	InUse             bool
}

func (e *Estimator) learned(configured *engine.Model, h *motion.Habits, hasTool bool) Learned {
	m, unknown := &e.masses, math.NaN()
	known := func(value float64, is bool) float64 {
		if !is {
			return unknown
		}
		return value
	}
	at := func(speed float64) engine.Forces { return configured.Forces(&engine.Condition{Speed: speed}) }
	viscous, rapid, excess := at(2).Friction-at(1).Friction, &e.steady.rapid, e.steadyExcess()
	friction := at(1).Friction - viscous + e.drive.Drag
	l := Learned{
		Sign: e.sign.verdict, Lag: known(e.lag.value, e.lag.known), Scale: 1, SteadyExcess: excess, RampsAreWork: e.sign.verdict == SignNone && e.ramps.surplusTime() > 0.2,
		Total:   Measured{known(m.measured, m.measured > 0), known(m.given(), m.rotorKnown && m.givenTable > 0), m.total == m.measured},
		Table:   Measured{known(m.measuredTable(), m.rotorKnown && m.measuredTable() > 0), known(m.givenTable, m.givenTable > 0), m.table != m.givenTable},
		Viscous: Measured{Value: known(max(0, viscous+e.viscous.value), e.viscous.known), Configured: viscous},
		Steady:  Measured{Value: at(0).Modelled + (m.table-m.givenTable)*m.weight + excess, Configured: at(0).Modelled},
	}
	// The rapid moves show the drag at the top speed, of which a part is viscous.
	excessDrag := known(float64(rapid[0].least-rapid[1].least)/2, !math.IsNaN(excess))
	l.Friction = Measured{Value: max(0, friction+excessDrag-max(-viscous, e.viscous.value)*h.TopSpeed), Configured: friction}
	if excessDrag > 0 && excessDrag < 2*friction+e.mostDrag/4 && !e.isThrust {
		l.DriveDrag = excessDrag
	}
	l.Friction.InUse, l.Steady.InUse, l.Viscous.InUse = !math.IsNaN(excess), !math.IsNaN(excess), !math.IsNaN(excess) && e.viscous.known
	switch {
	case l.Table.InUse:
		l.Table.Value = m.table
	case !m.rotorKnown && math.Abs(m.weight) > engine.StandardGravity/2:
		l.Table.Value = known(m.givenTable+excess/m.weight, m.givenTable+excess/m.weight > 0)
	}
	rotor, perInertia := m.measured-m.besides-m.table, e.drive.KGPerInertia
	if l.Table.InUse && m.rotorKnown {
		rotor = unknown
	}
	l.Inertia = Measured{known(rotor/perInertia, perInertia > 0 && m.measured > 0 && rotor > 0), known(m.givenRotor/perInertia, perInertia > 0 && m.rotorKnown), false}
	l.Inertia.InUse = l.Total.InUse && !math.IsNaN(l.Inertia.Value)
	const longerThanAStroke = 1.5 // s; a cycle that keeps time with such samples can hide all of its work from them
	l.HidesWork = !e.hasSpeed && e.ramps.mayHideWork(h, hasTool) || hasTool && h.Period > longerThanAStroke
	l.MayBeRamps, l.Missed = e.ramps.unproven.weigh(h, e.hasSpeed, e.sign.verdict != SignNone)
	l.LeastTable, l.MostTable = m.tableRange()
	if m.isOffScale() {
		l.Scale = m.measured / m.given()
	} else if times := e.rampsTimes(h); times > 1.5*wrongUnit {
		l.Scale = times
	} else if drag := friction + excessDrag; !m.rotorKnown && drag > e.mostDrag && drag > wrongUnit*friction && !(m.measured < 4*wrongUnit*m.givenTable) {
		l.Scale = drag / max(friction, e.mostDrag/2)
	}
	return l
}
