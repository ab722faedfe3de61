package motion

import "time"

// clockStep is the disagreement between clocks that no delay explains.
const clockStep = 60 * second

// timeline places readings in one order of time. It follows the stamps of the
// lead signal, and the time of arrival where stamps are missing or wrong.
type timeline struct {
	// elapsed is the daemon's time since the start, without its steps back.
	elapsed instant
	wall    time.Time
	// lostCount says that the daemon's clock fell behind the bookmark, so the
	// time away is unknown.
	lostCount bool

	// newest is the lead signal's latest time, which came at newestElapsed.
	newest, newestElapsed instant
	// shift turns a stamp into a time on the timeline, once anchored.
	shift    instant
	anchored bool
	// coarse says that stamps are whole seconds, and several values share one.
	coarse bool
	// steadySince is when the lead signal's delay last changed.
	steadySince instant
}

func (t *timeline) tick(now time.Time) {
	if t.wall.IsZero() {
		t.wall = now
	}
	switch passed := instant(now.Sub(t.wall)); {
	case passed > 0:
		t.elapsed += min(passed, 366*86400*second)
		t.wall = now
	case passed < -clockStep:
		t.wall = now
		t.lostCount = t.elapsed == 0
	}
}

// now gives the time on the timeline of a value that is measured now.
func (t *timeline) now() instant { return t.newest + t.elapsed - t.newestElapsed }

// reach notes the lead signal's latest time.
func (t *timeline) reach(at instant) {
	const waver = second / 4
	if at <= t.newest {
		return
	}
	if surprise := at - t.now(); surprise > waver || surprise < -waver {
		t.steadySince = t.elapsed
	}
	t.newest, t.newestElapsed = at, t.elapsed
}

// stepsAhead reports whether a lead sample lies further ahead than a link that
// catches up explains. A link whose delay has been steady has nothing to catch up.
func (t *timeline) stepsAhead(at instant) bool {
	if t.newestElapsed-t.steadySince > 3*second && !t.coarse {
		return at > t.now()+second
	}
	return at > t.now()+clockStep
}

// anchor makes stamp fall at the given time.
func (t *timeline) anchor(stamp, at instant) { t.shift, t.anchored = at-stamp, true }

// wallTime gives the daemon's time of an instant that has passed.
func (t *timeline) wallTime(at instant) time.Time {
	return t.wall.Add(time.Duration(min(0, at-t.now())))
}

// stampOf gives a reading's stamp in ns since 1970. The zero times of Go and of
// OPC UA, and other years that no clock shows, count as no stamp.
func stampOf(stamp time.Time) (instant, bool) {
	const year1906, year2106 = -2e9, 4.3e9
	if s := stamp.Unix(); s < year1906 || s > year2106 {
		return 0, false
	}
	return instant(stamp.UnixNano()), true
}
