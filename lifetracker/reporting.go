package lifetracker

import (
	"math"
	"strconv"
	"time"
)

// Report tells the state of the axis. It raises no alert: those are as of the
// last Advance.
func (t *Tracker) Report(now time.Time) AxisReport {
	t.settle()
	c := t.state.Calendar
	c.advance(now, longestStep)
	pace := t.detail.Days.pace(c.today())
	quality := t.motion.Quality()
	r := AxisReport{
		Machine: t.config.Machine, Axis: t.config.Name, At: c.now(), Since: c.date(0),
		TravelKM: t.travelKM(), EstimatedTravelKM: t.state.Estimated / 1000, AssumedTravelKM: t.assumedTravel() / 1000,
		OperatingHours: t.state.Operating / 3600,
		Coverage:       finite(float64(t.state.Calendar.Covered) / float64(t.state.Calendar.Elapsed)),
		Reliability:    t.model.Reliability(),
		Components:     make([]ComponentReport, len(t.parts)),
		Lubrication:    make([]LubricationReport, len(t.points)),
		Alerts:         t.reportAlerts(),
		Quality:        DataQuality{Live: t.motion.Live(), TooSlow: quality.TooSlow, Jumps: quality.Jumps, Discarded: quality.Discarded},
		Findings:       t.reportFindings(),
	}
	r.Health = healthOf(r.Alerts)
	if pace.usual > 0 {
		r.KMPerDay = new(pace.usual / 1000)
	}
	if !t.lastData.IsZero() {
		r.Quality.LastDataAt = new(t.lastData)
	}
	if quality.Period > 0 {
		r.Quality.SamplePeriodS = new(quality.Period.Seconds())
	}
	for i := range t.parts {
		r.Components[i] = t.reportPart(&t.parts[i], &c, pace)
	}
	for i := range t.points {
		r.Lubrication[i] = t.reportPoint(&t.points[i], &c, pace)
	}
	r.Notes = t.reportNotes(&r, &c, quality.Notes)
	return r
}

func (t *Tracker) travelKM() float64 { return (t.state.Travel + t.assumedTravel()) / 1000 }

func (t *Tracker) reportFindings() Findings {
	f := Findings{
		WearMaps:     []WearMap{},
		Overloads:    Overloads{t.state.Overloads, append([]Overload{}, t.detail.Overloads...)},
		Limits:       t.reportLimits(),
		Friction:     t.reportFriction(),
		MeasuredDuty: t.reportMeasuredDuty(),
	}
	f.Spectra = t.reportSpectra(f.MeasuredDuty)
	for i := range t.assemblies {
		if m, ok := t.assemblies[i].reportMap(); ok {
			f.WearMaps = append(f.WearMaps, m)
		}
	}
	if block := t.blockLength(); block > 0 {
		f.Fretting = &Fretting{t.state.ShortStrokes, t.config.Thresholds.FrettingStrokes, block, t.isOpen(AlertFretting, "guide")}
	}
	return f
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

func finiteOrZero(x float64) float64 {
	if math.IsInf(x, 0) {
		return 0
	}
	return x
}

// figure gives three significant digits, or all before the point, and no exponent.
func figure(x float64) string {
	if math.Abs(x) >= 100 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func millimetres(metres float64) string { return strconv.Itoa(int(math.Round(1000*metres))) + " mm" }

func length(metres float64) string {
	if metres < 1000 {
		return figure(metres) + " m"
	}
	return figure(metres/1000) + " km"
}
