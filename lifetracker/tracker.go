package lifetracker

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/coverage"
	"github.com/axislife/axislife/lifetracker/internal/finding"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
	"github.com/axislife/axislife/lifetracker/internal/stamp"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

// longestStall is the longest that a paced tracker can go without a call and still
// have seen everything. Busy computers stall for a few seconds.
const longestStall = 10 * time.Second

// Tracker follows one axis. It is not safe for concurrent use. Every now is the
// daemon's clock, or a recording's.
type Tracker struct {
	// config has no Settings. hasSettings says that those of the stages came with it.
	config      Config
	hasSettings bool
	// notes are those that the configuration alone decides.
	notes  note.List
	stamps *stamp.Gate
	motion *motion.Rebuilder
	stages *stages
	// backfill is set in a tracker that Backfill has made.
	backfill *backfill

	// advanceBy is the Unix time past which a reading advances the tracker.
	advanceBy int64
	passedAt  time.Time
	heard     coverage.Message
	round     finding.Review
	entering  bool
	changes   changes
}

// New starts tracking an axis, or carries on from a stored state, which may be
// that of another configuration: wear follows each component's name. The time
// since the state was taken is a gap. New keeps no reference to the state.
func New(config Config, stored *State, now time.Time) (*Tracker, error) {
	return new(Plant).New(config, stored, now)
}

func newTracker(config Config, axis *mechanics.Axis, state *State, detail *Detail, now time.Time) *Tracker {
	t := &Tracker{config: config, stages: newStages(&config, axis, state, detail, now), advanceBy: now.Unix() + 2, passedAt: now}
	t.config.Settings, t.hasSettings = nil, len(config.Settings) > 0
	t.stamps = stamp.NewGate(t.observe)
	t.motion = motion.New(load.Bound(config.Motion, axis), state.Motion, t.take)
	t.round = finding.Review{Calendar: &t.stages.calendar, LogOverload: t.stages.history.overloaded, LogCollision: t.stages.history.collided}
	t.changes = newChanges(now, t.stages.calendar.Elapsed)
	t.Presence().limitGap()
	return t
}

// Observe takes one reading. It advances the tracker if nothing else has for two
// seconds, so that a recording needs no other clock.
func (t *Tracker) Observe(r motion.Reading) {
	if t.stamps.Admit(&r) {
		t.observe(r)
	}
}

func (t *Tracker) observe(r motion.Reading) {
	// No gate has checked the stamps of these, and a stray one must not move the calendar.
	if r.Point != 0 || r.Signal == motion.LubricatorFault {
		t.observeLubricator(r)
		return
	}
	if r.Signal == motion.Powered {
		t.Presence().readPowered(r)
		return
	}
	if r.Arrived.Unix() >= t.advanceBy {
		t.advance(r.Arrived)
	}
	switch {
	case t.backfill != nil && t.leavesOut(r.Arrived):
	case r.Signal == motion.Lubricated:
		t.observeLubricator(r)
	default:
		t.motion.Observe(r)
	}
}

// take passes one step of motion along the stages.
func (t *Tracker) take(step *motion.Step) {
	if step.Estimated {
		t.estimate(step)
		return
	}
	s := t.stages
	loaded := s.loads.Take(step)
	s.wear.Take(loaded)
	s.writer.Take(loaded)
	for _, f := range s.findings {
		f.Take(loaded)
	}
}

// estimate adds travel that was not seen.
func (t *Tracker) estimate(step *motion.Step) {
	t.settle()
	s := t.stages
	s.loads.Interrupt()
	s.coverage.Estimated(&s.calendar, math.Abs(step.Distance))
	s.writer.Interrupt()
	if lot := s.wear.Estimate(math.Abs(step.Distance), step.Duration); lot != nil {
		skew, _ := t.motion.ClockOffset()
		s.writer.AddEstimated(&lot.Lot, s.coverage.GapStart(&s.calendar), step.At, skew)
		t.count(lot)
	}
}

// settle moves the latest steps into the totals and the work log.
func (t *Tracker) settle() {
	if lot := t.stages.wear.Settle(); lot != nil {
		skew, _ := t.motion.ClockOffset()
		t.stages.writer.AddMeasured(&lot.Lot, skew)
		t.count(lot)
	}
}

func (t *Tracker) count(lot *wear.Lot) {
	t.stages.points.Add(lot.Work)
	if lot.NewDay {
		for _, f := range t.stages.findings {
			f.Fade()
		}
	}
	t.changes.worked()
}

func (t *Tracker) observeLubricator(r motion.Reading) {
	l, known := lubricatorOf(t.stages, int(r.Point))
	if !known || t.backfill != nil { // A backfill brings work, and no renewals.
		return
	}
	if r.Signal == motion.LubricatorFault {
		t.stages.points.ReadFault(l.own, r)
		return
	}
	changed, pulse := l.input().Read(r)
	if changed {
		t.changes.state++
	}
	if !pulse || len(l.reached()) == 0 {
		return
	}
	t.passTime(r.Arrived)
	noteworthy, fresh := l.count()
	if noteworthy {
		t.motion.Flush()
		t.settle()
		l.enter(l.reached())
	}
	if l.renew(fresh); fresh {
		t.changes.detailAt(t.stages.calendar.Elapsed)
	}
}

// Alive tells that the link works, so that silence means no change.
func (t *Tracker) Alive(now time.Time) {
	if !t.motion.Live() {
		t.passTime(now)
	}
	t.motion.Alive(now)
}

// Down tells that the link is lost.
func (t *Tracker) Down(now time.Time) { t.DownSince(now, now) }

// DownSince is Down for a loss that is only noticed now. The gap begins at since.
func (t *Tracker) DownSince(since, now time.Time) {
	t.stamps.Release()
	t.passTime(now)
	t.Presence().lose(since)
	t.breakOff(now)
	if t.backfill != nil {
		t.backfill.broken = true
	}
}

// breakOff counts the motion so far, and begins a gap.
func (t *Tracker) breakOff(now time.Time) {
	t.motion.Down(now)
	t.settle()
	t.stages.writer.Interrupt()
}

// Advance moves the calendar, and raises and clears alerts. Call it about every
// second.
func (t *Tracker) Advance(now time.Time) {
	t.stamps.Tick(now)
	t.advance(now)
}

func (t *Tracker) advance(now time.Time) {
	t.motion.Advance(now)
	t.passTime(now)
	t.review(false)
}

// Flush counts the readings that still wait for later ones. Call it at the end
// of a recording, and before the last State.
func (t *Tracker) Flush(now time.Time) {
	t.stamps.Release()
	t.passTime(now)
	t.motion.Flush()
	t.settle()
	t.stages.writer.Close()
	t.review(true)
	t.stages.ranges.Forget()
	t.changes.flushed(t.stages.calendar.Elapsed)
}

// passTime moves the calendar, and books the time since the last call as with or without data.
func (t *Tracker) passTime(now time.Time) {
	t.settle()
	s := t.stages
	if t.config.Paced && now.Sub(t.passedAt) > longestStall {
		t.Presence().leave(t.passedAt, 0)
		t.breakOff(now)
	}
	t.passedAt = now
	passed, back := s.calendar.Advance(now, calendar.LongestStep)
	t.advanceBy = now.Unix() + 2
	if back.By > 0 {
		s.rewind(back)
		t.changes.state++
	}
	t.Presence().pass(passed)
	if t.changes.pass(now, s.calendar.Elapsed) {
		s.writer.CloseIdle()
		if s.log.IsWhole() && s.log.IsUntidy(s.calendar.Elapsed) {
			s.openBook()
		}
	}
}

// review lets every stage raise and clear its alerts. last says that no more steps may come.
func (t *Tracker) review(last bool) {
	s, round := t.stages, &t.round
	round.StateChanged, round.DetailChanged = wear.AssumePriorUse(s.wear), false
	s.alerts.Review()
	s.coverage.Review(&s.calendar)
	s.faults.Review(t.motion)
	t.motion.SuggestRamp(s.loads.Review(t.motion.Habits()))
	// A record is reviewed before it is finished, and must not have another inside it.
	if !t.entering && applyLesson(s, t.backfill != nil) {
		round.StateChanged, round.DetailChanged = true, true
	}
	enterWaitingPulses(s)
	s.points.Review(&s.calendar, s.wear.Prior.Daily())
	s.wear.Review(s.wordsForLife)
	round.Operating, round.Last = s.wear.Total.Operating, last
	for _, f := range s.findings {
		f.Review(round)
	}
	if round.StateChanged {
		t.changes.state++
	}
	if round.DetailChanged {
		t.changes.detailAt(s.calendar.Elapsed)
	}
	if t.backfill != nil {
		s.history.take()
	}
}

// Record enters maintenance or a correction, and gives its event, which TakeEvents
// gives too. An error tells what is wrong with the record, and then it has changed
// nothing. After TakeLog it needs LendLog.
func (t *Tracker) Record(r Record, now time.Time) (Event, error) {
	return t.enter(r, now, r.isCorrection(), (*entry).apply)
}

// Preview tells what Record would do, and changes nothing.
func (t *Tracker) Preview(r Record, now time.Time) (Preview, error) {
	t.settle()
	t.stages.writer.Close()
	config, state, detail := t.config, t.State(), t.Detail()
	if t.hasSettings {
		config.Settings = detail.Settings
	}
	trial := newTracker(config, t.stages.axis, state, detail, t.stages.calendar.Clock)
	*trial.stages.log = t.stages.log.Copy()
	event, err := trial.enter(r, now, true, (*entry).apply)
	if err != nil {
		return Preview{}, err
	}
	events := trial.TakeEvents()
	following := events[slices.IndexFunc(events, func(e Event) bool { return e.ID == event.ID })+1:]
	return Preview{event, following}, nil
}

// enter lets a record act on the stages and the whole log. withEffect gives its event an Effect.
func (t *Tracker) enter(r Record, now time.Time, withEffect bool, act func(*entry) error) (Event, error) {
	if err := r.check(); err != nil {
		return Event{}, err
	}
	if !t.stages.log.IsWhole() {
		return Event{}, ErrLogNotLent
	}
	// Travel that still waits for later readings came before the record.
	t.Flush(now)
	e := newEntry(t.stages, r)
	if err := act(e); err != nil {
		return Event{}, err
	}
	t.entering = true
	t.review(false)
	t.entering = false
	t.changes.detailAt(t.stages.calendar.Elapsed)
	return e.finish(withEffect), nil
}

// Backfill gives an empty tracker for a recording of this axis. Feed it with
// the recording's times, Flush it, and hand it to Merge. It gives no events,
// and leaves out the times that were measured live or merged before. After TakeLog
// it needs LendLog, or Merge fails.
//
// The recording is taken to be stamped by the same clock as the live readings.
func (t *Tracker) Backfill() *Tracker { return t.newBackfill(nil) }

// BackfillAhead is Backfill for a recording whose clock is known to be that far ahead of the tracker's.
func (t *Tracker) BackfillAhead(ahead time.Duration) *Tracker { return t.newBackfill(&ahead) }

func (t *Tracker) newBackfill(ahead *time.Duration) *Tracker {
	t.motion.Flush()
	t.settle()
	t.stages.writer.Close()
	config := t.config
	config.Prior, config.PriorOf, config.Paced, config.SwitchedOffFor = PriorUse{}, nil, false, 0
	b := newTracker(config, t.stages.axis, &State{}, &Detail{}, time.Time{})
	b.notes, b.backfill = t.notes, newBackfill(t.stages, config.Motion, ahead)
	return b
}

// leavesOut reports whether a Backfill has come to a time that is counted already.
func (t *Tracker) leavesOut(at time.Time) bool {
	counted, entering := t.backfill.reach(t.stages, at)
	if entering {
		// The motion starts afresh after it, or it would be bridged as a gap.
		t.motion.Flush()
		t.settle()
		t.stages.writer.Interrupt()
		t.motion = motion.New(load.Bound(t.config.Motion, t.stages.axis), motion.Bookmark{}, t.take)
	}
	return counted
}

// Merge adds a recording to the totals. The axis gets all of its travel, and a
// component or a lubrication point what came after its last renewal. A recording
// without dates counts as older than any renewal. Its work takes the place of
// what was estimated for the same time.
//
// Merge cannot tell whether prior use covers the same work, or whether a recording
// without dates was merged before. It raises the alerts that the new totals call for.
func (t *Tracker) Merge(backfill *Tracker, now time.Time) error {
	_, err := t.MergeRecording(backfill, Record{}, now)
	return err
}

// MergeRecording is Merge with a record for the history, whose Action and Target it
// sets. It gives the event, which can be undone, or a zero one if nothing was added.
func (t *Tracker) MergeRecording(backfill *Tracker, r Record, now time.Time) (Event, error) {
	switch b := backfill.backfill; {
	case b == nil || b.origin != t.stages:
		return Event{}, errors.New("only a tracker's own Backfill can be merged into it, and only once")
	case !b.sawWholeLog:
		return Event{}, ErrLogNotLent
	}
	backfill.settle()
	r.Action, r.Target = Backfilled, everything
	return t.enter(r, now, true, func(e *entry) error { return backfill.backfill.merge(e, backfill.stages) })
}

// HasUndoneRecording tells whether a recording was merged under a record's ID, and
// then taken out for good. After TakeLog it needs LendLog.
func (t *Tracker) HasUndoneRecording(id string) bool {
	marks := t.stages.log.Marks
	return slices.ContainsFunc(marks, func(m worklog.Mark) bool { return m.Undone != nil && m.Undone.Recording == id }) &&
		!slices.ContainsFunc(marks, func(m worklog.Mark) bool { return m.Recording == id })
}

// TakeEvents gives the events since the last call, in order. Store them in one
// transaction with the State, or a crash may raise an alert twice.
func (t *Tracker) TakeEvents() []Event { return t.stages.history.take() }

// Live reports whether motion is being seen.
func (t *Tracker) Live() bool { return t.motion.Live() }

// Presence tells whether the axis is switched off or lost.
func (t *Tracker) Presence() Presence { return Presence{t} }

// Quality tells how well the readings so far carry the result.
func (t *Tracker) Quality() motion.Quality {
	q := t.motion.Quality()
	if faults := t.stages.loads.Faults(); len(faults) > 0 {
		q.Remarks.Add(faults...)
		q.Implausible, q.Notes = true, q.Remarks.Messages()
	}
	return q
}

// Report tells the state of the axis. It raises no alert: those are as of the
// last Advance.
func (t *Tracker) Report(now time.Time) AxisReport {
	t.settle()
	return newReporter(t, now).axis()
}

// ReportWithChartsOf is a quicker Report, which shares the wear maps, the spectra and
// the measured duty of an earlier one.
func (t *Tracker) ReportWithChartsOf(earlier *AxisReport, now time.Time) AxisReport {
	t.settle()
	r := newReporter(t, now)
	r.withoutCharts = true
	report := r.axis()
	report.WearMaps, report.Spectra, report.MeasuredDuty = earlier.WearMaps, earlier.Spectra, earlier.MeasuredDuty
	return report
}

// Remarks are the report's Notes, each with its cause and key.
func (t *Tracker) Remarks(now time.Time) note.List {
	t.settle()
	return newReporter(t, now).notes()
}

// State gives a copy of the state, without its Detail.
func (t *Tracker) State() *State {
	t.settle()
	state := stateOf(t.stages)
	state.Motion = t.motion.Bookmark()
	return state
}

// Detail gives a copy of the bulky part of the state.
func (t *Tracker) Detail() *Detail {
	t.settle()
	return detailOf(t.stages)
}

// Revision is never zero, and changes when the State is worth storing: with
// travel, with an event, and every ten minutes.
func (t *Tracker) Revision() uint64 {
	t.settle()
	return t.changes.state + t.stages.history.count
}

// DetailRevision is never zero, and changes when the Detail is worth storing:
// with a record or a finding, with Flush, and hourly while the axis works.
func (t *Tracker) DetailRevision() uint64 { return t.changes.detail }

// Paging lets the caller keep the work log in a store.
func (t *Tracker) Paging() Paging { return Paging{t} }
