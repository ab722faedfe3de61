package page_test

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/daemon"
	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

var silent = slog.New(slog.DiscardHandler)

// axisYAML describes a guide whose 100-day interval began some days ago, with
// further keys of the axis. Its position comes from the topic "position".
func axisYAML(machine, name string, greasedDaysAgo int, keys ...string) string {
	return fmt.Sprintf(`
  - machine: %q
    name: %q
    signals: {position: {topic: position, unit: mm}}
    mounting: horizontal
    masses: [{mass: 200 kg}]
    guide:
      part: BRC25A0
      rails: 2
      blocks_per_rail: 2
      rail_spacing: 400 mm
      block_spacing: 300 mm
      lubrication: {distance: 100 km, period: 100d, lubricant: blue grease, amount: 3 ml}
    prior_use: {travel: 10 km, last_lubricated: %s}
    %s`, machine, name, time.Now().AddDate(0, 0, -greasedDaysAgo).UTC().Format(time.RFC3339), strings.Join(keys, "\n    "))
}

// plant is a real daemon with a broker of its own.
type plant struct {
	t      *testing.T
	url    string
	broker *testserver.Mosquitto
	config *config.Config
	stop   func()
}

func startPlant(t *testing.T, options web.Options, axes ...string) *plant {
	t.Helper()
	p := &plant{t: t, broker: testserver.StartMosquitto(t, testserver.MosquittoOptions{})}
	dir := t.TempDir()
	text := fmt.Sprintf("site: works\nstate_dir: %q\ncheckpoint: 1s\nsources: [{name: gateway, mqtt: {broker: %q, format: value}}]\naxes:%s",
		dir, p.broker.URL, strings.Join(axes, ""))
	var err error
	if p.config, err = config.Parse([]byte(text), dir); err != nil {
		t.Fatal(err)
	}
	options.Listen = "127.0.0.1:0"
	p.config.HTTP = options
	p.start()
	p.config.HTTP.Listen = strings.TrimPrefix(p.url, "http://") // A restart keeps the address.
	return p
}

func (p *plant) start() {
	p.t.Helper()
	own := *p.config // The test goes on to change its copy.
	d, err := daemon.New(&own, silent)
	if err != nil {
		p.t.Fatal(err)
	}
	p.url, p.stop = d.URL(), background(p.t, d.Run)
}

// background runs until stop is called, or the test ends.
func background(t *testing.T, run func(context.Context) error) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan error, 1)
	go func() { done <- run(ctx) }()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	return stop
}

func (p *plant) client() *web.Client {
	p.t.Helper()
	client, err := web.NewClient(p.url, p.config.HTTP.Token, nil)
	if err != nil {
		p.t.Fatal(err)
	}
	return client
}

// maintenance gives that of a machine, or of all, from the daemon's history, newest first.
func (p *plant) maintenance(machine string) []lifetracker.Event {
	p.t.Helper()
	history, err := p.client().History(p.t.Context(), ledger.HistoryQuery{Kind: lifetracker.KindMaintenance, Machine: machine})
	if err != nil {
		p.t.Fatal(err)
	}
	return history.Events
}

func (p *plant) entries() (records []lifetracker.Record) {
	p.t.Helper()
	for _, event := range p.maintenance("") {
		records = append(records, *event.Record)
	}
	return records
}

// lubricate stands for a colleague at another screen.
func (p *plant) lubricate(machine, axis string) {
	p.t.Helper()
	p.record(machine, axis, lifetracker.Record{Action: lifetracker.Lubricated, Target: "all"})
}

func (p *plant) record(machine, axis string, record lifetracker.Record) {
	p.t.Helper()
	if _, err := p.client().Send(p.t.Context(), machine, axis, ledger.Request{Record: record}); err != nil {
		p.t.Fatal(err)
	}
}

// proxy serves a daemon under a path prefix.
type proxy struct {
	url string
	// loseAnswers makes records reach the daemon, but not its answers the page.
	loseAnswers atomic.Bool
}

func startProxy(t *testing.T, daemonURL string) *proxy {
	t.Helper()
	target, err := url.Parse(daemonURL)
	if err != nil {
		t.Fatal(err)
	}
	const prefix = "/hall-2/axislife"
	p := &proxy{}
	forward := httputil.NewSingleHostReverseProxy(target)
	forward.ErrorLog = slog.NewLogLogger(slog.DiscardHandler, slog.LevelError)
	server := httptest.NewServer(http.StripPrefix(prefix, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost && p.loseAnswers.Load() {
			forward.ServeHTTP(httptest.NewRecorder(), r)
			http.Error(w, "upstream timed out", http.StatusGatewayTimeout)
			return
		}
		forward.ServeHTTP(w, r)
	})))
	t.Cleanup(server.Close)
	p.url = server.URL + prefix
	return p
}
