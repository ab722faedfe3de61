// Package daemon runs the sources, the ledger, the outputs and the HTTP server.
//
// Each source calls the trackers on its own goroutine, and waits for nothing but
// an axis's lock. One goroutine lets time pass for all trackers, and another
// has the ledger commit. Each output drains its outbox on a goroutine of its own,
// and so does the log.
package daemon

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/web"
)

const (
	// tick is how often time passes for the trackers, and so the most that an alert waits.
	tick = time.Second
	// farewell is how long a working output may take to send its last messages.
	farewell = 3 * time.Second
	// stalledAfter is how long a round of the trackers, or of the commits, may take before it counts as hanging.
	stalledAfter = 30 * time.Second
)

// Daemon is one running configuration.
type Daemon struct {
	log      *slog.Logger
	logs     *logQueue
	ledger   *ledger.Ledger
	server   *web.Server
	service  service
	audience *audience
	// first has the settings that only a restart changes.
	first   *config.Config
	started time.Time
	clock   clock

	parts   atomic.Pointer[parts]
	beat    atomic.Pointer[time.Time] // the last round of the trackers
	busy    atomic.Pointer[time.Time] // when the round of commits under way began; nil between two
	urgent  chan struct{}             // events wait for a commit, or a record for publication
	reloads chan reloadRequest
}

// clock is the time of the trackers and of their records.
type clock struct {
	now func() time.Time
	// simulated says that its owner calls passTime.
	simulated bool
}

// parts are what a reload replaces. They never change once in use.
type parts struct {
	// config has no axes, since the ledger and the feeds keep all that they need of those.
	config  *config.Config
	axes    []output.Axis
	feeds   []*feed
	feedsOf map[*ledger.Axis][]*feed
	outlets []*outlet
	// warnings tell what the last reload left undone.
	warnings []string
}

// New takes the state directory and the HTTP address. Run frees them. Nothing
// in the daemon waits for log.
func New(cfg *config.Config, log *slog.Logger) (*Daemon, error) {
	return newOn(clock{now: time.Now}, cfg, log)
}

func newOn(clock clock, cfg *config.Config, log *slog.Logger) (_ *Daemon, err error) {
	now, logs := clock.now(), startLogQueue(log.Handler())
	defer func() {
		if err != nil {
			logs.close()
		}
	}()
	log = logs.logger()
	d := &Daemon{
		log: log, logs: logs, service: newService(log), audience: newAudience(), first: withoutAxes(cfg), started: now, clock: clock,
		urgent: make(chan struct{}, 1), reloads: make(chan reloadRequest),
	}
	d.beat.Store(&now)
	feeds, err := planFeeds(cfg, nil, log)
	if err != nil {
		return nil, err
	}
	if d.ledger, err = ledger.Open(pacedLedger(cfg), now, log); err != nil {
		return nil, err
	}
	if d.server, err = web.Listen(cfg.HTTP, backend{d}, log); err != nil {
		return nil, errors.Join(err, d.ledger.Close())
	}
	d.parts.Store(&parts{config: d.first, axes: outputAxes(cfg), feeds: feeds, feedsOf: wireFeeds(cfg, feeds, d.ledger.Axes(), now)})
	return d, nil
}

func withoutAxes(cfg *config.Config) *config.Config {
	rest := *cfg
	rest.Axes = nil
	return &rest
}

// pacedLedger tells the trackers that time passes for them every tick, so that they notice a frozen daemon.
func pacedLedger(cfg *config.Config) ledger.Config {
	paced := cfg.Ledger()
	for i := range paced.Axes {
		paced.Axes[i].Tracker.Paced = true
	}
	return paced
}

// URL is where this machine reaches the page and the API.
func (d *Daemon) URL() string { return d.server.URL() }

// Run works until ctx ends. It then counts the last samples, commits, and gives
// the outputs a moment to deliver. It may be called once.
func (d *Daemon) Run(ctx context.Context) error {
	defer d.logs.close()
	_ = d.ledger.Checkpoint(d.clock.now()) // The ledger reports a failing disk, and counting goes on.
	p := *d.parts.Load()
	d.startOutputs(&p)
	for _, f := range p.feeds {
		f.start()
	}
	failed := make(chan error, 1)
	intake := startTask(d.keepTime, func(ctx context.Context) { failed <- d.server.Run(ctx) })

	d.log.Info("running", "url", d.URL(), "axes", len(p.axes), "state_dir", p.config.StateDir)
	if !p.config.HTTP.Loopback() && p.config.HTTP.Token != "" && p.config.HTTP.Certificate == nil {
		d.log.Warn("the HTTP token crosses the network in clear; set http.tls")
	}
	d.service.ready()
	err := d.commitUntil(ctx, failed)
	d.service.stopping()
	return errors.Join(err, d.shutDown(intake))
}

// keepTime runs apart from the commits, so a disk that hangs stops neither the
// tracking nor the watchdog. A restart would only lose what memory holds.
func (d *Daemon) keepTime(ctx context.Context) {
	ticker := time.NewTicker(d.service.pace(tick))
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if !d.clock.simulated {
			d.passTime()
		}
		d.service.alive()
	}
}

func (d *Daemon) passTime() {
	for _, f := range d.parts.Load().feeds {
		f.watch(d.clock.now())
	}
	urgent := false
	for _, a := range d.ledger.Axes() {
		urgent = a.Advance(d.clock.now()) || urgent
	}
	if urgent {
		wake(d.urgent)
	}
	d.beat.Store(new(d.clock.now()))
}

func (d *Daemon) commitUntil(ctx context.Context, failed <-chan error) error {
	checkpoints := time.NewTicker(d.turnLength())
	defer checkpoints.Stop()
	turns := 0
	for {
		// The ledger reports a failed commit, and the next one catches up.
		select {
		case <-ctx.Done():
			return nil
		case err := <-failed:
			return err
		case <-checkpoints.C:
			turns++ // Comparing the notes of all axes is worth doing once in a checkpoint.
			d.round(turns%d.ledger.Turns() == 0, func() {
				d.ledger.SetUnread(!d.parts.Load().showsStates() && d.audience.hasGone())
				_ = d.ledger.CheckpointTurn(d.clock.now())
			})
		case caughtUp := <-d.audience.returned:
			d.round(false, func() {
				d.ledger.SetUnread(false)
				_ = d.ledger.Checkpoint(d.clock.now())
			})
			caughtUp()
		case <-d.urgent:
			d.round(true, func() { _ = d.ledger.CommitEvents(d.clock.now()) })
		case request := <-d.reloads:
			d.round(true, func() { request.done <- d.reload(request.load) })
			checkpoints.Reset(d.turnLength())
		}
	}
}

// turnLength spreads the axes' commits evenly over a checkpoint.
func (d *Daemon) turnLength() time.Duration {
	return max(1, d.parts.Load().config.Checkpoint/time.Duration(d.ledger.Turns()))
}

// round does one job of the committing goroutine, and publishes what came of it.
func (d *Daemon) round(withNotes bool, job func()) {
	d.busy.Store(new(time.Now()))
	defer d.busy.Store(nil)
	job()
	d.publishStates(withNotes)
}

// storeStatus is the ledger's, unless the commits hang on something other than the disk.
func (d *Daemon) storeStatus() (status ledger.StoreStatus, warnings []string) {
	status, warnings = d.ledger.Status()
	if since := d.busy.Load(); status.Writable && since != nil && time.Since(*since) > stalledAfter {
		status.Writable, status.Error, status.FailingSince = false, "storing or reloading has not finished", *since
		warnings = append(warnings, fmt.Sprintf(
			"nothing has been stored since %s, as %s: figures and alerts stand still, while counting goes on in memory; check the disks of state_dir and of the configuration",
			since.UTC().Format(time.RFC3339), status.Error))
	}
	return status, warnings
}

func (d *Daemon) shutDown(intake *task) error {
	p := d.parts.Load()
	tasks := []*task{intake}
	for _, f := range p.feeds {
		f.task.cancel()
		tasks = append(tasks, f.task)
	}
	// A link that is slow to close must not keep the totals from the disk.
	_ = d.ledger.Checkpoint(d.clock.now()) // Finish tries again.
	stopTasks(tasks...)
	err := d.ledger.Finish(d.clock.now())
	if err != nil {
		err = fmt.Errorf("what was counted since the last commit is lost: %w", err)
	}
	d.publishStates(true)
	p.awaitDelivery()
	stopOutlets(p.outlets)
	if err = errors.Join(err, d.ledger.Close()); err == nil {
		d.log.Info("stopped with everything stored")
	}
	return err
}
