package lifetracker

import (
	"fmt"
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

// limitHold is the operating time in s, a shift, for which a limit must be kept
// before its alert clears. A cycle that breaks it now and then so raises one.
const limitHold = 8 * 3600.0

// motionPeaks are the extremes since the last review.
type motionPeaks struct {
	seen, hasTemperature bool
	speed, acceleration  float64
	coldest, hottest     float64
}

type limitState struct {
	Target string   `json:"target"`
	Name   string   `json:"name"`
	Peak   *float64 `json:"peak,omitempty"`
	// BrokenAt is the axis's operating time in s when the limit was last broken.
	BrokenAt float64 `json:"broken_at_s"`
}

type limitWatch struct {
	*engine.Limit
	alert string
	state *limitState
}

// fitLimits watches all but the static safety, which has overload events, and
// the load ratio, which is advice for design.
func (t *Tracker) fitLimits() {
	stateOf := func(a *assembly, l *engine.Limit) *limitState {
		return find(t.detail.Limits, func(s *limitState) bool { return s.Target == a.name && s.Name == l.Name })
	}
	for i := range t.assemblies {
		a := &t.assemblies[i]
		for j := range a.parts[0].Limits {
			l := &a.parts[0].Limits[j]
			if isStaticSafety(l) || l.Quantity == engine.DynamicLoad {
				continue
			}
			a.limits = append(a.limits, limitWatch{Limit: l, alert: AlertLimit + l.Name})
			if stateOf(a, l) == nil {
				t.detail.Limits = append(t.detail.Limits, limitState{Target: a.name, Name: l.Name, BrokenAt: t.state.Operating})
			}
		}
	}
	for i := range t.assemblies {
		a := &t.assemblies[i]
		for j := range a.limits {
			a.limits[j].state = stateOf(a, a.limits[j].Limit)
		}
	}
}

// watch notes the extremes of the meter's condition and loads.
func (t *Tracker) watch(s *motion.Step) {
	m := &t.meter
	c, peaks := &m.condition, &m.peaks
	speed := math.Abs(c.Speed)
	peaks.seen = true
	keepGreater(&peaks.speed, speed)
	keepGreater(&peaks.acceleration, math.Abs(c.Acceleration))
	if c.HasTemperature {
		if !peaks.hasTemperature {
			peaks.coldest, peaks.hottest, peaks.hasTemperature = c.Temperature, c.Temperature, true
		}
		peaks.coldest, peaks.hottest = min(peaks.coldest, c.Temperature), max(peaks.hottest, c.Temperature)
	}
	for i := range t.assemblies {
		a := &t.assemblies[i]
		var peak float64
		overloaded := false
		for j := range a.parts {
			p, load := &a.parts[j], &m.loads[a.first+j]
			keepGreater(&peak, load.Static)
			keepGreater(&p.peakLoad, load.Equivalent)
			if load.StaticSafety < p.leastSafety {
				p.leastSafety = load.StaticSafety
			}
			if load.StaticSafety < p.requiredSafety {
				t.noteOverload(&a.overload, p, load, s)
				overloaded = true
			}
		}
		a.overload.lasts = overloaded
		keepGreater(&a.peakLoad, peak)
		keepGreater(&a.peakLoadSpeed, peak*speed)
	}
}

// keepGreater is quicker than max, which must look for NaN.
func keepGreater(peak *float64, value float64) {
	if value > *peak {
		*peak = value
	}
}

// actual gives the extreme of a limit's quantity since the last review.
func (a *assembly) actual(l *engine.Limit, peaks *motionPeaks) (float64, bool) {
	switch l.Quantity {
	case engine.Speed:
		return peaks.speed, peaks.seen
	case engine.Acceleration:
		return peaks.acceleration, peaks.acceleration > 0
	case engine.StaticLoad:
		return a.peakLoad, peaks.seen
	case engine.LoadSpeed:
		return a.peakLoadSpeed, peaks.seen
	}
	if l.Lower {
		return peaks.coldest, peaks.hasTemperature
	}
	return peaks.hottest, peaks.hasTemperature
}

func (t *Tracker) reviewLimits() {
	peaks := &t.meter.peaks
	for i := range t.assemblies {
		a := &t.assemblies[i]
		for _, l := range a.limits {
			actual, known := a.actual(l.Limit, peaks)
			t.reviewLimit(a, l, actual, known)
		}
		a.peakLoad, a.peakLoadSpeed = 0, 0
	}
	if peaks.hasTemperature {
		keepGreater(&t.meter.hottest, peaks.hottest)
	}
	*peaks = motionPeaks{}
}

func (t *Tracker) reviewLimit(a *assembly, l limitWatch, actual float64, known bool) {
	peak := l.state.Peak
	if known && (peak == nil || actual != *peak && actual < *peak == l.Lower) {
		peak = new(actual)
		l.state.Peak = peak
	}
	switch {
	case known && !l.Holds(actual):
		l.state.BrokenAt = t.state.Operating
		if t.isOpen(l.alert, a.name) {
			return
		}
		unit := l.Quantity.Unit()
		t.raise(Alert{Type: l.alert, Target: a.name, Severity: SeverityWarning, Message: fmt.Sprintf(
			"The %s went past its limit for %s: %s %s against %s %s. Bring the work within the limit, or fit a part that allows it.",
			a.name, l.Title, figure(actual), unit, figure(l.Bound), unit)})
		t.detailChanged()
	case peak != nil && l.Holds(*peak):
		t.clear(l.alert, a.name, "the limit is now wider")
	case t.state.Operating-l.state.BrokenAt >= limitHold:
		t.clear(l.alert, a.name, "the limit was kept for eight operating hours")
	}
}

func (t *Tracker) reportLimits() []Limit {
	limits := []Limit{}
	for _, a := range t.assemblies {
		for _, l := range a.limits {
			if l.Quantity == engine.Temperature && !t.config.Motion.Signals.Has(motion.Temperature) {
				continue
			}
			limit := Limit{
				Name: l.Name, Title: l.Title, Target: a.name, Unit: l.Quantity.Unit(),
				Limit: l.Bound, Exceeded: t.isOpen(l.alert, a.name),
			}
			if l.state.Peak != nil {
				limit.Peak = finite(*l.state.Peak)
			}
			limits = append(limits, limit)
		}
	}
	return limits
}
