package ledger

import (
	"bytes"
	"encoding/json"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

// idleRefresh is how often the report of an unchanged axis is made anew, for
// the figures that follow the calendar. That needs no commit.
const idleRefresh = time.Minute

// A report's charts change slowly and cost most. They are made anew every chartRefresh,
// and once the axis has worked chartGrowth times as long.
const (
	chartRefresh = time.Minute
	chartGrowth  = 1.02
)

// receivers decide when a report is worth making.
type receivers struct {
	encoders        map[string]Encoder
	publishInterval time.Duration
	unread          bool
}

// saved is what the last commit of an axis left behind.
type saved struct {
	// current is false where the revisions say nothing of what the store holds.
	current                  bool
	revision, detailRevision uint64
	states                   uint64 // counts those stored
	reportedState            uint64 // the last of them that has had a report
	reportAt, trendAt        time.Time
	chartsAt                 time.Time
	chartsOperating          float64    // s
	reported                 []reported // replaced and never changed
}

// reported is when an output last got an axis's figures, and those of which state.
type reported struct {
	output string
	at     time.Time
	state  uint64
}

// capture is an axis at one moment. A part that is not due is nil.
type capture struct {
	state    *lifetracker.State
	detail   *lifetracker.Detail
	report   *lifetracker.AxisReport
	events   []lifetracker.Event
	reportTo map[string]ReportEncoder
	saved    saved
	// logFault tells why the work log could not be taken, and stays in the Detail.
	logFault error
}

// capture copies under one lock, so that the state, its events and its report agree.
func (a *Axis) capture(d *draft, to *receivers) capture {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.gatherEvents()
	c := capture{events: a.events, saved: a.saved}
	a.events = nil
	forced := len(c.events) > 0 || !c.saved.current || d.scope == everything
	if !forced && (d.scope == urgent || !d.turn.has(a.key)) {
		return c
	}

	if revision := a.tracker.Revision(); forced || revision != c.saved.revision {
		var pages []lifetracker.LogPage
		pages, c.logFault = a.tracker.Paging().TakeLog()
		a.unstoredLog = append(a.unstoredLog, pages...)
		c.state, c.saved.revision = a.tracker.State(), revision
		c.saved.states++
	}
	revision := a.tracker.DetailRevision()
	if !c.saved.current || d.scope == everything ||
		c.state != nil && revision != c.saved.detailRevision && (forced || d.details < detailsPerTransaction) {
		c.detail, c.saved.detailRevision = a.tracker.Detail(), revision
		d.details++
	}
	c.saved.current = true

	// Neither a change of the link nor a point of the trend waits for a reader.
	pressing := a.tracker.Live() != a.Committed().Quality.Live || c.isTrendDue(d.now)
	if !forced && !pressing && to.publishInterval > 0 && !entered(to.publishInterval, c.saved.reportAt, d.now) {
		return c
	}
	if ClockIsSet(d.now) {
		c.chooseOutputs(to.encoders, forced, d.now)
	}
	if (forced || !to.unread) && c.saved.reportedState != c.saved.states || c.reportTo != nil || entered(idleRefresh, c.saved.reportAt, d.now) || pressing {
		c.makeReport(a, forced, d.now)
	}
	return c
}

func (c *capture) isTrendDue(now time.Time) bool {
	return c.state != nil && ClockIsSet(now) && entered(store.TrendStep, c.saved.trendAt, now)
}

// makeReport needs a.mu.
func (c *capture) makeReport(a *Axis, forced bool, now time.Time) {
	c.saved.reportAt, c.saved.reportedState = now, c.saved.states
	grown := c.state != nil && c.state.Operating > chartGrowth*c.saved.chartsOperating
	if !forced && !grown && !entered(chartRefresh, c.saved.chartsAt, now) {
		c.report = new(a.tracker.ReportWithChartsOf(a.Committed(), now))
		return
	}
	if c.report, c.saved.chartsAt = new(a.tracker.Report(now)), now; c.state != nil {
		c.saved.chartsOperating = c.state.Operating
	}
}

// chooseOutputs finds those that lack the latest state's figures, and whose turn has come.
func (c *capture) chooseOutputs(encoders map[string]Encoder, forced bool, now time.Time) {
	for name, encoder := range encoders {
		var last reported
		isIts := func(r reported) bool { return r.output == name }
		if i := slices.IndexFunc(c.saved.reported, isIts); i >= 0 {
			last = c.saved.reported[i]
		}
		reporter, wants := encoder.(ReportEncoder)
		if !wants || last.state == c.saved.states || !forced && !entered(reporter.Interval(), last.at, now) {
			continue
		}
		if c.reportTo == nil {
			c.reportTo = map[string]ReportEncoder{}
		}
		c.reportTo[name] = reporter
		c.saved.reported = append(slices.DeleteFunc(slices.Clone(c.saved.reported), isIts), reported{name, now, c.saved.states})
	}
}

// entered reports whether now lies in another step of the clock than last.
// Unlike a test of elapsed time, it holds through jitter and a clock set back.
func entered(step time.Duration, last, now time.Time) bool {
	return !now.Truncate(step).Equal(last.Truncate(step))
}

// encodeState puts the part that is stored at every checkpoint at the end of room.
func (c *capture) encodeState(key string, room *bytes.Buffer) (state store.State, err error) {
	start := room.Len()
	if err = json.NewEncoder(room).Encode(c.state); err == nil && c.detail != nil {
		state.Slow, err = json.Marshal(c.detail)
	}
	state.Axis, state.Fast = key, room.Bytes()[start:]
	return state, err
}
