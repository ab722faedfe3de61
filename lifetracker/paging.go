package lifetracker

import (
	"errors"

	"github.com/axislife/axislife/lifetracker/internal/worklog"
)

// LogPage is a piece of an axis's work log, which holds its work by date and its
// records. It is stored under its Key, and a nil Data removes the page of that Key.
type LogPage struct {
	Key  uint64
	Data []byte
}

// ErrLogNotLent means that a tracker needs pages that TakeLog has taken from it.
var ErrLogNotLent = errors.New("the work log is in the store: call LendLog first")

func publicPage(p worklog.Page) LogPage { return LogPage(p) }

// StoredLog is what the pages of a work log hold.
type StoredLog struct{ book worklog.Book }

// ReadLog decodes pages for [Paging.LendLog]. That takes some milliseconds, which a
// tracker need not wait for.
func ReadLog(pages []LogPage) (StoredLog, error) {
	book, err := worklog.Read(mapEach(pages, func(p LogPage) worklog.Page { return worklog.Page(p) }))
	if err != nil {
		return StoredLog{}, err
	}
	return StoredLog{*book}, nil
}

// Paging is the side of a Tracker that moves its work log to a store and back, so that
// the log takes no memory between two uses.
type Paging struct{ t *Tracker }

// TakeLog hands over the pages of the work log that have changed, and the tracker
// forgets all that it has of the log. Store them in one transaction with the State
// and the Detail that are taken next. A caller that never takes the log finds it in the Detail.
func (p Paging) TakeLog() ([]LogPage, error) {
	t := p.t
	t.settle()
	wasInDetail := !t.stages.log.IsPaged()
	pages, err := t.stages.log.TakePages()
	if wasInDetail && len(pages) > 0 {
		t.changes.detailAt(t.stages.calendar.Elapsed)
	}
	return mapEach(pages, publicPage), err
}

// LendLog gives the tracker all of its stored pages back, until the next TakeLog.
func (p Paging) LendLog(stored StoredLog) {
	t := p.t
	t.stages.log.Lend(&stored.book)
	t.stages.openBook()
	if t.settle(); applyLesson(t.stages, false) {
		t.changes.detailAt(t.stages.calendar.Elapsed)
	}
	t.changes.state++
}

// WantsLog is true about once a day, when LendLog would let the tracker join old
// periods, which keeps the log bounded. It is also true when the axis has shown
// something that its logged work was rated without.
func (p Paging) WantsLog() bool {
	t := p.t
	return t.stages.log.IsUntidy(t.stages.calendar.Elapsed) || dueLesson(t.stages) != 0 && !t.stages.log.IsWhole()
}
