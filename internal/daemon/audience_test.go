package daemon

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/axislife/axislife/internal/testserver"
)

func TestTheFirstReaderAfterAQuietTimeGetsFreshFigures(t *testing.T) {
	t.Parallel()
	p, broker := plantOnMosquitto(t)
	// No alert is due, since its report would not wait for a reader.
	d := start(t, p.config(axisYAML("x", "alerts: {turn_off: [lubrication.due_soon, lubrication.due, lubrication.overdue]}")))
	d.awaitSource()
	d.audience.mu.Lock()
	d.audience.lastRead = time.Now().Add(-2 * audienceStays)
	d.audience.mu.Unlock()

	play(broker, "mill/x", 2, nil)
	axis := d.ledger.Axes()[0]
	testserver.Eventually(t, "the travel is counted", func() bool {
		defer axis.Unlock()
		return axis.Lock().State().Travel >= 0.995*2*cycleKM*1000
	})
	near(t, "the travel at the first reading", d.axis("x").TravelKM, 2*cycleKM)
}

func TestADiskThatHangsDelaysOnlyTheFirstReading(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		a := newAudience()
		time.Sleep(2 * audienceStays)
		if !a.hasGone() {
			t.Fatal("the audience is still there")
		}
		began := time.Now()
		a.join()
		a.join()
		if waited := time.Since(began); waited != longestCatchUp || a.hasGone() {
			t.Errorf("two readings waited for %s", waited)
		}
	})
}
