package lifetracker

import (
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/coverage"
	"github.com/axislife/axislife/lifetracker/internal/doubt"
	"github.com/axislife/axislife/lifetracker/internal/finding"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/lubrication"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
	"github.com/axislife/axislife/lifetracker/motion"
)

// stateVersion 2 has the work log. New migrates version 1.
const stateVersion = 2

// State is what a Tracker needs to carry on after a restart. Its JSON is the
// stored format; read its figures through a Report. It holds no name of the
// axis, so that it can follow a rename.
//
// A time.Duration in it that marks a moment is one of the calendar's elapsed
// time. What a pointer in it points to, Detail apart, is never changed.
type State struct {
	Version  int             `json:"version"`
	Calendar storedCalendar  `json:"calendar"`
	Motion   motion.Bookmark `json:"motion"`
	// Travel in m includes Estimated. Operating is in s.
	Travel    float64 `json:"travel_m"`
	Estimated float64 `json:"estimated_m,omitempty"`
	Operating float64 `json:"operating_s"`
	// Recent is the measured work, faded day by day.
	Recent storedWork `json:"recent"`
	// Components and Points include those that have left the configuration.
	Components   []storedPart       `json:"components"`
	Points       []storedPoint      `json:"points,omitempty"`
	Prior        storedPrior        `json:"prior,omitzero"`
	Signal       storedSignal       `json:"signal,omitzero"`
	ShortStrokes int                `json:"short_strokes,omitempty"`
	Overloads    int                `json:"overloads,omitempty"`
	Alerts       []Alert            `json:"alerts,omitempty"`
	Muted        []alert.Muted      `json:"muted,omitempty"`
	Events       uint64             `json:"events,omitempty"`
	Process      load.StoredProcess `json:"process,omitzero"`
	Presence     coverage.State     `json:"presence,omitzero"`
	Log          worklog.Head       `json:"log,omitzero"`

	// Detail is stored apart, and less often. It may be older than the rest, or
	// missing: no total depends on it.
	Detail *Detail `json:"detail,omitempty"`
}

// Detail is the bulky part of a State, which changes slowly.
type Detail struct {
	Days      storedDays     `json:"days,omitempty"`
	Maps      []*storedMap   `json:"maps,omitempty"`
	Spectrum  storedSpectrum `json:"spectrum,omitzero"`
	Friction  storedFriction `json:"friction,omitzero"`
	Limits    []storedLimit  `json:"limits,omitempty"`
	Overloads []Overload     `json:"overloads,omitempty"`
	// Learnt is what the drive's load has shown.
	Learnt     *load.Memory           `json:"learnt,omitempty"`
	Collisions finding.CollisionState `json:"collisions,omitzero"`
	Ranges     doubt.State            `json:"ranges,omitzero"`
	Removals   removals               `json:"removals,omitzero"`
	// Log is all of the work log that [Paging.TakeLog] has not taken.
	Log *worklog.Unstored `json:"log,omitempty"`
	// Settings are those of the last configuration that had any.
	Settings []Setting `json:"settings,omitempty"`

	// Journal is read from version 1, and never written.
	Journal []journalEntry `json:"journal,omitempty"`
	// Counted has the times whose work was counted before the work log began.
	Counted countedTimes `json:"counted,omitempty"`
}

// The types below were released as parts of State, so they stay in this package.
// A new field can have its stage's own type.
type (
	storedCalendar calendar.Calendar
	storedWork     worklog.Work
	storedPrior    wear.PriorState
	storedSignal   lubrication.SignalState
	storedDay      wear.DayWork
	storedDays     []storedDay
	storedMap      finding.DamageMap
	storedLimit    finding.LimitState
	storedBaseline finding.Baseline
	storedCellKey  finding.CellKey
	storedSums     finding.Conditions
	countedTime    worklog.Span
	countedTimes   []countedTime
)

type storedPart struct {
	Name        string          `json:"name"`
	Part        string          `json:"part,omitempty"`
	ChangedAt   *time.Duration  `json:"changed_at_ns,omitempty"`
	Inherited   *engine.Damage  `json:"inherited,omitempty"`
	Damage      engine.Damage   `json:"damage"`
	LeastSafety float64         `json:"least_safety,omitempty"`
	PeakLoad    float64         `json:"peak_n,omitempty"`
	Recent      storedWear      `json:"recent"`
	RecentSpot  wear.RecentSpot `json:"recent_spot,omitzero"`
	Probe       float64         `json:"probe"`
	PriorRate   float64         `json:"prior_rate,omitempty"`
	PriorFinal  bool            `json:"prior_final,omitempty"`
	ReplacedAt  *time.Duration  `json:"replaced_at_ns,omitempty"`
	// Entry is read from version 1, and never written.
	Entry string `json:"entry,omitempty"`
}

type storedWear struct {
	Travel float64       `json:"travel_m"`
	Damage engine.Damage `json:"damage"`
	Power  float64       `json:"power"`
}

type storedPoint struct {
	Name        string                  `json:"name"`
	LoggedAs    string                  `json:"logged_as,omitempty"`
	Travel      float64                 `json:"travel_m"`
	Operating   float64                 `json:"operating_s,omitempty"`
	Strokes     float64                 `json:"strokes,omitempty"`
	Signal      lubrication.SignalState `json:"signal,omitzero"`
	At          time.Duration           `json:"at_ns"`
	TrackedFrom time.Duration           `json:"tracked_from_ns,omitempty"`
	Recorded    bool                    `json:"recorded,omitempty"`
	SpentAt     *time.Duration          `json:"spent_at_ns,omitempty"`
	// Entry is read from version 1, and never written.
	Entry string `json:"entry,omitempty"`
}

type storedSpectrum struct {
	Cells     []storedCell  `json:"cells,omitempty"`
	Peaks     [4]storedPeak `json:"peaks,omitzero"`
	Dynamic   float64       `json:"dynamic_m,omitempty"`
	Reversals float64       `json:"reversals,omitempty"`
}

type storedCell struct {
	Key          storedCellKey `json:"key"`
	Travel       float64       `json:"m"`
	Sums         storedSums    `json:"sums"`
	TableWeight  float64       `json:"table_weight"`
	ThrustWeight float64       `json:"thrust_weight"`
}

type storedPeak struct {
	Value float64    `json:"value"`
	Cell  storedCell `json:"cell"`
}

type storedFriction struct {
	Since     float64          `json:"since_s,omitempty"`
	Baselines []storedBaseline `json:"baselines,omitempty"`
	Ratios    []float64        `json:"ratios,omitempty"`
	Ratio     *float64         `json:"ratio,omitempty"`
	Windows   int              `json:"windows,omitempty"`
	Calm      int              `json:"calm,omitempty"`
	RisenAt   *time.Duration   `json:"risen_at_ns,omitempty"`
}
