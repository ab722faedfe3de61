package daemon

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/influx"
	"github.com/axislife/axislife/internal/mes"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

const (
	// idleRefresh is how often the report of an unchanged axis is made anew, for
	// the figures that follow the calendar. That needs no commit.
	idleRefresh = time.Minute
	// detailsPerCheckpoint spreads the bulky parts of many axes, which fall due
	// together, over several checkpoints.
	detailsPerCheckpoint = 32
	// maxHeldEvents bounds the memory that a failing disk can take.
	maxHeldEvents = 4000
)

// scope says how much a commit takes in.
type scope int

const (
	urgent     scope = iota // axes with events
	changed                 // and those whose totals have changed
	everything              // and all that can otherwise wait
)

// Checkpoint commits the totals that have changed, with their events, trend
// points and outgoing messages, and then publishes them. Where nothing has
// changed it writes nothing. After an error, a later call catches up.
func (l *Ledger) Checkpoint(now time.Time) error { return l.lockAndCommit(changed, now) }

// Finish counts the samples that still wait in the trackers, and commits everything.
func (l *Ledger) Finish(now time.Time) error {
	for _, a := range l.roster.Load().axes {
		a.flush(now)
	}
	return l.lockAndCommit(everything, now)
}

func (l *Ledger) lockAndCommit(scope scope, now time.Time) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.commit(scope, now)
}

// publication is what becomes true of an axis once its batch is stored.
type publication struct {
	axis   *axis
	report *lifetracker.AxisReport
	saved  saved
}

// draft gathers the parts of a batch that a later commit can make again.
type draft struct {
	scope        scope
	now          time.Time
	details      int
	states       []store.State
	trend        []store.TrendPoint
	points       []store.Message
	publications []publication
}

// commit needs l.mu.
func (l *Ledger) commit(scope scope, now time.Time) error {
	axes := slices.Concat(l.roster.Load().axes, l.retired)
	d := draft{scope: scope, now: now}
	var faults []error
	for _, a := range axes {
		if err := l.stage(&d, a); err != nil {
			faults = append(faults, fmt.Errorf("axis %s: %w", a.key, err))
		}
	}
	batch := l.held
	batch.States, batch.Trend, batch.Influx = d.states, d.trend, slices.Concat(l.held.Influx, d.points)

	if len(batch.States)+len(batch.Influx)+len(batch.Recordings) > 0 {
		l.health.begin()
		err := l.store.Commit(batch)
		l.health.measure(l.store)
		l.health.end(errors.Join(append(faults, err)...), now, l.log)
		if err != nil {
			// What is held must never be stored without the states that it came from.
			for _, p := range d.publications {
				p.axis.saved.current = false
			}
			return err
		}
		l.held, l.retired = store.Batch{}, nil
	} else if len(faults) > 0 {
		l.health.end(errors.Join(faults...), now, l.log)
	}
	for _, p := range d.publications {
		p.axis.saved = p.saved
		p.axis.committed.Store(p.report)
	}

	if recovery := l.store.TakeRecovery(); recovery != nil {
		l.health.mended(recovery)
		// Memory is now later than the store.
		for _, a := range axes {
			a.saved.current = false
		}
		return l.commit(scope, now)
	}
	return errors.Join(faults...)
}

// capture is an axis at one moment. A part that is not due is nil.
type capture struct {
	state  *lifetracker.State
	detail *lifetracker.Detail
	report *lifetracker.AxisReport
	events []lifetracker.Event
	points bool
	saved  saved
}

// capture copies under one lock, so that the state, its events and its report agree.
func (a *axis) capture(d *draft, pointInterval time.Duration) capture {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.gatherEvents()
	c := capture{events: a.events, saved: a.saved}
	a.events = nil
	forced := len(c.events) > 0 || !c.saved.current || d.scope == everything
	if !forced && d.scope == urgent {
		return c
	}

	if revision := a.tracker.Revision(); forced || revision != c.saved.revision {
		c.state = a.tracker.State()
		c.saved.revision, c.saved.pointsOwed = revision, true
	}
	revision := a.tracker.DetailRevision()
	if !c.saved.current || d.scope == everything ||
		c.state != nil && revision != c.saved.detailRevision && (forced || d.details < detailsPerCheckpoint) {
		c.detail, c.saved.detailRevision = a.tracker.Detail(), revision
		d.details++
	}
	c.saved.current = true

	c.points = pointInterval > 0 && c.saved.pointsOwed && isSet(d.now) && (forced || entered(pointInterval, c.saved.pointsAt, d.now))
	if c.state != nil || c.points || entered(idleRefresh, c.saved.reportAt, d.now) || a.tracker.Live() != a.committed.Load().Quality.Live {
		c.report, c.saved.reportAt = new(a.tracker.Report(d.now)), d.now
	}
	return c
}

// entered reports whether now lies in another step of the clock than last.
// Unlike a test of elapsed time, it holds through jitter and a clock set back.
func entered(step time.Duration, last, now time.Time) bool {
	return !now.Truncate(step).Equal(last.Truncate(step))
}

// isSet is false for the time of a gateway that has booted without a clock.
func isSet(t time.Time) bool { return t.Year() >= 2010 }

func (l *Ledger) pointInterval() time.Duration {
	if l.encoder == nil {
		return 0
	}
	return cmp.Or(l.config.Influx.Interval, influx.DefaultInterval)
}

// stage adds to the draft what is due of an axis.
func (l *Ledger) stage(d *draft, a *axis) error {
	c := a.capture(d, l.pointInterval())
	if c.report == nil {
		return nil
	}
	var faults []error
	for _, event := range c.events {
		faults = append(faults, l.hold(a, event))
	}
	if c.state != nil {
		state, err := encodeState(a.key, c)
		if err != nil {
			a.saved.current = false
			return err
		}
		d.states = append(d.states, state)
	}
	if c.state != nil && isSet(d.now) && entered(store.TrendStep, c.saved.trendAt, d.now) {
		data, err := json.Marshal(trendPointOf(c.report))
		if faults = append(faults, err); err == nil {
			d.trend = append(d.trend, store.TrendPoint{Axis: a.key, Time: d.now, Data: data})
			c.saved.trendAt = d.now
		}
	}
	if c.points {
		d.points = append(d.points, l.encoder.Report(*c.report, d.now)...)
		c.saved.pointsAt, c.saved.pointsOwed = d.now, false
	}
	d.publications = append(d.publications, publication{a, c.report, c.saved})
	return errors.Join(faults...)
}

func encodeState(key string, c capture) (state store.State, err error) {
	state.Axis = key
	if state.Fast, err = json.Marshal(c.state); err == nil && c.detail != nil {
		state.Slow, err = json.Marshal(c.detail)
	}
	return state, err
}

// hold keeps an event, and its messages, until a commit has stored them.
func (l *Ledger) hold(a *axis, event lifetracker.Event) error {
	if len(l.held.History) >= maxHeldEvents && l.health.dropIfFailing() {
		return nil
	}
	data, err := json.Marshal(event)
	if err != nil {
		return err
	}
	l.log.Info(event.Message, "axis", a.key, "type", event.Type, "state", event.State, "id", event.ID)
	l.held.History = append(l.held.History, store.Entry{Axis: a.key, Time: event.At, Data: data})
	if l.encoder != nil && isSet(event.At) {
		l.held.Influx = append(l.held.Influx, l.encoder.Event(event.Machine, event.Axis, event))
	}
	if l.config.MES != nil {
		if message, isAlert := mes.EncodeAlert(l.config.Site, event); isAlert {
			l.held.MES = append(l.held.MES, message)
		}
	}
	return nil
}
