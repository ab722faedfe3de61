package motion

import (
	"math"
	"time"
)

// Bookmark gives the place up to which steps have been emitted. Store it with
// the totals that those steps made.
func (r *Rebuilder) Bookmark() Bookmark {
	mark := Bookmark{Stamp: r.bookmark.Stamp, At: r.bookmark.At, Pace: r.pace.usual.rate(), Landmarks: r.setback.saveLandmarks()}
	if r.step.Known.Has(Position) {
		mark.Position = new(r.step.values[Position])
	}
	if r.odometer.known {
		mark.Odometer = new(r.odometer.value - r.odometer.owed)
	}
	return mark
}

// advanceBookmark notes that the lead sample at the given time has become steps.
func (r *Rebuilder) advanceBookmark(at instant) {
	r.done = at
	r.bookmark.At = r.clock.wallTime(at).Round(0).UTC()
	r.bookmark.Stamp = time.Time{}
	if r.clock.anchored && !r.faults.unstamped {
		r.bookmark.Stamp = time.Unix(0, int64(at-r.clock.shift)).UTC()
	}
}

// resume puts the bookmark at the timeline's origin, with a gap after it.
func (r *Rebuilder) resume(from Bookmark) {
	r.pace.resume(from.Pace)
	r.setback.resumeLandmarks(from.Landmarks)
	if from.At.IsZero() && from.Position == nil && from.Odometer == nil {
		return
	}
	r.bookmark = Bookmark{Stamp: from.Stamp, At: from.At}
	r.clock.wall, r.clock.lostCount = from.At, from.At.IsZero()
	if stamp, stamped := stampOf(from.Stamp); stamped {
		r.clock.anchor(stamp, 0)
		r.lead.lastStamp = stamp
	}
	if from.Odometer != nil && r.channels[Odometer] != nil {
		r.odometer = odometer{known: true, value: *from.Odometer}
	}
	value := math.NaN()
	switch {
	case r.lead.signal == Position && from.Position != nil:
		value = *from.Position
		r.setPosition(value)
	case r.lead.signal == Speed:
		value = 0
	}
	r.lead.add(sample{0, value})
	r.done = 0
	r.breakOff()
	r.gap.open = true
}
