//go:build unix

package test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/testserver"
)

func startBroker(t *testing.T) *testserver.Mosquitto {
	t.Helper()
	return testserver.StartMosquitto(t, testserver.MosquittoOptions{})
}

// gateway publishes one axis as JSON. Each sample has its stamp, so motion can
// be sent much faster than it was made.
type gateway struct {
	broker *testserver.Mosquitto
	name   string
	began  time.Time // the stamp of sample 0
	next   int
}

func newGateway(broker *testserver.Mosquitto, name string) *gateway {
	return &gateway{broker: broker, name: name, began: time.Now()}
}

func jsonSource(broker *testserver.Mosquitto) string {
	return fmt.Sprintf("  - {name: gateway, mqtt: {broker: %q, format: json, time_field: ts, qos: 1}}", broker.URL)
}

// jsonValues is how many values of a sample jsonAxis reads.
const jsonValues = 3

// jsonAxis reads the gateway of that name, and any more signals.
func jsonAxis(name string, more ...string) string {
	signals := fmt.Sprintf("position: {topic: plant/%s, tag: pos, unit: mm}, speed: {topic: plant/%[1]s, tag: vel, unit: mm/s}, "+
		"thrust: {topic: plant/%[1]s, tag: force, unit: N}, ", name)
	return axisYAML(name, "gateway", signals+strings.Join(more, ", "))
}

// oneAxis is the setup for the gateway "x".
func oneAxis(broker *testserver.Mosquitto, top ...string) setup {
	return setup{top: top, sources: []string{jsonSource(broker)}, axes: []string{jsonAxis("x")}}
}

func (g *gateway) stamp(sample int) int64 {
	return g.began.Add(time.Duration(sample) * samplePeriod).UnixMilli()
}

func (g *gateway) publish(payload string) { g.broker.Publish("plant/"+g.name, payload) }

// send publishes the next samples as one array.
func (g *gateway) send(count int) {
	objects := make([]string, count)
	for i := range objects {
		p := poseAt(g.next)
		objects[i] = fmt.Sprintf(`{"ts":%d,"pos":%.6f,"vel":%.6f,"force":%.6f}`, g.stamp(g.next), p.position, p.speed, p.thrust)
		g.next++
	}
	g.publish("[" + strings.Join(objects, ",") + "]")
}

// playTo sends all that is left of that many cycles from the beginning.
func (g *gateway) playTo(cycles int) {
	const perMessage = 25
	for end := cycles*cycleSamples + 1; g.next < end; {
		g.send(min(perMessage, end-g.next))
	}
}

func valueSource(broker *testserver.Mosquitto) string {
	return fmt.Sprintf("  - {name: bare, mqtt: {broker: %q, format: value}}", broker.URL)
}

// valueAxis reads what playValues sends. Times of arrival on a busy machine
// cannot carry an acceleration, so that has a tag too.
func valueAxis(name string) string {
	return axisYAML(name, "bare", "position: {topic: bare/pos, unit: mm}, speed: {topic: bare/vel, unit: mm/s}, "+
		"acceleration: {topic: bare/acc, unit: mm/s2}, thrust: {topic: bare/force, unit: N}")
}

// valuePace slows the axis of bare values. Its tags are joined by their arrival,
// so a stall of the test's host pairs a load with the wrong stretch of travel.
const valuePace = 0.5

// playValues sends bare numbers every 20 ms. They have no stamps, so it takes
// real time. Where the test is kept waiting, the axis waits too.
func playValues(broker *testserver.Mosquitto, cycles int) {
	client, ticks := broker.Client(), time.NewTicker(time.Duration(float64(samplePeriod)/valuePace))
	defer ticks.Stop()
	for sample := 0; sample <= cycles*cycleSamples; sample++ {
		<-ticks.C
		p := poseAt(sample)
		client.Publish("bare/pos", 0, false, fmt.Sprintf("%.6f", p.position))
		client.Publish("bare/vel", 0, false, fmt.Sprintf("%.6f", p.speed*valuePace))
		client.Publish("bare/acc", 0, false, fmt.Sprintf("%.6f", p.acceleration*valuePace*valuePace))
		client.Publish("bare/force", 0, false, fmt.Sprintf("%.6f", p.thrust))
	}
}
