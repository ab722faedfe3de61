package lifetracker

import (
	"errors"
	"fmt"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	// An idle axis is stored this often, which bounds the coverage a crash loses.
	idleStorePeriod   = 10 * time.Minute
	detailStorePeriod = time.Hour
)

// Tracker follows one axis. It is not safe for concurrent use. Every now is the
// daemon's clock, or a recording's.
type Tracker struct {
	config Config
	model  *engine.Model
	// rating is that of the designed duty, or nil.
	rating *engine.Rating
	motion *motion.Rebuilder
	// notes are those that the configuration alone decides.
	notes []string

	state  State
	detail Detail

	parts      []part
	assemblies []assembly
	points     []point
	meter      meter
	// friction is nil without a load signal from the drive.
	friction *frictionMeter
	// cutoffs are set in a Backfill.
	cutoffs *cutoffs

	events []Event
	// advanceBy is the Unix time past which a reading advances the tracker.
	advanceBy int64
	// The present spell with or without data.
	seenFor, unseenFor time.Duration
	lastData           time.Time

	revision, detailRevision uint64
	storePeriod              int64
	// detailPending marks a change since the moment detailAt that can wait.
	detailPending bool
	detailAt      time.Duration
}

func (t *Tracker) stateChanged() { t.revision++ }

func (t *Tracker) detailChanged() {
	t.detailRevision++
	t.detailPending, t.detailAt = false, t.state.Calendar.Elapsed
}

func storePeriodOf(now time.Time) int64 { return now.Unix() / int64(idleStorePeriod/time.Second) }

// New starts tracking an axis, or carries on from a stored state, which may be
// that of another configuration: wear follows each component's name. The time
// since the state was taken is a gap. New keeps no reference to the state.
func New(config Config, stored *State, now time.Time) (*Tracker, error) {
	model, err := engine.NewModel(config.Axis)
	if err = errors.Join(err, config.validate()); err != nil {
		return nil, err
	}
	if stored != nil && stored.Version != stateVersion {
		return nil, fmt.Errorf("the stored state has format %d, and this version reads %d: run the version that wrote it",
			stored.Version, stateVersion)
	}
	config.Thresholds = config.Thresholds.withDefaults()
	var driveNotes []string
	if _, signal := driveSignal(config.Motion.Signals); signal != engine.NoSignal {
		if driveNotes, err = model.CheckSignal(signal); err != nil {
			return nil, err
		}
	}
	t := &Tracker{config: config, model: model, rating: model.Rate()}
	t.notes = t.configurationNotes(driveNotes)
	t.start(stored, now)
	t.review()
	return t, nil
}

func (t *Tracker) start(stored *State, now time.Time) {
	t.state.Version = stateVersion
	if stored != nil {
		t.state = *stored.clone()
		if stored.Detail != nil {
			t.detail = *stored.Detail.clone()
		}
	}
	t.motion = motion.New(t.config.Motion, t.state.Motion, t.take)
	t.fitParts()
	t.moveCalendar(now, longestAbsence)
	t.fitAssemblies()
	t.fitPoints()
	t.fitMeters()
	t.clearOrphanedAlerts()
	t.storePeriod = storePeriodOf(now)
	t.stateChanged()
	t.detailChanged()
}

// Observe takes one reading. It advances the tracker if nothing else has for two
// seconds, so that a recording needs no other clock.
func (t *Tracker) Observe(r motion.Reading) {
	if r.Arrived.Unix() >= t.advanceBy {
		t.Advance(r.Arrived)
	}
	if t.cutoffs != nil && t.leavesOut(r.Arrived) {
		return
	}
	if r.Signal == motion.Lubricated {
		t.observeLubricated(r)
		return
	}
	t.motion.Observe(r)
}

// Alive tells that the link works, so that silence means no change.
func (t *Tracker) Alive(now time.Time) {
	if !t.motion.Live() {
		t.passTime(now)
	}
	t.motion.Alive(now)
}

// Down tells that the link is lost.
func (t *Tracker) Down(now time.Time) {
	t.passTime(now)
	t.motion.Down(now)
}

// Advance moves the calendar, and raises and clears alerts. Call it about every
// second.
func (t *Tracker) Advance(now time.Time) {
	t.motion.Advance(now)
	t.passTime(now)
	t.review()
}

// Flush counts the readings that still wait for later ones. Call it at the end
// of a recording, and before the last State.
func (t *Tracker) Flush(now time.Time) {
	t.passTime(now)
	t.motion.Flush()
	t.settle()
	for i := range t.assemblies {
		t.assemblies[i].overload.reviews = overloadWait
	}
	t.review()
	t.stateChanged()
	if t.detailPending {
		t.detailChanged()
	}
}

// passTime books the time since the last call as with or without data.
func (t *Tracker) passTime(now time.Time) {
	t.settle()
	passed := max(0, t.moveCalendar(now, longestStep))
	c := &t.state.Calendar
	if t.motion.Live() {
		c.Covered += passed
		t.seenFor, t.unseenFor, t.lastData = t.seenFor+passed, 0, c.now()
	} else {
		t.seenFor, t.unseenFor = 0, t.unseenFor+passed
	}
	// All idle axes change on the same tick, and so share one commit.
	if period := storePeriodOf(now); period != t.storePeriod {
		t.storePeriod = period
		t.stateChanged()
	}
	if t.detailPending && (c.Elapsed-t.detailAt).Abs() >= detailStorePeriod {
		t.detailChanged()
	}
}

func (t *Tracker) moveCalendar(now time.Time, longest time.Duration) time.Duration {
	c := &t.state.Calendar
	passed := c.advance(now, longest)
	t.advanceBy = now.Unix() + 2
	if passed < 0 {
		t.leaveFuture()
	}
	return passed
}

// leaveFuture brings back what was dated during a leap that proved wrong.
func (t *Tracker) leaveFuture() {
	c := &t.state.Calendar
	for i := range t.state.Points {
		p := &t.state.Points[i]
		p.At, p.SpentAt = min(p.At, c.Elapsed), nil
	}
	for i := range t.state.Components {
		if p := &t.state.Components[i]; p.ReplacedAt != nil {
			p.ReplacedAt = new(min(*p.ReplacedAt, c.Elapsed))
		}
	}
	t.detail.Days = t.detail.Days.before(c.today() + 1)
	t.stateChanged()
}

// review raises and clears the alerts.
func (t *Tracker) review() {
	t.assumePriorUse()
	t.reviewData()
	t.reviewSignal()
	for i := range t.points {
		t.reviewPoint(&t.points[i])
	}
	for i := range t.assemblies {
		a := &t.assemblies[i]
		t.reviewPartCode(a)
		t.reviewOverload(a)
	}
	for i := range t.parts {
		t.reviewLife(&t.parts[i])
	}
	t.reviewLimits()
	t.reviewFretting()
	t.reviewFriction()
}

// TakeEvents gives the events since the last call, in order. Store them in one
// transaction with the State, or a crash may raise an alert twice.
func (t *Tracker) TakeEvents() []Event {
	events := t.events
	t.events = nil
	return events
}

// Live reports whether motion is being seen.
func (t *Tracker) Live() bool { return t.motion.Live() }

// Quality tells how well the readings so far carry the result.
func (t *Tracker) Quality() motion.Quality { return t.motion.Quality() }

// State gives a copy of the state, without its Detail.
func (t *Tracker) State() *State {
	t.settle()
	t.state.Motion = t.motion.Bookmark()
	return t.state.clone()
}

// Detail gives a copy of the bulky part of the state.
func (t *Tracker) Detail() *Detail {
	t.settle()
	return t.detail.clone()
}

// Revision is never zero, and changes when the State is worth storing: with
// travel, with an event, and every ten minutes.
func (t *Tracker) Revision() uint64 {
	t.settle()
	return t.revision
}

// DetailRevision is never zero, and changes when the Detail is worth storing:
// with a record or a finding, with Flush, and hourly while the axis works.
func (t *Tracker) DetailRevision() uint64 { return t.detailRevision }
