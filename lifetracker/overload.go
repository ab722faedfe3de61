package lifetracker

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	keptOverloads = 5
	// An overload in every cycle is logged once in overloadQuiet, unless its
	// safety falls to overloadWorse of the last logged.
	overloadQuiet = time.Hour
	overloadWorse = 0.9
	// overloadWait is how many reviews an overload gets to reach its peak.
	overloadWait = 3
	// An overload is a new one after a safe spell of overloadBreak.
	overloadBreak = time.Second
)

// overloadSpell gathers an assembly's overloaded steps.
type overloadSpell struct {
	// last is the time of the latest, and lasts says that no safe step followed.
	last  time.Time
	lasts bool
	// The worst step that is not yet logged, if part is set.
	part         *part
	load, safety float64
	at           time.Time
	position     float64
	hasPosition  bool
	reviews      int
}

func (t *Tracker) noteOverload(o *overloadSpell, p *part, load *engine.Load, s *motion.Step) {
	if !o.lasts && s.At.Sub(o.last).Abs() > overloadBreak {
		t.state.Overloads++
		t.stateChanged()
	}
	o.last = s.At
	if o.part == nil {
		o.reviews = 0
	}
	if o.part == nil || load.StaticSafety < o.safety {
		o.part, o.load, o.safety = p, load.Static, load.StaticSafety
		o.at, o.position, o.hasPosition = s.At, s.Position, s.Known.Has(motion.Position)
	}
}

func (t *Tracker) reviewOverload(a *assembly) {
	o := &a.overload
	if o.part == nil {
		return
	}
	if o.reviews++; o.reviews >= overloadWait {
		t.logOverload(a)
		o.part = nil
	}
}

func (t *Tracker) logOverload(a *assembly) {
	o, c := &a.overload, &t.state.Calendar
	overload := Overload{
		At: o.at.Round(0).UTC(), Component: o.part.Name,
		PeakLoadN: o.load, StaticSafety: o.safety, Required: o.part.requiredSafety,
	}
	if !isRealDate(overload.At) || overload.At.After(c.now()) {
		overload.At = c.now()
	}
	last := find(t.detail.Overloads, func(l *Overload) bool { return strings.HasPrefix(l.Component, a.name) })
	if last != nil && overload.At.Sub(last.At).Abs() < overloadQuiet && o.safety > overloadWorse*last.StaticSafety {
		return
	}
	where := ""
	if o.hasPosition {
		overload.PositionM = new(o.position)
		where = " at " + millimetres(o.position)
	}
	t.detail.Overloads = slices.Insert(t.detail.Overloads, 0, overload)
	t.detail.Overloads = t.detail.Overloads[:min(len(t.detail.Overloads), keptOverloads)]
	t.detailChanged()

	message := fmt.Sprintf("Static overload of %s%s: %s N left a static safety of %s, where %s is required.",
		o.part.title(), where, figure(o.load), figure(o.safety), figure(overload.Required))
	t.emit(Event{Kind: KindOverload, Type: EventOverload, At: overload.At, Target: o.part.Name, Message: message, Overload: &overload})
	t.raise(Alert{
		Type: AlertStaticOverload, Target: a.name, Severity: SeverityCritical, Part: o.part.Part,
		Message: message + " Check it for dents, noise and rough running, then acknowledge this alert or record a replacement.",
	})
}
