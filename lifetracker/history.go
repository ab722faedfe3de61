package lifetracker

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/finding"
	"github.com/axislife/axislife/lifetracker/internal/wear"
)

// history makes an axis's events, and holds them until they are taken.
type history struct {
	machine, axis string
	labels        labelling
	calendar      *calendar.Calendar
	wear          *wear.Wear
	// count is of all ids so far.
	count  uint64
	events []Event
	// cause is why alerts clear just now. It is zero while nothing acts on the axis from outside.
	cause Clearance
}

// NewID mixes in the clock, so that a state restored from a backup does not give
// out the ids of later events again.
func (h *history) NewID() string {
	h.count++
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %d %d %g", h.machine, h.axis, h.count, h.calendar.Clock.UnixNano(), h.wear.Total.Travel))
	return hex.EncodeToString(sum[:10])
}

func (h *history) Now() time.Time { return h.calendar.Now() }

// add completes an event and queues it.
func (h *history) add(e Event) Event {
	if e.ID == "" {
		e.ID = h.NewID()
	}
	if e.At.IsZero() {
		e.At = h.Now()
	}
	e.Machine, e.Axis, e.TravelKM = h.machine, h.axis, h.wear.Travel()/1000
	e.Labels = h.labels.ofEvent(&e)
	h.events = append(h.events, e)
	return e
}

func (h *history) Raised(a alert.Alert, stage alert.Stage) {
	h.add(Event{ID: a.ID, Kind: KindAlert, Type: a.Type, Target: a.Target, Message: a.Message, State: Raised, Alert: new(publicAlert(a)), CaseState: CaseState(stage)})
}

func (h *history) Cleared(a alert.Alert, stage alert.Stage, because string) {
	cause := h.cause
	cause.Reason = cmp.Or(cause.Reason, ClearedRecovered)
	h.add(Event{
		Kind: KindAlert, Type: a.Type, Target: a.Target, State: Cleared, Alert: new(publicAlert(a)),
		Message: fmt.Sprintf("The alert %s is cleared, because %s.", a.Title(), because), CaseState: CaseState(stage), Clearance: &cause,
	})
}

func (h *history) Unshelved(a alert.Alert, because string) {
	h.add(Event{
		Kind: KindMaintenance, Type: EventUnshelve, Target: a.Target, Message: fmt.Sprintf("The alert %s is no longer shelved, because %s.", a.Title(), because),
		Record: &Record{Action: Unshelve, Target: a.CaseID, Via: "daemon", WorkOrder: a.WorkOrder}, Cases: &CaseIDs{a.CaseID},
	})
}

// clearing gives a reason to the alerts that clear meanwhile.
func (h *history) clearing(reason ClearReason, do func()) {
	before := h.cause
	h.cause = Clearance{Reason: reason}
	do()
	h.cause = before
}

func (h *history) forgetCause() { h.cause = Clearance{} }

// after gives the queued events that follow one.
func (h *history) after(id string) []Event {
	return h.events[slices.IndexFunc(h.events, func(queued Event) bool { return queued.ID == id })+1:]
}

func (h *history) overloaded(o finding.Overload, message string) {
	h.add(Event{Kind: KindOverload, Type: EventOverload, At: o.At, Target: o.Component, Message: message, Overload: new(Overload(o))})
}

func (h *history) collided(o finding.Overload, message string) {
	h.add(Event{Kind: KindOverload, Type: AlertCollision, At: o.At, Target: alert.WholeAxis, Message: message, Overload: new(Overload(o))})
}

func (h *history) recorded(r Record, target, message string) Event {
	return h.add(Event{Kind: KindMaintenance, Type: "axislife.maintenance." + string(r.Action), Target: target, Message: message, Record: &r})
}

// amend replaces the queued event of the same id.
func (h *history) amend(e Event) {
	h.events[slices.IndexFunc(h.events, func(queued Event) bool { return queued.ID == e.ID })] = e
}

// configured enters the settings that have changed, and gives those to remember.
func (h *history) configured(old, present []Setting) []Setting {
	if len(present) == 0 {
		return old
	}
	if changes := changedSettings(old, present); len(old) > 0 && len(changes) > 0 {
		h.add(Event{
			Kind: KindConfiguration, Type: EventConfigured, Target: alert.WholeAxis,
			Message: settingsMessage(changes), Configuration: &ConfigurationChange{changes},
		})
		h.cause.Reason = ClearedReconfigured
	}
	return present
}

func (h *history) take() []Event {
	events := h.events
	h.events = nil
	return events
}
