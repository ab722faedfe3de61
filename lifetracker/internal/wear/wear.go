// Package wear keeps Miner's sum of every part, and the travel and time of the axis.
package wear

import (
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
)

const (
	// usualAfter is the measured travel in m that tells an axis's usual load.
	usualAfter = 1.0
	// DailyFade is what each working day leaves of the recent work, which so
	// reaches back about eight working weeks.
	DailyFade = 0.975
)

// State is what is stored of the stage. The totals are those of the work log, kept at hand.
type State struct {
	// Total includes the Estimated travel in m.
	Total     worklog.Work
	Estimated float64
	// Recent is the measured work, faded day by day.
	Recent worklog.Work
	// Parts include those that have left the configuration.
	Parts []PartState
	Prior PriorState
	Days  Days
}

// Settings are those of the configuration that concern wear.
type Settings struct {
	// Warning and Critical are the shares of a life at which its alerts are raised.
	Warning, Critical float64
	Prior             PriorUse
	// PriorOf takes the place of Prior for the assemblies that it names.
	PriorOf map[string]PriorUse
}

// Wear is the wear stage. It allocates nothing for a step.
type Wear struct {
	State
	// Configured is in the axis's order.
	Configured []Part

	axis     *mechanics.Axis
	settings Settings
	calendar *calendar.Calendar
	// changed has an alert for each assembly.
	changed []*alert.Watch

	fresh worklog.Work
	hours operatingClock
	spots spotFinder
	lot   Lot
}

// Lot is the work that has just entered the totals. It is valid until the next one.
type Lot struct {
	worklog.Lot
	// NewDay says that it is the first of its day, so the recent work has faded.
	NewDay bool
}

// New joins the configured parts to their stored wear, by name. It takes over the state.
func New(axis *mechanics.Axis, rater *load.Rater, settings Settings, state State, c *calendar.Calendar, alerts *alert.Board) *Wear {
	w := &Wear{State: state, axis: axis, settings: settings, calendar: c, hours: newOperatingClock(axis)}
	w.lot.Parts, w.Configured = make([]worklog.PartWear, len(axis.Parts)), make([]Part, 0, len(axis.Parts))
	added := make([]bool, len(axis.Parts))
	for i, c := range axis.Parts {
		if added[i] = w.stateOf(c.Name) == nil; added[i] {
			w.Parts = append(w.Parts, PartState{Name: c.Name, Code: Code{Part: c.Part}})
		}
	}
	w.Parts = slices.Clone(w.Parts) // without the room that append left
	probes := rater.Without(load.UnlearntMass).Rate(engine.Condition{Speed: 0.5, Acceleration: 1, Payload: 10, Force: engine.Vector{X: 30, Y: 20, Z: -50}})
	for i, expected := range rater.Expected() {
		component := &axis.Parts[i]
		p := Part{
			Component: component, State: w.stateOf(component.Name), Expected: expected, Added: added[i], leastSafety: math.Inf(1),
			warning: alerts.Watch(alert.LifeWarning, component.Name), critical: alerts.Watch(alert.LifeCritical, component.Name),
		}
		if probe := probes[i].Damage.LifeUsed(); math.Abs(probe-p.State.Probe) > 1e-9*probe {
			p.State.Recent, p.State.RecentSpot, p.State.Probe = Sum{}, RecentSpot{}, probe
		}
		p.prior = settings.priorOf(mechanics.AssemblyOf(p.Name))
		p.State.Name = component.Name // the same text, in memory that the axes of a design share
		p.State.noteCode(p.Part, c.Elapsed)
		w.Configured = append(w.Configured, p)
	}
	for _, a := range axis.Assemblies {
		w.changed = append(w.changed, alerts.Watch(alert.PartChanged, a.Name))
	}
	return w
}

func (w *Wear) stateOf(name string) *PartState {
	if i := slices.IndexFunc(w.Parts, func(s PartState) bool { return s.Name == name }); i >= 0 {
		return &w.Parts[i]
	}
	return nil
}

// Peaks gives the name and the peaks of each of Parts.
func (w *Wear) Peaks() []worklog.PartWear {
	peaks := make([]worklog.PartWear, len(w.Parts))
	for i, p := range w.Parts {
		peaks[i] = worklog.PartWear{Name: p.Name, Peaks: p.Peaks}
	}
	return peaks
}

// PartsOf gives the parts of an assembly.
func (w *Wear) PartsOf(a *mechanics.Assembly) []Part { return w.Configured[a.First:][:len(a.Parts)] }

// Take adds a step. It reaches the totals with the next Settle.
func (w *Wear) Take(s *load.Step) {
	parts, travel := w.Configured, s.Travel
	loads := s.Loads[:len(parts)]
	for i := range parts {
		parts[i].watch(&loads[i])
	}
	if s.Moved > 0 {
		w.fresh.Travel += s.Moved
		w.fresh.Operating += w.hours.count(s.At, s.Duration)
	}
	if s.Stroke.Reversed {
		w.fresh.Strokes++
		for i := range parts {
			parts[i].endStroke(s.Stroke.Ended, s.Stroke.Ended < w.axis.BlockLength)
		}
	}
	if travel == 0 {
		return
	}
	wearing, powers := s.Wearing[:len(parts)], s.Powers[:len(parts)]
	for i := range parts {
		parts[i].add(wearing[i].Damage[0]*travel, wearing[i].Damage[1]*travel, powers[i]*travel)
	}
	w.spots.take(s, parts, w.axis.Model)
}

// Settle moves the latest steps into the totals. It gives nil unless they had
// travel, or a load at rest that is a part's worst so far.
func (w *Wear) Settle() *Lot {
	// worse also notes the wear of a sparse sample whose path is yet to come.
	worse := false
	for i := range w.Configured {
		p := &w.Configured[i]
		peaks, before := p.takePeaks(), p.State.Peaks
		p.State.Note(peaks)
		worse = worse || p.State.Peaks != before || p.fresh.Power > 0
		w.lot.Parts[i] = worklog.NewPartWear(p.Name, p.fresh, peaks)
		w.lot.Parts[i].Spot = p.takeSpot()
		p.State.Recent.Add(Sum{w.fresh.Travel, p.fresh}, 1)
		p.fresh = load.Rate{}
	}
	if w.fresh.Travel == 0 && !worse {
		return nil
	}
	w.Recent.Add(w.fresh, 1)
	w.lot.Work, w.fresh = w.fresh, worklog.Work{}
	return w.book()
}

// Estimate adds travel in m that was not seen, at the usual load and pace, or else
// over a time in s. Settle first. It gives nil for no travel.
func (w *Wear) Estimate(travel, duration float64) *Lot {
	w.hours.interrupt()
	if travel == 0 {
		return nil
	}
	for i := range w.Configured {
		var sum load.Rate
		sum.Add(w.Configured[i].Usual(usualAfter), travel)
		w.lot.Parts[i] = worklog.NewPartWear(w.Configured[i].Name, sum, worklog.Peaks{})
	}
	if speed := w.UsualSpeed(usualAfter); speed > 0 {
		duration = travel / speed
	}
	w.Estimated += travel
	w.lot.Work = worklog.Work{Travel: travel, Operating: duration, Strokes: w.Recent.Over(travel).Strokes}
	return w.book()
}

func (w *Wear) book() *Lot {
	var used float64
	for i := range w.Configured {
		damage := w.lot.Parts[i].Damage
		w.Configured[i].State.Damage.Add(damage, 1)
		used += damage.LifeUsed()
	}
	w.Total.Add(w.lot.Work, 1)
	w.lot.Lifetime = w.Total.Operating
	w.lot.NewDay = w.lot.Travel > 0 && w.Days.add(DayWork{w.calendar.Today(), w.lot.Travel, used})
	if w.lot.NewDay {
		w.Recent = worklog.Work{Travel: w.Recent.Travel * DailyFade, Operating: w.Recent.Operating * DailyFade, Strokes: w.Recent.Strokes * DailyFade}
		for _, p := range w.Configured {
			p.State.Recent = p.State.Recent.times(DailyFade)
			p.State.RecentSpot.Surplus *= DailyFade
		}
	}
	return &w.lot
}

// UsualSpeed gives the travel in m per operating second: as measured lately, once
// there is that much travel, or else the duty's, or else zero.
func (w *Wear) UsualSpeed(enough float64) float64 {
	if w.Recent.Travel > enough && w.Recent.Operating > 0 {
		return w.Recent.Travel / w.Recent.Operating
	}
	if rating := w.axis.Rating; rating != nil && rating.Duration > 0 {
		return rating.Distance / rating.Duration
	}
	return 0
}

// Travel in m includes what is assumed of prior use.
func (w *Wear) Travel() float64 { return w.Total.Travel + w.AssumedTravel() }

// AssumedTravel in m is that of prior use. It is zero while the pace that it needs is not known.
func (w *Wear) AssumedTravel() float64 { return w.settings.Prior.travel(w.Prior) }

// AssumedLifeUsed is the share of a part's life that prior use took.
func (w *Wear) AssumedLifeUsed(p *Part) float64 {
	if p.State.ReplacedAt != nil {
		return 0
	}
	return p.prior.travel(w.Prior) * p.State.PriorRate
}

// LifeUsed includes prior use.
func (w *Wear) LifeUsed(p *Part) float64 { return p.LifeUsed(p.State.Damage) + w.AssumedLifeUsed(p) }

// Review raises and clears the alerts of changed codes and of lives. words gives a
// configured part's life used, with its range.
func (w *Wear) Review(words func(part int) string) {
	for i := range w.axis.Assemblies {
		a := &w.axis.Assemblies[i]
		reviewCode(a.Name, w.PartsOf(a), w.changed[i])
	}
	for i := range w.Configured {
		p := &w.Configured[i]
		used, words := w.LifeUsed(p), func() string { return words(i) }
		reviewLife(p, used, w.settings.Warning, p.warning, words, "Order a spare.")
		reviewLife(p, used, w.settings.Critical, p.critical, words, "Inspect it, and plan its replacement.")
	}
}

// Rewind brings back what was dated during a leap of the clock that proved wrong.
func (w *Wear) Rewind(r calendar.Rewind) {
	for i := range w.Parts {
		for _, moment := range []**time.Duration{&w.Parts[i].ReplacedAt, &w.Parts[i].ChangedAt} {
			if *moment != nil {
				*moment = new(r.Apply(**moment))
			}
		}
	}
	w.Days = w.Days.before(w.calendar.Today() + 1)
}
