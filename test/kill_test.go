//go:build unix

package test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

const (
	// Under load, each turn sends half a cycle of each axis: twenty times real time.
	loadTurn = 50 * time.Millisecond
	// A kill comes within longestLoad of the load's start, or within longestStart of the process's.
	longestLoad, longestStart = 1200 * time.Millisecond, 200 * time.Millisecond
	// resentCycles is how much of what has been counted a gateway sends again after a kill.
	resentCycles = 2
)

// killRig is a daemon under load, with all that it has told anyone.
type killRig struct {
	t        *testing.T
	random   *rand.Rand
	d        *daemon
	mes      *mes
	db       database
	gateways []*gateway
	furthest map[string]int // the most samples that each gateway has sent

	shown      map[string]totals // each axis's latest over HTTP
	retained   map[string]totals // and over MQTT
	statesRead int
	reopened   map[string][]point // the totals that each start found, at the time of the kill before it
	seenOpen   map[string]bool    // alert ids

	orders      []*order
	resultsRead int
	corrections *corrections
}

// order is a lubrication, which is sent until the daemon has called it a duplicate.
type order struct {
	id, axis     string
	overMQTT     bool
	acted, known bool
	// awaited says that the broker has it. Sending it again would only pile up copies there.
	awaited bool
}

// TestKills takes its number of kills from AXISLIFE_KILLS, and its seed from AXISLIFE_KILL_SEED.
func TestKills(t *testing.T) {
	t.Parallel()
	kills, seed := numberFromEnvironment(t, "AXISLIFE_KILLS", 20), numberFromEnvironment(t, "AXISLIFE_KILL_SEED", 1)
	r := newKillRig(t, uint64(seed))
	moments := rand.New(rand.NewPCG(uint64(seed), 0))
	for kill := range kills {
		if kill > 0 {
			r.corrections.backfill()
		}
		if moments.IntN(5) == 0 {
			r.d.launch()
			time.Sleep(time.Duration(math.Pow(moments.Float64(), 2) * float64(longestStart))) // mostly early, as a start is short
		} else {
			r.restart()
			r.loadUntilKilled(time.Duration(moments.Int64N(int64(longestLoad))))
		}
		r.d.Kill()
		if code := r.d.ExitCode(); code != -1 || strings.Contains(r.d.Output(), "level=ERROR") {
			t.Errorf("the daemon did not run well until it was killed; its exit code is %d", code)
		}
		if t.Failed() {
			t.Fatalf("that was at kill %d with seed %d", kill+1, seed)
		}
	}
	r.restart()
	r.corrections.expectEachOnce()
	r.expectWholeTotals()
	r.expectEachOrderOnce()
	r.expectEachAlertOnce()
}

func numberFromEnvironment(t *testing.T, name string, usual int) int {
	t.Helper()
	number, err := strconv.Atoi(cmp.Or(os.Getenv(name), strconv.Itoa(usual)))
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return number
}

func newKillRig(t *testing.T, seed uint64) *killRig {
	broker := startBroker(t)
	r := &killRig{
		t: t, random: rand.New(rand.NewPCG(seed, 1)), mes: newMES(t, broker), db: startDatabase(t), furthest: map[string]int{},
		shown: map[string]totals{}, retained: map[string]totals{}, reopened: map[string][]point{}, seenOpen: map[string]bool{},
	}
	s := setup{top: []string{r.db.output(), mesOutput(broker)}, sources: []string{jsonSource(broker)}, checkpoint: "20ms"}
	for _, name := range []string{"w", "x", "y", "z"} {
		s.axes, r.gateways = append(s.axes, jsonAxis(name)), append(r.gateways, newGateway(broker, name))
	}
	s.axes = append(s.axes, jsonAxis(correctedAxis))
	r.d = newDaemon(t, s)
	r.corrections = &corrections{d: r.d, random: r.random, began: time.Now().AddDate(0, -3, 0)}
	return r
}

// restart expects a sound store with all that was published. The gateways then
// go back to before what it holds, as ones that store and forward would.
func (r *killRig) restart() {
	killedAt := time.Now()
	r.readStates()
	r.d.start()
	r.d.awaitSources()
	if status := r.d.status(); len(status.Warnings) > 0 || !status.Store.Writable {
		r.t.Errorf("the store did not open as it was: %+v", status)
	}
	reports := r.d.reports()
	r.readReports(reports)
	for i, g := range r.gateways {
		found := totalsOf(reports[i])
		expectNoFall(r.t, g.name+" from MQTT to the next start", r.retained[g.name], found)
		r.reopened[g.name] = append(r.reopened[g.name], point{killedAt, found})
		r.furthest[g.name] = max(r.furthest[g.name], g.next)
		g.next = max(0, int(found["travel"]/cycleKM)-resentCycles) * cycleSamples
		g.send((resentCycles + 1) * cycleSamples)
	}
}

func (r *killRig) loadUntilKilled(after time.Duration) {
	process, killed := r.d.Process, make(chan struct{})
	time.AfterFunc(after, func() {
		_ = process.Signal(syscall.SIGKILL) // The exit code tells if it had ended before.
		close(killed)
	})
	turns := time.NewTicker(loadTurn)
	defer turns.Stop()
	for resent := false; ; resent = true {
		// The first axis gets no order, so only checkpoints store it. It moves
		// faster still, as its samples would otherwise wait until after the kill.
		r.gateways[0].send(2 * cycleSamples)
		for _, g := range r.gateways[1:] {
			g.send(cycleSamples / 2)
		}
		if !resent {
			r.resendOrders()
		}
		if axis := r.random.IntN(2 * len(r.gateways)); axis > 0 && axis < len(r.gateways) {
			o := &order{id: strconv.Itoa(len(r.orders)), axis: r.gateways[axis].name, overMQTT: r.random.IntN(2) == 0}
			r.orders = append(r.orders, o)
			r.send(o)
		}
		r.corrections.send()
		if report, err := r.d.client.Report(r.t.Context()); err == nil {
			r.readReports(report.Axes)
		}
		select {
		case <-killed:
			return
		case <-turns.C:
		}
	}
}

func (r *killRig) readReports(reports []lifetracker.AxisReport) {
	for _, report := range reports {
		r.read("over HTTP", r.shown, report)
	}
}

func (r *killRig) readStates() {
	for _, message := range r.mes.states.Messages()[r.statesRead:] {
		r.statesRead++
		r.read("over MQTT", r.retained, decode[lifetracker.AxisReport](r.t, message.Payload))
	}
}

func (r *killRig) read(where string, latest map[string]totals, report lifetracker.AxisReport) {
	if report.Axis != correctedAxis {
		expectNoFall(r.t, report.Axis+" "+where, latest[report.Axis], totalsOf(report))
	}
	latest[report.Axis] = totalsOf(report)
	for _, alert := range report.Alerts {
		r.seenOpen[alert.ID] = true
	}
}

func (r *killRig) send(o *order) {
	if o.overMQTT {
		r.mes.sendLubricated(o.axis, o.id)
		o.awaited = true
		return
	}
	record := lifetracker.Record{ID: o.id, Action: lifetracker.Lubricated, Target: "guide"}
	if outcome, err := r.d.client.Send(r.t.Context(), "mill", o.axis, ledger.Request{Record: record}); err == nil {
		r.answered(o, outcome.Duplicate)
	}
}

func (r *killRig) answered(o *order, duplicate bool) {
	if !duplicate && (o.acted || o.known) {
		r.t.Errorf("order %s was confirmed, and later acted again", o.id)
	}
	o.acted, o.known, o.awaited = true, duplicate, false
}

// resendOrders reports whether any is still open.
func (r *killRig) resendOrders() (open bool) {
	for _, message := range r.mes.results.Messages()[r.resultsRead:] {
		r.resultsRead++
		result := decode[commandResult](r.t, message.Payload)
		index, err := strconv.Atoi(result.ID)
		if err != nil || !result.OK {
			r.t.Fatalf("a command has the result %+v", result)
		}
		r.answered(r.orders[index], result.Duplicate)
	}
	for _, o := range r.orders {
		if open = open || !o.known; !o.known && !o.awaited {
			r.send(o)
		}
	}
	return open
}

// expectWholeTotals ends the motion. With the resending, each sample has come
// at least once, so the totals must be those of the motion itself.
func (r *killRig) expectWholeTotals() {
	cycles := map[string]float64{}
	for _, g := range r.gateways {
		whole := max(r.furthest[g.name], g.next)/cycleSamples + 1
		g.playTo(whole)
		cycles[g.name] = float64(whole)
	}
	for axis, made := range cycles {
		r.d.await(axis, "has made its last cycle", func(report lifetracker.AxisReport) bool { return report.TravelKM/cycleKM > made-0.5 })
	}
	r.d.stop()
	r.d.start()
	r.readReports(r.d.reports())
	r.readStates()
	for axis, made := range cycles {
		final := r.shown[axis]
		r.t.Logf("%s made %g cycles, and %.4f were counted", axis, made, final["travel"]/cycleKM)
		expectWear(r.t, axis, final, made)
		// In a long run, the tolerance of the travel would hide a resending that counted.
		if math.Round(final["travel"]/cycleKM) != made {
			r.t.Errorf("%s has a cycle too many or too few", axis)
		}
		points := r.db.awaitPoints(axis, final["travel"])
		for _, start := range r.reopened[axis] {
			if next, _ := slices.BinarySearchFunc(points, start.at, func(p point, at time.Time) int { return p.at.Compare(at) }); next > 0 {
				expectNoFall(r.t, axis+" from InfluxDB to the next start", points[next-1].totals, start.totals)
			}
		}
	}
}

func (r *killRig) expectEachOrderOnce() {
	r.d.awaitDelivery("mes")
	testserver.Eventually(r.t, "the daemon knows every order", func() bool {
		results := len(r.mes.results.Messages())
		time.Sleep(10 * loadTurn)
		if len(r.mes.results.Messages()) == results { // The broker keeps nothing from before the first session.
			for _, o := range r.orders {
				o.awaited = false
			}
		}
		return !r.resendOrders()
	})
	entries, counts := r.d.history(lifetracker.KindMaintenance), map[string]int{}
	for _, entry := range entries {
		counts[entry.Record.ID]++
	}
	for _, o := range r.orders {
		if counts[o.id] != 1 {
			r.t.Errorf("order %s is in the history %d times", o.id, counts[o.id])
		}
	}
	r.d.awaitDelivery("influxdb")
	r.db.expectEvents(lifetracker.KindMaintenance, entries)
}

func (r *killRig) expectEachAlertOnce() {
	history := r.d.history(lifetracker.KindAlert)
	r.t.Logf("there were %d orders, and %d alert events in %d messages", len(r.orders), len(history), len(r.mes.alerts.Messages()))
	if len(r.orders) == 0 || len(r.seenOpen) == 0 {
		r.t.Error("the load brought no order or no alert")
	}
	r.mes.expectAlerts(history)
	r.db.expectEvents(lifetracker.KindAlert, history)

	open := map[string]string{} // the id for each cause
	for _, event := range r.mes.events() {
		delete(r.seenOpen, event.ID)
		cause := fmt.Sprint(event.Data.Axis, " ", event.Type, " ", event.Data.Target)
		switch {
		case event.Data.State == "raised" && open[cause] == "":
			open[cause] = event.ID
		case event.Data.State == "cleared" && open[cause] == event.Data.AlertID:
			delete(open, cause)
		default:
			r.t.Errorf("%s is %s as %s, while %q is open", cause, event.Data.State, event.Data.AlertID, open[cause])
		}
	}
	for id := range r.seenOpen {
		r.t.Errorf("the alert %s was shown, and never reached the MES", id)
	}
}
