package lifetracker

import (
	"fmt"
	"slices"
	"time"
)

// journalLength is how many records back an undo can reach.
const journalLength = 10

// entry holds what a record took away. Undoing adds that back, so that the wear
// since the record is kept. What its pointers point to is never changed.
type entry struct {
	ID     string    `json:"id"`
	Action Action    `json:"action"`
	Target string    `json:"target"`
	At     time.Time `json:"at"`

	Points       []pointState     `json:"points,omitempty"`
	Components   []componentState `json:"components,omitempty"`
	Map          *damageMap       `json:"map,omitempty"`
	Friction     *frictionState   `json:"friction,omitempty"`
	ShortStrokes int              `json:"short_strokes,omitempty"`
	// Acknowledged holds the ids of alerts, and Closed the latched ones it cleared.
	Acknowledged []string `json:"acknowledged,omitempty"`
	Closed       []Alert  `json:"closed,omitempty"`
}

func (t *Tracker) newEntry(r Record) *entry {
	journal := t.detail.Journal
	if len(journal) >= journalLength {
		journal = slices.Delete(journal, 0, 1)
	}
	t.detail.Journal = append(journal, entry{ID: t.nextID(), Action: r.Action, Target: r.Target, At: t.state.Calendar.now()})
	return &t.detail.Journal[len(journal)]
}

func (e *entry) title() string {
	return fmt.Sprintf("%s %s, %s", e.Action, e.Target, e.At.Format("2006-01-02 15:04 MST"))
}

func (t *Tracker) recordUndo(r Record) (Event, error) {
	journal := t.detail.Journal
	i := slices.IndexFunc(journal, func(e entry) bool { return e.ID == r.Target })
	if i < 0 {
		var valid []string
		for _, e := range slices.Backward(journal[max(0, len(journal)-5):]) {
			valid = append(valid, fmt.Sprintf("%s (%s)", e.ID, e.title()))
		}
		return Event{}, fmt.Errorf("%w. Each of the last %d entries by a person can be undone once",
			badTarget(r, "entry to undo", valid), journalLength)
	}
	e, later := journal[i], journal[i+1:]
	event := t.logRecord(t.nextID(), r, e.Target, "Undid the entry: "+e.title()+".")
	for _, old := range e.Points {
		t.restorePoint(old, e.ID, later)
	}
	for _, old := range e.Components {
		t.restoreComponent(old, &e, later)
	}
	t.restoreFindings(&e, later)
	for _, id := range e.Acknowledged {
		if a := find(t.state.Alerts, func(a *Alert) bool { return a.ID == id }); a != nil {
			a.AcknowledgedAt, a.AcknowledgedBy = nil, ""
		}
	}
	for _, a := range e.Closed {
		if a.AcknowledgedAt, a.AcknowledgedBy = nil, ""; t.watches(a) {
			t.raise(a)
		}
	}
	t.detail.Journal = slices.Delete(journal, i, i+1)
	return event, nil
}

// restorePoint gives the old interval back to the one that the record began.
// Where a later record has ended that one, the present counter is right as it is.
func (t *Tracker) restorePoint(old pointState, id string, later []entry) {
	begun := func(p *pointState) bool { return p.Name == old.Name && p.Entry == id }
	p := find(t.state.Points, begun)
	for i := 0; p == nil && i < len(later); i++ {
		p = find(later[i].Points, begun)
	}
	if p != nil {
		old.Travel += p.Travel
		*p = old
	}
}

// restoreComponent is to a component's life what restorePoint is to an interval.
// The old wear passes through later acknowledgements, which took none away.
func (t *Tracker) restoreComponent(old componentState, e *entry, later []entry) {
	holder := componentNamed(t.state.Components, old.Name)
	next := holder
	for i := len(later) - 1; i >= 0; i-- {
		if c := componentNamed(later[i].Components, old.Name); c != nil {
			if next = c; later[i].Action == Replaced {
				holder = c
			}
		}
	}
	if next == nil || next.Entry != e.ID {
		return
	}
	if e.Action == Replaced {
		holder.addEarlier(&old)
		holder.ReplacedAt = old.ReplacedAt
	}
	next.Part, next.Entry = old.Part, old.Entry
	if old.Inherited != nil {
		next.Inherited = old.Inherited
	}
	if p := t.partNamed(old.Name); p != nil {
		p.noteCode()
	}
}

func (t *Tracker) restoreFindings(e *entry, later []entry) {
	if e.Friction != nil {
		if next := find(later, func(l *entry) bool { return l.Friction != nil }); next != nil {
			next.Friction = e.Friction
		} else {
			t.detail.Friction = e.Friction.clone()
		}
	}
	if e.Map == nil {
		return
	}
	if next := find(later, func(l *entry) bool { return l.Map != nil && l.Target == e.Target }); next != nil {
		next.Map = next.Map.clone()
		next.Map.merge(e.Map)
	} else if a := t.assemblyNamed(e.Target); a != nil && a.damage != nil {
		a.damage.merge(e.Map)
		t.state.ShortStrokes += e.ShortStrokes
	}
}
