package daemon

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
)

// keepMoving publishes until the test ends: mill/good in motion, mill/slow the
// same every 500 ms, and mill/parked at rest.
func keepMoving(t *testing.T, broker *testserver.Mosquitto) {
	client, begin := broker.Client(), time.Now()
	publishing := startTask(func(ctx context.Context) {
		for elapsed := time.Duration(0); ctx.Err() == nil; elapsed += samplePeriod {
			time.Sleep(time.Until(begin.Add(elapsed)))
			client.Publish("mill/good", 0, false, payloadAt(begin, elapsed))
			client.Publish("mill/parked", 0, false, payloadAt(begin.Add(elapsed), 0))
			if elapsed%(500*time.Millisecond) == 0 {
				client.Publish("mill/slow", 0, false, payloadAt(begin, elapsed))
			}
		}
	})
	t.Cleanup(func() { stopTasks(publishing) })
}

func TestCheckJudgesEachAxis(t *testing.T) {
	t.Parallel()
	p, broker := plantOnMosquitto(t)
	keepMoving(t, broker)
	variant := func(name, old, mistake string) string {
		return strings.NewReplacer("name: good", "name: "+name, old, mistake).Replace(axisYAML("good"))
	}
	cfg := p.config(axisYAML("good"), axisYAML("parked"), axisYAML("silent"),
		strings.Replace(axisYAML("slow"), "speed:", "# speed:", 1),
		variant("unit", "mm/s}", "mm/min}"), variant("sign", "mm/s}", "mm/s, scale: -1}"), variant("path", "tag: vel", "tag: velocity"))
	checkup, err := Check(t.Context(), cfg, 8*time.Second)
	if err != nil || checkup.OK {
		t.Errorf("OK is %v, and the error %v", checkup.OK, err)
	}
	want := map[string]struct {
		verdict Verdict
		finding string
	}{
		"good": {Good, ""}, "parked": {DidNotMove, ""}, "silent": {Unread, ""}, "path": {Unread, ""},
		"slow": {TooSlow, "too slow for acceleration"}, "unit": {Implausible, "check the unit"}, "sign": {Implausible, "opposite sign"},
	}
	for _, axis := range checkup.Axes {
		if w := want[axis.Axis]; axis.Verdict != w.verdict || w.finding != "" && !mentions(axis.Findings, w.finding) || !mentions(axis.Assumptions, "preload") {
			t.Errorf("want %v, got %+v", w, axis)
		}
	}
	if _, err := os.Stat(cfg.StateDir); err == nil {
		t.Error("the check made a state directory")
	}
}

func TestCheckLeavesARunningDaemonAlone(t *testing.T) {
	t.Parallel()
	p, broker := plantOnMosquitto(t)
	keepMoving(t, broker)
	p.top = fmt.Sprintf("mes: {broker: %s, client_id: fixed-mes}", broker.URL)
	cfg := p.parse(strings.Replace(p.yaml(axisYAML("parked")), "time_field: ts", "time_field: ts, client_id: fixed", 1))
	online := broker.Subscribe("axislife/daemon/#")
	d := start(t, cfg)
	d.awaitSource()
	online.Await(1)
	since := d.status().Sources[0].Since

	if checkup, err := Check(t.Context(), cfg, 2*time.Second); err != nil || !checkup.OK {
		t.Errorf("got %+v, %v", checkup, err)
	}
	if source := d.status().Sources[0]; source.State != web.Up || !source.Since.Equal(since) || len(online.Messages()) != 1 {
		t.Errorf("the daemon's source is %+v, and its online topic had %v", source, online.Messages())
	}
}

func TestCheckNamesWhatIsAway(t *testing.T) {
	t.Parallel()
	checkup, err := Check(t.Context(), newPlant(t).withOutputs().config(axisYAML("x")), time.Hour)
	must(t, err)
	if checkup.OK || checkup.Sources[0].Error == "" || checkup.Outputs[0].Error == "" || checkup.Outputs[1].Error == "" || checkup.Axes[0].Verdict != Unread {
		t.Errorf("got %+v", checkup)
	}
}

func TestCheckReadsOPCUAAndNamesAMistypedNode(t *testing.T) {
	t.Parallel()
	server := testserver.StartOPCUA(t, testserver.OPCUAOptions{})
	server.Set(t, "Position", testserver.OPCUAValue{Number: 250})
	p := newPlant(t)
	p.sources = fmt.Sprintf("  - {name: plc, opcua: {endpoint: %q}}", server.Endpoint)
	axis := strings.NewReplacer("gateway", "plc",
		"topic: mill/x, tag: pos", fmt.Sprintf("tag: %q", testserver.OPCUATag("Position")),
		"topic: mill/x, tag: vel", fmt.Sprintf("tag: %q", testserver.OPCUATag("Sped"))).Replace(axisYAML("x"))
	checkup, err := Check(t.Context(), p.config(axis), 4*time.Second)
	must(t, err)
	position, speed := checkup.Axes[0].Tags[0], checkup.Axes[0].Tags[1]
	if checkup.OK || position.ValueSI == nil || *position.ValueSI != 0.25 || position.Problem != "" || speed.Problem == "" {
		t.Errorf("got %+v", checkup)
	}
}
