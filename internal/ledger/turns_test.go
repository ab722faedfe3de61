package ledger_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

func quietAxis(name string) string { return strings.Replace(axisYAML(name), "0.3 m", "100 km", 1) }

func TestTheTurnsOfACheckpointStoreEachAxisOnce(t *testing.T) {
	t.Parallel()
	var axes []string
	for i := range ledger.AxesPerTransaction + 2 {
		axes = append(axes, quietAxis(fmt.Sprint("x", i)))
	}
	b := openBench(t, newPlant(t).config(axes...), monday)
	b.checkpoint()
	b.move(1)
	if b.Turns() != 2 {
		t.Fatalf("%d turns, want 2", b.Turns())
	}
	for turn := range 2 {
		must(t, b.CheckpointTurn(b.now))
		moved := 0
		for _, report := range b.Reports() {
			if report.TravelKM > 0 {
				moved++
			}
		}
		if want := (turn + 1) * len(axes) / 2; moved != want {
			t.Errorf("%d axes are published after turn %d, want %d", moved, turn+1, want)
		}
	}
	for _, report := range b.kill().Reports() {
		near(t, "the travel of "+report.Axis, report.TravelKM, cycleKM)
	}
}

func TestAPublishIntervalDelaysOnlyRoutineFigures(t *testing.T) {
	t.Parallel()
	p := newPlant(t).withOutputs()
	p.top += "\npublish_interval: 2 min\n"
	b := openBench(t, p.config(quietAxis("x")), monday)
	b.move(1)
	b.checkpoint()
	points := len(b.waiting("influxdb"))
	b.move(1)
	b.checkpoint()
	near(t, "the travel within the interval", b.Reports()[0].TravelKM, cycleKM)
	if got := len(b.waiting("influxdb")); got != points {
		t.Errorf("%d messages wait, want still %d", got, points)
	}
	b.rest(2 * time.Minute)
	b.checkpoint()
	near(t, "the travel after the interval", b.Reports()[0].TravelKM, 2*cycleKM)

	b.move(1)
	b.record("x", lifetracker.Record{Action: lifetracker.Lubricated, Target: "all"})
	near(t, "the travel after a record", b.Reports()[0].TravelKM, 3*cycleKM)
	b.move(1)
	b.checkpoint()
	near(t, "the travel after a kill", b.kill().Reports()[0].TravelKM, 4*cycleKM)
}

func TestUnreadReportsAreMadeOnlyForEventsAndOnceAMinute(t *testing.T) {
	t.Parallel()
	b := openBench(t, newPlant(t).config(quietAxis("x")), monday)
	b.move(1)
	b.checkpoint()
	b.SetUnread(true)
	b.move(1)
	b.checkpoint()
	near(t, "the travel within the minute", b.Reports()[0].TravelKM, cycleKM)
	b.rest(time.Minute)
	b.checkpoint()
	near(t, "the travel after the minute", b.Reports()[0].TravelKM, 2*cycleKM)

	b.move(1)
	b.record("x", lifetracker.Record{Action: lifetracker.Lubricated, Target: "all"})
	near(t, "the travel after a record", b.Reports()[0].TravelKM, 3*cycleKM)
	b.move(1)
	b.checkpoint()
	b.SetUnread(false)
	b.checkpoint()
	near(t, "the travel once there is a reader", b.Reports()[0].TravelKM, 4*cycleKM)

	b.SetUnread(true)
	b.move(1)
	b.checkpoint()
	near(t, "the travel after a kill", b.kill().Reports()[0].TravelKM, 5*cycleKM)
}

// A checkpoint may come between the turn of the clock and the tick that marks an idle axis for storing.
func TestTheTrendGoesOnWhileReportsAreSeldom(t *testing.T) {
	t.Parallel()
	b := openBench(t, newPlant(t).config(quietAxis("x")), monday)
	b.checkpoint()
	b.SetUnread(true)
	const steps = 3
	for i := range time.Duration(steps) {
		turn := monday.Add((i + 1) * store.TrendStep)
		must(t, b.Checkpoint(turn))
		b.Axes()[0].Advance(turn.Add(time.Second))
		must(t, b.Checkpoint(turn.Add(5*time.Second)))
	}
	trend, err := b.Trend("mill", "x")
	must(t, err)
	if len(trend.Points) != 1+steps {
		t.Errorf("the trend has %d points, want %d", len(trend.Points), 1+steps)
	}
}
