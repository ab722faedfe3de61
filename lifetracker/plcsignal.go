package lifetracker

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	// Pulses closer together than this come from an automatic lubricator, and
	// enter the history as one sum a day.
	automaticPulses = 4 * time.Hour
	// A pulse after this long is a relubrication, which changes the friction.
	freshGrease = 7 * day
	// A stamp further back than this is a stepped clock, not a redelivery.
	longestRedelivery = time.Hour
)

// signalState follows the PLC's lubricated signal, a bit or a counter.
type signalState struct {
	Value *float64  `json:"value,omitempty"`
	Stamp time.Time `json:"stamp,omitzero"`
	// FellFrom is a counter's value before it last fell. A PLC that restarts
	// shows zero for a moment, and the way back up is no lubrication.
	FellFrom float64 `json:"fell_from,omitempty"`
	// Unlogged counts the pulses since the last entry in the history.
	PulseAt  *time.Duration `json:"pulse_at_ns,omitempty"`
	LoggedAt time.Duration  `json:"logged_at_ns,omitempty"`
	Unlogged int            `json:"unlogged,omitempty"`

	// heard says that Value came since the start of the process.
	heard bool
}

// rises takes a value, and reports whether it tells of a lubrication.
func (s *signalState) rises(value float64) bool {
	last, heard := s.Value, s.heard
	s.heard = true
	if last != nil && *last == value {
		return false
	}
	s.Value = new(value)
	switch {
	case last == nil:
		return false
	case value < *last:
		s.FellFrom = *last
		return false
	case value > 1 && value == s.FellFrom && *last == 0:
		return false
	}
	// Of what happened while away, only a counter's step is sure.
	return heard || *last >= 1
}

func (t *Tracker) observeLubricated(r motion.Reading) {
	s := &t.state.Signal
	if r.Bad || math.IsNaN(r.Value) || math.IsInf(r.Value, 0) {
		return
	}
	if back := s.Stamp.Sub(r.Stamp); !r.Stamp.IsZero() && back > 0 && back < longestRedelivery {
		return
	}
	last := s.Value
	rises := s.rises(r.Value)
	if s.Value == last {
		return
	}
	if s.Stamp = r.Stamp.UTC(); s.Stamp.Year() > 9999 || s.Stamp.Year() < 0 {
		s.Stamp = time.Time{} // JSON could not hold it
	}
	t.stateChanged()
	if rises && len(t.signalledPoints()) > 0 {
		t.passTime(r.Arrived)
		t.pulse()
	}
}

func (t *Tracker) signalledPoints() (names []string) {
	for i := range t.points {
		if !t.points[i].Manual {
			names = append(names, t.points[i].Name)
		}
	}
	return names
}

func (t *Tracker) pulse() {
	s, now := &t.state.Signal, t.state.Calendar.Elapsed
	quiet := time.Duration(math.MaxInt64)
	if s.PulseAt != nil {
		quiet = now - *s.PulseAt
	}
	s.PulseAt = new(now)
	s.Unlogged++
	names := t.signalledPoints()
	awaited := slices.ContainsFunc(t.state.Alerts, func(a Alert) bool {
		return strings.HasPrefix(a.Type, lubricationAlerts) && slices.Contains(names, a.Target)
	})
	if quiet >= automaticPulses || awaited {
		t.motion.Flush()
		t.settle()
		t.logPulses()
	}
	for _, name := range names {
		t.renew(t.pointNamed(name), "")
		t.clearLubricationAlerts(name)
	}
	if quiet >= freshGrease || awaited {
		t.relearnFriction()
		t.clear(AlertFrictionRise, wholeAxis, "it was lubricated")
	}
}

// reviewSignal logs the waiting pulses daily, and when they stop.
func (t *Tracker) reviewSignal() {
	s, now := &t.state.Signal, t.state.Calendar.Elapsed
	if s.Unlogged > 0 && s.PulseAt != nil && (now-s.LoggedAt >= day || now-*s.PulseAt >= automaticPulses) {
		t.logPulses()
	}
}

func (t *Tracker) logPulses() {
	s := &t.state.Signal
	record := Record{Action: Lubricated, Target: strings.Join(t.signalledPoints(), ", "), Via: "plc"}
	if s.Unlogged > 1 {
		record.Note = fmt.Sprintf("%d pulses since the last entry", s.Unlogged)
	}
	s.Unlogged, s.LoggedAt = 0, t.state.Calendar.Elapsed
	t.logRecord(t.nextID(), record, record.Target, "Lubricated "+record.Target+", by the PLC's signal.")
}
