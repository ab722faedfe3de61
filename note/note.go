// Package note holds what axislife tells a person about a result, in a form that
// a program can act on without reading the sentence.
package note

import (
	"fmt"
	"slices"
)

// Cause is the kind of reason behind a Note. Later versions may add causes.
type Cause string

// The causes.
const (
	// Default means that a key is not set, and a value is taken in its place.
	Default Cause = "default"
	// Missing means that something is not known or not checked until a key is set.
	Missing Cause = "missing"
	// Conflict means that a key is not used, or does not agree with another.
	Conflict Cause = "conflict"
	// Invalid means that a key has a value which cannot work.
	Invalid Cause = "invalid"
	// Rating means that a maker's figure is in doubt.
	Rating Cause = "rating"
	// Method means that the work lies outside what a formula covers.
	Method Cause = "method"
	// SlowSampling means that the samples are too far apart to show the load.
	SlowSampling Cause = "slow_sampling"
	// Signal means that a signal is absent, or looks wrong.
	Signal Cause = "signal"
	// Gap means that some work was not seen.
	Gap Cause = "gap"
	// PriorUse means that work from before tracking is assumed, or not yet counted.
	PriorUse Cause = "prior_use"
	// Learning means that a figure stands in until enough has been measured.
	Learning Cause = "learning"
	// Clock means that a clock is not set, or cannot be trusted.
	Clock Cause = "clock"
	// EarlyFailure means that the last part in this place failed before its calculated life.
	EarlyFailure Cause = "early_failure"
	// Simulated means that the machine does not exist.
	Simulated Cause = "simulated"
	// Other is the cause of a note that was given as plain text.
	Other Cause = "other"
)

// Note is one assumption or warning.
type Note struct {
	Cause Cause `json:"cause"`
	// Message is for a person, and its wording may change.
	Message string `json:"message"`
	// Key is the configuration key within the axis that settles the matter, such
	// as "screw.preload". It is empty where no key does.
	Key string `json:"key"`
}

// New makes a note whose message is formatted as by [fmt.Sprintf].
func New(cause Cause, key, format string, args ...any) Note {
	return Note{Cause: cause, Key: key, Message: fmt.Sprintf(format, args...)}
}

// List holds each message once, in the order of arrival.
type List []Note

// Add leaves out a note whose message is empty, or is in the list already.
func (l *List) Add(notes ...Note) {
	for _, n := range notes {
		if n.Message != "" && !slices.ContainsFunc(*l, func(held Note) bool { return held.Message == n.Message }) {
			*l = append(*l, n)
		}
	}
}

// Addf is Add for the note that [New] makes.
func (l *List) Addf(cause Cause, key, format string, args ...any) {
	l.Add(New(cause, key, format, args...))
}

// Messages gives the sentences alone. It is nil for an empty list.
func (l List) Messages() []string {
	messages := slices.Grow([]string(nil), len(l))
	for _, n := range l {
		messages = append(messages, n.Message)
	}
	return messages
}

// FromText gives plain sentences the cause Other.
func FromText(messages ...string) List {
	var l List
	for _, message := range messages {
		l.Add(Note{Cause: Other, Message: message})
	}
	return l
}
