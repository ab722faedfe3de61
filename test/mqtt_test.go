//go:build unix

package test

import (
	"fmt"
	"testing"
	"time"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/internal/testserver"
)

func TestARetainedSpeedMakesNoTravelAtAnyStart(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	broker.PublishRetained("bare/vel", "500")
	d := newDaemon(t, setup{sources: []string{valueSource(broker)}, axes: []string{axisYAML("x", "bare", "speed: {topic: bare/vel, unit: mm/s}")}})
	for range 2 {
		d.start()
		testserver.Eventually(t, "the speed is refused", func() bool { return d.status().Sources[0].Refused[collector.Retained] > 0 })
		d.awaitNote("x", "bare/vel", "retained")
		broker.Publish("bare/vel", "0") // This would end a move at the retained speed.
		d.awaitSamples(1)
		d.stop()
	}
	if travel := d.stored("x").TravelKM; travel != 0 {
		t.Errorf("the travel is %g km", travel)
	}
}

func TestAStartAfterTheSparkplugBirth(t *testing.T) {
	t.Parallel()
	broker := startBroker(t)
	births, node, began := broker.Subscribe("spBv1.0/plant/DBIRTH/#"), testserver.StartSparkplug(t, broker, "plant", "mill"), time.Now()
	node.Publish(fmt.Sprintf(`{"type":"NBIRTH","timestamp":%d,"metrics":[{"name":"Node Control/Rebirth","type":"Boolean","value":false}]}`, began.UnixMilli()))
	node.Publish(fmt.Sprintf(`{"type":"DBIRTH","device":"x","timestamp":%d,"metrics":[
		{"name":"Pos","alias":1,"type":"Double","value":0},{"name":"Force","alias":2,"type":"Int16","value":0}]}`, began.UnixMilli()))
	births.Await(1)
	withRebirth := func(allowed bool) setup {
		return setup{
			sources: []string{fmt.Sprintf("  - {name: edge, mqtt: {broker: %q, format: sparkplug, rebirth: %t}}", broker.URL, allowed)},
			axes: []string{axisYAML("x", "edge",
				"position: {topic: spBv1.0/plant/mill/x, tag: Pos, unit: mm}, thrust: {topic: spBv1.0/plant/mill/x, tag: Force, unit: N}")},
		}
	}
	d := startDaemon(t, withRebirth(false))
	d.awaitNote("x", "waiting for the birth", "rebirth: true")

	d.configure(withRebirth(true))
	d.reload("msg=reloaded")
	d.awaitLive("x")
	began = time.Now()
	for sample := 1; sample <= cycleSamples; sample++ {
		p := poseAt(sample)
		node.Publish(fmt.Sprintf(`{"type":"DDATA","device":"x","timestamp":%d,"metrics":[{"alias":1,"type":"Double","value":%f},{"alias":2,"type":"Int16","value":%d}]}`,
			began.Add(time.Duration(sample)*samplePeriod).UnixMilli(), p.position, int(p.thrust)))
	}
	expectWear(t, "over Sparkplug", totalsOf(d.awaitTravel("x", 1)), 1)
}
