package daemon

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/influx"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

// Ledger joins the axes' trackers to the store under the rule "commit, then
// publish". Time arrives as an argument, so a caller may bring its own clock.
// The daemon runs on a Ledger, and commands open one on a stopped state directory.
type Ledger struct {
	store  *store.Store
	log    *slog.Logger
	roster atomic.Pointer[roster]
	health storeHealth

	// mu admits one commit at a time. Nothing that delivers samples takes it.
	mu      sync.Mutex
	config  *config.Config
	encoder *influx.Encoder // nil without InfluxDB
	// held is what the next commit must include, beside the axes' states.
	held store.Batch
	// retired are axes that a reload removed, until their last state is stored.
	retired []*axis
}

// OpenLedger takes a state directory, which no daemon may be using.
func OpenLedger(cfg *config.Config, now time.Time, log *slog.Logger) (*Ledger, error) {
	s, err := store.Open(cfg.Store, log)
	if err != nil {
		return nil, err
	}
	return newLedger(s, cfg, now, log)
}

// InspectLedger is OpenLedger for reading only. It changes no file.
func InspectLedger(cfg *config.Config, now time.Time) (*Ledger, error) {
	s, err := store.OpenReadOnly(cfg.StateDir)
	if err != nil {
		return nil, err
	}
	return newLedger(s, cfg, now, slog.New(slog.DiscardHandler))
}

func newLedger(s *store.Store, cfg *config.Config, now time.Time, log *slog.Logger) (*Ledger, error) {
	l := &Ledger{store: s, log: log}
	l.roster.Store(&roster{})
	l.health.mended(s.TakeRecovery())
	next, err := l.plan(cfg, now)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	l.adopt(cfg, next, now)
	return l, nil
}

// Close frees the state directory, and commits nothing.
func (l *Ledger) Close() error { return l.store.Close() }

// Tracker gives an axis's tracker, for a caller that feeds it between checkpoints.
func (l *Ledger) Tracker(machine, name string) (*lifetracker.Tracker, error) {
	a, err := l.find(machine, name)
	if err != nil {
		return nil, err
	}
	return a.tracker, nil
}

// Reports gives what is committed of every axis.
func (l *Ledger) Reports() []lifetracker.AxisReport {
	axes := l.roster.Load().axes
	reports := make([]lifetracker.AxisReport, len(axes))
	for i, a := range axes {
		reports[i] = *a.committed.Load()
	}
	return reports
}

// HasRecording tells whether the totals include a recording.
func (l *Ledger) HasRecording(id string) (bool, error) { return l.store.HasRecording(id) }

// AddRecording marks a recording as included, in one transaction with the next totals.
func (l *Ledger) AddRecording(id string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.held.Recordings = append(l.held.Recordings, id)
}

func (l *Ledger) find(machine, name string) (*axis, error) {
	roster := l.roster.Load()
	if a := roster.byKey[axisKey(machine, name)]; a != nil {
		return a, nil
	}
	return nil, noSuchAxis(machine+"/"+name, roster.keys)
}

func noSuchAxis(wanted string, known []string) error {
	return &web.Error{Status: http.StatusNotFound, Message: fmt.Sprintf("there is no axis %.80q; the axes are: %s", wanted, someOf(known))}
}

// someOf lists the first names of what may be a thousand.
func someOf(names []string) string {
	const most = 12
	switch {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
