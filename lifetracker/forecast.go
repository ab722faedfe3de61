package lifetracker

import (
	"fmt"
	"time"

	"github.com/axislife/axislife/engine"
)

// horizon is 30 years in days. Beyond it, fatigue is not what ends a part's life.
const horizon = 30 * 365.25

func (t *Tracker) reportPart(p *part, c *calendar, pace pace) ComponentReport {
	r := ComponentReport{
		Name: p.Name, Kind: string(p.Kind), Part: p.Part,
		LifeUsed: t.lifeUsed(p), AssumedLifeUsed: t.assumedLifeUsed(p),
	}
	if !p.driven() {
		r.Place = &Place{p.At.X, p.At.Y}
	}
	if p.state.LeastSafety > 0 {
		r.StaticSafety = new(p.state.LeastSafety)
	}
	if p.state.ReplacedAt != nil {
		r.ReplacedAt = c.date(*p.state.ReplacedAt)
	}
	usual := p.usual(0)
	life := 1 / usual.Damage.LifeUsed()
	remaining := 0.0
	if r.LifeUsed < 1 {
		remaining = (1 - r.LifeUsed) * life
	}
	if p.state.Recent.Travel > 0 || t.hasDuty() || t.assumedTravel() > 0 {
		r.MeanLoadN = finite(p.MeanLoad(usual.Power, 1))
		r.LifeKM, r.RemainingKM = finite(life/1000), finite(remaining/1000)
		if perHour := 3600 * t.usualSpeed(0); perHour > 0 {
			r.LifeHours, r.RemainingHours = finite(life/perHour), finite(remaining/perHour)
		}
	}
	r.Forecast = t.forecast(p, remaining, c, pace)
	return r
}

// forecast dates the end of a remaining travel in m.
func (t *Tracker) forecast(p *part, remaining float64, c *calendar, pace pace) Forecast {
	// Without a week's history, working round the clock is the most it can do.
	fastest := pace.usual
	if fastest == 0 && t.state.Recent.Operating >= learnedAfter {
		fastest = t.usualSpeed(0) * day.Seconds()
	}
	switch {
	case remaining == 0:
		return Forecast{Status: ForecastUsedUp, Text: "nominal life used up: inspect it, and plan its replacement"}
	case fastest > 0 && remaining/fastest > horizon && p.Kind == engine.KindBearing:
		return Forecast{Status: ForecastNotLimited, Text: "over 30 years, not limited by wear"}
	case fastest > 0 && remaining/fastest > horizon:
		return Forecast{Status: ForecastNotLimited, Text: "over 30 years, not limited by fatigue"}
	case pace.usual == 0:
		return Forecast{Status: ForecastTooEarly, Text: "no date yet: that takes a week of history"}
	case !c.Dated:
		return Forecast{Status: ForecastTooEarly, Text: "no date yet: the clock is not set"}
	}
	after := func(perDay float64) *time.Time {
		if remaining/perDay > horizon {
			return nil
		}
		return new(c.now().Add(time.Duration(remaining / perDay * float64(day))).Truncate(day))
	}
	f := Forecast{Status: ForecastDated, Date: after(pace.usual), Earliest: after(pace.high), Latest: after(pace.low)}
	latest := "over 30 years"
	if f.Latest != nil {
		latest = f.Latest.Format(time.DateOnly)
	}
	f.Text = fmt.Sprintf("about %s (%s to %s)", f.Date.Format(time.DateOnly), f.Earliest.Format(time.DateOnly), latest)
	return f
}
