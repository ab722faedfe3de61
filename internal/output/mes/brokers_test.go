package mes

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

func TestTheCheckAndTheDaemonNameWhatABrokerLacks(t *testing.T) {
	t.Parallel()
	tracker, now := workedAxis(t, millX)
	report := tracker.Report(now)
	for setting, want := range map[string]string{
		"retain_available false": "does not keep retained messages", "max_qos 0": "does not offer QoS 1",
		"max_packet_size 1000": "takes no message of", "max_packet_size 131072": "",
	} {
		t.Run(setting, func(t *testing.T) {
			broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{Settings: []string{setting}})
			all, options := broker.Subscribe("#"), Options{Broker: broker.URL, Commands: true}
			if err := options.CheckStates(t.Context(), []lifetracker.AxisReport{report}); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("the check gave %v", err)
			}
			broker.Publish("end", "end")
			if got := all.Await(1); got[0].Topic != "end" {
				t.Errorf("the check published %+v", got[0])
			}
			r := newRig(t, options, millX)
			r.SetState(new(report))
			r.start()
			testserver.Eventually(t, "the status names the cause", func() bool { return strings.Contains(r.Status().Error, want) })
		})
	}
}

func TestTheCheckFailsWhereCommandsCannotCome(t *testing.T) {
	broker := startBroker(t)
	for _, hangUp := range []bool{false, true} {
		options := Options{Broker: broker.WithQuirks(testserver.Quirks{Forbidden: "/command", HangUp: hangUp}), Commands: true}
		if err := options.CheckStates(t.Context(), []lifetracker.AxisReport{{Machine: "mill-1", Axis: "x"}}); !strings.Contains(fmt.Sprint(err), "read the command topics") {
			t.Errorf("got %v", err)
		}
	}
}

func TestRetainedMessagesThatComeOutOfTurnStillCount(t *testing.T) {
	broker := startBroker(t)
	results := broker.Subscribe(millCommand + "/result")
	broker.PublishRetained(millTopic+"state", `{"travel_km":928}`)
	r := newRig(t, Options{Broker: broker.WithQuirks(testserver.Quirks{RetainedAfter: 500 * time.Millisecond}), Commands: true}, millX)
	recalled := make(chan float64, 1)
	r.host.Newcomers = func() []output.Axis { return []output.Axis{millX} }
	r.host.Recall = func(_ output.Axis, travelKM float64) { recalled <- travelKM }
	r.start().awaitConnected()
	if travel := <-recalled; travel != 928 {
		t.Errorf("the broker's state was taken to have %g km", travel)
	}
	broker.PublishRetained(millCommand, commandWithID("retained"))
	broker.Publish(millCommand, commandWithID("live"))
	awaitResults(t, results, "live", 1)
	r.stop()
	if !slices.Equal(r.acted, []string{"live"}) {
		t.Errorf("it acted on %q", r.acted)
	}
}

func TestEveryAxisTakesCommandsAtABrokerWithFewSubscriptions(t *testing.T) {
	t.Parallel()
	for count, hangUp := range map[int]bool{47: false, 48: true, 60: false, 61: true} {
		t.Run(fmt.Sprint(count, " axes"), func(t *testing.T) {
			broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{})
			results := broker.Subscribe("axislife/+/+/command/result")
			var axes []output.Axis
			var reports []lifetracker.AxisReport
			for i := range count {
				axes = append(axes, output.Axis{Machine: fmt.Sprint("m", i), Name: "x"})
				reports = append(reports, lifetracker.AxisReport{Machine: axes[i].Machine, Axis: "x"})
			}
			options := Options{Broker: broker.WithQuirks(testserver.Quirks{MaxSubscriptions: 50, HangUp: hangUp}), Commands: true}
			if err := options.CheckStates(t.Context(), reports); err != nil {
				t.Error(err)
			}
			r := newRig(t, options, axes...)
			r.host.Newcomers, r.host.Recall = func() []output.Axis { return axes[:8] }, func(output.Axis, float64) {}
			r.start().awaitConnected()
			broker.Publish("axislife/another/x/command", commandWithID("not ours"))
			for _, axis := range axes {
				broker.Publish("axislife/"+axis.Machine+"/x/command", commandWithID(axis.Machine))
			}
			results.Await(count)
			status := r.Status()
			r.stop()
			if len(r.acted) != count || slices.Contains(r.acted, "not ours") || status.Error != "" {
				t.Errorf("it acted on %q, with the status %q", r.acted, status.Error)
			}
		})
	}
}
