package mes

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/output/cloudevent"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

var millY = output.Axis{Machine: "mill-1", Name: "y"}

func (r *rig) recordMachine(_ string, request ledger.MachineRequest) (outcome ledger.MachineOutcome, _ error) {
	for _, t := range request.Targets {
		outcome.Outcomes = append(outcome.Outcomes, ledger.Outcome{Event: lifetracker.Event{ID: "e1", Axis: t.Axis, Target: t.Target}})
	}
	return outcome, nil
}

func TestDaemonsThatShareAMachineAnswerOnlyWhatIsTheirs(t *testing.T) {
	broker := startBroker(t)
	options, results := Options{Broker: broker.URL, Commands: true}, broker.Subscribe("axislife/mill-1/#")
	other := newRigOf(t, options, output.Host{ID: "second", Site: "plant a", Axes: []output.Axis{millY}}).start().awaitConnected()
	newRig(t, options, millX).start().awaitConnected()
	answers := func(id string, count int) (found []string) {
		return slices.DeleteFunc(awaitResults(t, results, id, count), func(m string) bool { return !strings.Contains(m, `"ok"`) })
	}

	const both = `{"id": "both", "action": "lubricated", "targets": [{"axis": "x", "target": "guide"}, {"axis": "y", "target": "screw"}]}`
	decode[struct{}](t, "mqtt-machine-command", both)
	broker.Publish("axislife/mill-1/command", both)
	for _, payload := range answers("both", 2) {
		if got := decode[machineResult](t, "mqtt-command-result", payload); !got.OK || len(got.Entries) != 1 || got.Instance != "mill-1."+got.Entries[0].Axis {
			t.Errorf("got %s", payload)
		}
	}

	other.stop()
	broker.Publish("axislife/mill-1/y/command", commandWithID("away"))
	broker.Publish("axislife/mill-1/X/command", commandWithID("mistyped"))
	if got := decode[result](t, "mqtt-command-result", answers("mistyped", 1)[0]); got.OK || got.ErrorCode != "no_such_axis" || !strings.Contains(got.Error, `no axis "X"`) {
		t.Errorf("got %+v", got)
	}
	if got := answers("away", 0); len(got) > 0 {
		t.Errorf("the axis of a daemon that is away got %s", got)
	}
}

func TestCommandsArriveWhereTheBrokerForbidsTheWiderTopics(t *testing.T) {
	t.Parallel()
	for _, quirks := range []testserver.Quirks{{Forbidden: "+/command"}, {Forbidden: "+/command", HangUp: true}, {Forbidden: "/fetch", HangUp: true}} {
		t.Run(fmt.Sprint(quirks), func(t *testing.T) {
			broker := startBroker(t)
			r := newRig(t, Options{Broker: broker.WithQuirks(quirks), Commands: true}, millX).start().awaitConnected()
			broker.Publish(millCommand, goodCommand)
			if acted := r.actedUpTo(broker, "last"); !slices.Equal(acted, []string{"wo-881"}) || r.subscription.shortfall() == "" {
				t.Errorf("it acted on %q", acted)
			}
		})
	}
}

func TestAFetchEndsItsPageWithinAPacket(t *testing.T) {
	page := ledger.Backlog{Next: "last"}
	for i := range ledger.DefaultHistoryLimit {
		event := alertEvent(millX, i)
		event.Message, event.Cursor = strings.Repeat("x", 2000), fmt.Sprint(i)
		page.Events = append(page.Events, event)
	}
	p := &publisher{host: output.Host{After: func(string, int) (ledger.Backlog, error) { return page, nil }}}
	payload, _ := p.fetch(&delivery{payload: []byte(`{"id": "1"}`)})
	if got := decode[cloudevent.Backlog](t, "mqtt-fetch-result", string(payload)); len(payload) > 64<<10 || !got.More || got.Next != fmt.Sprint(len(got.Events)-1) {
		t.Errorf("%d bytes have %d events, and go on from %q", len(payload), len(got.Events), got.Next)
	}
}

func flatReport(axis output.Axis, remainingKM float64, points ...string) lifetracker.AxisReport {
	report := lifetracker.AxisReport{Machine: axis.Machine, Axis: axis.Name, Health: lifetracker.HealthOK}
	for _, name := range points {
		report.Lubrication = append(report.Lubrication, lifetracker.LubricationReport{Name: name, Status: lifetracker.LubricationOK, RemainingKM: &remainingKM})
	}
	return report
}

func TestFlatValuesAreCoarseAndNeverGuess(t *testing.T) {
	report := flatReport(millX, 0, "a/b")
	point := &report.Lubrication[0]
	point.Status, point.Used, point.DueBy, point.RemainingDays = lifetracker.LubricationDue, 1.049, "time", new(3.27)
	report.Components = []lifetracker.ComponentReport{
		{Name: "guide/r1b1", LifeUsed: 0.12345, LifeUsedRange: lifetracker.Range{High: new(0.2001)}, RemainingKM: new(1.299e7), RemainingKMRange: &lifetracker.Range{Low: 987.6}},
		{Name: "screw", LifeUsed: 0.5, LifeUnknown: true},
	}
	want := map[string]string{
		"health": "ok", "points/a%2Fb/status": "due", "points/a%2Fb/due_soon": "true", "points/a%2Fb/due": "true", "points/a%2Fb/overdue": "false",
		"points/a%2Fb/used": "1.04", "points/a%2Fb/remaining_km": "0.0", "points/a%2Fb/remaining_days": "3.2",
		"parts/guide/r1b1/life_used": "0.123", "parts/guide/r1b1/life_used_high": "0.201", "parts/guide/r1b1/remaining_km": "12000000", "parts/guide/r1b1/remaining_km_low": "980",
		"parts/screw/life_used": "", "parts/screw/life_used_high": "", "parts/screw/remaining_km": "", "parts/screw/remaining_km_low": "",
	}
	if got := flatValues(report); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestAFlatValueIsSentOnlyWhenItChanges(t *testing.T) {
	broker := startBroker(t)
	values, states := broker.Subscribe(millTopic+"points/guide/remaining_km"), broker.Subscribe(millTopic+"state")
	r := newRig(t, Options{Broker: broker.URL, FlatValues: true}, millX).start().awaitConnected()
	for i, km := range []float64{57.9, 57.1, 56.9} {
		r.SetState(new(flatReport(millX, km, "guide")))
		states.Await(i + 1)
	}
	if got := values.Await(2); got[0].Payload != "57" || got[1].Payload != "56" {
		t.Errorf("got %+v", got)
	}
}

// awaitRetainedTopics waits until the broker's retained states, online words and due flags are just these.
func awaitRetainedTopics(t *testing.T, broker *testserver.Mosquitto, want ...string) {
	t.Helper()
	slices.Sort(want)
	testserver.Eventually(t, fmt.Sprint("the broker retains ", want), func() bool {
		all, got := broker.Subscribe("axislife/#"), []string{}
		broker.Publish("axislife/end", "end")
		for i := 0; all.Await(i + 1)[i].Topic != "axislife/end"; i++ {
			if m := all.Messages()[i]; m.Retained && slices.Contains([]string{"state", "online", "due"}, m.Topic[strings.LastIndex(m.Topic, "/")+1:]) {
				got = append(got, strings.TrimPrefix(m.Topic, "axislife/"))
			}
		}
		slices.Sort(got)
		return slices.Equal(got, want)
	})
}

func TestWhatLeavesTheConfigurationLeavesTheBroker(t *testing.T) {
	broker := startBroker(t)
	options, renamed := Options{Broker: broker.URL, FlatValues: true}, output.Axis{Machine: "mill-1", Name: "u"}
	broker.PublishRetained("axislife/mill-1/older/state", "{}")
	first := newRig(t, options, millX, millY)
	first.host.FormerAxes = func() []output.Axis { return []output.Axis{{Machine: "mill-1", Name: "older"}} }
	first.SetState(new(flatReport(millX, 1, "guide", "rack")))
	first.SetState(new(flatReport(millY, 1, "guide")))
	first.start()
	rest := []string{"daemon/mill-1.x/online", "mill-1/x/state", "mill-1/x/points/guide/due", "mill-1/y/state", "mill-1/y/points/guide/due"}
	awaitRetainedTopics(t, broker, append(rest, "mill-1/x/points/rack/due")...)
	first.SetState(new(flatReport(millX, 1, "guide")))
	awaitRetainedTopics(t, broker, rest...)
	first.stop()

	// While it is stopped, x is renamed, y moves to another daemon, and flat values are turned off.
	other := newRigOf(t, options, output.Host{ID: "second", Axes: []output.Axis{millY}})
	other.SetState(new(flatReport(millY, 1, "guide")))
	other.start().awaitConnected().stop()
	options.FlatValues = false
	second := newRig(t, options, renamed)
	second.host.Memo = first.host.Memo
	second.SetState(new(flatReport(renamed, 1, "guide")))
	second.start()
	awaitRetainedTopics(t, broker, "daemon/mill-1.u/online", "mill-1/u/state", "daemon/mill-1.y/online", "mill-1/y/state", "mill-1/y/points/guide/due")
}
