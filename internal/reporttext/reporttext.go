// Package reporttext prints reports for a person: first what needs grease, what
// to order and what to look at, and then the detail of each axis.
package reporttext

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/axislife/axislife/lifetracker"
)

const (
	greaseDays = 7
	orderDays  = 92
)

// Write prints the report. Its texts may come from users and machines, so
// control characters in them are shown as spaces or escapes.
func Write(w io.Writer, report lifetracker.Report) error {
	var p page
	if len(report.Axes) == 0 {
		p.line("There are no axes.")
	} else {
		p.section("Grease this week", greaseRows(report.Axes))
		p.section("Order this quarter", orderRows(report.Axes))
		p.attention(report.Axes)
		for i := range report.Axes {
			p.axis(&report.Axes[i])
		}
		p.line("A life is the travel that the stated share of like parts survive. It is not a date of failure.")
	}
	_, err := io.WriteString(w, p.String())
	return err
}

func (p *page) section(title string, rows [][]string) {
	if len(rows) == 0 {
		p.line(title + ": nothing.")
	} else {
		p.line(title)
		p.table(rows)
	}
	p.line("")
}

func nameOf(a *lifetracker.AxisReport) string { return a.Machine + "/" + a.Axis }

// urgent is a row, with what sorts it: the greatest comes first.
type urgent struct {
	rank float64
	row  []string
}

func byUrgency(items []urgent) (rows [][]string) {
	slices.SortStableFunc(items, func(a, b urgent) int { return cmp.Compare(b.rank, a.rank) })
	for _, item := range items {
		rows = append(rows, item.row)
	}
	return rows
}

func greaseRows(axes []lifetracker.AxisReport) [][]string {
	var items []urgent
	for i := range axes {
		a := &axes[i]
		for _, l := range a.Lubrication {
			why, rank := dueText(l), l.Used
			switch {
			case l.Status != lifetracker.LubricationOK:
			case a.Friction != nil && a.Friction.Status == lifetracker.FrictionRisen:
				why, rank = "early, as drag has risen", 1
			case l.RemainingDays == nil || *l.RemainingDays > greaseDays:
				continue
			case l.Provisional && a.OperatingHours < 1:
				continue // minutes of work say nothing of a week
			}
			items = append(items, urgent{rank, []string{nameOf(a), l.Name, why, join(", ", l.Lubricant, l.Amount)}})
		}
	}
	return byUrgency(items)
}

func dueText(l lifetracker.LubricationReport) string {
	switch {
	case l.Status == lifetracker.LubricationOverdue:
		return "OVERDUE by " + l.DueBy
	case l.Status == lifetracker.LubricationDue:
		return "DUE by " + l.DueBy
	case l.DueAt != nil && l.Provisional:
		return fmt.Sprintf("about %s, by %s", date(*l.DueAt), l.DueBy)
	case l.DueAt != nil:
		return fmt.Sprintf("%s, by %s", date(*l.DueAt), l.DueBy)
	case l.DueBy == "time" && l.RemainingDays != nil:
		return "in " + quantity(l.RemainingDays, "days")
	}
	return "in " + quantity(l.RemainingKM, "km")
}

func orderRows(axes []lifetracker.AxisReport) [][]string {
	var items []urgent
	for i := range axes {
		a := &axes[i]
		for _, c := range a.Components {
			warned := slices.ContainsFunc(a.Alerts, func(alert lifetracker.Alert) bool {
				return alert.Target == c.Name && isLifeAlert(alert)
			})
			near := c.Forecast.Earliest != nil && c.Forecast.Earliest.Before(a.At.AddDate(0, 0, orderDays))
			if warned || near || c.Forecast.Status == lifetracker.ForecastUsedUp {
				items = append(items, urgent{c.LifeUsed, []string{nameOf(a), c.Name, c.Part, percent(c.LifeUsed) + " used", c.Forecast.Text}})
			}
		}
	}
	return byUrgency(items)
}

func isLifeAlert(a lifetracker.Alert) bool {
	return a.Type == lifetracker.AlertLifeWarning || a.Type == lifetracker.AlertLifeCritical
}

// attention lists the alerts that are about neither grease nor spares.
func (p *page) attention(axes []lifetracker.AxisReport) {
	var lines []string
	for _, critical := range []bool{true, false} {
		for i := range axes {
			for _, alert := range axes[i].Alerts {
				covered := isLifeAlert(alert) || strings.HasPrefix(alert.Type, "axislife.lubrication.")
				if !covered && critical == (alert.Severity == lifetracker.SeverityCritical) {
					lines = append(lines, nameOf(&axes[i])+": "+alert.Message)
				}
			}
		}
	}
	if len(lines) > 0 {
		p.list("Look at", "", lines)
		p.line("")
	}
}

func (p *page) axis(a *lifetracker.AxisReport) {
	p.line(fmt.Sprintf("%s: %s", nameOf(a), strings.ReplaceAll(string(a.Health), "_", " ")))
	p.summary(a)
	p.line("")
	rows := [][]string{{"component", "part", "life used", "mean load", "safety", "remaining", "", "end of life"}}
	for _, c := range a.Components {
		rows = append(rows, []string{
			c.Name, cmp.Or(c.Part, unknown), percent(c.LifeUsed), quantity(c.MeanLoadN, "N"), quantity(c.StaticSafety, ""),
			quantity(c.RemainingKM, "km"), quantity(c.RemainingHours, "h"), c.Forecast.Text,
		})
	}
	p.table(rows)
	p.line("")
	if len(a.Lubrication) > 0 {
		rows = [][]string{{"lubrication", "used", "remaining", "due", "last", "lubricant"}}
		for _, l := range a.Lubrication {
			last := unknown
			if l.LastAt != nil {
				last = date(*l.LastAt)
			}
			rows = append(rows, []string{
				l.Name, percent(l.Used), quantity(l.RemainingKM, "km"), dueText(l), last, cmp.Or(join(", ", l.Lubricant, l.Amount), unknown),
			})
		}
		p.table(rows)
		p.line("")
	}
	p.alerts(a.Alerts)
	for _, list := range []struct {
		title string
		items []string
	}{{"findings", findings(a)}, {"notes", a.Notes}} {
		if len(list.items) > 0 {
			p.list(list.title, "  ", list.items)
			p.line("")
		}
	}
}

func (p *page) summary(a *lifetracker.AxisReport) {
	var estimated, assumed, perDay, coverage, period string
	if a.EstimatedTravelKM > 0 {
		estimated = travel(a.EstimatedTravelKM) + " estimated"
	}
	if a.AssumedTravelKM > 0 {
		assumed = travel(a.AssumedTravelKM) + " assumed"
	}
	text := "travel " + travel(a.TravelKM)
	if shares := join(", ", estimated, assumed); shares != "" {
		text += " (" + shares + ")"
	}
	if a.KMPerDay != nil {
		perDay = travel(*a.KMPerDay) + " a day"
	}
	if a.Coverage != nil {
		// Rounding up would show a gap as 100 %.
		coverage = "coverage " + percent(math.Floor(1000**a.Coverage)/1000)
	}
	if a.Quality.SamplePeriodS != nil {
		period = "a sample every " + number(1000**a.Quality.SamplePeriodS) + " ms"
	}
	lives := fmt.Sprintf("lives that %s survive (L%s)", percent(a.Reliability), number(100*(1-a.Reliability)))
	p.line("  " + join(", ", text, number(a.OperatingHours)+" operating hours", perDay))
	p.line("  " + join(", ", coverage, period, lives))
}

func (p *page) alerts(alerts []lifetracker.Alert) {
	rows := [][]string{{"open alert", "target", "severity", "raised", "id", ""}}
	for _, a := range alerts {
		if a.Superseded {
			continue
		}
		seen := ""
		if a.AcknowledgedAt != nil {
			seen = join(" by ", "acknowledged", a.AcknowledgedBy)
		}
		rows = append(rows, []string{strings.TrimPrefix(a.Type, "axislife."), a.Target, string(a.Severity), minute(a.RaisedAt), a.ID, seen})
	}
	if len(rows) > 1 {
		p.table(rows)
		p.line("")
	}
}
