package lifetracker

import (
	"math"
	"strings"

	"github.com/axislife/axislife/engine"
)

// part is a configured component with its wear.
type part struct {
	*engine.Component
	state *componentState

	// What has been measured since the last settle.
	fresh       wear
	leastSafety float64
	peakLoad    float64
	// stroke is the damage of the stroke in progress.
	stroke engine.Damage

	// expected is the wear of a metre before any is measured: the duty's, or else
	// that of slow, steady travel.
	expected wear
	// dynamic is what the duty's accelerations add to the wear of a metre.
	dynamic wear
	// requiredSafety is the least static safety that is no overload.
	requiredSafety float64
	// impossibleLoad in N would have destroyed the part, so a signal is wrong.
	impossibleLoad float64
}

// driven tells a screw and its support from the parts that carry the table.
func (p *part) driven() bool { return p.Kind == engine.KindScrew || p.Kind == engine.KindSupport }

// usual gives the wear of a metre: as measured lately, once there is that much
// travel.
func (p *part) usual(enough float64) wear {
	if recent := p.state.Recent; recent.Travel > enough {
		return recent.times(1 / recent.Travel)
	}
	return p.expected
}

// assembly is the equal parts that go by one name: guide, screw, support or bearing.
type assembly struct {
	name string
	// parts is a stretch of the tracker's, from the index first.
	parts []part
	first int

	// damage is nil where there is no raceway to map.
	damage   *damageMap
	overload overloadSpell
	limits   []limitWatch
	// The peaks since the last review, of the static load and of that times speed.
	peakLoad, peakLoadSpeed float64
}

// fitParts joins the configured components to their stored wear.
func (t *Tracker) fitParts() {
	components := t.model.Components()
	for _, c := range components {
		if componentNamed(t.state.Components, c.Name) == nil {
			t.state.Components = append(t.state.Components, componentState{Name: c.Name, Part: c.Part})
		}
	}
	probe := t.wearIn(engine.Condition{Speed: 0.5, Acceleration: 1, Payload: 10, Force: engine.Vector{X: 30, Y: 20, Z: -50}})
	t.parts = make([]part, len(components))
	for i := range components {
		c := &components[i]
		p := &t.parts[i]
		*p = part{
			Component: c, state: componentNamed(t.state.Components, c.Name), leastSafety: math.Inf(1),
			requiredSafety: t.config.Thresholds.StaticSafety, impossibleLoad: largestSignal,
		}
		if rating := max(c.StaticRating, c.DynamicRating); rating > 0 {
			p.impossibleLoad = 10 * rating // balls break at about seven times their static rating (NSK)
		}
		if limit := find(c.Limits, isStaticSafety); limit != nil && p.requiredSafety == 0 {
			p.requiredSafety = limit.Bound
		}
		if now := probe[i].Damage.LifeUsed(); math.Abs(now-p.state.Probe) > 1e-9*now {
			p.state.Recent, p.state.Probe = wear{}, now
		}
		p.noteCode()
	}
	t.fitExpectedWear()
}

func (p *part) codeChanged() bool { return p.state.Part != p.Part }

// noteCode marks the wear that a part with a changed code has inherited.
func (p *part) noteCode() {
	switch {
	case !p.codeChanged():
		p.state.Inherited = nil
	case p.state.Inherited == nil:
		p.state.Inherited = new(p.state.Damage)
	}
}

func isStaticSafety(l *engine.Limit) bool { return l.Quantity == engine.StaticSafety }

// wearIn gives each component's wear over a metre in a condition.
func (t *Tracker) wearIn(c engine.Condition) []wear {
	components := t.model.Components()
	loads := make([]engine.Load, len(components))
	t.model.Evaluate(&c, loads)
	perMetre := make([]wear, len(loads))
	for i, load := range loads {
		perMetre[i] = wear{1, load.Damage, components[i].Power(load.Equivalent)}
	}
	return perMetre
}

func (t *Tracker) hasDuty() bool { return t.rating != nil }

func (t *Tracker) fitExpectedWear() {
	if !t.hasDuty() {
		const slow = 0.25 // m/s, the makers' lowest band of the load factor
		for _, speed := range []float64{slow, -slow} {
			for i, w := range t.wearIn(engine.Condition{Speed: speed}) {
				t.parts[i].expected.add(w, 0.5)
			}
		}
		return
	}
	for i, result := range t.rating.Components {
		p := &t.parts[i]
		p.expected = wear{1, result.Damage, p.Power(result.MeanLoad)}
	}
	for _, phase := range t.rating.Phases {
		steady := phase.Condition
		steady.Acceleration = 0
		with, without := t.wearIn(phase.Condition), t.wearIn(steady)
		for i := range t.parts {
			t.parts[i].dynamic.add(with[i], phase.Distance/t.rating.Distance)
			t.parts[i].dynamic.add(without[i], -phase.Distance/t.rating.Distance)
		}
	}
	for i := range t.parts {
		d := &t.parts[i].dynamic
		*d = wear{Damage: engine.Damage{max(0, d.Damage[0]), max(0, d.Damage[1])}, Power: max(0, d.Power)}
	}
}

func (t *Tracker) fitAssemblies() {
	for i := range t.parts {
		name, _, _ := strings.Cut(t.parts[i].Name, "/")
		if t.assemblyNamed(name) == nil {
			t.assemblies = append(t.assemblies, assembly{name: name, first: i})
		}
		a := &t.assemblies[len(t.assemblies)-1]
		a.parts = t.parts[a.first : i+1]
	}
	for i := range t.assemblies {
		t.fitMap(&t.assemblies[i])
	}
	t.fitLimits()
}

func (t *Tracker) assemblyNamed(name string) *assembly {
	return find(t.assemblies, func(a *assembly) bool { return a.name == name })
}

func (t *Tracker) partNamed(name string) *part {
	return find(t.parts, func(p *part) bool { return p.Name == name })
}

// blockLength in m is zero without a guide, or where its length is not known.
func (t *Tracker) blockLength() float64 {
	if guide := t.config.Axis.Guide; guide != nil {
		return guide.BodyLength
	}
	return 0
}

func (t *Tracker) lifeUsed(p *part) float64 { return p.state.Damage.LifeUsed() + t.assumedLifeUsed(p) }
