package daemon

import (
	"fmt"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
	"github.com/axislife/axislife/lifetracker/motion"
)

// silentAfter is how long a connected source may take to send a tag's first value.
const silentAfter = 10 * time.Second

// notes tell what is wrong with the link and the tags of one of the feed's axes.
func (f *feed) notes(a *ledger.Axis, now time.Time) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	bindings, source := f.members[a].bindings, f.config.Name
	if bindings == nil {
		return nil // A reload is moving it.
	}
	if down := f.status.State == web.Down; down && f.presence.off {
		return []string{fmt.Sprintf("the source %s is taken to be switched off: %s", source, f.status.Error)}
	} else if down {
		return []string{fmt.Sprintf("the source %s is down: %s", source, f.status.Error)}
	}
	var notes []string
	for _, notice := range f.status.Notices {
		notes = append(notes, fmt.Sprintf("the source %s: %s", source, notice))
	}
	waited := f.status.State == web.Up && now.Sub(f.status.Since) > silentAfter
	for _, binding := range bindings {
		t := &f.tags[f.tagIDs[binding.Tag]]
		switch {
		case t.refusal != "":
			notes = append(notes, fmt.Sprintf("the %s tag %s has no good value: %s", binding.Name(), t, t.refusal))
		case waited && t.silent(binding.Signal):
			notes = append(notes, fmt.Sprintf("the %s tag %s has sent nothing since the start; if it should have, check its name", binding.Name(), t))
		}
		notes = append(notes, t.noticeNotes(binding.Name())...)
	}
	return notes
}

// silent reports a tag that has never had a value. A lubrication pulse may be weeks away.
func (t *tag) silent(signal motion.Signal) bool { return t.good == 0 && signal != motion.Lubricated }

func (t *tag) noticeNotes(signal string) []string {
	var notes []string
	for _, notice := range t.notices {
		if notice != t.refusal {
			notes = append(notes, fmt.Sprintf("the %s tag %s: %s", signal, t, notice))
		}
	}
	return notes
}

// view is an axis as the outputs show it: the committed report, under notes
// that must be seen even while nothing can be committed.
type view struct {
	committed *lifetracker.AxisReport
	notes     []string
	frozen    bool // the store fails, so the figures stand still
	doubted   bool // the totals may lack all that came before
}

func (d *Daemon) view(a *ledger.Axis) view {
	status, notes := d.storeStatus()
	notes = append(notes, d.ledger.Notes(a)...)
	doubt, p := d.ledger.Doubt(a), d.parts.Load()
	if doubt != "" {
		notes = append(notes, doubt)
	}
	for _, o := range p.outlets {
		if warning := o.warningOf(a); warning != "" {
			notes = append(notes, warning)
		}
	}
	for _, f := range p.feedsOf[a] {
		notes = append(notes, f.notes(a, d.clock.now())...)
	}
	return view{a.Committed(), notes, !status.Writable, doubt != ""}
}

func (v view) equal(other view) bool {
	return v.committed == other.committed && slices.Equal(v.notes, other.notes)
}

// report must not be changed.
func (v view) report() *lifetracker.AxisReport {
	if len(v.notes) == 0 && !v.frozen && !v.doubted {
		return v.committed
	}
	report := *v.committed
	if len(v.notes) > 0 {
		report.Notes = slices.Concat(v.notes, report.Notes)
	}
	if v.frozen {
		report.Health = lifetracker.HealthFailure
	} else if v.doubted {
		report.Health = ledger.DoubtedHealth(report.Health)
	}
	return &report
}
