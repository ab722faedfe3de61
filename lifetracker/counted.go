package lifetracker

import (
	"slices"
	"time"

	"github.com/axislife/axislife/lifetracker/motion"
)

// span is a stretch of time: its first and its last Unix time in ms.
type span [2]int64

// spans are the times whose work is in the totals, in order. They keep a
// recording from adding that work again.
type spans []span

const (
	// shortestBreak in ms parts two spans.
	shortestBreak = 60_000
	// Past mostSpans the shortest break is forgotten, so the long outages stay open to a backfill.
	mostSpans = 64
)

func (s spans) holds(at time.Time) bool {
	ms := at.UnixMilli()
	return slices.ContainsFunc(s, func(counted span) bool { return counted[0] <= ms && ms <= counted[1] })
}

func (s *spans) add(added span) {
	if !isRealDate(time.UnixMilli(added[0])) {
		return
	}
	all := *s
	from := len(all)
	for from > 0 && all[from-1][1]+shortestBreak >= added[0] {
		from--
	}
	to := from
	for ; to < len(all) && all[to][0]-shortestBreak <= added[1]; to++ {
		added = span{min(added[0], all[to][0]), max(added[1], all[to][1])}
	}
	all = slices.Replace(all, from, to, added)
	if len(all) > mostSpans {
		shortest := 1
		for i := 2; i < len(all); i++ {
			if all[i][0]-all[i-1][1] < all[shortest][0]-all[shortest-1][1] {
				shortest = i
			}
		}
		all = slices.Replace(all, shortest-1, shortest+1, span{all[shortest-1][0], all[shortest][1]})
	}
	*s = all
}

// noteCounted enters the time of a step of travel.
func (t *Tracker) noteCounted(s *motion.Step) {
	// A gap stays open to a backfill, unless travel is estimated for all of it.
	if s.Estimated && !t.config.Motion.Signals.Has(motion.Odometer) && t.config.Motion.ExtrapolateGaps <= 0 {
		return
	}
	counted := t.detail.Counted
	at, reach := s.At.UnixMilli(), int64(s.Duration*1000)+1
	last, end := len(counted)-1, at+min(reach, 100)
	switch {
	case last >= 0 && at >= counted[last][0] && (s.Estimated || at <= counted[last][1]+shortestBreak):
		counted[last][1] = max(counted[last][1], end)
	case !s.Estimated:
		t.detail.Counted.add(span{at - reach, end})
	}
}

// leavesOut reports whether a Backfill has come to a time that is counted already.
func (t *Tracker) leavesOut(at time.Time) bool {
	counted := t.cutoffs.counted.holds(at)
	if counted && !t.cutoffs.leavingOut {
		// The motion starts afresh after it, or it would be bridged as a gap.
		t.motion.Flush()
		t.motion = motion.New(t.config.Motion, motion.Bookmark{}, t.take)
	}
	t.cutoffs.leavingOut = counted
	return counted
}
