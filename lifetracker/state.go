package lifetracker

import (
	"slices"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const stateVersion = 1

// State is what a Tracker needs to carry on after a restart. Its JSON is the
// stored format; read its figures through a Report. It holds no name of the
// axis, so that it can follow a rename.
//
// A time.Duration in it that marks a moment is one of the calendar's elapsed
// time. What a pointer in it points to, Detail apart, is never changed.
type State struct {
	Version  int             `json:"version"`
	Calendar calendar        `json:"calendar"`
	Motion   motion.Bookmark `json:"motion"`
	// Travel in m includes Estimated. Operating is in s.
	Travel    float64 `json:"travel_m"`
	Estimated float64 `json:"estimated_m,omitempty"`
	Operating float64 `json:"operating_s"`
	// Recent is the measured work, faded day by day.
	Recent work `json:"recent"`
	// Components and Points include those that have left the configuration.
	Components   []componentState `json:"components"`
	Points       []pointState     `json:"points,omitempty"`
	Prior        priorState       `json:"prior,omitzero"`
	Signal       signalState      `json:"signal,omitzero"`
	ShortStrokes int              `json:"short_strokes,omitempty"`
	Overloads    int              `json:"overloads,omitempty"`
	Alerts       []Alert          `json:"alerts,omitempty"`
	Events       uint64           `json:"events,omitempty"`

	// Detail is stored apart, and less often. It may be older than the rest, or
	// missing: no total depends on it.
	Detail *Detail `json:"detail,omitempty"`
}

// Detail is the bulky part of a State, which changes slowly.
type Detail struct {
	Days      days          `json:"days,omitempty"`
	Maps      []*damageMap  `json:"maps,omitempty"`
	Spectrum  spectrum      `json:"spectrum,omitzero"`
	Friction  frictionState `json:"friction,omitzero"`
	Limits    []limitState  `json:"limits,omitempty"`
	Overloads []Overload    `json:"overloads,omitempty"`
	Journal   []entry       `json:"journal,omitempty"`
	Counted   spans         `json:"counted,omitempty"`
}

// work is a travel in m, with the operating time in s that it took.
type work struct {
	Travel    float64 `json:"travel_m"`
	Operating float64 `json:"operating_s"`
}

// wear is the sum over a travel in m of damage, and of the load to its power.
type wear struct {
	Travel float64       `json:"travel_m"`
	Damage engine.Damage `json:"damage"`
	Power  float64       `json:"power"`
}

func (w *wear) add(other wear, times float64) {
	w.Travel += other.Travel * times
	w.Damage.Add(other.Damage, times)
	w.Power += other.Power * times
}

func (w wear) times(factor float64) (product wear) {
	product.add(w, factor)
	return product
}

type componentState struct {
	Name string `json:"name"`
	// Part is the code under which Damage was gathered. While the configuration
	// has another, Inherited is the damage from before the change.
	Part      string         `json:"part,omitempty"`
	Inherited *engine.Damage `json:"inherited,omitempty"`
	Damage    engine.Damage  `json:"damage"`
	// LeastSafety is zero until a load is seen.
	LeastSafety float64 `json:"least_safety,omitempty"`
	PeakLoad    float64 `json:"peak_n,omitempty"`
	// Recent is the measured wear, faded day by day. Probe is the damage of a
	// fixed condition, and tells whether Recent still fits the mechanics.
	Recent wear    `json:"recent"`
	Probe  float64 `json:"probe"`
	// PriorRate is the life used by each metre of prior use.
	PriorRate  float64        `json:"prior_rate,omitempty"`
	PriorFinal bool           `json:"prior_final,omitempty"`
	ReplacedAt *time.Duration `json:"replaced_at_ns,omitempty"`
	// Entry is the id of the last record that changed the component.
	Entry string `json:"entry,omitempty"`
}

func (c *componentState) notePeaks(safety, load float64) {
	if safety > 0 && (c.LeastSafety == 0 || safety < c.LeastSafety) {
		c.LeastSafety = safety
	}
	c.PeakLoad = max(c.PeakLoad, load)
}

// addEarlier adds wear from before any change of the part's code.
func (c *componentState) addEarlier(other *componentState) {
	c.Damage.Add(other.Damage, 1)
	c.notePeaks(other.LeastSafety, other.PeakLoad)
	if c.Inherited != nil {
		c.Inherited = new(*c.Inherited)
		c.Inherited.Add(other.Damage, 1)
	}
}

type pointState struct {
	Name string `json:"name"`
	// Travel in m and At are since and of the last lubrication. Until one is
	// Recorded, they count from when the point was first tracked.
	Travel   float64       `json:"travel_m"`
	At       time.Duration `json:"at_ns"`
	Recorded bool          `json:"recorded,omitempty"`
	// SpentAt is when the distance ran out.
	SpentAt *time.Duration `json:"spent_at_ns,omitempty"`
	// Entry is the id of the last record that renewed the point.
	Entry string `json:"entry,omitempty"`
}

// clone leaves out the Detail.
func (s *State) clone() *State {
	c := *s
	c.Components = slices.Clone(s.Components)
	c.Points = slices.Clone(s.Points)
	c.Alerts = slices.Clone(s.Alerts)
	c.Detail = nil
	return &c
}

func (d *Detail) clone() *Detail {
	c := *d
	c.Days = slices.Clone(d.Days)
	c.Maps = slices.Clone(d.Maps)
	for i, m := range c.Maps {
		c.Maps[i] = m.clone()
	}
	c.Spectrum.Cells = slices.Clone(d.Spectrum.Cells)
	c.Friction = d.Friction.clone()
	c.Limits = slices.Clone(d.Limits)
	c.Overloads = slices.Clone(d.Overloads)
	c.Counted = slices.Clone(d.Counted)
	c.Journal = slices.Clone(d.Journal)
	for i := range c.Journal {
		e := &c.Journal[i]
		e.Points, e.Components = slices.Clone(e.Points), slices.Clone(e.Components)
	}
	return &c
}

// find gives the first item that matches, or nil.
func find[T any](items []T, matches func(*T) bool) *T {
	for i := range items {
		if matches(&items[i]) {
			return &items[i]
		}
	}
	return nil
}

func componentNamed(components []componentState, name string) *componentState {
	return find(components, func(c *componentState) bool { return c.Name == name })
}

func pointNamed(points []pointState, name string) *pointState {
	return find(points, func(p *pointState) bool { return p.Name == name })
}
