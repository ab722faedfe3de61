package ledger

import (
	"encoding/json"
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"
	"time"

	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

// Axis is a tracker, and what has been stored and published of it.
type Axis struct {
	// mu is held for computing only, never across I/O, as samples wait for it.
	mu      sync.Mutex
	tracker *lifetracker.Tracker
	events  []lifetracker.Event // taken from the tracker, and not yet in a batch

	committed atomic.Pointer[lifetracker.AxisReport]

	// Ledger.mu guards the rest.
	key    string
	config *AxisConfig        // condensed
	wanted *AxisConfig        // set between a Reconfigure and its Retune
	plant  *lifetracker.Plant // the ledger's
	saved  saved
	// unstoredLog has the pages that were taken from the tracker, until a commit has stored them.
	unstoredLog []lifetracker.LogPage
	untidiable  bool // its log could not be read
}

// NewAxis makes an axis that begins from nothing and that no ledger stores, for a trial.
func NewAxis(c AxisConfig, now time.Time) (*Axis, error) {
	return loadAxis(new(lifetracker.Plant), c, store.State{}, now)
}

// loadAxis carries on from a stored state, or begins where there is none.
func loadAxis(plant *lifetracker.Plant, c AxisConfig, stored store.State, now time.Time) (*Axis, error) {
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
	tracker, err := plant.New(c.Tracker, state, now)
	if err != nil {
		return nil, err
	}
	a := &Axis{tracker: tracker, key: c.key(), config: c.condensed(), plant: plant}
	a.committed.Store(new(tracker.Report(now)))
	return a, nil
}

// Lock gives the tracker to the caller until Unlock. Samples wait meanwhile, so do no I/O.
func (a *Axis) Lock() *lifetracker.Tracker {
	a.mu.Lock()
	return a.tracker
}

// Unlock ends a Lock.
func (a *Axis) Unlock() { a.mu.Unlock() }

// Committed gives the only report that may leave the process. It must not be
// changed, and is the same pointer until there is a newer one.
func (a *Axis) Committed() *lifetracker.AxisReport { return a.committed.Load() }

// Advance lets time pass, and reports whether events wait for a commit.
func (a *Axis) Advance(now time.Time) (urgent bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Advance(now)
	a.gatherEvents()
	return len(a.events) > 0
}

// gatherEvents needs a.mu.
func (a *Axis) gatherEvents() { a.events = append(a.events, a.tracker.TakeEvents()...) }

func (a *Axis) flush(now time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Flush(now)
}

func (a *Axis) runs(c *AxisConfig) bool { return reflect.DeepEqual(a.config, c.condensed()) }

// successor makes a tracker that carries on under another configuration. It needs a.mu.
func (a *Axis) successor(c *AxisConfig, now time.Time) (*lifetracker.Tracker, error) {
	state := a.tracker.State()
	state.Detail = a.tracker.Detail()
	return a.plant.New(c.Tracker, state, now)
}

// accepts tells, without a change, whether Retune will work.
func (a *Axis) accepts(c *AxisConfig, now time.Time) error {
	if a.runs(c) {
		return nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	_, err := a.successor(c, now)
	return err
}

// Retune hands the wear so far to a new tracker, where Ledger.Reconfigure has
// changed the axis's settings. Only its rewire may call this, to choose the moment
// between two samples. Otherwise it happens when rewire returns.
func (a *Axis) Retune(now time.Time) (renewed bool, err error) {
	if a.wanted == nil || a.runs(a.wanted) {
		a.wanted = nil
		return false, nil
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Flush(now)
	a.gatherEvents()
	tracker, err := a.successor(a.wanted, now)
	if err != nil {
		return false, err
	}
	a.tracker, a.config, a.wanted, a.saved = tracker, a.wanted.condensed(), nil, saved{}
	return true, nil
}
