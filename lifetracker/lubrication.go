package lifetracker

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// point is a configured lubrication point with its counters.
type point struct {
	LubricationPoint
	state *pointState
}

func (t *Tracker) fitPoints() {
	for _, p := range t.config.Lubrication {
		if pointNamed(t.state.Points, p.Name) == nil {
			t.state.Points = append(t.state.Points, pointState{Name: p.Name, At: t.state.Calendar.Elapsed})
		}
	}
	for _, p := range t.config.Lubrication {
		t.points = append(t.points, point{p, pointNamed(t.state.Points, p.Name)})
	}
}

func (t *Tracker) pointNamed(name string) *point {
	return find(t.points, func(p *point) bool { return p.Name == name })
}

// interval is how far a point has come since its last lubrication.
type interval struct {
	// start is the moment of that lubrication, if it is known.
	start  time.Duration
	known  bool
	age    time.Duration
	travel float64
	// The shares used.
	ofDistance, ofPeriod float64
}

func (iv interval) used() float64 { return max(iv.ofDistance, iv.ofPeriod) }

func (t *Tracker) interval(p *point, c *calendar) interval {
	iv := interval{start: p.state.At, known: p.state.Recorded, travel: p.state.Travel}
	if start, given := t.priorLubrication(c); given && !iv.known {
		iv.travel += max(0, inDays(iv.start-start)) * t.state.Prior.PerDay
		iv.start, iv.known = start, true
	}
	iv.age = max(0, c.Elapsed-iv.start)
	if p.Distance > 0 {
		iv.ofDistance = iv.travel / p.Distance
	}
	if p.Period > 0 {
		iv.ofPeriod = float64(iv.age) / float64(p.Period)
	}
	return iv
}

func (t *Tracker) lubricationStatus(used float64) LubricationStatus {
	switch {
	case used >= t.config.Thresholds.Overdue:
		return LubricationOverdue
	case used >= 1:
		return LubricationDue
	case used >= t.config.Thresholds.DueSoon:
		return LubricationDueSoon
	}
	return LubricationOK
}

// reviewPoint keeps each level's alert open until the point is renewed, so that
// "cleared" always means that the job is done.
func (t *Tracker) reviewPoint(p *point) {
	c := &t.state.Calendar
	iv := t.interval(p, c)
	switch {
	case iv.ofDistance < 1:
		p.state.SpentAt = nil
	case p.state.SpentAt == nil:
		p.state.SpentAt = new(c.Elapsed)
	}
	used := iv.used()
	for _, level := range [...]struct {
		alert, words string
		severity     Severity
		from, until  float64
	}{
		{AlertLubricationDueSoon, "soon due", SeverityInfo, t.config.Thresholds.DueSoon, 1},
		{AlertLubricationDue, "due", SeverityWarning, 1, math.Inf(1)},
		{AlertLubricationOverdue, "overdue", SeverityCritical, t.config.Thresholds.Overdue, math.Inf(1)},
	} {
		switch {
		case used < level.from*(1-clearMargin):
			t.clear(level.alert, p.Name, "the interval is no longer used up that far")
		case used >= level.from && used < level.until && !t.isOpen(level.alert, p.Name):
			t.raise(Alert{
				Type: level.alert, Target: p.Name, Severity: level.severity, Lubricant: p.Lubricant, Amount: p.Amount,
				Message: fmt.Sprintf("Lubrication of %s is %s: %s.%s", p.Name, level.words, p.progress(iv), p.advice()),
			})
		}
	}
}

func (p *point) progress(iv interval) string {
	if iv.ofDistance >= iv.ofPeriod {
		return fmt.Sprintf("%s travelled of %s", length(iv.travel), length(p.Distance))
	}
	return fmt.Sprintf("%s days passed of %s", figure(inDays(iv.age)), figure(inDays(p.Period)))
}

func (p *point) advice() string {
	var b strings.Builder
	if p.Lubricant != "" {
		fmt.Fprintf(&b, " Lubricant: %s.", p.Lubricant)
	}
	if p.Amount != "" {
		fmt.Fprintf(&b, " Amount: %s.", p.Amount)
	}
	return b.String()
}

// renew starts a point's interval afresh, for the record of that id.
func (t *Tracker) renew(p *point, id string) {
	*p.state = pointState{Name: p.Name, At: t.state.Calendar.Elapsed, Recorded: true, Entry: id}
}

// clearLubricationAlerts follows renew, once the record is in the history.
func (t *Tracker) clearLubricationAlerts(name string) {
	for _, alert := range []string{AlertLubricationDueSoon, AlertLubricationDue, AlertLubricationOverdue} {
		t.clear(alert, name, "it was lubricated")
	}
}

func (t *Tracker) reportPoint(p *point, c *calendar, pace pace) LubricationReport {
	iv := t.interval(p, c)
	r := LubricationReport{
		Name: p.Name, Status: t.lubricationStatus(iv.used()), Used: iv.used(), TravelKM: iv.travel / 1000,
		DueBy: "distance", Lubricant: p.Lubricant, Amount: p.Amount,
	}
	if iv.known {
		r.LastAt = c.date(iv.start)
	}
	daysLeft := math.Inf(1)
	if p.Distance > 0 {
		left := max(0, p.Distance-iv.travel)
		r.IntervalKM, r.RemainingKM = new(p.Distance/1000), new(left/1000)
		switch {
		case left == 0 && p.state.SpentAt != nil:
			daysLeft = inDays(*p.state.SpentAt - c.Elapsed)
		case left == 0:
			daysLeft = 0
		case pace.usual > 0:
			daysLeft = left / pace.usual
		default:
			daysLeft, r.Provisional = left/t.detail.Days.paceSoFar(c.Elapsed), true
		}
	}
	if p.Period > 0 {
		r.IntervalDays = new(inDays(p.Period))
		if byTime := inDays(p.Period - iv.age); byTime <= daysLeft {
			daysLeft, r.DueBy = byTime, "time"
		}
	}
	r.Provisional = r.Provisional && daysLeft > 0
	if daysLeft <= horizon {
		r.RemainingDays = new(max(0, daysLeft))
		r.DueAt = c.date(c.Elapsed + time.Duration(daysLeft*float64(day)))
	}
	return r
}
