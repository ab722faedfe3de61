package ledger

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

const (
	// These two bound the memory that a commit takes.
	axesPerTransaction  = 100
	bytesPerTransaction = 1 << 20
	// detailsPerTransaction spreads the bulky parts of many axes, which fall due
	// together, over several checkpoints.
	detailsPerTransaction = 16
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

// committer turns what the axes have counted into transactions.
type committer struct {
	store  *store.Store
	health *storeHealth
	origin *Origin
	log    *slog.Logger
	receivers
	// held is what the next commit must include, because no later one could make it again.
	held store.Batch
	// retired are axes that are no longer configured, until their last state is stored.
	retired []*Axis
	// latest is the time of the last commit.
	latest time.Time
	// sequence is that of the last event that got a cursor.
	sequence uint64
	// turn limits the scope changed to some axes.
	turn       turn
	turnsTaken int
	// room holds the states of one transaction.
	room bytes.Buffer
}

// inOrder keeps a commit from being dated before the one that it waited for, which
// would make a total fall on a chart. A clock that is set back further is followed.
func (w *committer) inOrder(now time.Time) time.Time {
	const longestWait = time.Minute
	if early := w.latest.Round(0).Sub(now); early < 0 || early > longestWait {
		w.latest = now
	}
	return w.latest
}

// draft gathers the parts of one transaction that a later commit can make again.
type draft struct {
	scope        scope
	turn         turn
	now          time.Time
	batch        store.Batch
	details      int
	size         int // bytes of states and messages
	publications []publication
}

// publication is what becomes true of an axis once its batch is stored.
type publication struct {
	axis   *Axis
	report *lifetracker.AxisReport
	saved  saved
}

func (d *draft) full() bool {
	return len(d.batch.States) >= axesPerTransaction || d.size >= bytesPerTransaction
}

func (w *committer) retire(a *Axis) {
	a.saved = saved{}
	w.retired = append(w.retired, a)
}

func (w *committer) commit(configured []*Axis, scope scope, now time.Time) error {
	axes, now := slices.Concat(configured, w.retired), w.inOrder(now)
	// What is held may belong to any axis, and must not be stored without it.
	whole := w.health.failing() || len(w.held.Renames)+len(w.held.Commands)+len(w.held.Recordings) > 0
	if scope == changed && w.turn.from == "" && !w.health.failing() {
		w.tidyLogs(configured)
	}
	var faults []error
	for rest := axes; len(rest) > 0; {
		w.room.Reset()
		d := draft{scope: scope, turn: w.turn, now: now}
		for ; len(rest) > 0 && (whole || !d.full()); rest = rest[1:] {
			if err := w.stage(&d, rest[0]); err != nil {
				faults = append(faults, fmt.Errorf("axis %s: %w", rest[0].key, err))
			}
		}
		if err := w.transact(&d, errors.Join(faults...)); err != nil {
			return err
		}
	}
	w.retired = nil

	if recovery := w.store.TakeRecovery(); recovery != nil {
		w.health.noteRecovery(recovery)
		w.origin.markStored(0)
		// Memory is now later than the store.
		for _, a := range axes {
			a.saved.current = false
		}
		return w.commit(configured, scope, now)
	}
	return errors.Join(faults...)
}

// stage adds to the draft what is due of an axis.
func (w *committer) stage(d *draft, a *Axis) error {
	c := a.capture(d, &w.receivers)
	if c.report == nil && c.state == nil {
		return nil
	}
	faults := []error{c.logFault}
	for _, event := range c.events {
		faults = append(faults, w.hold(a, event))
	}
	if c.state != nil {
		state, err := c.encodeState(a.key, &w.room)
		if err != nil {
			a.saved.current = false
			return err
		}
		d.batch.States, d.size = append(d.batch.States, state), d.size+len(state.Fast)+len(state.Slow)
		for _, page := range a.unstoredLog {
			d.batch.Log, d.size = append(d.batch.Log, store.LogPage{Axis: a.key, Key: page.Key, Data: page.Data}), d.size+len(page.Data)
		}
	}
	if c.isTrendDue(d.now) {
		data, err := json.Marshal(trendPointOf(c.report))
		if faults = append(faults, err); err == nil {
			d.batch.Trend = append(d.batch.Trend, store.TrendPoint{Axis: a.key, Time: d.now, Data: data})
			c.saved.trendAt = d.now
		}
	}
	for name, encoder := range c.reportTo {
		report := *c.report
		if w.origin.note(a.key) != "" {
			report.Health = DoubtedHealth(report.Health)
		}
		for _, message := range encoder.Report(report, d.now) {
			d.batch.Send(name, message)
			d.size += len(message.Payload)
		}
	}
	d.publications = append(d.publications, publication{a, cmp.Or(c.report, a.Committed()), c.saved})
	return errors.Join(faults...)
}

// hold keeps an event, and its messages, until a commit has stored them.
func (w *committer) hold(a *Axis, event lifetracker.Event) error {
	if len(w.held.History) >= maxHeldEvents && w.health.failing() {
		w.health.countDropped()
		return nil
	}
	data, err := json.Marshal(event)
	if err != nil {
		return err
	}
	w.log.Info(event.Message, "axis", a.key, "type", event.Type, "id", event.ID)
	sequence := w.number(&event)
	w.held.History = append(w.held.History, store.Entry{Axis: a.key, Time: event.At, Data: data, Sequence: sequence})
	for name, encoder := range w.encoders {
		w.held.Send(name, encoder.Event(event)...)
	}
	return nil
}

// transact stores a draft with what is held, and then publishes it. fault tells
// of axes that could not be encoded, which must not keep the others from the disk.
func (w *committer) transact(d *draft, fault error) error {
	batch := w.held
	batch.States, batch.Log, batch.Trend, batch.Messages = d.batch.States, d.batch.Log, d.batch.Trend, maps.Clone(w.held.Messages)
	for name, messages := range d.batch.Messages {
		batch.Send(name, messages...)
	}

	var originChanges uint64
	batch.Origin, originChanges = w.origin.pending(d.now)

	if len(batch.States)+len(batch.Messages)+len(batch.Recordings) > 0 || batch.Origin != nil || fault != nil || w.store.IsDisplaced() {
		w.health.begin()
		err := w.store.Commit(batch)
		w.health.measure(w.store)
		w.health.end(errors.Join(err, fault), d.now, w.log)
		if err != nil {
			for _, p := range d.publications {
				p.axis.saved.current = false // So that its events never go without its state.
			}
			return err
		}
		w.held = store.Batch{}
		w.origin.markStored(originChanges)
	}
	for _, p := range d.publications {
		p.axis.saved, p.axis.unstoredLog = p.saved, nil
		p.axis.committed.Store(p.report)
	}
	return nil
}
