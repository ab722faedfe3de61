package daemon

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

// receipt is stored under a record's id, in one transaction with its effect.
type receipt struct {
	Action lifetracker.Action `json:"action"`
	Target string             `json:"target"`
	Event  lifetracker.Event  `json:"event"`
}

// receiptID scopes an id to its axis, as one work order may cover a whole machine.
func receiptID(axisKey, id string) string { return axisKey + "/" + id }

// Record enters maintenance and commits it at once. An id acts once on an axis.
func (l *Ledger) Record(machine, name string, record lifetracker.Record, now time.Time) (web.Outcome, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	a, err := l.find(machine, name)
	if err != nil {
		return web.Outcome{}, err
	}
	earlier, stored, err := l.receiptFor(a, record.ID)
	if err != nil {
		return web.Outcome{}, err
	}
	outcome := web.Outcome{Duplicate: earlier != nil}
	switch {
	case earlier == nil:
		if outcome.Event, err = l.apply(a, record, now); err != nil {
			return web.Outcome{}, err
		}
	case earlier.Action != record.Action || earlier.Target != record.Target:
		return web.Outcome{}, &web.Error{Status: http.StatusConflict, Message: fmt.Sprintf(
			"the id %q has acted on this axis before, as %s %q: give this record an id of its own", record.ID, earlier.Action, earlier.Target)}
	default:
		outcome.Event = earlier.Event
	}
	outcome.Stored = stored || l.commit(urgent, now) == nil
	return outcome, nil
}

// RecordStopped is Record for a state directory whose daemon is not running.
func RecordStopped(cfg *config.Config, machine, name string, record lifetracker.Record, log *slog.Logger) (web.Outcome, error) {
	// A mistyped state_dir must not get a new store that takes the record.
	existing, err := store.OpenReadOnly(cfg.StateDir)
	if err == nil {
		err = existing.Close()
	}
	if err != nil {
		return web.Outcome{}, err
	}
	now := time.Now()
	l, err := OpenLedger(cfg, now, log)
	if err != nil {
		return web.Outcome{}, err
	}
	outcome, err := l.Record(machine, name, record, now)
	if err == nil && !outcome.Stored {
		err = l.Checkpoint(now) // It either works now, or tells why not.
		outcome.Stored = err == nil
	}
	return outcome, errors.Join(err, l.Close())
}

func (l *Ledger) apply(a *axis, record lifetracker.Record, now time.Time) (lifetracker.Event, error) {
	// Half of the room stays for the events that records bring about.
	if len(l.held.History) >= maxHeldEvents/2 {
		return lifetracker.Event{}, &web.Error{Status: http.StatusServiceUnavailable,
			Message: "the store cannot be written, and no more records fit in memory: free or mend the disk, and send it again"}
	}
	a.mu.Lock()
	event, err := a.tracker.Record(record, now)
	a.mu.Unlock()
	if err != nil {
		return event, &web.Error{Status: http.StatusUnprocessableEntity, Message: err.Error()}
	}
	if record.ID == "" {
		return event, nil
	}
	result, err := json.Marshal(receipt{record.Action, record.Target, event})
	l.held.Commands = append(l.held.Commands, store.Command{ID: receiptID(a.key, record.ID), Result: result})
	return event, err
}

// receiptFor gives nil for an id that has not acted.
func (l *Ledger) receiptFor(a *axis, id string) (earlier *receipt, stored bool, err error) {
	if id == "" {
		return nil, false, nil
	}
	if i := slices.IndexFunc(l.held.Commands, func(c store.Command) bool { return c.ID == receiptID(a.key, id) }); i >= 0 {
		err = json.Unmarshal(l.held.Commands[i].Result, &earlier)
		return earlier, false, err
	}
	result, stored, err := l.store.CommandResult(receiptID(a.key, id))
	if former := formerKeyOf(a.config); err == nil && !stored && former != "" {
		result, stored, err = l.store.CommandResult(receiptID(former, id))
	}
	if err == nil && stored {
		err = json.Unmarshal(result, &earlier)
	}
	return earlier, stored, err
}
