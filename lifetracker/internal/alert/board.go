package alert

import (
	"slices"
	"time"
	"unique"
)

// Alert is an open call for action.
type Alert struct {
	ID       string    `json:"id"`
	Type     string    `json:"type"`
	Target   string    `json:"target"`
	Severity Severity  `json:"severity"`
	RaisedAt time.Time `json:"raised_at"`
	Notice
	Case
	AcknowledgedAt *time.Time `json:"acknowledged_at,omitempty"`
	AcknowledgedBy string     `json:"acknowledged_by,omitempty"`
}

// Notice is what the stage that raises an alert has to say.
type Notice struct {
	Message   string `json:"message"`
	Lubricant string `json:"lubricant,omitempty"`
	Amount    string `json:"amount,omitempty"`
	Part      string `json:"part,omitempty"`
}

// Title names an alert in words, such as `"Lubrication due soon" for guide`.
func (a *Alert) Title() string {
	t, _ := TypeOf(a.Type)
	return `"` + t.Title + `" for ` + a.Target
}

// History hears of each alert once when it is raised, and once when it is cleared.
type History interface {
	NewID() string
	Now() time.Time
	Raised(Alert, Stage)
	Cleared(a Alert, stage Stage, because string)
	// Unshelved tells of a shelving that has ended without a record.
	Unshelved(a Alert, because string)
}

// Board holds the open alerts of an axis. A stage reaches it through a Watch.
type Board struct {
	history History
	open    []Alert
	// watches are in chunks, which never move.
	watches [][]Watch
	// recalled are the alerts that an undo may bring back, the earliest last.
	recalled []Alert
	// off are the types that are turned off. Their alerts are muted: open to their stage,
	// whose figures may depend on that, and to no one else.
	off   []string
	muted []Muted
	// Outage, where set, names the case of a loss of data that other axes share.
	Outage string
}

// Muted is an alert that would be open if its type were not turned off.
type Muted struct {
	Type     string    `json:"type"`
	Target   string    `json:"target"`
	RaisedAt time.Time `json:"raised_at"`
}

// NewBoard takes over the alerts that were open. Call ClearUnwatched once every
// stage has its watches.
func NewBoard(open []Alert, history History) *Board {
	nameCases(open)
	return &Board{history: history, open: open}
}

// TurnOff mutes some types, and clears their open alerts. It takes over what was muted before.
// The stages raise anew the alerts of a type that is turned on again.
func (b *Board) TurnOff(types []string, muted []Muted) {
	b.off = types
	b.muted = slices.DeleteFunc(slices.Clone(muted), func(m Muted) bool { return !slices.Contains(types, m.Type) })
	for _, a := range b.Open() {
		if slices.Contains(types, a.Type) {
			b.clear(a.Type, a.Target, "this type of alert is turned off")
			b.raise(a)
		}
	}
}

// Muted gives a copy, for TurnOff after a restart.
func (b *Board) Muted() []Muted { return append([]Muted(nil), b.muted...) }

func (b *Board) mutedIndex(name, target string) int {
	return slices.IndexFunc(b.muted, func(m Muted) bool { return m.Type == name && m.Target == target })
}

// Watch is the only way to raise an alert, so the board knows all that can be raised.
type Watch struct {
	board *Board
	topic unique.Handle[topic]
}

// topic is a type of alert with its target. An axis has dozens, and all axes much the same.
type topic struct{ name, target string }

// Watch declares that a type of alert can arise for a target.
func (b *Board) Watch(name, target string) *Watch {
	const chunkSize = 16
	if len(b.watches) == 0 || len(b.watches[len(b.watches)-1]) == chunkSize {
		b.watches = append(b.watches, make([]Watch, 0, chunkSize))
	}
	chunk := &b.watches[len(b.watches)-1]
	*chunk = append(*chunk, Watch{b, unique.Make(topic{name, target})})
	return &(*chunk)[len(*chunk)-1]
}

func (w *Watch) name() string { return w.topic.Value().name }

func (w *Watch) target() string { return w.topic.Value().target }

// IsOpen reports whether the alert is raised, or muted.
func (w *Watch) IsOpen() bool {
	return w.board.index(w.name(), w.target()) >= 0 || w.board.mutedIndex(w.name(), w.target()) >= 0
}

// RaisedAt is zero for an alert that is not open.
func (w *Watch) RaisedAt() time.Time {
	if i := w.board.index(w.name(), w.target()); i >= 0 {
		return w.board.open[i].RaisedAt
	}
	if i := w.board.mutedIndex(w.name(), w.target()); i >= 0 {
		return w.board.muted[i].RaisedAt
	}
	return time.Time{}
}

// Raise leaves an open alert as it is, and one that is recalled comes back as it was.
// A shelving ends when the need grows graver, or when a latched alert's cause comes again.
func (w *Watch) Raise(n Notice) {
	b := w.board
	t, _ := TypeOf(w.name())
	if w.BringBack(); !w.IsOpen() {
		b.raise(Alert{Type: w.name(), Target: w.target(), Severity: t.Severity, RaisedAt: b.history.Now(), Notice: n})
	} else if i := b.index(w.name(), w.target()); t.Latched && i >= 0 && b.open[i].IsShelved() {
		b.unshelve(b.open[i], "it has happened again")
	}
}

// BringBack raises the alert only if it is recalled, with its date and its acknowledgement.
func (w *Watch) BringBack() {
	for _, a := range slices.Backward(w.board.recalled) {
		if a.Type == w.name() && a.Target == w.target() && !w.IsOpen() {
			w.board.raise(a)
		}
	}
}

// Clear does nothing to an alert that is not open.
func (w *Watch) Clear(because string) { w.board.clear(w.name(), w.target(), because) }

func (b *Board) index(name, target string) int {
	for i := range b.open {
		if a := &b.open[i]; a.Type == name && a.Target == target {
			return i
		}
	}
	return -1
}

func (b *Board) raise(a Alert) {
	if slices.Contains(b.off, a.Type) {
		b.muted = append(b.muted, Muted{a.Type, a.Target, a.RaisedAt})
		return
	}
	var stage Stage
	isNew := a.ID == ""
	a.ID = b.history.NewID()
	if a.Case, stage = b.caseFor(a); isNew && a.IsShelved() {
		b.unshelve(a, "it has become more urgent")
		a.Shelf = Shelf{}
	}
	b.open = append(b.open, a)
	b.history.Raised(a, stage)
}

func (b *Board) clear(name, target, because string) {
	if i := b.index(name, target); i >= 0 {
		a := b.open[i]
		b.open = slices.Delete(b.open, i, i+1)
		stage := Closed
		if slices.ContainsFunc(b.open, a.sharesNeed) {
			stage = Ongoing
		}
		b.history.Cleared(a, stage, because)
	} else if i := b.mutedIndex(name, target); i >= 0 {
		b.muted = slices.Delete(b.muted, i, i+1)
	}
}

// Clear is for a record that settles an alert, whichever stage raised it.
func (b *Board) Clear(a Alert, because string) { b.clear(a.Type, a.Target, because) }

func (b *Board) isWatched(a Alert) bool {
	_, known := TypeOf(a.Type)
	return !known || slices.Contains(slices.Concat(b.watches...), Watch{b, unique.Make(topic{a.Type, a.Target})})
}

// ClearUnwatched clears the alerts whose part or signal has left the configuration.
func (b *Board) ClearUnwatched() {
	b.muted = slices.DeleteFunc(b.muted, func(m Muted) bool { return !b.isWatched(Alert{Type: m.Type, Target: m.Target}) })
	for _, a := range b.Open() {
		if !b.isWatched(a) {
			b.clear(a.Type, a.Target, "its part or signal is no longer in the configuration")
		}
	}
}

// Open gives a copy of the open alerts, the oldest first.
func (b *Board) Open() []Alert { return slices.Clone(b.open) }

// IsOpen reports whether an alert of that type and target is raised.
func (b *Board) IsOpen(a Alert) bool { return b.index(a.Type, a.Target) >= 0 }

// IsSuperseded reports whether a graver alert of the same cause is open.
func (b *Board) IsSuperseded(a Alert) bool {
	t, _ := TypeOf(a.Type)
	return b.index(t.SupersededBy, a.Target) >= 0
}

// Health is that of the gravest open alert that is not shelved.
func (b *Board) Health() (worst Health) {
	for _, a := range b.open {
		if t, _ := TypeOf(a.Type); !a.IsShelved() {
			worst = max(worst, t.Health)
		}
	}
	return worst
}

// Acknowledge marks an open alert as seen, unless it is, and clears a latched one.
func (b *Board) Acknowledge(a Alert, by string) {
	if open := &b.open[b.index(a.Type, a.Target)]; open.AcknowledgedAt == nil {
		open.AcknowledgedAt, open.AcknowledgedBy = new(b.history.Now()), by
	}
	if t, _ := TypeOf(a.Type); t.Latched {
		if by == "" {
			by = "a maintainer"
		}
		b.clear(a.Type, a.Target, "it was acknowledged by "+by)
	}
}

// Unacknowledge takes back the acknowledgements of those ids that are still open.
func (b *Board) Unacknowledge(ids []string) {
	for i := range b.open {
		if a := &b.open[i]; slices.Contains(ids, a.ID) {
			a.AcknowledgedAt, a.AcknowledgedBy = nil, ""
		}
	}
}

// Recall lets cleared alerts come back as they were, until the next call. The latched
// ones do so at once, since no review could tell that their cause is back.
func (b *Board) Recall(cleared []Alert) {
	b.recalled = cleared
	for _, a := range cleared {
		if t, _ := TypeOf(a.Type); t.Latched && b.isWatched(a) {
			(&Watch{b, unique.Make(topic{a.Type, a.Target})}).BringBack()
		}
	}
}
