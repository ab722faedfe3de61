//go:build unix

package test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

func TestFromTagsToInfluxDBAndTheMES(t *testing.T) {
	t.Parallel()
	const cycles = 4
	plc, broker, db := testserver.StartOPCUA(t, testserver.OPCUAOptions{}), startBroker(t), startDatabase(t)
	plc.Park(t, plcMotion(cycles))
	mes, axes := newMES(t, broker), []string{"opcua", "json", "value"}
	d := startDaemon(t, setup{
		top:     []string{db.output(), mesOutput(broker)},
		sources: []string{plcSource("plc", plc), jsonSource(broker), valueSource(broker)},
		axes:    []string{plcAxis("opcua", "plc"), jsonAxis("json"), valueAxis("value")},
	})
	d.awaitLive("opcua")

	newGateway(broker, "json").playTo(cycles)
	var playing sync.WaitGroup
	playing.Go(func() { playValues(broker, cycles) })
	plc.Play(t, plcMotion(cycles))
	playing.Wait()
	for _, axis := range axes {
		d.awaitTravel(axis, cycles)
		if due := mes.awaitDue(axis, 1)[0]; due.SpecVersion != "1.0" || due.Data.Target != "guide" || due.Data.Lubricant != "NLGI 2 grease" || due.Data.Amount != "2 cm3" {
			t.Errorf("the alert is %+v", due)
		}
	}
	if notes := d.axis("value").Notes; !mentions(notes, "stamp", "arrival") {
		t.Errorf("no note says that the time of arrival counts: %q", notes)
	}
	d.awaitDelivery("mes")
	d.stop()

	d.start()
	d.awaitDelivery("mes")
	for _, axis := range axes {
		report, pace := d.axis(axis), 1.0
		if axis == "value" {
			pace = valuePace
		}
		expectWearAtPace(t, axis+" over HTTP", totalsOf(report), cycles, pace)
		expectWearAtPace(t, axis+" over MQTT", totalsOf(mes.awaitState(axis, report.TravelKM)), cycles, pace)
		points := db.awaitPoints(axis, report.TravelKM)
		expectWearAtPace(t, axis+" in InfluxDB", points[len(points)-1].totals, cycles, pace)

		screw := db.Query(t, fmt.Sprintf("SELECT last(remaining_km) FROM axislife_component WHERE axis = '%s' AND kind = 'screw'", axis))
		near(t, axis+": the screw's remaining km", db.number(screw[0]["last"]), cycleKM/screwLifePerCycle(), lifeTolerance)

		mes.lubricate(axis, "wo-881")
		mes.expectRaisedAndCleared(axis)
		if report := d.axis(axis); len(report.Alerts) > 0 || report.Lubrication[0].Used > 0.01 {
			t.Errorf("after the command %s has %+v and %+v", axis, report.Alerts, report.Lubrication)
		}
	}
	mes.expectAlerts(d.history(lifetracker.KindAlert))
	if sent, distinct := len(mes.alerts.Messages()), len(mes.events()); sent != distinct {
		t.Errorf("%d alert events were sent %d times", distinct, sent)
	}
}

func TestOneTraceGivesTheSameTotalsByEveryWay(t *testing.T) {
	t.Parallel()
	const cycles = 3
	plc, broker := testserver.StartOPCUA(t, testserver.OPCUAOptions{}), startBroker(t)
	plc.Park(t, plcMotion(cycles))
	d := startDaemon(t, setup{
		sources: []string{plcSource("plc", plc), jsonSource(broker)},
		axes:    []string{plcAxis("opcua", "plc"), jsonAxis("mqtt")},
	})
	d.awaitLive("opcua")
	g := newGateway(broker, "mqtt")
	g.playTo(cycles)
	plc.Play(t, plcMotion(cycles))
	d.awaitTravel("opcua", cycles)
	d.awaitTravel("mqtt", cycles)
	d.stop()

	var trace strings.Builder
	trace.WriteString("time,pos,vel,force\n")
	for sample := range g.next {
		p := poseAt(sample)
		fmt.Fprintf(&trace, "%d,%.6f,%.6f,%.6f\n", g.stamp(sample), p.position, p.speed, p.thrust)
	}
	d.write("trace.csv", trace.String())
	stdout, _ := d.cli(0, "replay", "trace.csv", "--axis", "mill/mqtt", "--json")
	replayed := totalsOf(axisNamed(t, decode[lifetracker.Report](t, stdout).Axes, "mqtt"))
	expectWear(t, "by replay", replayed, cycles)
	for _, way := range []string{"opcua", "mqtt"} {
		live := totalsOf(d.stored(way))
		for name, total := range replayed {
			near(t, name+" over "+way+", beside replay,", live[name], total, 0.005)
		}
	}
}
