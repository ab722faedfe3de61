package lifetracker

import (
	"errors"
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/engine"
)

// cutoffs hold, in the order of a tracker's parts and points, when each was last
// replaced or lubricated. Earlier travel was not theirs. A zero is never.
type cutoffs struct {
	origin        *Tracker
	parts, points []time.Time
	// counted is the origin's. leavingOut says that the last reading lay within it.
	counted    spans
	leavingOut bool
}

// Backfill gives an empty tracker for a recording of this axis. Feed it with
// the recording's times, Flush it, and hand it to Merge. It gives no events,
// and leaves out the times that were tracked live or merged before.
func (t *Tracker) Backfill() *Tracker {
	c := &t.state.Calendar
	dateOf := func(moment time.Duration) time.Time { return c.now().Add(moment - c.Elapsed) }
	cut := &cutoffs{origin: t, parts: make([]time.Time, len(t.parts)), points: make([]time.Time, len(t.points))}
	cut.counted = slices.Clone(t.detail.Counted)
	for i, p := range t.parts {
		if p.state.ReplacedAt != nil {
			cut.parts[i] = dateOf(*p.state.ReplacedAt)
		}
	}
	for i := range t.points {
		if iv := t.interval(&t.points[i], c); iv.known {
			cut.points[i] = dateOf(iv.start)
		}
	}
	b := &Tracker{config: t.config, model: t.model, rating: t.rating, notes: t.notes, cutoffs: cut}
	b.config.Prior = PriorUse{}
	b.start(nil, time.Time{})
	return b
}

// cutOff forgets the wear so far of what was renewed later.
func (t *Tracker) cutOff() {
	now := t.state.Calendar.Clock
	for _, a := range t.assemblies {
		allLater := true
		for i, p := range a.parts {
			if now.Before(t.cutoffs.parts[a.first+i]) {
				p.state.Damage, p.state.LeastSafety, p.state.PeakLoad = engine.Damage{}, 0, 0
			} else {
				allLater = false
			}
		}
		if allLater && a.damage != nil {
			a.damage.empty()
		}
	}
	for i, p := range t.points {
		if now.Before(t.cutoffs.points[i]) {
			p.state.Travel = 0
		}
	}
}

// Merge adds a recording to the totals. The axis gets all of its travel, and a
// component or a lubrication point what came after its last renewal. A recording
// without dates counts as older than any renewal.
//
// Merge cannot tell whether prior use covers the same work, or whether a recording
// without dates was merged before. It raises the alerts that the new totals call for.
func (t *Tracker) Merge(backfill *Tracker, now time.Time) error {
	if backfill.cutoffs == nil || backfill.cutoffs.origin != t {
		return errors.New("only a tracker's own Backfill can be merged into it, and only once")
	}
	backfill.cutoffs.origin = nil
	backfill.settle()
	t.passTime(now)
	from, to := &backfill.state, &t.state
	to.Travel += from.Travel
	to.Estimated += from.Estimated
	to.Operating += from.Operating
	to.Recent.Travel += from.Recent.Travel
	to.Recent.Operating += from.Recent.Operating
	to.Overloads += from.Overloads
	for i, p := range backfill.parts {
		t.parts[i].state.addEarlier(p.state)
		t.parts[i].state.Recent.add(p.state.Recent, 1)
	}
	for i, p := range backfill.points {
		t.points[i].state.Travel += p.state.Travel
	}
	t.mergeDetail(backfill)
	t.review()
	t.stateChanged()
	t.detailChanged()
	return nil
}

func (t *Tracker) mergeDetail(backfill *Tracker) {
	for i, a := range backfill.assemblies {
		if a.damage != nil {
			t.assemblies[i].damage.merge(a.damage)
		}
	}
	for _, counted := range backfill.detail.Counted {
		t.detail.Counted.add(counted)
	}
	t.detail.Spectrum.merge(&backfill.detail.Spectrum)
	// Old hours say nothing of whether a limit is kept now, nor end a window.
	for i := range t.detail.Limits {
		t.detail.Limits[i].BrokenAt += backfill.state.Operating
	}
	if t.friction != nil {
		t.friction.since += backfill.state.Operating
		t.detail.Friction.Since += backfill.state.Operating
	}
	ours, theirs := &t.state.Calendar, &backfill.state.Calendar
	if !ours.Dated || !theirs.Dated {
		return
	}
	offset := int(math.Round(inDays(theirs.date(0).Sub(*ours.date(0)))))
	// The recording's last day is only a part of one.
	for _, w := range backfill.detail.Days.before(theirs.today()) {
		if w.Day += offset; w.Day < ours.today() {
			t.detail.Days.add(w)
		}
	}
}
