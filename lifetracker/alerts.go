package lifetracker

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"
)

const (
	// wholeAxis is the target of an alert that belongs to no one part.
	wholeAxis         = "axis"
	lubricationAlerts = "axislife.lubrication."
	// clearMargin keeps an alert open when a clock's correction takes a share
	// just back under its threshold.
	clearMargin = 0.01
)

// nextID mixes in the clock, so that a state restored from a backup does not
// give out the ids of later events again.
func (t *Tracker) nextID() string {
	t.state.Events++
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %d %d %g",
		t.config.Machine, t.config.Name, t.state.Events, t.state.Calendar.Clock.UnixNano(), t.state.Travel))
	return hex.EncodeToString(sum[:10])
}

// emit completes an event and queues it.
func (t *Tracker) emit(e Event) Event {
	if e.ID == "" {
		e.ID = t.nextID()
	}
	if e.At.IsZero() {
		e.At = t.state.Calendar.now()
	}
	e.Machine, e.Axis, e.TravelKM = t.config.Machine, t.config.Name, t.travelKM()
	if t.cutoffs == nil {
		t.events = append(t.events, e)
	}
	t.stateChanged()
	return e
}

func (t *Tracker) alertIndex(alertType, target string) int {
	for i := range t.state.Alerts {
		if a := &t.state.Alerts[i]; a.Type == alertType && a.Target == target {
			return i
		}
	}
	return -1
}

func (t *Tracker) isOpen(alertType, target string) bool { return t.alertIndex(alertType, target) >= 0 }

// raise does nothing to an alert that is open.
func (t *Tracker) raise(a Alert) {
	if t.isOpen(a.Type, a.Target) {
		return
	}
	a.ID, a.RaisedAt = t.nextID(), t.state.Calendar.now()
	t.state.Alerts = append(t.state.Alerts, a)
	t.emit(Event{ID: a.ID, Kind: KindAlert, Type: a.Type, Target: a.Target, Message: a.Message, State: Raised, Alert: new(a)})
}

// clear does nothing to an alert that is not open.
func (t *Tracker) clear(alertType, target, because string) {
	i := t.alertIndex(alertType, target)
	if i < 0 {
		return
	}
	a := t.state.Alerts[i]
	t.state.Alerts = slices.Delete(t.state.Alerts, i, i+1)
	t.emit(Event{
		Kind: KindAlert, Type: a.Type, Target: a.Target, State: Cleared, Alert: &a,
		Message: fmt.Sprintf("Cleared for %s: %s.", a.Target, because),
	})
}

// clearOrphanedAlerts clears those that a new configuration leaves unwatched.
func (t *Tracker) clearOrphanedAlerts() {
	for _, a := range slices.Clone(t.state.Alerts) {
		if !t.watches(a) {
			t.clear(a.Type, a.Target, "the configuration no longer tracks this")
		}
	}
}

func (t *Tracker) watches(alert Alert) bool {
	a := t.assemblyNamed(alert.Target)
	switch alert.Type {
	case AlertLubricationDueSoon, AlertLubricationDue, AlertLubricationOverdue:
		return t.pointNamed(alert.Target) != nil
	case AlertLifeWarning, AlertLifeCritical:
		return t.partNamed(alert.Target) != nil
	case AlertStaticOverload, AlertPartChanged:
		return a != nil
	case AlertFretting:
		return t.blockLength() > 0
	case AlertFrictionRise, AlertFrictionFall:
		return t.friction != nil
	case AlertDataLost:
		return true
	}
	return a != nil && slices.ContainsFunc(a.limits, func(l limitWatch) bool { return l.alert == alert.Type })
}

func (t *Tracker) reviewData() {
	limit := t.config.Thresholds.DataLost
	switch {
	case t.unseenFor >= limit && !t.isOpen(AlertDataLost, wholeAxis):
		t.raise(Alert{Type: AlertDataLost, Target: wholeAxis, Severity: SeverityWarning, Message: fmt.Sprintf(
			"No motion data for %s, so wear is not being measured. Check the machine, the link and the tags.", limit)})
	case t.seenFor > limit/4:
		t.clear(AlertDataLost, wholeAxis, "data is back")
	}
}

func (t *Tracker) reviewLife(p *part) {
	used := t.lifeUsed(p)
	for _, level := range [...]struct {
		alert, advice string
		severity      Severity
		from          float64
	}{
		{AlertLifeWarning, "Order a spare.", SeverityWarning, t.config.Thresholds.LifeWarning},
		{AlertLifeCritical, "Inspect it, and plan its replacement.", SeverityCritical, t.config.Thresholds.LifeCritical},
	} {
		switch {
		case used < level.from:
			t.clear(level.alert, p.Name, "its life is no longer used up that far")
		case !t.isOpen(level.alert, p.Name):
			t.raise(Alert{
				Type: level.alert, Target: p.Name, Severity: level.severity, Part: p.Part,
				Message: fmt.Sprintf("%s has used %s %% of its nominal life. %s", p.title(), figure(100*used), level.advice),
			})
		}
	}
}

func (p *part) title() string {
	if p.Part == "" {
		return p.Name
	}
	return p.Name + " (" + p.Part + ")"
}

func (t *Tracker) reviewPartCode(a *assembly) {
	p := find(a.parts, (*part).codeChanged)
	switch {
	case p == nil:
		t.clear(AlertPartChanged, a.name, "the part's code is settled")
	case !t.isOpen(AlertPartChanged, a.name):
		const bare = "bare ratings"
		t.raise(Alert{Type: AlertPartChanged, Target: a.name, Severity: SeverityWarning, Part: p.Part, Message: fmt.Sprintf(
			"The part of %s changed from %s to %s in the configuration, and still carries the old wear. "+
				"If a new part was fitted, record it as replaced. If only the code was corrected, acknowledge this alert.",
			a.name, cmp.Or(p.state.Part, bare), cmp.Or(p.Part, bare))})
	}
}

func (t *Tracker) reviewFretting() {
	switch {
	case t.state.ShortStrokes < t.config.Thresholds.FrettingStrokes:
		t.clear(AlertFretting, "guide", "the run of short strokes has ended")
	case t.blockLength() > 0 && !t.isOpen(AlertFretting, "guide"):
		t.raise(Alert{Type: AlertFretting, Target: "guide", Severity: SeverityWarning, Message: fmt.Sprintf(
			"Risk of fretting: %d short strokes in a row push the grease out of the contacts. "+
				"Make one stroke of at least %s mm now, and every few thousand strokes.",
			t.state.ShortStrokes, figure(1000*t.blockLength()))})
	}
}

// graver lists the alerts that make a lesser one old news.
var graver = map[string]string{
	AlertLubricationDueSoon: AlertLubricationDue,
	AlertLubricationDue:     AlertLubricationOverdue,
	AlertLifeWarning:        AlertLifeCritical,
}

func (t *Tracker) reportAlerts() []Alert {
	alerts := append([]Alert{}, t.state.Alerts...)
	for i := range alerts {
		alerts[i].Superseded = t.isOpen(graver[alerts[i].Type], alerts[i].Target)
	}
	order := []Severity{SeverityCritical, SeverityWarning, SeverityInfo}
	slices.SortStableFunc(alerts, func(a, b Alert) int {
		return slices.Index(order, a.Severity) - slices.Index(order, b.Severity)
	})
	return alerts
}

func healthOf(alerts []Alert) Health {
	order := []Health{HealthOK, HealthMaintenanceRequired, HealthOutOfSpecification, HealthFunctionCheck, HealthFailure}
	worst := 0
	for _, a := range alerts {
		health := HealthMaintenanceRequired
		switch {
		case a.Type == AlertDataLost:
			health = HealthFailure
		case a.Type == AlertPartChanged:
			health = HealthFunctionCheck
		case a.Type == AlertStaticOverload, strings.HasPrefix(a.Type, AlertLimit):
			health = HealthOutOfSpecification
		}
		worst = max(worst, slices.Index(order, health))
	}
	return order[worst]
}

// isLatched tells the alerts that wait for a person, not for their cause to go.
func isLatched(alertType string) bool {
	return alertType == AlertStaticOverload || alertType == AlertFrictionFall
}

// title names an alert in words, such as "lubrication due soon for guide".
func (a *Alert) title() string {
	return strings.NewReplacer("axislife.", "", ".", " ", "_", " ").Replace(a.Type) + " for " + a.Target
}

func (a *Alert) acknowledge(at time.Time, by string) { a.AcknowledgedAt, a.AcknowledgedBy = &at, by }
