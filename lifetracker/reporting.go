package lifetracker

import (
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/finding"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

// reporter turns the stages' own values into the public report. It changes nothing.
type reporter struct {
	stages *stages
	config *Config
	// calendar is moved to the time of the report.
	calendar calendar.Calendar
	pace     wear.Pace

	live, recording bool
	presence        Presence
	quality         motion.Quality
	setupNotes      note.List
	withoutCharts   bool
	figures         figures
}

func newReporter(t *Tracker, now time.Time) *reporter {
	r := &reporter{
		stages: t.stages, config: &t.config, calendar: t.stages.calendar,
		live: t.motion.Live(), presence: t.Presence(), recording: t.backfill != nil, quality: t.Quality(), setupNotes: t.notes,
	}
	r.calendar.Advance(now, calendar.LongestStep)
	r.pace = t.stages.wear.Days.Pace(r.calendar.Today())
	return r
}

func (r *reporter) axis() AxisReport {
	s, w := r.stages, r.stages.wear
	const ofPart, ofPoint, ofAxis = 9, 4, 3 // as a rule
	r.figures = make(figures, 0, ofPart*len(w.Configured)+ofPoint*len(s.points.Configured)+ofAxis)
	report := AxisReport{
		Machine: r.config.Machine, Axis: r.config.Name, At: r.calendar.Now(), Since: r.calendar.Date(0), Health: healths[s.alerts.Health()],
		TravelKM: w.Travel() / 1000, EstimatedTravelKM: w.Estimated / 1000, AssumedTravelKM: w.AssumedTravel() / 1000,
		OperatingHours: w.Total.Operating / 3600,
		Labels:         r.config.Labels,
		Coverage:       r.figures.finite(float64(s.calendar.Covered) / float64(s.calendar.Elapsed)),
		Reliability:    s.axis.Model.Reliability(),
		Components:     make([]ComponentReport, len(w.Configured)),
		Lubrication:    make([]LubricationReport, len(s.points.Configured)),
		Alerts:         r.alerts(),
		Quality:        DataQuality{Live: r.live, TooSlow: r.quality.TooSlow, Jumps: r.quality.Jumps, Discarded: r.quality.Discarded},
		Findings:       r.findings(),
		Doubts:         orEmpty(s.ranges.Doubts()),
		Learned:        learnedOf(s.loads.Knowledge(), s.axis.Rating),
		Notes:          orEmpty(r.notes().Messages()),
	}
	if r.pace.Usual > 0 {
		report.KMPerDay = r.figures.of(r.pace.Usual / 1000)
	}
	if last := s.coverage.LastData(); !last.IsZero() {
		report.Quality.LastDataAt = &last
	}
	report.Quality.SwitchedOff, report.Quality.SwitchedOffSince = r.presence.SwitchedOff()
	if r.quality.Period > 0 {
		report.Quality.SamplePeriodS = r.figures.of(r.quality.Period.Seconds())
	}
	for i := range w.Configured {
		report.Components[i] = r.part(i)
	}
	s.removals.heedEarlyFailures(&report)
	for i := range s.points.Configured {
		report.Lubrication[i] = r.point(i)
		if report.Lubrication[i].Status == LubricationNoInterval && report.Health == HealthOK {
			report.Health = HealthMaintenanceRequired
		}
	}
	return report
}

func (r *reporter) notes() (notes note.List) {
	s := r.stages
	if !calendar.IsRealDate(r.calendar.Clock) && !r.recording {
		notes.Addf(note.Clock, "", "the clock shows no real date, so calendar intervals count only the time that is seen to pass")
	}
	all := slices.Concat(r.quality.Remarks, s.loads.Notes(), wear.TravelNotes(s.wear),
		s.points.Notes(&r.calendar, s.wear.Prior.Daily()), wear.SpotNotes(s.wear, r.config.hasPlaces()), wear.LifeNotes(s.wear), r.setupNotes)
	notes = slices.Grow(notes, len(all))
	notes.Add(all...)
	return notes
}

// alerts gives the most severe first.
func (r *reporter) alerts() []Alert {
	alerts := mapEach(r.stages.alerts.Open(), func(open alert.Alert) Alert {
		a := publicAlert(open)
		a.Superseded, a.HelpSection = r.stages.alerts.IsSuperseded(open), HelpSection(a.Type)
		return a
	})
	order := []Severity{SeverityCritical, SeverityWarning, SeverityInfo}
	slices.SortStableFunc(alerts, func(a, b Alert) int { return slices.Index(order, a.Severity) - slices.Index(order, b.Severity) })
	return orEmpty(alerts)
}

func (r *reporter) part(index int) ComponentReport {
	w := r.stages.wear
	p, rate := &w.Configured[index], r.stages.ranges.Rates()[index]
	life := wear.LifeOf(w, p)
	_, used := r.stages.lifeUsed(index, &r.figures)
	remaining := remainder{best: life.Remaining}
	if used.High != nil && *used.High < 1 && !math.IsInf(rate.High, 1) {
		remaining.least = (1 - *used.High) * life.Whole / rate.High
	}
	if used.Low < 1 {
		remaining.most = (1 - used.Low) * life.Whole / rate.Low
	}
	report := ComponentReport{
		Name: p.Name, Kind: string(p.Kind), Part: p.Part, OrderCode: p.OrderCode, SpareReport: r.config.spareOf(p.Kind), Labels: r.stages.history.labels.ofPart(p.Name),
		LifeUsed: life.Used, AssumedLifeUsed: w.AssumedLifeUsed(p), LifeUsedRange: used,
		Forecast: forecast(p.Kind, remaining, r.pace, wear.FastestPace(w, r.pace), &r.calendar),
	}
	if !mechanics.Driven(p.Component) && !p.Unplaced {
		report.Place = &Place{p.At.X, p.At.Y}
	}
	if p.Unknown() {
		report.LifeUnknown, report.Forecast = true, Forecast{Status: ForecastUnknown, Text: "unknown: set " + p.Lacks[0].Key}
	} else if p.State.LeastSafety > 0 {
		report.StaticSafety = r.figures.of(p.State.LeastSafety)
	}
	if p.State.ReplacedAt != nil {
		report.ReplacedAt = r.calendar.Date(*p.State.ReplacedAt)
	}
	if life.Known {
		report.MeanLoadN, report.LifeKM, report.RemainingKM = r.figures.finite(life.MeanLoad), r.figures.finite(life.Whole/1000), r.figures.finite(life.Remaining/1000)
		if report.LifeKM != nil {
			report.LifeKMRange = new(r.figures.between(life.Whole/1000/rate.High, life.Whole/1000/rate.Low))
			report.RemainingKMRange = new(r.figures.between(remaining.least/1000, remaining.most/1000))
		}
		if perHour := 3600 * w.UsualSpeed(0); perHour > 0 {
			report.LifeHours, report.RemainingHours = r.figures.finite(life.Whole/perHour), r.figures.finite(life.Remaining/perHour)
		}
	}
	return report
}

func (r *reporter) findings() Findings {
	found := finding.Report{WithoutCharts: r.withoutCharts}
	for _, f := range r.stages.findings {
		f.Report(&found, r.stages.wear)
	}
	return Findings{
		WearMaps: orEmpty(mapEach(found.WearMaps, func(m finding.WearMap) WearMap {
			m.WorstSpotLifeKM = finiteOrNil(m.WorstSpotLifeKM)
			return WearMap(m)
		})),
		Fretting:  (*Fretting)(found.Fretting),
		Overloads: Overloads{found.Overloads.Count, orEmpty(mapEach(found.Overloads.Recent, publicOverload))},
		Limits: orEmpty(mapEach(found.Limits, func(l finding.Limit) Limit {
			l.Peak = finiteOrNil(l.Peak)
			return Limit(l)
		})),
		Friction: publicFriction(found.Friction),
		Spectra: orEmpty(mapEach(found.Spectra, func(s finding.Spectrum) Spectrum {
			s.DesignedMeanLoadN, s.WearRatio = finiteOrNil(s.DesignedMeanLoadN), finiteOrNil(s.WearRatio)
			return Spectrum(s)
		})),
		MeasuredDuty: publicDuty(found.MeasuredDuty),
	}
}

func publicFriction(f *finding.FrictionTrend) *FrictionTrend {
	if f == nil {
		return nil
	}
	trend := &FrictionTrend{FrictionLearning, f.Change, f.DragN, f.BaselineN, f.Text}
	switch {
	case f.Risen:
		trend.Status = FrictionRisen
	case f.Fallen:
		trend.Status = FrictionFallen
	case f.Change != nil:
		trend.Status = FrictionSteady
	}
	return trend
}

func publicDuty(d *finding.MeasuredDuty) *MeasuredDuty {
	if d == nil {
		return nil
	}
	return &MeasuredDuty{d.CyclesPerMinute, d.DynamicShare, mapEach(d.Phases, func(p finding.MeasuredPhase) MeasuredPhase { return MeasuredPhase(p) })}
}

func orEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}
