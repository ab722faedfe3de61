package mes

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/mqttconn"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/output/cloudevent"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

var millX = output.Axis{Machine: "mill-1", Name: "x"}

const (
	millTopic  = "axislife/mill-1/x/"
	millOnline = "axislife/daemon/mill-1.x/online"
)

// rig is a publisher with a drain and a real store.
type rig struct {
	*publisher
	*output.Drain
	t     *testing.T
	store *store.Store
	stop  func()

	mu    sync.Mutex
	acted []string // ids

	diskFails atomic.Bool
}

func newRig(t *testing.T, options Options, axes ...output.Axis) *rig {
	t.Helper()
	return newRigOf(t, options, output.Host{ID: "first", Site: "plant a", Axes: axes})
}

func newRigOf(t *testing.T, options Options, host output.Host) *rig {
	t.Helper()
	log := slog.New(slog.DiscardHandler)
	s, err := store.Open(store.Options{Dir: t.TempDir()}, log)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	r := &rig{t: t, store: s}
	host.Record, host.RecordMachine, host.Log = r.record, r.recordMachine, log
	host.Memo, host.FormerAxes = s.Memo("mes"), func() []output.Axis { return nil }
	host.Writable, host.Newcomers = func() bool { return !r.diskFails.Load() }, func() []output.Axis { return nil }
	r.publisher = options.Link(host).(*publisher)
	r.pace.FirstRetry, r.pace.SlowestRetry = time.Millisecond, 25*time.Millisecond
	r.Drain = output.NewDrain(r.publisher, s.Outbox("mes"), log)
	return r
}

func (r *rig) record(_ output.Axis, record ledger.Request) (ledger.Outcome, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case record.Target != "guide":
		return ledger.Outcome{}, errors.New("no such target")
	case slices.Contains(r.acted, record.ID):
		return ledger.Outcome{Duplicate: true}, nil
	}
	if r.acted = append(r.acted, record.ID); r.diskFails.Load() {
		return ledger.Outcome{}, output.ErrNotStored
	}
	return ledger.Outcome{}, nil
}

func (r *rig) start() *rig {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { r.Run(ctx) })
	r.stop = func() {
		cancel()
		running.Wait()
	}
	r.t.Cleanup(r.stop)
	return r
}

func (r *rig) awaitConnected() *rig {
	testserver.Eventually(r.t, "the publisher is connected", func() bool { return r.Status().Connected })
	return r
}

func (r *rig) awaitDrained() {
	testserver.Eventually(r.t, "the outbox is empty", func() bool { return r.Status().Outbox.Depth == 0 })
}

func (r *rig) commit(events ...lifetracker.Event) {
	var batch store.Batch
	for _, event := range events {
		batch.Send("mes", r.options.Encoder(r.host.Site).Event(event)...)
	}
	if err := r.store.Commit(batch); err != nil {
		r.t.Fatal(err)
	}
}

func alertEvent(axis output.Axis, number int) lifetracker.Event {
	id := fmt.Sprint("e", number)
	return lifetracker.Event{
		ID: id, Kind: lifetracker.KindAlert, Type: lifetracker.AlertLubricationDue, At: monday.Add(time.Duration(number) * time.Minute),
		Machine: axis.Machine, Axis: axis.Name, Target: "guide", State: lifetracker.Raised,
		Alert: &lifetracker.Alert{ID: id, Severity: lifetracker.SeverityWarning},
	}
}

func startBroker(t *testing.T) *testserver.Mosquitto {
	t.Parallel()
	return testserver.StartMosquitto(t, testserver.MosquittoOptions{})
}

func TestATrackersAlertsAndStateArrive(t *testing.T) {
	broker := startBroker(t)
	alerts := broker.Subscribe(millTopic + "alert")
	r := newRig(t, Options{Broker: broker.URL}, millX).start()
	tracker, now := workedAxis(t, millX)
	r.SetState(new(tracker.Report(now)))
	state := decode[lifetracker.AxisReport](t, "mqtt-state", broker.Subscribe(millTopic + "state").Await(1)[0].Payload)
	if state.Health != lifetracker.HealthMaintenanceRequired || len(state.Alerts) == 0 {
		t.Errorf("the state shows no open alert: %+v", state)
	}

	if _, err := tracker.Record(lifetracker.Record{Action: lifetracker.Lubricated, Target: "screw"}, now); err != nil {
		t.Fatal(err)
	}
	r.commit(tracker.TakeEvents()...)
	r.commit(alertEvent(millX, 0)) // marks the end
	var due []cloudevent.Alert
	for i := 0; ; i++ {
		message := alerts.Await(i + 1)[i]
		event := decode[cloudevent.Alert](t, "mqtt-alert", message.Payload)
		if message.QoS != 1 || message.Retained || event.Source != "/axislife/plant%20a/mill-1/x" {
			t.Errorf("%+v", message)
		}
		if event.ID == "e0" {
			break
		}
		if event.Type == "axislife.lubrication.due" {
			due = append(due, event)
		}
	}
	if len(due) != 2 || due[0].Data.State != "raised" || due[1].Data.State != "cleared" ||
		due[0].ID == due[1].ID || due[1].Data.AlertID != due[0].ID || due[0].Data.Lubricant != "NLGI 2" || due[0].Data.Amount != "2 ml" {
		t.Errorf("want one raised and one cleared, got %+v", due)
	}
}

func TestStatesAreRetainedAgainAfterABrokerRestart(t *testing.T) {
	broker := startBroker(t)
	r := newRig(t, Options{Broker: broker.URL}, millX).start().awaitConnected()
	r.SetState(new(lifetracker.AxisReport{Machine: "mill-1", Axis: "x", TravelKM: 1}))
	r.SetState(new(lifetracker.AxisReport{Machine: "mill-1", Axis: "y", TravelKM: 7}))
	broker.Subscribe("axislife/+/+/state").Await(2)
	broker.Stop()
	testserver.Eventually(t, "the loss is known", func() bool { return r.Status().Error != "" })
	r.SetState(new(lifetracker.AxisReport{Machine: "mill-1", Axis: "x", TravelKM: 2}))
	r.SetState(new(lifetracker.AxisReport{Machine: "mill-1", Axis: "x", TravelKM: 3}))
	broker.Start()
	broker.Subscribe("axislife/+/+/state").Await(2)
	for axis, want := range map[string]string{"x": `"travel_km":3,`, "y": `"travel_km":7,`} {
		if got := broker.Subscribe("axislife/mill-1/" + axis + "/state").Await(1)[0]; !got.Retained || !strings.Contains(got.Payload, want) {
			t.Errorf("want %s retained, got %+v", want, got)
		}
	}
}

func TestNamesStayTextInTopics(t *testing.T) {
	broker := startBroker(t)
	axis := output.Axis{Machine: "a/b+#\x00\xff%2F\uffff", Name: "Größe 1"}
	const topic = "axislife/a%2Fb%2B%23%00%FF%252F%EF%BF%BF/Größe 1/"
	messages := broker.Subscribe(topic + "#")
	r := newRig(t, Options{Broker: broker.URL, TopicPrefix: "axislife/", Commands: true}, axis).start().awaitConnected()
	r.commit(alertEvent(axis, 1))
	decode[cloudevent.Alert](t, "mqtt-alert", messages.Await(1)[0].Payload)
	broker.Publish(topic+"command", goodCommand)
	if got := messages.Await(3)[2]; got.Topic != topic+"command/result" {
		t.Errorf("got %+v", got)
	}
}

func TestCommands(t *testing.T) {
	broker := startBroker(t)
	results, count := broker.Subscribe("axislife/+/+/command/result"), 0
	expect := func(want string) {
		t.Helper()
		count++
		got := results.Await(count)[count-1].Payload
		decode[result](t, "mqtt-command-result", got)
		if !strings.HasPrefix(got, want) {
			t.Fatalf("got  %s\nwant %s", got, want)
		}
	}
	command := func(id string) string { return strings.Replace(goodCommand, "wo-881", id, 1) }
	const topic = millTopic + "command"
	broker.PublishRetained(topic, command("old"))
	r := newRig(t, Options{Broker: broker.URL, Commands: true}, millX).start().awaitConnected()
	expect(`{"id":"old","ok":false,"duplicate":false,"error":"a retained command never acts`)

	broker.Publish("axislife/other/x/command", command("for another daemon"))
	broker.Publish(topic, command("a"))
	expect(`{"id":"a","ok":true,"duplicate":false}`)
	broker.Publish(topic, command("a"))
	expect(`{"id":"a","ok":true,"duplicate":true}`)

	broker.PublishRetained(topic, command("b"))
	expect(`{"id":"b","ok":false,"duplicate":false,"error":"a retained command never acts`)
	broker.PublishRetained(topic, "")
	broker.Publish(topic, command("b"))
	expect(`{"id":"b","ok":true,"duplicate":false}`)

	broker.Publish(topic, `{"id":"c","action":"lubricated","target":"spindle"}`)
	expect(`{"id":"c","ok":false,"duplicate":false,"error":"no such target"}`)
	broker.Publish(topic, `{"typo":"","id":"d"}`)
	expect(`{"id":"d","ok":false,"duplicate":false,"error":"the key`)
	broker.Publish(topic, command("e")+strings.Repeat(" ", maxCommand))
	expect(`{"id":null,"ok":false,"duplicate":false,"error":"the command has 32853 bytes`)

	r.stop()
	if !slices.Equal(r.acted, []string{"a", "b"}) {
		t.Errorf("acted on %q", r.acted)
	}
}

func TestCommandsAreOffByDefault(t *testing.T) {
	broker := startBroker(t)
	messages := broker.Subscribe(millTopic + "#")
	r := newRig(t, Options{Broker: broker.URL}, millX).start().awaitConnected()
	broker.Publish(millTopic+"command", goodCommand)
	r.commit(alertEvent(millX, 1))
	r.stop() // It sends what waits before it leaves.
	if got := messages.Await(2); len(got) != 2 || got[1].Topic != millTopic+"alert" || len(r.acted) > 0 {
		t.Errorf("got %+v, and acted on %q", got, r.acted)
	}
}

func TestTwoDaemonsShareABroker(t *testing.T) {
	broker := startBroker(t)
	online := broker.Subscribe("axislife/daemon/+/online")
	options := Options{Broker: broker.URL}
	first := newRig(t, options, millX, output.Axis{Machine: "lathe", Name: "z"}).start().awaitConnected()
	newRig(t, options, output.Axis{Machine: "mill-1", Name: "y"}).start().awaitConnected()
	if err := first.options.Check(t.Context()); err != nil {
		t.Fatal(err)
	}
	first.stop()
	var got []string
	for _, message := range online.Await(3) {
		p := decode[presence](t, "mqtt-online", message.Payload)
		got = append(got, fmt.Sprint(message.Topic, " ", p.Online, p.Machines))
	}
	want := []string{millOnline + " true [lathe mill-1]", "axislife/daemon/mill-1.y/online true [mill-1]", millOnline + " false [lathe mill-1]"}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestSecureLinkAndRefusedLogin(t *testing.T) {
	t.Parallel()
	broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{ClientCertificate: true, WebSockets: true, Username: "mes", Password: "s3cret"})
	options := Options{Broker: broker.URL, TLS: broker.TLS, Username: "mes", Password: "s3cret"}
	newRig(t, options, millX).start().awaitConnected()
	options.Password = "stale"
	if err := options.Check(t.Context()); err == nil || strings.Contains(err.Error(), "stale") {
		t.Errorf("got %v", err)
	}
}

// The broker ends a connection when another client takes its id.
func TestReconnectingLeaksNoGoroutine(t *testing.T) {
	broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{})
	online := broker.Subscribe(millOnline)
	r := newRig(t, Options{Broker: broker.URL, Commands: true}, millX)
	before := goleak.IgnoreCurrent()
	r.start()
	for link := range 100 {
		testserver.Eventually(t, "the publisher is back", func() bool {
			return strings.Count(fmt.Sprint(online.Messages()), `"online":true`) > link
		})
		if twin, err := mqttconn.Connect(t.Context(), r.options.broker(), mqttconn.Session{}); err == nil {
			twin.Close()
		}
	}
	r.stop()
	testserver.Eventually(t, "every goroutine has ended", func() bool { return goleak.Find(before) == nil })
}
