// Package lifetracker follows one axis: the wear of its parts, its lubrication,
// its alerts and its forecast. It does no I/O and reads no clock, so the same
// code runs live and on a recording.
package lifetracker

import (
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

// Config describes an axis to a Tracker, in SI units.
type Config struct {
	Machine, Name string
	Axis          engine.Axis
	Motion        motion.Config
	// Unsigned holds those of Thrust, Torque and Current that have no sign.
	Unsigned    motion.Signals
	Lubrication []LubricationPoint
	Thresholds  Thresholds
	Prior       PriorUse
	// Notes tell of defaults that move a result. Every report repeats them.
	Notes []string
}

// LubricationPoint is due after Distance or Period, whichever comes first.
// One of the two may be zero.
type LubricationPoint struct {
	// Name is "guide", "screw" or "bearing" for the point that serves those
	// parts, so that replacing them renews it. Other points take any name.
	Name     string
	Distance float64 // m
	Period   time.Duration
	// Lubricant and Amount are text for the maintainer, and may be empty.
	Lubricant, Amount string
	// Manual keeps the axis's Lubricated signal from renewing this point.
	Manual bool
}

// Thresholds set when alerts are raised. A zero takes the default.
type Thresholds struct {
	// DueSoon (0.8) and Overdue (1.2) are fractions of a lubrication interval.
	DueSoon, Overdue float64
	// LifeWarning (0.8) and LifeCritical (1) are fractions of the nominal life.
	LifeWarning, LifeCritical float64
	// StaticSafety is the least that is no overload. The default is each
	// component's own required safety.
	StaticSafety float64
	// DataLost (2 min) is how long motion may go unseen.
	DataLost time.Duration
	// FrettingStrokes (5,000) is how many short strokes may follow one another.
	FrettingStrokes int
	// FrictionRise (0.2) and FrictionFall (0.25) are fractions of the baseline.
	FrictionRise, FrictionFall float64
}

// PriorUse is the work that an axis did before tracking began. The first of
// Travel, Operating and Age that is set counts.
type PriorUse struct {
	Travel    float64 // m
	Operating time.Duration
	Age       time.Duration
	// LastLubricated applies to each point until a lubrication is recorded.
	LastLubricated time.Time
}
