package daemon

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func plantOnMosquitto(t *testing.T) (*plant, *testserver.Mosquitto) {
	p, broker := newPlant(t), testserver.StartMosquitto(t, testserver.MosquittoOptions{})
	p.broker = broker.URL
	return p, broker
}

// dueAlerts gives the states of the "due" alerts that the MES has received, each id once.
func dueAlerts(t *testing.T, subscriber *testserver.MQTTSubscriber) []string {
	var states, ids []string
	for _, message := range subscriber.Messages() {
		var event struct {
			ID, Type string
			Data     struct{ State string }
		}
		must(t, json.Unmarshal([]byte(message.Payload), &event))
		if event.Type == lifetracker.AlertLubricationDue && !slices.Contains(ids, event.ID) {
			states, ids = append(states, event.Data.State), append(ids, event.ID)
		}
	}
	return states
}

func TestFromSamplesToBothOutputsAndBack(t *testing.T) {
	t.Parallel()
	p, broker := plantOnMosquitto(t)
	database := testserver.StartInflux(t, testserver.InfluxOptions{})
	p.top = fmt.Sprintf("influxdb: {url: %s, bucket: %s, interval: 1s}\nmes: {broker: %s, commands: true}", database.URL, database.Bucket, broker.URL)
	cfg := p.config(axisYAML("x"))
	alerts, results := broker.Subscribe("axislife/mill/x/alert"), broker.Subscribe("axislife/mill/x/command/result")

	d := start(t, cfg)
	d.awaitSource()
	play(broker, "mill/x", 2, nil)
	travel := d.awaitTravel("x", 2*cycleKM).TravelKM
	near(t, "travel", travel, 2*cycleKM)
	testserver.Eventually(t, "the alert arrives", func() bool { return len(dueAlerts(t, alerts)) > 0 })
	must(t, d.stop())

	d = start(t, cfg)
	testserver.Eventually(t, "the MES is up", func() bool { return d.status().Outputs[1].State == web.Up })
	for sent := range 2 {
		broker.Publish("axislife/mill/x/command", `{"id": "wo-881", "action": "lubricated", "target": "guide"}`)
		if got := results.Await(sent + 1)[sent].Payload; !strings.Contains(got, fmt.Sprintf(`"ok":true,"duplicate":%v`, sent > 0)) {
			t.Errorf("result %d is %s", sent, got)
		}
	}
	testserver.Eventually(t, "the alert clears", func() bool { return slices.Contains(dueAlerts(t, alerts), "cleared") })
	if got := dueAlerts(t, alerts); !slices.Equal(got, []string{"raised", "cleared"}) {
		t.Errorf("the MES got %v", got)
	}
	history, err := d.client.History(t.Context(), ledger.HistoryQuery{Kind: lifetracker.KindMaintenance})
	if err != nil || len(history.Events) != 1 || history.Events[0].Record.Via != "mqtt" {
		t.Errorf("the history has %+v, %v", history, err)
	}

	var state lifetracker.AxisReport
	states := broker.Subscribe("axislife/mill/x/state")
	testserver.Eventually(t, "the retained state has no open alert", func() bool {
		messages := states.Await(1)
		must(t, json.Unmarshal([]byte(messages[len(messages)-1].Payload), &state))
		return len(state.Alerts) == 0
	})
	near(t, "the retained travel", state.TravelKM, 2*cycleKM)
	testserver.Eventually(t, "InfluxDB has the lubrication", func() bool {
		return len(database.Query(t, `SELECT * FROM axislife_event WHERE "type" = '`+lifetracker.EventLubricated+`'`)) == 1
	})
	last := 0.0
	for _, row := range database.Query(t, "SELECT travel_km FROM axislife_axis WHERE site = 'plant-a'") {
		km, _ := strconv.ParseFloat(row["travel_km"], 64)
		if km < last {
			t.Errorf("travel fell from %g to %g", last, km)
		}
		last = km
	}
	near(t, "the travel in InfluxDB", last, 2*cycleKM)
}

func TestStoppingCountsTheLastSamples(t *testing.T) {
	t.Parallel()
	p, broker := plantOnMosquitto(t)
	cfg := p.config(axisYAML("x"))
	cfg.Checkpoint = time.Hour
	d := start(t, cfg)
	d.awaitSource()
	play(broker, "mill/x", 1, nil)
	testserver.Eventually(t, "every sample is in", func() bool { return d.status().Sources[0].Samples == 2*uint64(period/samplePeriod+1) })
	must(t, d.stop())

	stopped, err := ledger.Inspect(cfg.Ledger(), time.Now())
	must(t, err)
	defer stopped.Close()
	near(t, "the stored travel", stopped.Reports()[0].TravelKM, cycleKM)
}

func TestWhatIsDownDelaysNothingAndShowsNoSecret(t *testing.T) {
	t.Parallel()
	const secret = "hunter2-hunter2"
	p, broker := plantOnMosquitto(t)
	guarded := testserver.StartMosquitto(t, testserver.MosquittoOptions{Username: "axislife", Password: "another"})
	p.top = fmt.Sprintf("influxdb: {url: http://%s, bucket: plant, token: %s}\nmes: {broker: %s}", testserver.FreeAddress(t), secret, broker.URL)
	p.sources = fmt.Sprintf("  - {name: locked, mqtt: {broker: %s, username: axislife, password: %s}}", guarded.URL, secret)
	cfg := p.config(axisYAML("x"), strings.Replace(axisYAML("y"), "gateway", "locked", 1))
	cfg.Checkpoint = time.Hour // Alerts must not wait for it.
	alerts := broker.Subscribe("axislife/mill/x/alert")

	d := start(t, cfg)
	d.awaitSource()
	play(broker, "mill/x", 2, nil)
	testserver.Eventually(t, "the alert arrives", func() bool { return len(dueAlerts(t, alerts)) > 0 })
	testserver.Eventually(t, "both faults show", func() bool {
		status := d.status()
		return status.Sources[1].State == web.Down && status.Outputs[0].State == web.Down && status.Outputs[0].Waiting > 0
	})
	if notes := d.axis("y").Notes; !mentions(notes, "the source locked is down") {
		t.Errorf("y has %q", notes)
	}
	if health, err := d.client.Ready(t.Context()); err != nil || health.Status != "degraded" {
		t.Errorf("got %+v, %v", health, err)
	}
	for _, text := range []string{d.get("/api/v1/status"), d.get("/api/v1/axes"), d.get("/metrics"), d.logged.String()} {
		if strings.Contains(text, secret) {
			t.Errorf("the secret is in %s", text)
		}
	}
}

func TestBadInputIsCountedAndNamedButHardlyLogged(t *testing.T) {
	t.Parallel()
	p, broker := plantOnMosquitto(t)
	d := start(t, p.config(strings.Replace(axisYAML("x"), "tag: vel", "tag: velocity", 1)))
	d.awaitSource()
	const flood = 200
	client := broker.Client()
	for range flood {
		client.Publish("mill/x", 0, false, `{"pos": 1e9`).Wait()
	}
	play(broker, "mill/x", 1, nil)
	near(t, "travel", d.awaitTravel("x", cycleKM).TravelKM, cycleKM)
	testserver.Eventually(t, "the mistyped tag is named", func() bool { return mentions(d.axis("x").Notes, "speed tag mill/x velocity has no good value") })
	if got := d.status().Sources[0].Refused[collector.Malformed]; got != flood {
		t.Errorf("%d malformed payloads are counted, want %d", got, flood)
	}
	d.awaitLog("reason=malformed")
	if lines := strings.Count(d.logged.String(), "reason=malformed"); lines > 2*logBurst {
		t.Errorf("%d lines were logged", lines)
	}
}

func TestABackupOfTheRunningDaemonRestores(t *testing.T) {
	t.Parallel()
	cfg := newPlant(t).config(axisYAML("x"))
	d := start(t, cfg)
	_, err := d.client.Send(t.Context(), "mill", "x", ledger.Request{Record: lubricate})
	must(t, err)
	if _, err := New(cfg, quiet); !errors.Is(err, store.ErrLocked) {
		t.Errorf("a second daemon on the folder: %v", err)
	}
	path := filepath.Join(t.TempDir(), "backup")
	_, err = store.SaveBackup(path, func(w io.Writer) error { return d.client.Backup(t.Context(), w) })
	must(t, err)

	elsewhere := newPlant(t).config(axisYAML("x"))
	_, err = store.Restore(elsewhere.StateDir, path)
	must(t, err)
	if outcome, err := ledger.RecordStopped(elsewhere.Ledger(), "mill", "x", lubricate, time.Now(), quiet); err != nil || !outcome.Duplicate {
		t.Errorf("the restored store does not know the record: %+v, %v", outcome, err)
	}
}
