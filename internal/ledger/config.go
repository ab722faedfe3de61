package ledger

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/internal/textfile"
	"github.com/axislife/axislife/lifetracker"
)

// Config is what a ledger keeps, and for whom it queues messages.
type Config struct {
	Site  string
	Store store.Options
	Axes  []AxisConfig
	// PublishInterval, where set, is how long stored figures may wait for a report, unless an event comes.
	PublishInterval time.Duration
	// Encoders has one for each output, under the name of its outbox.
	Encoders map[string]Encoder
}

// AxisConfig is one axis. When it changes, a new tracker takes over from the old.
type AxisConfig struct {
	Tracker lifetracker.Config
	// RenamedFrom, where set, is the Key of the axis whose stored state this one takes over.
	RenamedFrom string
	// Inputs is any text that changes when the readings come from elsewhere or are scaled otherwise.
	Inputs string
}

// Key names an axis in the store. The configuration allows no / in a name.
func Key(machine, name string) string { return machine + "/" + name }

func (c AxisConfig) key() string { return Key(c.Tracker.Machine, c.Tracker.Name) }

// condensed is enough to tell whether a configuration has changed. It has a digest for the texts, which are most of one.
func (c AxisConfig) condensed() *AxisConfig {
	digest := sha256.Sum256(fmt.Appendf(nil, "%q %q", c.Inputs, c.Tracker.Settings))
	c.Inputs, c.Tracker.Settings = string(digest[:]), nil
	return &c
}

// Predecessor gives the stored key that the axis would take over, or "": that of
// renamed_from, or the axis's own from when its file was read in another encoding.
func (c AxisConfig) Predecessor(stored []string) string {
	for _, key := range []string{c.RenamedFrom, c.key()} {
		for _, reading := range KeyReadings(key) {
			if slices.Contains(stored, reading) {
				return reading
			}
		}
	}
	return ""
}

// KeyReadings gives a key, and then what other encodings make of it.
func KeyReadings(key string) (readings []string) {
	machine, name := splitKey(key)
	names := append([]string{name}, textfile.OtherReadings(name)...)
	for _, machine := range append([]string{machine}, textfile.OtherReadings(machine)...) {
		for _, name := range names {
			readings = append(readings, Key(machine, name))
		}
	}
	return readings
}

func splitKey(key string) (machine, name string) {
	machine, name, _ = strings.Cut(key, "/")
	return machine, name
}

// Encoder makes an output's messages, which are stored in one transaction with
// what they tell of. Its methods are called one at a time, and do no I/O.
type Encoder interface {
	// Event gives nothing for an event that the output does not want.
	Event(lifetracker.Event) []store.Message
}

// ReportEncoder is an Encoder whose output also gets each axis's figures: with
// every event, and once in each Interval in which they have changed.
type ReportEncoder interface {
	Encoder
	Report(report lifetracker.AxisReport, now time.Time) []store.Message
	Interval() time.Duration
}

// ClockIsSet is false for the time of a gateway that has booted without a clock.
func ClockIsSet(t time.Time) bool { return t.Year() >= 2010 }
