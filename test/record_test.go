//go:build unix

package test

import (
	"fmt"
	"net/http"
	"slices"
	"testing"

	"github.com/axislife/axislife/lifetracker"
)

func TestEveryWayToRecord(t *testing.T) {
	t.Parallel()
	const cycles = 3
	broker := startBroker(t)
	mes, ways, gateways := newMES(t, broker), []string{"mqtt", "cli", "http", "plc"}, map[string]*gateway{}
	s := setup{top: []string{mesOutput(broker)}, sources: []string{jsonSource(broker)}}
	for _, way := range ways {
		s.axes = append(s.axes, jsonAxis(way, fmt.Sprintf("lubricated: {topic: plant/%s/pump, tag: strokes}", way)))
		gateways[way] = newGateway(broker, way)
	}
	d := startDaemon(t, s)
	d.awaitDelivery("mes")
	broker.Publish("plant/plc/pump", `{"strokes": 7}`)
	for _, g := range gateways {
		g.playTo(cycles)
	}
	for _, way := range ways {
		d.awaitTravel(way, cycles)
		mes.awaitDue(way, 1)
	}

	for _, status := range []int{http.StatusCreated, http.StatusOK} { // The second round must not act.
		mes.lubricate("mqtt", "wo-1")
		d.cli(0, "record", "lubricated", "mill/cli", "guide", "--id", "wo-2")
		if got, answer := d.request(http.MethodPost, "/api/v1/axes/mill/http/records", `{"id": "wo-3", "action": "lubricated", "target": "guide"}`); got != status {
			t.Errorf("the API answers %d %s, want %d", got, answer, status)
		}
		broker.Publish("plant/plc/pump", `{"strokes": 8}`)
	}
	for _, way := range ways {
		mes.expectRaisedAndCleared(way)
	}
	d.cli(0, "record", "replaced", "mill/cli", "screw")
	d.Kill() // What was confirmed must be on the disk.

	d.start()
	d.awaitSources()
	for _, g := range gateways {
		g.playTo(cycles + 1)
	}
	entries := d.history(lifetracker.KindMaintenance)
	for _, way := range ways {
		report := d.awaitTravel(way, cycles+1)
		near(t, way+": the travel since the lubrication", report.Lubrication[0].TravelKM, cycleKM, 0.03)
		if way == "cli" {
			near(t, "the new screw's life used", totalsOf(report)["screw"], screwLifePerCycle(), lifeTolerance)
			near(t, "an old block's life used", totalsOf(report)["guide/r1b2"], (cycles+1)*blockLifePerCycle(1, 1), lifeTolerance)
		} else {
			expectWear(t, way, totalsOf(report), cycles+1)
		}
		own := slices.DeleteFunc(slices.Clone(entries), func(e lifetracker.Event) bool { return e.Axis != way || e.Type != lifetracker.EventLubricated })
		if len(own) != 1 || own[0].Record.Via != way {
			t.Errorf("the history of %s has %+v", way, own)
		}
	}
}
