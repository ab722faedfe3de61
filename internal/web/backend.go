package web

import (
	"io"
	"time"

	"github.com/axislife/axislife/lifetracker"
)

// Backend is what the API shows and changes. It gives only what is committed.
// An error that the caller can mend is an *Error.
type Backend interface {
	// Reports gives every axis in the order of the configuration, in a new slice.
	Reports() []lifetracker.AxisReport
	Report(machine, axis string) (lifetracker.AxisReport, error)
	Trend(machine, axis string) (Trend, error)
	History(query HistoryQuery) (History, error)
	Record(machine, axis string, record lifetracker.Record) (Outcome, error)
	Backup(w io.Writer) error
	// Status never waits for the disk.
	Status() Status
}

// Error is a refusal with its HTTP status, and the body of every error response.
type Error struct {
	Status  int    `json:"status"`
	Message string `json:"error"`
}

func (e *Error) Error() string { return e.Message }

// Trend is an axis's past for charts, oldest first. Older points lie further apart.
type Trend struct {
	Machine string       `json:"machine"`
	Axis    string       `json:"axis"`
	Points  []TrendPoint `json:"points"`
}

// TrendPoint holds figures of the report at one time. Its JSON is also the stored format.
type TrendPoint struct {
	At          time.Time          `json:"at"`
	TravelKM    float64            `json:"travel_km"`
	Components  []ComponentTrend   `json:"components"`
	Lubrication []LubricationTrend `json:"lubrication"`
	// DragN is the friction trend's drag, where thrust is measured.
	DragN *float64 `json:"drag_n"`
}

// ComponentTrend is a component's part of a TrendPoint.
type ComponentTrend struct {
	Name           string   `json:"name"`
	LifeUsed       float64  `json:"life_used"`
	RemainingKM    *float64 `json:"remaining_km"`
	RemainingHours *float64 `json:"remaining_hours"`
}

// LubricationTrend is a lubrication point's part of a TrendPoint.
type LubricationTrend struct {
	Name string  `json:"name"`
	Used float64 `json:"used"`
}

// HistoryQuery picks events. A zero field picks all.
type HistoryQuery struct {
	// Axis counts only with Machine.
	Machine, Axis string
	Kind          lifetracker.EventKind
	// Since is inclusive and Until exclusive.
	Since, Until time.Time
	// Limit is the most events on a page. Zero takes DefaultHistoryLimit.
	Limit int
	// Cursor is the Next of the page before.
	Cursor string
}

// The sizes of a page of history.
const (
	DefaultHistoryLimit = 100
	MaxHistoryLimit     = 1000
)

// History is one page of events, newest first.
type History struct {
	Events []lifetracker.Event `json:"events"`
	// Next is empty on the last page.
	Next string `json:"next,omitempty"`
}

// Outcome is what became of a record.
type Outcome struct {
	Event lifetracker.Event `json:"event"`
	// Duplicate says that the record's id had acted before, and made Event then.
	Duplicate bool `json:"duplicate"`
	// Stored is false while the record is only in memory, because the disk fails.
	Stored bool `json:"stored"`
}
