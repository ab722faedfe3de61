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

func TestGatewayFormatsGiveTheSameWear(t *testing.T) {
	t.Parallel()
	// In each payload, 1 is the stamp in ms, 2 the same in RFC 3339, 3 the position and 4 the thrust.
	formats := []struct{ name, topic, payload string }{
		{"kepware", "iotgateway", `{"timestamp":%[1]d,"values":[{"id":"Pos","v":%[3]f,"q":true,"t":%[1]d},{"id":"Force","v":%[4]f,"q":true,"t":%[1]d}]}`},
		{"siemens", "ie/d/j/simatic/v1/s7c1/dp/r/PLC_1/default", `{"seq":1,"vals":[{"id":"103","val":%[3]f,"ts":%[2]q,"qc":3},{"id":"104","val":%[4]f,"ts":%[2]q,"qc":3}]}`},
		{"opcua-json", "opcua/json/data", `{"Messages":[{"Payload":{"Pos":{"Value":%[3]f,"SourceTimestamp":%[2]q},"Force":{"Value":%[4]f,"SourceTimestamp":%[2]q}}}]}`},
	}
	broker := startBroker(t)
	broker.PublishRetained("ie/m/j/simatic/v1/s7c1/dp", fmt.Sprintf(`{"seq":1,"connections":[{"name":"PLC_1","dataPoints":[{"name":"default","topic":%q,
		"dataPointDefinitions":[{"name":"Pos","id":"103"},{"name":"Force","id":"104"}]}]}]}`, formats[1].topic))
	var s setup
	for _, format := range formats {
		s.sources = append(s.sources, fmt.Sprintf("  - {name: %s, mqtt: {broker: %q, format: %[1]s}}", format.name, broker.URL))
		s.axes = append(s.axes, axisYAML(format.name, format.name,
			fmt.Sprintf("position: {topic: %s, tag: Pos, unit: mm}, thrust: {topic: %[1]s, tag: Force, unit: N}", format.topic)))
	}
	d, client, began := startDaemon(t, s), broker.Client(), time.Now().Truncate(time.Millisecond)
	for sample := range cycleSamples + 1 {
		p, stamp := poseAt(sample), began.Add(time.Duration(sample)*samplePeriod)
		for _, format := range formats {
			client.Publish(format.topic, 0, false, fmt.Sprintf(format.payload, stamp.UnixMilli(), stamp.Format(time.RFC3339Nano), p.position, p.thrust))
		}
	}
	for _, format := range formats {
		expectWear(t, format.name, totalsOf(d.awaitTravel(format.name, 1)), 1)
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
