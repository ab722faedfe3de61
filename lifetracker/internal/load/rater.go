package load

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
)

// Rate is the wear of one part over one metre: its damage, and its equivalent
// load raised to its exponent.
type Rate struct {
	Damage engine.Damage
	Power  float64
}

// Add adds a multiple of another rate.
func (r *Rate) Add(other Rate, times float64) {
	r.Damage.Add(other.Damage, times)
	r.Power += other.Power * times
}

// Rater gives the wear of conditions, with what has been learnt.
type Rater struct {
	axis *mechanics.Axis
	// model has the table's mass that is in use, and inertia in kg is all that its thrust speeds up.
	model         *engine.Model
	inertia       float64
	overrulesMass bool
	// ramp in m/s² is the axis's usual one, or zero while that is a guess.
	ramp float64
	duty dutyShare
	// likely has the loads of a step that wears more than its signals prove.
	likely []engine.Load
}

// NewRater works out what the axis's duty has to say of what the signals do not show.
func NewRater(axis *mechanics.Axis, signals Signals) *Rater {
	r := &Rater{axis: axis, likely: make([]engine.Load, len(axis.Parts))}
	r.use(axis.Model)
	r.duty = dutyShareOf(r, signals)
	return r
}

func (r *Rater) use(model *engine.Model) {
	r.model = model
	r.inertia = model.Forces(&engine.Condition{Acceleration: 1}).Modelled - model.Forces(&engine.Condition{}).Modelled
}

func (r *Rater) useMass(mass float64) {
	switch mass {
	case r.model.Mass():
	case r.axis.Model.Mass():
		r.use(r.axis.Model)
	default:
		r.use(r.axis.Model.WithMass(mass))
	}
}

// Mass in kg is that of the table in use.
func (r *Rater) Mass() float64 { return r.model.Mass() }

// Model has that mass.
func (r *Rater) Model() *engine.Model { return r.model }

// WithMass gives a rater for a table of another mass in kg, whatever a case has.
func (r *Rater) WithMass(mass float64) *Rater {
	other := *r
	other.overrulesMass = true
	other.useMass(mass)
	return &other
}

// WithPreload gives a rater whose blocks, or whose screw, have another preload in N.
func (r *Rater) WithPreload(kind engine.Kind, preload float64) *Rater {
	other := *r
	other.axis = new(*r.axis)
	other.axis.Model = r.axis.Model.WithPreload(kind, preload)
	other.use(r.model.WithPreload(kind, preload))
	return &other
}

// Without gives the rater as it was before it had learnt something.
func (r *Rater) Without(learnt Unlearnt) *Rater {
	other := *r
	if learnt&UnlearntMass != 0 {
		other.use(r.axis.Model)
	}
	if learnt&UnlearntRamp != 0 {
		other.ramp = 0
	}
	return &other
}

// KnowsRamp reports whether the axis has shown its usual ramp.
func (r *Rater) KnowsRamp() bool { return r.ramp > 0 }

// Rate gives each part's wear in a condition that the signals show in full.
func (r *Rater) Rate(c engine.Condition) []Rate {
	r.model.Evaluate(&c, r.likely)
	rates := make([]Rate, len(r.likely))
	for i, l := range r.likely {
		rates[i] = Rate{l.Damage, r.axis.Parts[i].Power(l.Equivalent)}
	}
	return rates
}

// Expected gives each part's wear before any is measured: the duty's, or else
// that of slow, steady travel.
func (r *Rater) Expected() []Rate {
	rates := make([]Rate, len(r.axis.Parts))
	if rating := r.axis.Rating; rating != nil {
		for i, result := range rating.Components {
			rates[i] = Rate{result.Damage, r.axis.Parts[i].Power(result.MeanLoad)}
		}
		return rates
	}
	const slow = 0.25 // m/s, the makers' lowest band of the load factor
	for _, speed := range []float64{slow, -slow} {
		for i, rate := range r.Rate(engine.Condition{Speed: speed}) {
			rates[i].Add(rate, 0.5)
		}
	}
	return rates
}

// complete sets a step's Wearing and Powers. isShown says that its Loads are those of its Condition.
func (r *Rater) complete(s *Step, isShown bool) {
	fromDuty := s.Basis&Guessed != 0 && r.duty.dynamic != nil
	s.Wearing = s.Loads
	if !isShown || fromDuty || r.duty.unseen != nil {
		s.Wearing = r.likely
		s.Forces = r.model.Evaluate(&s.Condition, s.Wearing)
	}
	if fromDuty && s.Condition.Acceleration != 0 {
		r.model.Evaluate(new(r.withAcceleration(s.Condition, 0)), s.Wearing)
	}
	parts, loads, powers := r.axis.Parts, s.Wearing[:len(r.axis.Parts)], s.Powers[:len(r.axis.Parts)]
	for i := range parts {
		// Balls are by far the most common, and a call for each part costs more than their cube.
		if load := loads[i].Equivalent; parts[i].Exponent == 3 {
			powers[i] = load * load * load
		} else {
			powers[i] = parts[i].Power(load)
		}
	}
	for i, added := range r.duty.unseen {
		loads[i].Damage.Add(added.Damage, 1)
		powers[i] += added.Power
	}
	if !fromDuty {
		return
	}
	// A thrust that is taken as it was measured holds the inertia, however seldom it is sampled.
	holdsInertia := s.Condition.Drive.Signal != engine.NoSignal && s.Basis&InertiaApart == 0
	for i, added := range r.duty.dynamic {
		if !holdsInertia || !mechanics.Driven(&parts[i]) {
			loads[i].Damage.Add(added.Damage, 1)
			powers[i] += added.Power
		}
	}
}

// placeForLeast lowers the table's Loads to the least that a steady force in N leaves them, wherever it acts.
func (r *Rater) placeForLeast(s *Step, c engine.Condition, force float64) {
	const places = 4 // from the tool to the drive
	for range places {
		c.Drive.Value -= force / places
		r.model.Evaluate(&c, r.likely)
		for i := range r.likely {
			if !mechanics.Driven(&r.axis.Parts[i]) && r.likely[i].Static < s.Loads[i].Static {
				s.Loads[i] = r.likely[i]
			}
		}
	}
}

// withAcceleration gives a condition with the same process force.
func (r *Rater) withAcceleration(c engine.Condition, acceleration float64) engine.Condition {
	if c.Drive.Signal != engine.NoSignal {
		c.Drive.Value += (r.inertia + max(0, c.Payload)) * (acceleration - c.Acceleration)
	}
	c.Acceleration = acceleration
	return c
}

// Case is logged travel under one condition. Where its Basis has InertiaApart, the
// thrust lacks the table's inertia.
type Case struct {
	Condition engine.Condition
	Basis     Basis
	// Travel in m may be negative, where several cases add up to an uneven one. Surplus
	// is the further travel that would wear the blocks as much as short strokes have.
	Travel, Surplus float64
	// Mass in kg is the table's, where the Basis has LearntMass.
	Mass float64
}

// Variation changes what cases are rated under. Each figure but Steady and Drag is a share, and zero changes nothing.
type Variation struct {
	// Ramp and Acceleration are added to assumed and to measured accelerations. Ramps is added to the number of the assumed ones.
	Ramp, Acceleration, Ramps float64
	// Process, StandIn, Force and Duty are added to the process force as the drive shows it, as it
	// is guessed while that signal is dead, as force signals show it, and as the duty has it.
	Process, StandIn, Force, Duty float64
	// Cross is the share of the process force that also acts across the axis and into the table.
	Cross float64
	// Steady in N is a part of the process force that acts where the drive does, and not at the tool.
	Steady float64
	// Drag in N is a part of it that the drive itself takes.
	Drag float64
	// Strokes is added to the surplus of short strokes.
	Strokes float64
	// More is work that the cases lack.
	More Work
}

// Work is a process force in N along x, against a slow feed over a share of the travel.
type Work struct{ Force, Share float64 }

// RateCases gives each part's wear over all of the cases, as their steps would have had it.
func (r *Rater) RateCases(cases []Case, v Variation) []Rate {
	parts := r.axis.Parts
	sums := make([]Rate, len(parts))
	s := Step{Loads: make([]engine.Load, len(parts)), Powers: make([]float64, len(parts))}
	usual, unseen := r, r.duty.unseen
	r = new(*r)
	r.duty.unseen = nil
	add := func(c *Case, condition engine.Condition, share float64) {
		s.Condition, s.Basis = r.vary(condition, c.Basis, &v), c.Basis
		if r.ramp > 0 && r.duty.dynamic != nil && c.Basis&SlowSamples != 0 {
			s.Basis &^= Guessed
		}
		r.complete(&s, false)
		for i := range parts {
			sums[i].Add(Rate{s.Wearing[i].Damage, s.Powers[i]}, share*c.Travel)
			if parts[i].Kind == engine.KindBlock {
				sums[i].Damage.Add(s.Wearing[i].Damage, share*c.Surplus*(1+v.Strokes))
			}
		}
	}
	var travel float64
	for i := range cases {
		c := &cases[i]
		// A learnt mass that is near today's is the same one, which is now known better.
		if today := usual.Mass(); c.Basis&LearntMass != 0 && !r.overrulesMass && math.Abs(c.Mass-today) > 2*clearShare*today {
			r.useMass(c.Mass)
		} else {
			r.model, r.inertia = usual.model, usual.inertia
		}
		condition := c.Condition
		if travel += c.Travel; c.Basis&InertiaApart != 0 {
			condition.Drive.Value += r.inertia * condition.Acceleration
		}
		logged := condition.Acceleration
		if c.Basis&AssumedRamp == 0 || logged == 0 {
			add(c, r.withAcceleration(condition, logged*(1+v.Acceleration)), 1)
			continue
		}
		// The samples show the change of speed. A steeper ramp makes it over less travel.
		ramp := math.Abs(logged)
		if c.Basis&Guessed != 0 && r.ramp > 0 {
			ramp = r.ramp
		}
		ramp *= 1 + v.Ramp
		share := math.Abs(logged) / ramp * (1 + v.Ramps)
		add(c, r.withAcceleration(condition, math.Copysign(ramp, logged)), share)
		add(c, r.withAcceleration(condition, 0), 1-share)
	}
	if v.More.Share > 0 {
		const feed = 0.05 // m/s
		c := Case{Condition: engine.Condition{Speed: math.Copysign(feed, v.More.Force)}, Travel: travel}
		c.Condition.Drive = engine.DriveReading{Signal: engine.ThrustSignal, Value: r.model.Forces(&c.Condition).Modelled + v.More.Force}
		add(&c, c.Condition, v.More.Share)
		add(&c, engine.Condition{Speed: c.Condition.Speed}, -v.More.Share)
	}
	for i := range sums {
		if unseen != nil {
			sums[i].Add(unseen[i], travel*parts[i].Power(1+v.Duty))
		}
		sums[i] = Rate{engine.Damage{max(0, sums[i].Damage[0]), max(0, sums[i].Damage[1])}, max(0, sums[i].Power)}
	}
	return sums
}

func (r *Rater) vary(c engine.Condition, basis Basis, v *Variation) engine.Condition {
	c.Force = engine.Vector{X: c.Force.X * (1 + v.Force), Y: c.Force.Y * (1 + v.Force), Z: c.Force.Z * (1 + v.Force)}
	process, share := -c.Force.X, v.Process
	if basis&StandIn != 0 {
		share = v.StandIn
	}
	if c.Drive.Signal != engine.NoSignal {
		unexplained := c.Drive.Value - r.model.Forces(&c).Modelled
		c.Drive.Value += share*unexplained - v.Steady - math.Copysign(v.Drag, c.Speed)
		process += unexplained
	}
	c.Force.Y += v.Cross * process
	c.Force.Z -= math.Abs(v.Cross * process)
	return c
}
