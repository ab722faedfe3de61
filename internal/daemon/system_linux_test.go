package daemon

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
	"github.com/axislife/axislife/lifetracker/motion"
)

// inOwnProcess is true in a second process that runs only this test, and so may
// change its own limits and environment.
func inOwnProcess(t *testing.T) bool {
	const variable = "AXISLIFE_TEST_ALONE"
	if os.Getenv(variable) != "" {
		return true
	}
	t.Parallel()
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.timeout=5m", "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), variable+"=1")
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, output)
	} else if strings.Contains(string(output), "--- SKIP") {
		t.Skipf("%s", output)
	}
	return false
}

// fillDisk makes every write to a file fail, until free is called.
func fillDisk(t *testing.T) (free func()) {
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Max: limit.Max}))
	free = func() { must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)) }
	t.Cleanup(free)
	return free
}

func statusOf(err error) int {
	if refusal, ok := web.AsError(err); ok {
		return refusal.Status
	}
	return 0
}

func TestAFullDiskIsLoudAndLosesNothing(t *testing.T) {
	if !inOwnProcess(t) {
		return
	}
	p, broker := plantOnMosquitto(t)
	p.top = fmt.Sprintf("mes: {broker: %s}", broker.URL)
	alerts, states := broker.Subscribe("axislife/mill/x/alert"), broker.Subscribe("axislife/mill/x/state")
	cfg := p.config(axisYAML("x"))
	d := start(t, cfg)
	d.awaitSource()

	free := fillDisk(t)
	play(broker, "mill/x", 2, nil)
	d.awaitLog("type=" + lifetracker.AlertLubricationOverdue)
	const loud = "the store cannot be written"
	d.awaitLog(`level=ERROR msg="` + loud)
	report := d.axis("x")
	if report.TravelKM > 0 || len(alerts.Messages()) > 0 || report.Health != lifetracker.HealthFailure || !mentions(report.Notes, loud) {
		t.Errorf("with a full disk the report is %+v", report)
	}
	if _, err := d.client.Ready(t.Context()); statusOf(err) != http.StatusServiceUnavailable {
		t.Errorf("readiness: %v", err)
	}
	if !strings.Contains(d.get("/metrics"), "axislife_store_writable 0") {
		t.Error("the metrics do not tell")
	}
	testserver.Eventually(t, "the MES is told", func() bool {
		return slices.ContainsFunc(states.Messages(), func(m testserver.MQTTMessage) bool { return strings.Contains(m.Payload, loud) })
	})
	for _, duplicate := range []bool{false, true} {
		if outcome, err := d.client.Send(t.Context(), "mill", "x", ledger.Request{Record: lubricate}); err != nil || outcome.Stored || outcome.Duplicate != duplicate {
			t.Errorf("a record: %+v, %v", outcome, err)
		}
	}
	if d.reloadTo(cfg) == nil {
		t.Error("a reload went ahead")
	}

	free()
	near(t, "travel", d.awaitTravel("x", 2*cycleKM).TravelKM, 2*cycleKM)
	testserver.Eventually(t, "the held alerts arrive in order", func() bool { return slices.Equal(dueAlerts(t, alerts), []string{"raised", "cleared"}) })
	outcome, err := d.client.Send(t.Context(), "mill", "x", ledger.Request{Record: lubricate})
	if _, unready := d.client.Ready(t.Context()); errors.Join(err, unready) != nil || !outcome.Stored || !outcome.Duplicate || mentions(d.axis("x").Notes, loud) {
		t.Errorf("after the fault: %+v, %v, %v", outcome, err, unready)
	}

	fillDisk(t)
	if err := d.stop(); err == nil || !strings.Contains(err.Error(), "is lost") {
		t.Errorf("stopping on a full disk: %v", err)
	}
}

func TestAFullDiskHoldsABoundedNumberOfEvents(t *testing.T) {
	if !inOwnProcess(t) {
		return
	}
	b := openBench(t, newPlant(t).config(axisYAML("x")), monday)
	b.checkpoint()
	free := fillDisk(t)
	const maxHeldEvents = 4000
	x := b.Axes()[0]
	for i := range 2 * maxHeldEvents {
		// Pulses this far apart each enter the history.
		b.now = b.now.Add(5 * time.Hour)
		x.Lock().Observe(motion.Reading{Signal: motion.Lubricated, Value: float64(i), Arrived: b.now})
		x.Unlock()
		if i%1000 == 0 && b.Checkpoint(b.now) == nil {
			t.Fatal("a commit worked")
		}
	}
	if _, err := b.Record("mill", "x", lubricate, b.now); statusOf(err) != http.StatusServiceUnavailable {
		t.Errorf("a record gave %v", err)
	}
	if b.Checkpoint(b.now) == nil {
		t.Fatal("a commit worked")
	}
	free()
	b.checkpoint()
	stored := b.events(ledger.HistoryQuery{Limit: 2 * maxHeldEvents})
	if _, warnings := b.Status(); len(stored) != maxHeldEvents || !mentions(warnings, "4000 events did not fit") {
		t.Errorf("%d are stored, with the warnings %q", len(stored), warnings)
	}
}

func TestSystemdIsToldAndTheWatchdogFollowsTracking(t *testing.T) {
	if !inOwnProcess(t) {
		return
	}
	dir, err := os.MkdirTemp("", "notify") // A socket's path must be short.
	must(t, err)
	defer os.RemoveAll(dir)
	socket, err := net.ListenUnixgram("unixgram", &net.UnixAddr{Name: filepath.Join(dir, "socket")})
	must(t, err)
	defer socket.Close()
	t.Setenv("NOTIFY_SOCKET", socket.LocalAddr().String())
	t.Setenv("WATCHDOG_USEC", "100000")
	t.Setenv("WATCHDOG_PID", fmt.Sprint(os.Getpid()))
	told := &syncBuffer{}
	go func() {
		for message := make([]byte, 200); ; {
			n, err := socket.Read(message)
			if err != nil {
				return
			}
			fmt.Fprintf(told, "%s;", message[:n])
		}
	}()
	fed := func() int { return strings.Count(told.String(), "WATCHDOG=1;") }

	cfg := newPlant(t).config(axisYAML("x"))
	d := start(t, cfg)
	must(t, d.reloadTo(cfg))

	var before int
	withoutCommits(t, d.ledger, cfg, time.Now(), func() {
		before = fed()
		testserver.Eventually(t, "the watchdog is fed all the same", func() bool { return fed() > before+2 })
	})

	x := d.ledger.Axes()[0]
	x.Lock() // as a tracker that hangs would
	testserver.Eventually(t, "the watchdog goes unfed", func() bool {
		before = fed()
		time.Sleep(500 * time.Millisecond)
		return fed() == before
	})
	d.beat.Store(new(time.Now().Add(-stalledAfter)))
	if status, _, health := d.request(http.MethodGet, "/healthz", ""); status != http.StatusServiceUnavailable {
		t.Errorf("liveness is %d %s", status, health)
	}
	x.Unlock()

	must(t, d.stop())
	testserver.Eventually(t, "systemd hears of the stop", func() bool { return strings.Contains(told.String(), "STOPPING=1;") })
	states := strings.Split(strings.ReplaceAll(told.String(), "WATCHDOG=1;", ""), ";")
	if len(states) != 5 || states[0] != "READY=1" || !strings.HasPrefix(states[1], "RELOADING=1\nMONOTONIC_USEC=") || states[2] != "READY=1" {
		t.Errorf("systemd was told %q", states)
	}
}

func TestARepairedStoreIsNamedInEveryReport(t *testing.T) {
	t.Parallel()
	cfg := newPlant(t).config(axisYAML("x"))
	b := openBench(t, cfg, time.Now().Add(-time.Hour))
	b.move(1)
	must(t, errors.Join(b.Finish(b.now), b.Close()))
	must(t, os.WriteFile(filepath.Join(cfg.StateDir, "axislife.db"), []byte("not a store"), 0o600))

	d := start(t, cfg)
	report := d.axis("x")
	near(t, "the travel from the snapshot", report.TravelKM, cycleKM)
	if status := d.status(); !mentions(report.Notes, "snapshot") || !mentions(status.Warnings, "snapshot") || status.Changes != web.ChangesOpen {
		t.Errorf("got the notes %q and the status %+v", report.Notes, status)
	}
}
