package daemon

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/ledger"
)

type reloadRequest struct {
	load func() (*config.Config, error)
	done chan error
}

// Reload changes a running daemon to the configuration that load gives. After an
// error, which is also logged, the old one runs on. ctx must end when Run does.
func (d *Daemon) Reload(ctx context.Context, load func() (*config.Config, error)) error {
	request := reloadRequest{load, make(chan error, 1)}
	select {
	case d.reloads <- request:
		return <-request.done
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (d *Daemon) reload(load func() (*config.Config, error)) error {
	d.service.reloading()
	defer d.service.ready()
	next := *d.parts.Load()
	cfg, err := load()
	if err == nil {
		err = d.switchAxes(cfg, &next)
	}
	if err != nil {
		d.log.Error("the reload failed, and the old configuration runs on", "error", err)
		// The error may quote the file, which the API's readers have no right to.
		next.warnings = []string{"the last reload failed, and the old configuration runs on: see the log, or run 'axislife check --offline'"}
		d.parts.Store(&next)
		return err
	}

	// An output's commands take the ledger's lock, so it must be free by now.
	next.stopChangedOutputs(cfg)
	next.config, next.axes, next.warnings = withoutAxes(cfg), outputAxes(cfg), nil
	if keys := d.reconfigure(cfg); len(keys) > 0 {
		next.warnings = []string{"restart axislife to apply " + strings.Join(keys, ", ")}
		d.log.Warn(next.warnings[0])
	}
	d.startOutputs(&next)
	d.log.Info("reloaded", "axes", len(cfg.Axes))
	return nil
}

// reconfigure applies the HTTP settings, and gives the keys that need a restart.
func (d *Daemon) reconfigure(cfg *config.Config) []string {
	keys := d.server.Reconfigure(cfg.HTTP)
	if cfg.StateDir != d.first.StateDir {
		keys = append(keys, "state_dir")
	}
	if cfg.Store.OutboxCap != d.first.Store.OutboxCap {
		keys = append(keys, "outbox_cap")
	}
	return keys
}

// switchAxes changes the axes and their sources, or nothing. A source that cfg
// leaves as it is keeps its connection.
func (d *Daemon) switchAxes(cfg *config.Config, p *parts) error {
	feeds, err := planFeeds(cfg, p.feeds, d.log)
	if err != nil {
		return err
	}
	return d.ledger.Reconfigure(pacedLedger(cfg), d.clock.now, func(axes []*ledger.Axis) {
		stopFeeds(slices.DeleteFunc(slices.Clone(p.feeds), func(f *feed) bool { return slices.Contains(feeds, f) }), d.clock.now)
		p.feeds, p.feedsOf = feeds, wireFeeds(cfg, feeds, axes, d.clock.now())
		for _, f := range feeds {
			if f.task == nil {
				f.start()
			}
		}
	})
}

// planFeeds gives a feed for each source that is read, a running one where it serves.
func planFeeds(cfg *config.Config, running []*feed, log *slog.Logger) ([]*feed, error) {
	var feeds []*feed
	for _, source := range cfg.Sources {
		tags := tagsOf(cfg, source.Name)
		if i := slices.IndexFunc(running, func(f *feed) bool { return f.serves(source, tags) }); i >= 0 {
			feeds = append(feeds, running[i])
		} else if len(tags) > 0 {
			f, err := newFeed(source, tags, log)
			if err != nil {
				return nil, fmt.Errorf("source %s: %w", source.Name, err)
			}
			feeds = append(feeds, f)
		}
	}
	return feeds, nil
}

// wireFeeds takes axes in the order of cfg.Axes.
func wireFeeds(cfg *config.Config, feeds []*feed, axes []*ledger.Axis, now time.Time) map[*ledger.Axis][]*feed {
	feedsOf := map[*ledger.Axis][]*feed{}
	for _, f := range feeds {
		f.wire(cfg, axes, now)
		for a := range f.members {
			feedsOf[a] = append(feedsOf[a], f)
		}
	}
	return feedsOf
}

// retire ends the data of a feed whose source has stopped for good.
func (f *feed) retire(now time.Time) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.endShared(now, now)
	for a, m := range f.members {
		if !m.apart {
			breakOff(a, now, now)
		}
	}
	for i := range f.tags {
		f.tags[i].routes = nil
	}
}

// stopFeeds begins a gap for their axes.
func stopFeeds(feeds []*feed, now func() time.Time) {
	var tasks []*task
	for _, f := range feeds {
		tasks = append(tasks, f.task)
	}
	stopTasks(tasks...)
	for _, f := range feeds {
		f.retire(now())
	}
}
