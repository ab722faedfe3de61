package lifetracker

import (
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/lifetracker/motion"
)

func shortInterval(signals ...motion.Signal) Config {
	config := testConfig(signals...)
	config.Lubrication[0].Distance = 10.5
	return config
}

func TestLubricationByDistance(t *testing.T) {
	r := newRig(t, shortInterval())
	for _, stage := range []struct {
		cycles int
		status LubricationStatus
	}{{8, LubricationOK}, {1, LubricationDueSoon}, {2, LubricationDue}, {2, LubricationOverdue}, {5, LubricationOverdue}} {
		r.shuttle(0.5, stage.cycles)
		r.restart()
		if got := r.guide(); got.Status != stage.status || got.DueBy != "distance" && got.Used >= 1 {
			t.Errorf("at %g km: %s by %s, want %s by distance", got.TravelKM, got.Status, got.DueBy, stage.status)
		}
	}
	near(t, "used", r.guide().Used, 18/10.5, 0.001)
	report := r.report()
	if a := report.Alerts; len(a) != 3 || a[0].Type != AlertLubricationOverdue || a[0].Superseded || !a[1].Superseded || !a[2].Superseded {
		t.Errorf("open alerts: %+v", a)
	}
	if report.Health != HealthMaintenanceRequired {
		t.Errorf("health %s", report.Health)
	}
	r.record(Lubricated, "guide")
	r.wait(time.Minute)
	for _, alert := range []string{AlertLubricationDueSoon, AlertLubricationDue, AlertLubricationOverdue} {
		r.wantAlerts(alert, "raised cleared")
	}
	due := r.eventsOf(AlertLubricationDue)
	raised, cleared := due[0], due[1]
	if raised.Alert.Lubricant != "lithium grease" || raised.Alert.Amount != "2 cm³" || !strings.Contains(raised.Message, "2 cm³") {
		t.Errorf("the alert lacks the lubricant: %+v", raised.Alert)
	}
	if raised.Alert.ID != raised.ID || cleared.Alert.ID != raised.ID || cleared.ID == raised.ID {
		t.Errorf("raised as %s, and cleared by %s as %s", raised.ID, cleared.ID, cleared.Alert.ID)
	}
	if got := r.guide(); got.TravelKM != 0 || got.LastAt == nil || r.report().Health != HealthOK {
		t.Errorf("after lubrication: %+v", got)
	}
}

func TestLubricationByTime(t *testing.T) {
	r := newRig(t, testConfig())
	r.wantNote("counts from the start of tracking", true)
	r.wait(71 * day)
	r.wantAlerts(AlertLubricationDueSoon, "")
	r.wait(2 * day)
	r.wantAlerts(AlertLubricationDueSoon, "raised")
	r.wait(18 * day)
	r.wantAlerts(AlertLubricationDue, "raised")
	if got := r.guide(); got.DueBy != "time" || !got.DueAt.Equal(monday.Add(90*day)) || *got.RemainingDays != 0 {
		t.Errorf("due at %v by %s", got.DueAt, got.DueBy)
	}
}

func TestLubricationDateFollowsThePace(t *testing.T) {
	config := testConfig()
	config.Lubrication[0].Distance = 100
	r := newRig(t, config)
	r.workDays(2, func(int) int { return 2 })
	if !r.guide().Provisional {
		t.Error("two days gave a firm date")
	}
	r.workDays(8, func(int) int { return 2 })
	got := r.guide()
	near(t, "days left", *got.RemainingDays, (100-20)/2, 0.002)
	if got.DueBy != "distance" || got.Provisional {
		t.Errorf("due by %s, provisional %t", got.DueBy, got.Provisional)
	}
}

// signalRenews sends the values, and reports whether they renewed the guide.
func (r *rig) signalRenews(values ...float64) bool {
	r.shuttle(0.5, 1)
	r.wait(5 * time.Second)
	for _, value := range values {
		r.wait(time.Second)
		r.send(motion.Lubricated, value)
	}
	return r.guide().TravelKM == 0
}

func TestLubricatedSignal(t *testing.T) {
	for name, c := range map[string]struct {
		before  []float64
		restart bool
		then    []float64
		renews  bool
	}{
		"the first value":                  {nil, false, []float64{1}, false},
		"an edge":                          {[]float64{0}, false, []float64{1}, true},
		"a second edge":                    {[]float64{0, 1}, false, []float64{0, 1}, true},
		"a held 1":                         {[]float64{0, 1}, false, []float64{1, 1}, false},
		"a fall":                           {[]float64{1}, false, []float64{0}, false},
		"a counter's step":                 {[]float64{41}, false, []float64{42}, true},
		"a counter that blinks to zero":    {[]float64{41}, false, []float64{0, 41}, false},
		"a counter that starts again":      {[]float64{41}, false, []float64{0, 1}, true},
		"a 1 held over a restart":          {[]float64{0, 1}, true, []float64{1}, false},
		"a first 1 after a restart":        {[]float64{0}, true, []float64{1}, false},
		"an edge after a restart":          {[]float64{0}, true, []float64{0, 1}, true},
		"a counter's step during the stop": {[]float64{41}, true, []float64{42}, true},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, testConfig(motion.Lubricated))
			r.signalRenews(c.before...)
			if c.restart {
				r.restart()
			}
			if got := r.signalRenews(c.then...); got != c.renews {
				t.Errorf("renewed: %t", got)
			}
		})
	}
}

func TestRedeliveredPulseActsOnce(t *testing.T) {
	r := newRig(t, testConfig(motion.Lubricated))
	r.signalRenews(0, 1)
	pulse := r.now
	r.signalRenews(0)
	r.Observe(motion.Reading{Signal: motion.Lubricated, Value: 1, Stamp: pulse, Arrived: r.now})
	if r.guide().TravelKM == 0 {
		t.Error("an old pulse renewed the point")
	}
}

func TestAutomaticLubricatorDoesNotFloodTheHistory(t *testing.T) {
	config := testConfig(motion.Lubricated)
	config.Lubrication[1].Manual = true
	r := newRig(t, config)
	for pulse := range 3*24*60 + 1 {
		r.send(motion.Lubricated, float64(pulse))
		r.waitUntil(monday.Add(time.Duration(pulse+1) * time.Minute))
	}
	if used := r.guide().Used; used > 2.0/(90*24*60) {
		t.Errorf("the guide has used %g", used)
	}
	near(t, "the manual point", r.report().Lubrication[1].Used, 3.0/365, 0.001)
	r.wait(day)
	entries := r.eventsOf(EventLubricated)
	if len(entries) != 4 || entries[1].Record.Via != "plc" || !strings.Contains(entries[1].Record.Note, "pulses") {
		t.Errorf("%d entries, want the first pulse and one a day: %+v", len(entries), entries)
	}
}

func TestDataLostDoesNotFlap(t *testing.T) {
	r := newRig(t, testConfig())
	outage := func(d time.Duration) {
		r.Down(r.now)
		for end := r.now.Add(d); r.now.Before(end); {
			r.stepClock(r.now.Add(time.Second))
		}
	}
	outage(time.Minute)
	r.wait(0)
	r.wait(time.Minute)
	r.wantAlerts(AlertDataLost, "")
	for range 5 {
		outage(3 * time.Minute)
		r.wait(0)
		r.wait(5 * time.Second)
	}
	r.restart()
	r.wantAlerts(AlertDataLost, "raised")
	if health := r.report().Health; health != HealthFailure {
		t.Errorf("health %s", health)
	}
	r.wait(time.Minute)
	r.wantAlerts(AlertDataLost, "raised cleared")
}
