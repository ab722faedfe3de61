package motion

import (
	"math"
	"slices"
	"time"
)

// instant is a time in ns on an axis's own timeline, which follows the source's
// stamps but never steps.
type instant int64

const (
	second = instant(time.Second)
	never  = instant(math.MinInt64 / 2)
	always = instant(math.MaxInt64 / 2)
)

func (i instant) seconds() float64 { return float64(i) * 1e-9 }

func instantOf(seconds float64) instant { return instant(seconds * 1e9) }

// span is the time after from and up to until.
type span struct{ from, until instant }

// sample is a value on the timeline. NaN means that the signal has no value.
type sample struct {
	at    instant
	value float64
}

func (s sample) good() bool { return !math.IsNaN(s.value) }

// series is one signal's samples in order of time.
type series []sample

// seriesLimit bounds memory. A series this long is worked off at once.
const seriesLimit = 4096

// after gives the index of the first sample later than at.
func (s series) after(at instant) int {
	if len(s) == 0 || s[len(s)-1].at <= at {
		return len(s)
	}
	low, high := 0, len(s)-1
	for low < high {
		if middle := (low + high) / 2; s[middle].at <= at {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// holds reports whether the series has this very sample.
func (s series) holds(x sample) bool {
	i := s.after(x.at)
	return i > 0 && s[i-1] == x
}

// insert takes room sparingly, since the samples that wait are much of an axis's memory.
func (s *series) insert(x sample) {
	if n := len(*s); n == cap(*s) {
		*s = append(make(series, 0, n+n/8+8), *s...)
	}
	if i := s.after(x.at); i < len(*s) {
		*s = slices.Insert(*s, i, x)
		return
	}
	*s = append(*s, x)
}

// remove takes out the samples from index from up to index to, and gives back
// the room that a burst took.
func (s *series) remove(from, to int) {
	if from >= to {
		return
	}
	// Less room than this, in samples and in times the length, is not worth a copy.
	const leastRoom, leastExcess = 1024, 8
	roomy := cap(*s) > leastRoom && len(*s) < cap(*s)/leastExcess
	*s = append((*s)[:from], (*s)[to:]...)
	if roomy {
		*s = slices.Clone(*s)
	}
}
