package doubt

import (
	"cmp"
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/internal/display"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

// causes is the one list of what can widen the range of measured work.
var causes = []func(*trial){
	method, slowSamples, hiddenWork, guessedRamps, wraps, unsignedLoad, deadLoad, unseenProcess, crossForces, mass, steadyForce, wrongScale,
	openInCode,
}

var unbounded = math.Inf(1)

// dutyShare is how far the loads of a duty are taken to be off, where no signal checks them.
const dutyShare = 0.25

// ofDuty is what that makes of the wear.
var ofDuty = Factors{(1 - dutyShare) * (1 - dutyShare) * (1 - dutyShare), (1 + dutyShare) * (1 + dutyShare) * (1 + dutyShare)}

// unmeasured is for an axis that has not moved yet.
func unmeasured(t *trial) {
	if t.axis.Rating == nil {
		t.add(note.New(note.Learning, "duty", "No recent travel has been measured, so the loads are not known."), t.all(Factors{1, unbounded}))
		return
	}
	t.add(note.New(note.Learning, "", "No recent travel has been measured, so the loads are taken from the configured duty."),
		t.all(ofDuty))
}

// method is what is left with fast, clean signals.
func method(t *trial) {
	const (
		// Shares of the wear, of a fitted acceleration, and of a process force after the drive's losses.
		ofSums, ofFit, ofLosses = 0.02, 0.02, 0.02
		// The fit rounds off a ramp by this share of the square of the period over the ramp's time.
		rounding, roundingOfOneSignal = 0.3, 0.6
	)
	h, byPeriod := &t.Habits, rounding
	if !t.Signals.Given.Has(motion.Position) || !t.Signals.Given.Has(motion.Speed) {
		byPeriod = roundingOfOneSignal
	}
	coarseness := 0.0
	if h.TopSpeed > 0 {
		coarseness = min(h.Period*h.Ramp/h.TopSpeed, 0.6)
	}
	t.add(note.Note{}, t.all(Factors{1 - ofSums, 1 + ofSums}), t.under(load.Variation{Process: -ofLosses}, load.Variation{Process: ofLosses}))
	if d := t.Drive; d != nil && d.DriveDrag > 0 {
		t.add(note.New(note.Missing, "drive.friction_torque", "The drive shows more drag than is configured, and all of it counts as a load on the screw. Set the drive's friction torque."),
			t.under(load.Variation{Drag: d.DriveDrag}))
	}
	// A filter in the drive carries the end of each force over into the next move.
	const perSecondOfLag = 2.5
	if d := t.Drive; d != nil && d.Lag > 0 {
		t.add(note.New(note.Signal, driveKey(t), "The drive filters its load, which blurs the forces. Shorten that filter, or read an unfiltered torque."),
			t.under(load.Variation{Process: -perSecondOfLag * d.Lag}, load.Variation{Process: perSecondOfLag * d.Lag / 2}))
	}
	off := byPeriod * coarseness * coarseness
	// What a rounded ramp leaves over passes for a process force, unless the samples are taken as instants.
	process := off * (1 - t.shareOf(has(load.SlowSamples)))
	t.add(slowNote(t), t.under(load.Variation{Acceleration: -ofFit - off, Process: -process / 2}, load.Variation{Acceleration: ofFit + off, Process: process}))
}

func slowNote(t *trial) note.Note {
	period := display.Figure(1000*t.Habits.Period) + " ms"
	if !t.Signals.Given.Has(motion.Speed) {
		return note.New(note.SlowSampling, "signals.speed", "Positions that are %s apart do not show the ramps in full. Add a speed signal, or sample faster.", period)
	}
	if !t.Signals.Given.Has(motion.Position) {
		return note.New(note.SlowSampling, "signals.position", "Speeds that are %s apart do not show the ramps in full. Add a position signal, or sample faster.", period)
	}
	return note.New(note.SlowSampling, "signals.position", "Samples that are %s apart do not show the ramps in full. Sample faster.", period)
}

// slowSamples is for the work whose path follows the axis's habits.
func slowSamples(t *trial) {
	share := t.shareOf(has(load.SlowSamples))
	if share == 0 {
		return
	}
	// Shares of the number of ramps, of a process force, of the short strokes' surplus and of a force signal.
	// A force signal is held between its samples, and so also through moves that it is not true of.
	ramps, process, strokes, force := 0.12, 0.05, 0.4, 0.35
	h := &t.Habits
	if !t.Signals.Given.Has(motion.Position) || !t.Signals.Given.Has(motion.Speed) {
		ramps, process = 0.3, 0.12
	}
	moreRamps := max(ramps, h.MoreRamps)
	switch { // The true top speed may be what the samples show, or nearly twice that.
	case h.HidesTopSpeed:
		ramps, moreRamps = 0.5, 0.7
	case !h.TopSpeedHolds:
		moreRamps = max(moreRamps, 0.7)
	}
	// The cube of a force that is sampled n times is off by about 2/√n.
	process = math.Hypot(process, min(0.5, 2.0/3/math.Sqrt(float64(max(1, t.WorkSamples)))))
	forces := []load.Variation{{Process: -process, Force: -force}, {Process: process, Force: process}}
	// Ramps may have passed for work, and work in either direction for ramps.
	if d := t.Drive; d != nil {
		back := load.Work{Force: -d.Missed.Force, Share: d.Missed.Share}
		forces = append(forces, load.Variation{Process: -d.MayBeRamps}, load.Variation{More: d.Missed}, load.Variation{More: back})
	}
	effects := [][]Factors{
		t.under(load.Variation{Ramps: -ramps}, load.Variation{Ramps: moreRamps}),
		t.under(forces...),
		t.under(load.Variation{Strokes: -strokes}, load.Variation{Strokes: strokes}),
		t.all(Factors{h.LeastStretch / h.Stretch, h.MostStretch / h.Stretch}.onShare(share)),
	}
	if h.TooSlow && !math.IsInf(h.MostRamp, 1) {
		effects = append(effects, t.under(load.Variation{Ramp: h.LeastRamp/h.Ramp - 1}, load.Variation{Ramp: h.MostRamp/h.Ramp - 1}))
	}
	if t.Drive != nil && t.Drive.RampsAreWork {
		effects = append(effects, t.all(Factors{0.3, 3}.onShare(share)))
	}
	// A feed that is over within a period passes for a ramp, so such samples cannot refute the duty's force.
	if t.Drive != nil && (h.HidesTopSpeed && !t.Signals.Given.Has(motion.Speed) || t.Drive.HidesWork) {
		effects = append(effects, t.upToDuty())
	}
	t.add(slowNote(t), effects...)
}

// hiddenWork is for a stroke under load that passes for a ramp, or lies between the samples. Only a duty tells how far such a stroke goes.
func hiddenWork(t *trial) {
	if t.Drive != nil && t.Drive.HidesWork && t.axis.Rating == nil {
		t.add(note.New(note.SlowSampling, "duty", "The samples can miss a short stroke under load, or take it for a ramp, so most of the work may be missing. Add a duty with that force, or sample faster."),
			t.all(Factors{1, unbounded}.onShare(t.shareOf(has(load.SlowSamples)))))
	}
}

// guessedRamps is for the work whose accelerations neither the samples nor the habits show.
func guessedRamps(t *trial) {
	h := &t.Habits
	share := t.shareOf(func(c *load.Case) bool {
		return c.Basis&load.Guessed != 0 && (c.Basis&load.SlowSamples == 0 || !t.rater.KnowsRamp())
	})
	switch {
	case share == 0:
	case t.axis.Rating != nil:
		t.add(note.New(note.SlowSampling, slowNote(t).Key, "The samples do not show the ramps, so the ramps of the configured duty are used."),
			t.all(ofDuty.onShare(share)))
	default:
		// A drive's load that is read at an unknown acceleration also has the rotor's inertia in it.
		const mostlyRotor = -0.7
		least := load.Variation{Ramp: h.LeastRamp/max(h.Ramp, 1e-9) - 1}
		if t.shareOf(func(c *load.Case) bool { return hasThrust(c) && c.Basis&load.InertiaApart == 0 }) > 0.5 {
			least.Process = mostlyRotor
		}
		t.add(note.New(note.SlowSampling, "duty", "The samples have not shown how hard the axis speeds up. Add a duty with its ramps, or sample faster."),
			t.under(least), t.all(Factors{1, unbounded}.onShare(share)))
	}
}

func wraps(t *trial) {
	if t.Habits.WrapsInDoubt {
		t.add(note.New(note.SlowSampling, slowNote(t).Key, "The axis moves so far between two samples that it is not clear how often the position wrapped. Sample faster."),
			t.all(Factors{0.1, unbounded}))
	}
}

func driveKey(t *trial) string { return "signals." + t.Signals.Given.Drive().String() }

func unsignedLoad(t *trial) {
	const share = 0.05 // of the process force, some of which gets the wrong sign
	if t.Drive != nil && t.Drive.Sign == load.SignNone {
		t.add(note.New(note.Signal, driveKey(t), "The drive's load has no sign, so a force that helps the motion may be misread. Use a signed torque if the control has one."),
			t.under(load.Variation{Process: -share}, load.Variation{Process: share}))
	}
}

func deadLoad(t *trial) {
	const share = 0.5 // of the usual process force
	if t.shareOf(has(load.StandIn)) > 0 {
		t.add(note.New(note.Signal, driveKey(t), "The drive's load had no good value for a part of the travel, so the usual load is assumed there. Check its tag."),
			t.under(load.Variation{StandIn: -share}, load.Variation{StandIn: share}))
	}
}

// unseenProcess is for the forces along the axis that no signal shows. An axis without a tool is taken to have none.
func unseenProcess(t *trial) {
	const mayRelieve = 0.7 // A force against the weight takes load off.
	switch {
	case t.rater.TakesFromDuty():
		t.add(note.New(note.Missing, t.Signals.MissingFor(t.axis.Duty), "No signal shows some of the duty's forces or payloads, so they are taken from the duty. Add a signal for them."),
			t.under(load.Variation{Duty: -dutyShare}, load.Variation{Duty: dutyShare}))
	case t.axis.HasTool && !t.Signals.Given.Has(motion.ForceX):
		share := 1 - t.shareOf(hasThrust)
		n := note.New(note.Missing, "signals.torque", "No signal shows the force of the tool. Add the drive's torque or load, or a duty with that force.")
		if t.Drive != nil {
			n = note.New(note.Missing, "", "For some of the travel, no signal showed the force of the tool.")
		}
		t.add(n, t.all(Factors{mayRelieve, unbounded}.onShare(share)))
	}
}

// crossForces is for the blocks, which also bear what the tool does across the axis.
func crossForces(t *trial) {
	// Both are multiples of the force along the axis. A force at an unknown height is a moment of unknown size.
	const ofTool, ofUnknownPlace = 1, 3
	switch given := t.Signals.Given; {
	case t.Drive == nil && !given.Has(motion.ForceX):
	case !t.axis.HasTool:
		t.add(note.New(note.Missing, "tool_at", "The drive shows a force that the masses and the friction do not explain, and where it acts is not known. Set tool_at, or correct the friction."),
			t.onTable(t.under(load.Variation{Cross: ofUnknownPlace})))
	case !given.Has(motion.ForceY) && !given.Has(motion.ForceZ):
		t.add(note.New(note.Missing, "signals.force_y", "No signal shows the tool's forces across the axis, which may be as great as those along it. Add force_y and force_z if the machine measures them."),
			t.onTable(t.under(load.Variation{Cross: ofTool}, load.Variation{Cross: -ofTool})))
	}
}

func mass(t *trial) {
	d := t.Drive
	if d == nil || d.LeastTable == d.MostTable {
		return
	}
	n := note.New(note.Conflict, "masses", "The drive shows a moving mass of %s kg, where the masses add up to %s kg. Check the masses and drive.inertia.",
		display.Figure(d.Total.Value-d.Total.Configured+d.Table.Configured), display.Figure(d.Table.Configured))
	switch {
	case math.IsNaN(d.Table.Configured):
		n = note.New(note.Missing, "masses", "No masses are given, so the table's mass is taken from the drive's load. Give the masses and their places.")
	case math.IsNaN(d.Total.Configured):
		n = note.New(note.Conflict, "masses", "The drive shows a moving mass of only %s kg, where the masses add up to %s kg. Check the masses.",
			display.Figure(d.Total.Value), display.Figure(d.Table.Configured))
	}
	t.add(n, t.underMasses(d.LeastTable, d.MostTable))
}

// steadyForce is for a force that never stops. It is read as the tool's, and may act anywhere.
func steadyForce(t *trial) {
	d := t.Drive
	if d == nil || !(math.Abs(d.SteadyExcess) > load.NoticeableWeight*t.rater.Mass()*engine.StandardGravity) {
		return
	}
	var places []load.Variation
	for _, share := range [...]float64{0.25, 0.5, 0.75, 1} {
		places = append(places, load.Variation{Steady: share * d.SteadyExcess})
	}
	key, advice := "counterbalance", "Set the counterbalance, or check the masses."
	if d.Steady.Configured == 0 {
		key, advice = "mounting", "Check the mounting, and the load signal's offset."
	}
	t.add(note.New(note.Conflict, key, "The drive holds the axis with %s N, where the configuration calls for %s N. %s",
		display.Figure(d.Steady.Value), display.Figure(d.Steady.Configured), advice), t.onTable(t.under(places...)))
}

// wrongScale is for a load that fits the masses so badly that one of the two is in the wrong unit.
func wrongScale(t *trial) {
	if d := t.Drive; d != nil && d.Scale != 1 {
		t.add(load.ScaleNote(t.Signals, d.Scale), t.under(load.Variation{Process: 1/max(d.Scale, 0.01) - 1}), t.underMasses(max(0, d.Scale)*t.rater.Mass()))
	}
}

// openInCode is for what a part's code does not tell: its preload, its maker or its rating.
func openInCode(t *trial) {
	for _, a := range t.axis.Assemblies {
		part := &a.Parts[0]
		for _, d := range part.Doubts {
			byRating := func(rating float64) float64 {
				return math.Pow(part.DynamicRating/cmp.Or(rating, part.DynamicRating), part.Exponent)
			}
			f := Factors{byRating(d.MaxRating), byRating(d.MinRating)}
			if d.Unbounded {
				f.High = unbounded
			}
			effects := [][]Factors{t.onKind(part.Kind, t.all(f))}
			if d.MaxPreload > 0 {
				effects = append(effects, t.onKind(part.Kind, t.underPreload(part.Kind, d.MaxPreload)))
			}
			t.add(d.Note, effects...)
		}
	}
}
