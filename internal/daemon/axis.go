package daemon

import (
	"encoding/json"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

// axis is a tracker, and what has been stored and published of it.
type axis struct {
	// mu is held for computing only, never across I/O, as samples wait for it.
	mu      sync.Mutex
	tracker *lifetracker.Tracker
	events  []lifetracker.Event // taken from the tracker, and not yet in a batch

	// committed is the only report that leaves the process.
	committed atomic.Pointer[lifetracker.AxisReport]

	// Ledger.mu guards the rest.
	key    string
	config config.Axis
	saved  saved
}

// saved is what the last commit of an axis left behind.
type saved struct {
	// current is false where the revisions say nothing of what the store holds.
	current                  bool
	revision, detailRevision uint64
	reportAt                 time.Time
	pointsAt, trendAt        time.Time
	// pointsOwed says that the state is later than the last points.
	pointsOwed bool
}

// axisKey names an axis in the store. The configuration allows no / in a name.
func axisKey(machine, name string) string { return machine + "/" + name }

func keyOf(c config.Axis) string { return axisKey(c.Tracker.Machine, c.Tracker.Name) }

// formerKeyOf is empty for an axis that was not renamed.
func formerKeyOf(c config.Axis) string {
	if c.RenamedFrom == nil {
		return ""
	}
	return axisKey(c.RenamedFrom.Machine, c.RenamedFrom.Name)
}

func splitKey(key string) (machine, name string) {
	machine, name, _ = strings.Cut(key, "/")
	return machine, name
}

// loadAxis carries on from a stored state, or begins where there is none.
func loadAxis(c config.Axis, stored store.State, now time.Time) (*axis, error) {
	var state *lifetracker.State
	if stored.Fast != nil {
		state = new(lifetracker.State)
		err := json.Unmarshal(stored.Fast, state)
		if err == nil && stored.Slow != nil {
			err = json.Unmarshal(stored.Slow, &state.Detail)
		}
		if err != nil {
			return nil, fmt.Errorf("its stored state cannot be read (%w): run the version that wrote it, or restore a backup", err)
		}
	}
	tracker, err := lifetracker.New(c.Tracker, state, now)
	if err != nil {
		return nil, err
	}
	a := &axis{tracker: tracker, key: keyOf(c), config: c}
	a.committed.Store(new(tracker.Report(now)))
	return a, nil
}

// advance lets time pass, and reports whether events wait for a commit.
func (a *axis) advance(now time.Time) (urgent bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Advance(now)
	a.gatherEvents()
	return len(a.events) > 0
}

// gatherEvents needs a.mu.
func (a *axis) gatherEvents() { a.events = append(a.events, a.tracker.TakeEvents()...) }

func (a *axis) flush(now time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Flush(now)
}

// successor makes a tracker that carries on under another configuration. It needs a.mu.
func (a *axis) successor(c config.Axis, now time.Time) (*lifetracker.Tracker, error) {
	state := a.tracker.State()
	state.Detail = a.tracker.Detail()
	return lifetracker.New(c.Tracker, state, now)
}

// accepts tells, without a change, whether retune will work.
func (a *axis) accepts(c config.Axis, now time.Time) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	_, err := a.successor(c, now)
	return err
}

// retune applies another configuration and keeps the wear so far.
func (a *axis) retune(c config.Axis, now time.Time) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Flush(now)
	a.gatherEvents()
	tracker, err := a.successor(c, now)
	if err != nil {
		return err
	}
	a.tracker, a.config, a.saved = tracker, c, saved{}
	return nil
}
