package lifetracker

import (
	"slices"
	"time"

	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
)

func (r *reporter) point(index int) LubricationReport {
	c, w, p := &r.calendar, r.stages.wear, &r.stages.points.Configured[index]
	iv := r.stages.points.Interval(p, c, w.Prior.Daily())
	due := p.Due(iv, c.Elapsed, w.Recent.Over(r.pace.Usual), w.Recent.Over(w.Days.PaceSoFar(c.Elapsed)))
	report := LubricationReport{
		Name: p.Name, Status: r.config.Thresholds.lubricationStatus(iv.Used()), Used: iv.Used(),
		TravelKM: iv.Travel / 1000, OperatingHours: iv.Operating / 3600, Strokes: iv.Strokes,
		DueBy: string(due.By), Provisional: due.Provisional, Lubricant: p.Lubricant, Amount: p.Amount,
		Labels: r.stages.history.labels.ofPoint(p.Name),
	}
	if r.config.Lubrication[index].NoInterval == IntervalUnknown {
		report.Status = LubricationNoInterval
	}
	if risenAt := r.stages.found.Friction.RisenAt; risenAt != nil && slices.ContainsFunc(r.stages.alerts.Open(), isFrictionRise) {
		report.Dry = slices.Contains(unlubricatedSince(r.stages, r.config.Lubrication, *risenAt), p.Name)
	}
	if iv.Known {
		report.LastAt = c.Date(iv.Start)
	}
	report.IntervalKM, report.RemainingKM = r.figures.limitAndRest(p.Distance/1000, report.TravelKM)
	report.IntervalHours, report.RemainingHours = r.figures.limitAndRest(p.Operating.Hours(), report.OperatingHours)
	report.IntervalStrokes, report.RemainingStrokes = r.figures.limitAndRest(float64(p.Strokes), report.Strokes)
	if p.Period > 0 {
		report.IntervalDays = r.figures.of(calendar.InDays(p.Period))
	}
	if due.InDays <= horizon {
		report.RemainingDays = r.figures.of(max(0, due.InDays))
		report.DueAt = c.Date(c.Elapsed + time.Duration(due.InDays*float64(calendar.Day)))
	}
	return report
}

// isFrictionRise finds none where that type is turned off.
func isFrictionRise(a alert.Alert) bool { return a.Type == alert.FrictionRise }
