//go:build unix

package test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

func (d *daemon) awaitBacklog(name string) {
	d.t.Helper()
	testserver.Eventually(d.t, "messages wait for "+name, func() bool {
		output := d.output(name)
		return output.State == web.Down && output.Waiting > 0
	})
}

// workAndLubricate makes an alert and clears it. It gives the report from before the lubrication.
func workAndLubricate(d *daemon, g *gateway, toCycles int) lifetracker.AxisReport {
	d.t.Helper()
	g.playTo(toCycles)
	report := d.awaitTravel(g.name, float64(toCycles))
	d.cli(0, "record", "lubricated", "mill/"+g.name, "guide")
	return report
}

// expectBacklog expects InfluxDB to get every event, and the point that came
// with each, dated before the kill.
func expectBacklog(d *daemon, db database, killed time.Time) {
	d.t.Helper()
	d.awaitDelivery("influxdb")
	points := db.awaitPoints("x", d.axis("x").TravelKM)
	for _, kind := range []lifetracker.EventKind{lifetracker.KindAlert, lifetracker.KindMaintenance} {
		db.expectEvents(kind, d.history(kind))
	}
	for _, entry := range d.history(lifetracker.KindMaintenance) {
		if !slices.ContainsFunc(points, func(p point) bool { return p.totals["travel"] == entry.TravelKM && p.at.Before(killed) }) {
			d.t.Errorf("no point from before the kill has %v km: %v", entry.TravelKM, points)
		}
	}
}

func TestOutputsGetWhatTheyMissedInOrderAndWithItsOwnTime(t *testing.T) {
	t.Parallel()
	plant, office, db := startBroker(t), startBroker(t), startDatabase(t)
	d := startDaemon(t, oneAxis(plant, db.output(), mesOutput(office)))
	g := newGateway(plant, "x")

	office.Stop()
	first := workAndLubricate(d, g, 3)
	db.awaitPoints("x", first.TravelKM) // The dead broker does not hold it up.
	db.Stop()
	workAndLubricate(d, g, 6)
	d.awaitBacklog("mes")
	d.awaitBacklog("influxdb")
	d.Kill()
	killed := time.Now()

	office.Start()
	mes := newMES(t, office)
	d.start()
	mes.expectAlerts(d.history(lifetracker.KindAlert)) // The dead InfluxDB does not hold them up.
	if due := mes.awaitDue("x", 4); len(due) != 4 {
		t.Errorf("the MES got %+v", due)
	}
	d.awaitBacklog("influxdb")

	db.Restart(t)
	expectBacklog(d, db, killed)
}

func TestEveryPointArrivesAfterARevokedTokenAndAKill(t *testing.T) {
	t.Parallel()
	broker, db := startBroker(t), startDatabase(t)
	d := startDaemon(t, oneAxis(broker, db.output()))
	d.awaitDelivery("influxdb")
	db.RevokeToken(t)
	g := newGateway(broker, "x")
	workAndLubricate(d, g, 3)
	workAndLubricate(d, g, 6)
	d.awaitBacklog("influxdb")
	if output := d.output("influxdb"); !strings.Contains(output.Error, "token") {
		t.Errorf("the status is %+v", output)
	}
	d.Kill()
	killed := time.Now()

	db.GrantToken(t)
	d.start()
	expectBacklog(d, db, killed)
}

func TestABrokerThatRestartsWithoutItsState(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	d := startDaemon(t, oneAxis(broker, mesOutput(broker)))
	g := newGateway(broker, "x")
	g.playTo(1)
	d.awaitTravel("x", 1)
	broker.Stop()
	d.awaitSource(0, web.Down)
	testserver.Eventually(t, "the MES is down", func() bool { return d.output("mes").State == web.Down })

	broker.Start()
	d.awaitSources()
	d.awaitDelivery("mes")
	mes := newMES(t, broker)
	mes.awaitState("x", d.axis("x").TravelKM)
	g.playTo(2)
	expectWear(t, "x", totalsOf(d.awaitTravel("x", 2)), 2)
	mes.lubricate("x", "wo-1")
}
