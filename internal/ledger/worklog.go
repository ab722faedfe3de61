package ledger

import (
	"fmt"
	"maps"
	"slices"

	"github.com/axislife/axislife/lifetracker"
)

// tidiedPerCommit spreads the daily tidying of many axes' work logs, which falls
// due together, over several checkpoints.
const tidiedPerCommit = 2

// lendLog gives a tracker its whole work log, which the axis's next commit takes back.
func (w *committer) lendLog(a *Axis) error {
	key := a.key
	for _, rename := range w.held.Renames {
		if rename.To == key {
			key = rename.From
		}
	}
	stored, err := w.store.Log(key)
	if err != nil {
		return fmt.Errorf("read the work log of %s: %w", a.key, err)
	}
	data := map[uint64][]byte{}
	for _, page := range stored {
		data[page.Key] = page.Data
	}
	for _, page := range a.unstoredLog {
		data[page.Key] = page.Data
	}
	var pages []lifetracker.LogPage
	for _, key := range slices.Sorted(maps.Keys(data)) {
		pages = append(pages, lifetracker.LogPage{Key: key, Data: data[key]})
	}
	log, err := lifetracker.ReadLog(pages)
	if err != nil {
		return fmt.Errorf("axis %s: %w: run the version that wrote it, or restore a backup", a.key, err)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tracker.Paging().LendLog(log)
	return nil
}

// tidyLogs lets a few trackers join their aged periods.
func (w *committer) tidyLogs(axes []*Axis) {
	tidied := 0
	for _, a := range axes {
		a.mu.Lock()
		wanted := a.tracker.Paging().WantsLog()
		a.mu.Unlock()
		if !wanted || a.untidiable {
			continue
		}
		if err := w.lendLog(a); err != nil {
			a.untidiable = true
			w.log.Error("a work log is left as it is, and its totals go on", "error", err)
		}
		if tidied++; tidied == tidiedPerCommit {
			return
		}
	}
}

// TrackerWithLog is Tracker for a backfill or a record. The log stays lent until the next commit.
func (l *Ledger) TrackerWithLog(machine, name string) (*lifetracker.Tracker, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	a, err := l.Axis(machine, name)
	if err != nil {
		return nil, err
	}
	return a.tracker, l.committer.lendLog(a)
}
