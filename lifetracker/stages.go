package lifetracker

import (
	"slices"
	"time"

	"github.com/axislife/axislife/internal/display"
	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/coverage"
	"github.com/axislife/axislife/lifetracker/internal/doubt"
	"github.com/axislife/axislife/lifetracker/internal/finding"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/lubrication"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
	"github.com/axislife/axislife/lifetracker/internal/signalalert"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
)

// stages are those that follow the motion, in the order in which work passes through them.
type stages struct {
	axis     *mechanics.Axis
	calendar calendar.Calendar
	coverage *coverage.Spells

	rater   *load.Rater
	loads   *load.Meter
	process load.Process
	faults  *signalalert.Alerts

	wear     *wear.Wear
	writer   *worklog.Writer
	log      *worklog.Log
	ranges   *doubt.Ranges
	removals removals
	// countedEarlier has the times whose work was counted before the log began.
	countedEarlier worklog.Spans

	points *lubrication.Points
	signal lubrication.Signal

	findings []finding.Finding
	found    finding.State

	alerts  *alert.Board
	history history
	// settings are those under which the totals were last counted.
	settings sharedSettings
}

// newStages keeps no reference to the state. The time since it was taken is a gap.
func newStages(config *Config, axis *mechanics.Axis, state *State, detail *Detail, now time.Time) *stages {
	s := &stages{
		axis: axis, calendar: calendar.Calendar(state.Calendar), rater: load.NewRater(axis, config.signals()),
		signal: lubrication.Signal{SignalState: lubrication.SignalState(state.Signal)}, found: findingState(state, detail),
		countedEarlier: mapEach(detail.Counted, func(t countedTime) worklog.Span { return worklog.Span(t) }),
	}
	c, th := &s.calendar, config.Thresholds
	s.alerts = alert.NewBoard(mapEach(state.Alerts, restoredAlert), &s.history)
	s.coverage = coverage.New(coverageSettings(config, state, detail), state.Presence, c.Elapsed, s.alerts)
	s.faults, s.process = signalalert.New(config.Motion.Signals, s.alerts), state.Process.Restored()
	// A changed unit or sign would make nonsense of what was learnt, and the first load of a new signal is no collision.
	learnt := detail.Learnt
	if len(config.Settings) > 0 && slices.ContainsFunc(changedSettings(detail.Settings, config.Settings), isOfSignals) {
		learnt, s.found.Collisions = nil, finding.CollisionState{}
	}
	s.loads = load.NewMeter(axis, s.rater, config.signals(), &s.process, learnt)
	s.wear = wear.New(axis, s.rater, config.wearSettings(),
		wearState(state, detail), c, s.alerts)
	s.history = history{machine: config.Machine, axis: config.Name, labels: newLabelling(config), calendar: c, wear: s.wear, count: state.Events}
	s.log = worklog.Open(state.Log, detail.Log, s.wear.Peaks(), c.Elapsed)
	s.writer = worklog.NewWriter(s.log, axis, c, state.Operating)
	s.ranges = doubt.New(doubt.Setup{Axis: axis, Rater: s.rater, Meter: s.loads, Wear: s.wear, Calendar: c, Open: s.writer.OpenConditions}, detail.Ranges.Clone())
	s.writer.Ranges, s.removals = s.ranges, detail.Removals.knowing(axis.Parts)

	absent, back := c.Advance(now, calendar.LongestAbsence)
	s.coverage.Resume(c, absent)
	s.points = lubrication.New(config.lubricationSettings(), mapEach(state.Points, storedPoint.restored), c.Elapsed+back.By, s.alerts)
	points := config.Lubrication
	s.findings = finding.New(finding.Setup{
		Axis: axis, Signals: config.signals(), Alerts: s.alerts, Operating: state.Operating, Modulo: config.Motion.Modulo,
		StaticSafety: th.StaticSafety, FrettingStrokes: th.FrettingStrokes, FrictionRise: th.FrictionRise, FrictionFall: th.FrictionFall,
		UnlubricatedSince: func(moment time.Duration) []string { return unlubricatedSince(s, points, moment) },
	}, &s.found)
	if back.By > 0 {
		s.rewind(back)
	}
	s.settings = shareSettings(s.history.configured(detail.Settings, config.Settings))
	s.history.clearing(ClearedTurnedOff, func() { s.alerts.TurnOff(config.AlertsOff, state.Muted) })
	s.history.clearing(ClearedReconfigured, s.alerts.ClearUnwatched)
	return s
}

// rewind brings back what was dated during a leap of the clock that proved wrong.
func (s *stages) rewind(r calendar.Rewind) {
	s.wear.Rewind(r)
	s.writer.Rewind(r)
	s.points.Rewind(r)
	s.signal.Rewind(r)
}

// keeper needs the whole log.
func (s *stages) keeper() wear.Keeper { return wear.Keeper{Wear: s.wear, Book: &s.log.Book} }

// openBook makes the whole log agree with the totals, and tidies it if that is due.
func (s *stages) openBook() *worklog.Book {
	s.keeper().Witness()
	s.points.Witness(&s.log.Book)
	s.writer.Tidy(s.edges()...)
	recountRemovals(s)
	return &s.log.Book
}

// edges are the moments, beside those of the marks, from which a total may have to be summed.
func (s *stages) edges() []time.Duration {
	return slices.Concat(s.keeper().Edges(), s.points.Edges(&s.calendar))
}

// recount brings every total up to date after the book has changed from before.
// returned are the starts of an undone mark.
func (s *stages) recount(before *worklog.Book, returned []worklog.Start) {
	operating := s.wear.Total.Operating
	s.keeper().Recount(before, returned)
	s.points.Recount(&s.log.Book, before, returned, &s.calendar)
	for _, f := range s.findings {
		f.Restore(returned)
		f.Shift(s.wear.Total.Operating - operating)
	}
}

// resetFindings completes the maintenance with the present time.
func (s *stages) resetFindings(m finding.Maintenance) {
	m.Now, m.Operating = s.calendar.Elapsed, s.wear.Total.Operating
	if m.Mark == nil {
		m.Mark = &worklog.Mark{}
	}
	for _, f := range s.findings {
		f.Reset(&m)
	}
}

// lifeUsed gives a configured part's, with its range.
func (s *stages) lifeUsed(part int, f *figures) (float64, Range) {
	used, factors := s.wear.LifeUsed(&s.wear.Configured[part]), s.ranges.Of(part)
	return used, f.between(used*factors.Low, used*factors.High)
}

func (s *stages) wordsForLife(part int) string {
	used, within := s.lifeUsed(part, new(figures))
	return display.Between(used, within.Low, within.High).Share().String()
}
