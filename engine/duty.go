package engine

import (
	"fmt"
	"math"
	"slices"
)

// checkDuty gives a copy in which every phase has its Duration, and a Speed
// with the sign of its Distance.
func checkDuty(given *Duty, in *intake) *Duty {
	if given == nil {
		return nil
	}
	d := &Duty{given.CyclesPerMinute, slices.Clone(given.Phases)}
	in.optional("duty.cycles_per_minute", d.CyclesPerMinute)
	for i := range d.Phases {
		p := &d.Phases[i]
		p.check(fmt.Sprintf("duty.phases[%d]", i), in)
		switch {
		case p.Distance == 0:
			p.Speed = 0
		case p.Speed == 0:
			p.Speed = p.Distance / p.Duration
		default:
			p.Speed = math.Copysign(p.Speed, p.Distance)
			p.Duration = p.Distance / p.Speed
		}
		if p.Thrust != nil {
			p.Thrust = new(*p.Thrust)
		}
	}
	if !slices.ContainsFunc(d.Phases, func(p Phase) bool { return p.Distance != 0 }) {
		in.refuse("duty.phases", "needs a phase with a distance")
	}
	return d
}

func (p *Phase) check(key string, in *intake) {
	in.finite(key+".distance", p.Distance)
	in.finite(key+".speed", p.Speed)
	in.finite(key+".acceleration", p.Acceleration)
	in.finite(key+".min_thrust", p.MinThrust)
	in.optionals(key, figures{{"duration", p.Duration}, {"payload", p.Payload}})
	in.vector(key+".force", &p.Force)
	in.vector(key+".min_force", &p.MinForce)
	oneOf(in, key+".shape", p.Shape, Steady, Linear, Sine, HalfSine)
	if p.Thrust != nil {
		in.finite(key+".thrust", *p.Thrust)
	} else if p.MinThrust != 0 {
		in.refuse(key+".min_thrust", "needs a thrust to rise to")
	}
	switch {
	case p.Distance == 0 && p.Speed != 0:
		in.refuse(key+".distance", "is needed in a phase that has a speed")
	case p.Distance != 0 && math.Abs(p.Speed) < 1/largest && p.Duration == 0:
		in.refuse(key+".speed", "is needed in a phase that moves: give its mean speed, or its duration")
	case p.Speed != 0 && p.Duration != 0:
		in.refuse(key+".duration", "follows from distance and speed: keep one of speed and duration")
	}
	if p.Shape.meanShare() == 1 && (p.MinThrust != 0 || p.MinForce != Vector{}) {
		in.refuse(key+".shape", "is needed with min_force or min_thrust: give linear, sine or half_sine")
	}
}

// meanShare places the mean load between the least and the greatest (ABBA 1.19).
func (s Shape) meanShare() float64 {
	switch s {
	case Linear:
		return 2.0 / 3
	case Sine:
		return 0.65
	case HalfSine:
		return 0.75
	}
	return 1
}

func (p *Phase) condition(force Vector, thrust *float64) Condition {
	c := Condition{Speed: p.Speed, Acceleration: p.Acceleration, Payload: p.Payload, Force: force}
	if thrust != nil {
		c.Drive = DriveReading{Signal: ThrustSignal, Value: *thrust}
	}
	return c
}

// ends gives the conditions between which the phase's load varies. A steady
// phase has one.
func (p *Phase) ends() []Condition {
	ends := []Condition{p.condition(p.Force, p.Thrust)}
	if p.Shape.meanShare() == 1 {
		return ends
	}
	var thrust *float64
	if p.Thrust != nil {
		thrust = &p.MinThrust
	}
	return append(ends, p.condition(p.MinForce, thrust))
}

// peakSpeed is that of an even ramp with the phase's mean, which at most
// starts from rest.
func (p *Phase) peakSpeed() float64 {
	mean := math.Abs(p.Speed)
	return math.Copysign(mean+min(mean, math.Abs(p.Acceleration)*p.Duration/2), p.Speed)
}

// strokes gives for each phase the length of the run, reversal to reversal,
// that it belongs to. The cycle repeats, so its last run may go on in its first.
func (d *Duty) strokes() []float64 {
	var runs []float64
	runOf := make([]int, len(d.Phases))
	for i, p := range d.Phases {
		if p.Distance == 0 {
			continue
		}
		if len(runs) == 0 || sign(p.Distance) != sign(runs[len(runs)-1]) {
			runs = append(runs, 0)
		}
		runOf[i] = len(runs) - 1
		runs[runOf[i]] += p.Distance
	}
	if last := len(runs) - 1; last > 0 && sign(runs[0]) == sign(runs[last]) {
		runs[0] += runs[last]
		runs[last] = runs[0]
	}
	strokes := make([]float64, len(d.Phases))
	for i, p := range d.Phases {
		if p.Distance != 0 {
			strokes[i] = math.Abs(runs[runOf[i]])
		}
	}
	return strokes
}
