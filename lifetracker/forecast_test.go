package lifetracker

import (
	"math"
	"testing"
	"time"
)

// workDays makes each day's number of one-metre cycles in its morning, and ends
// at midnight. Days count from monday.
func (r *rig) workDays(count int, cycles func(day int) int) {
	first := int(r.now.Sub(monday) / day)
	for d := first; d < first+count; d++ {
		r.waitUntil(monday.Add(time.Duration(d)*day + 8*time.Hour))
		r.shuttle(0.5, cycles(d))
		r.waitUntil(monday.Add(time.Duration(d+1) * day))
	}
}

func weekdays(d int) int {
	if d%7 < 5 {
		return 7
	}
	return 0
}

// wornRig has blocks with a life of 5 km, which is 1,000 days at 5 m a day.
func wornRig(t *testing.T) *rig {
	config := testConfig()
	config.Axis.Guide.DynamicRating = blockLoad * math.Cbrt(0.1)
	r := newRig(t, config)
	r.period = 20 * time.Millisecond
	return r
}

func TestForecastIsSteadyOverWeekendsAndShutdowns(t *testing.T) {
	r := wornRig(t)
	r.workDays(6, weekdays)
	if f := r.block().Forecast; f.Status != ForecastTooEarly || f.Date != nil {
		t.Errorf("after six days: %+v", f)
	}
	check := func(days int, cycles func(int) int) {
		for range days {
			r.workDays(1, cycles)
			report, f := r.report(), r.block().Forecast
			near(t, "km a day", *report.KMPerDay, 0.005, 0.001)
			want := r.now.Add(time.Duration((5 - report.TravelKM) / 0.005 * float64(day)))
			if f.Status != ForecastDated || f.Date.Sub(want).Abs() > 2*day || !f.Earliest.Before(*f.Date) || !f.Latest.After(*f.Date) {
				t.Fatalf("on %v: %s, want %v", r.now, f.Text, want)
			}
		}
	}
	check(22, weekdays)
	check(21, func(int) int { return 0 })
	r.restart()
	check(14, weekdays)
}

func TestForecastOfAMachineThatMostlyStands(t *testing.T) {
	r := wornRig(t)
	r.workDays(16*7+5, func(d int) int {
		if d/7%4 == 0 {
			return weekdays(d)
		}
		return 0
	})
	near(t, "km a day", *r.report().KMPerDay, 5*0.035/(16*7+5), 0.002)
}

func TestUnevenWeeksWidenTheRange(t *testing.T) {
	width := func(cycles func(int) int) time.Duration {
		r := wornRig(t)
		r.workDays(28, cycles)
		f := r.block().Forecast
		return f.Latest.Sub(*f.Earliest)
	}
	even, uneven := width(func(int) int { return 3 }), width(func(d int) int { return 1 + 4*(d/7%2) })
	if uneven < 2*even {
		t.Errorf("the range is %v for even weeks and %v for uneven ones", even, uneven)
	}
}

func TestVeryLongLife(t *testing.T) {
	r := newRig(t, testConfig())
	r.workDays(7, func(int) int { return 1 })
	if f := r.block().Forecast; f.Status != ForecastNotLimited || f.Text != "over 30 years, not limited by fatigue" || f.Date != nil {
		t.Errorf("%+v", f)
	}
}
