package config

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

type axisGroup struct {
	At          place  `key:"@"`
	Machine     text   `key:"machine" is:"required"`
	Name        text   `key:"name" is:"required"`
	RenamedFrom text   `key:"renamed_from"`
	Labels      labels `key:"labels"`

	Source          text         `key:"source" for:"daemon"`
	Signals         signalsGroup `key:"signals" for:"replay"`
	MaxSpeed        quantity     `key:"max_speed" unit:"speed" is:"positive"`
	MaxSilence      span         `key:"max_silence" is:"positive"`
	ExtrapolateGaps span         `key:"extrapolate_gaps" is:"unsigned"`

	mechanicsKeys

	Lubrication []pointGroup `key:"lubrication"`
	Alerts      alertsGroup  `key:"alerts"`
	PriorUse    priorGroup   `key:"prior_use"`
}

// axisBuilder builds one Axis.
type axisBuilder struct {
	*loader
	Axis
	group axisGroup
	// refused holds the keys that the catalog or the engine has refused.
	refused []string
	// lubricated holds the parts that await their points, whose intervals may follow the duty.
	lubricated []lubricatedPart
	// points is in the order of the Tracker's.
	points []pointKeys
}

func (l *loader) axes(f file, config *Config) {
	if len(f.Axes) == 0 && f.At.child("axes").sound() && f.At.child("machines").sound() {
		l.addUnder(f.At.node, "axes", "there is no axis: add one under axes, or a machine under machines; `axislife init` writes an example")
	}
	lines := map[Identity]position{}
	for _, g := range f.Axes {
		if !g.At.given() || g.At.failed {
			continue
		}
		id := Identity{g.Machine.v, g.Name.v}
		if machine, name := l.checkName(g.Machine), l.checkName(g.Name); machine && name {
			if line, taken := lines[id]; taken {
				l.add(g.Name.at, "%s has the axis %s/%s already: rename one", line, id.Machine, id.Name)
			}
			lines[id] = g.Name.at.line
		}
	}
	for _, g := range f.Axes {
		if g.At.given() && !g.At.failed {
			b := axisBuilder{loader: l, group: g}
			b.build(f, config)
			b.renamedFrom(lines)
			// Other purposes may lack the tags, and must not seem to have changed them.
			if l.purpose == ForDaemon && len(l.list) == 0 {
				b.Tracker.Settings = settingsOf(b.Axis, g, b.points)
				shareMemory(&b.Tracker, config.Axes)
			}
			config.Axes = append(config.Axes, b.Axis)
		}
	}
}

// shareMemory lets an axis use an earlier one's descriptions where they are equal, as within a machine type.
func shareMemory(c *lifetracker.Config, earlier []Axis) {
	const furthest = 64 // axes back
	for i := max(0, len(earlier)-furthest); i < len(earlier); i++ {
		if like := &earlier[i].Tracker; slices.Equal(like.Remarks, c.Remarks) && reflect.DeepEqual(&like.Axis, &c.Axis) {
			c.Axis, c.Remarks = like.Axis, like.Remarks
			if reflect.DeepEqual(like.Spares, c.Spares) && reflect.DeepEqual(like.Lubrication, c.Lubrication) {
				c.Spares, c.Lubrication = like.Spares, like.Lubrication
			}
			return
		}
	}
}

func (b *axisBuilder) build(f file, config *Config) {
	g := b.group
	b.Tracker = lifetracker.Config{
		Machine: g.Machine.v, Name: g.Name.v,
		Motion: motion.Config{MaxSpeed: g.MaxSpeed.v, MaxSilence: g.MaxSilence.v, ExtrapolateGaps: g.ExtrapolateGaps.v},
		Prior:  priorUse(g.PriorUse),
	}
	b.setAlerts(f.Alerts)
	b.Tracker.Axis = b.mechanics(g.mechanicsKeys)
	b.lubricateParts()
	b.Tracker.PriorOf = b.priorOfParts()
	b.extraPoints(g.Lubrication)
	b.renamedPoints()
	b.label()
	b.noteEncoding()
	if !g.Guide.At.given() && !g.Screw.At.given() && !g.Bearing.At.given() && len(g.Lubrication) == 0 && g.At.sound() {
		b.addUnder(g.At.node, "guide", "there is nothing to track: give a guide, a screw or a bearing, or an interval such as lubrication: [{name: rack, distance: 50 km}]")
	}

	var model *engine.Model
	if b.purpose != ForSelection {
		var err error
		model, err = engine.NewPartialModel(b.Tracker.Axis, false)
		b.addEngineProblems(err)
		b.refuseZeroSpacings(model)
	}
	switch b.purpose {
	case ForDaemon:
		b.bindToSources(config.Sources, f, model)
	case ForReplay:
		b.bindSignals(func(text) *Source { return nil }, model)
	}
	if len(b.Bindings) > 0 && !g.MaxSpeed.given() {
		b.remark(note.Default, "max_speed", "max_speed is taken as %g m/s: a faster change of position is not counted as travel", motion.DefaultMaxSpeed)
	}
}

func (b *axisBuilder) remark(cause note.Cause, key, format string, args ...any) {
	b.Tracker.Remarks.Addf(cause, key, format, args...)
}

// refuseZeroSpacings is for those that are written as zero, which the engine takes for unknown.
func (b *axisBuilder) refuseZeroSpacings(model *engine.Model) {
	if model == nil {
		return
	}
	for _, c := range model.Components() {
		for _, lack := range c.Lacks {
			if _, absent := b.group.At.find(lack.Key); absent == "" && strings.HasSuffix(lack.Key, "_spacing") {
				b.addEngineProblems(engine.Problems{{Key: lack.Key, Message: "cannot be zero: give the distance between the centres of neighbours, or leave it out until it is measured"}})
			}
		}
	}
}

// addEngineProblems gives the engine's problems their lines.
func (b *axisBuilder) addEngineProblems(err error) {
	for _, problem := range keyed(err) {
		above, absent := b.group.At.find(problem.Key)
		// A part that was not found would have given what is absent, but for the spacings.
		fromPart := absent != "" && !strings.HasSuffix(absent, "_spacing") && !above.child("part").sound()
		if !fromPart && !slices.Contains(b.refused, problem.Key) {
			b.refused = append(b.refused, problem.Key)
			b.addUnder(b.group.At.node, problem.Key, "%s", problem.Message)
		}
	}
}

// bindToSources reads each signal from its own source, or else from the axis's.
func (b *axisBuilder) bindToSources(sources []Source, f file, model *engine.Model) {
	ofAxis := sync.OnceValue(func() *Source { return b.source(b.group.Source, sources, f) })
	b.bindSignals(func(named text) *Source {
		if named.given() {
			return b.source(named, sources, f)
		}
		return ofAxis()
	}, model)
	if b.group.Source.given() || len(b.Bindings) == 0 {
		ofAxis()
	}
	signals := &b.Tracker.Motion
	if i := slices.IndexFunc(b.Bindings, func(b Binding) bool { return b.Signal == signals.Signals.Lead() }); i >= 0 {
		b.Source = b.Bindings[i].Source
	}
	if i := slices.IndexFunc(sources, func(s Source) bool { return s.Name == b.Source }); i >= 0 {
		b.Tracker.SwitchedOffFor = sources[i].SwitchedOffFor
	}
	for _, binding := range b.Bindings {
		if binding.Source != b.Source {
			signals.Apart |= motion.SignalsOf(binding.Signal)
		}
	}
}

// source is nil where the source is not known.
func (b *axisBuilder) source(named text, sources []Source, f file) *Source {
	i := slices.IndexFunc(sources, func(s Source) bool { return s.Name == named.v })
	if !named.given() && len(f.Sources) == 1 && len(sources) == 1 {
		i = 0
	}
	if i >= 0 {
		return &sources[i]
	}
	names := make([]string, len(sources))
	for i, s := range sources {
		names[i] = s.Name
	}
	switch {
	case len(f.Sources) == 0:
		b.addUnder(f.At.node, "sources", "there is nothing to read from: add a source such as {name: plc, opcua: {endpoint: opc.tcp://host:4840}}")
	case len(sources) < len(f.Sources): // It may be the one whose name is wrong.
	case named.given():
		b.add(named.at, "no source is named %q: %s", named.v, offer(named.v, names))
	default:
		b.addUnder(b.group.At.node, "source", "it is missing, and there are several: name %s", oneOf(names))
	}
	return nil
}

// renamedFrom claims the old name in lines, so that no state has two owners.
func (b *axisBuilder) renamedFrom(lines map[Identity]position) {
	old := b.group.RenamedFrom
	if !old.usable() {
		return
	}
	id := Identity{b.Tracker.Machine, old.v}
	if machine, name, ok := strings.Cut(old.v, "/"); ok {
		id = Identity{machine, name}
	}
	switch line, taken := lines[id]; {
	case id.Machine == "" && b.group.Machine.usable() || id.Name == "" || strings.Contains(id.Name, "/"):
		b.add(old.at, "write the old name as machine/axis, or the axis alone if the machine is the same")
	case taken:
		b.add(old.at, "%s still uses %s/%s, and a state belongs to one axis: remove one of the two", line, id.Machine, id.Name)
	default:
		lines[id], b.RenamedFrom = old.at.line, &id
	}
}
