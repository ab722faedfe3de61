package lifetracker

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

// evaluateReading fills the meter's loads from a condition with a drive's
// reading. Where the acceleration changes, the reading was taken at another one
// than the step's, and the inertia of rotor and table times the difference would
// pass for a blow. So only its process force is carried over to the step.
func (t *Tracker) evaluateReading(s *motion.Step) engine.Forces {
	m := &t.meter
	c := &m.condition
	// A measured thrust that loads nothing but the screw needs no acceleration.
	plain := c.Drive.Signal == engine.NoSignal || c.Drive.Signal == engine.ThrustSignal && t.config.Axis.ToolAt == nil
	forces := t.model.Evaluate(c, m.loads)
	if plain || s.AccelerationSpan[0] == s.AccelerationSpan[1] || !s.Dynamic || s.Known.Has(motion.Acceleration) {
		return forces
	}
	process := t.nearestProcessForce(*c, s.AccelerationSpan, unexplained(forces))
	c.Drive = engine.DriveReading{Signal: engine.ThrustSignal, Value: forces.Modelled + process}
	forces.Thrust = t.model.Evaluate(c, m.loads).Thrust
	return forces
}

// nearestProcessForce gives what a reading leaves unexplained at the acceleration,
// within a span, for which that is nearest to the last step's.
func (t *Tracker) nearestProcessForce(c engine.Condition, span [2]float64, nearest float64) float64 {
	m := &t.meter
	change := nearest - m.unexplained
	for _, c.Acceleration = range span {
		other := unexplained(t.model.Evaluate(&c, m.loads))
		if (other-m.unexplained)*change <= 0 {
			return m.unexplained
		}
		if math.Abs(other-m.unexplained) < math.Abs(nearest-m.unexplained) {
			nearest = other
		}
	}
	return nearest
}

// unexplained is the measured thrust that the model does not account for.
func unexplained(f engine.Forces) float64 { return f.Thrust - f.Modelled }
