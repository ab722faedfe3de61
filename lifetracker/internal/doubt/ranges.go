package doubt

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/internal/display"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

// State is what is stored of the stage. No total depends on it.
type State struct {
	// Recent has the conditions of the last closed periods, faded.
	Recent worklog.Conditions `json:"recent,omitzero"`
	// Parts has each one's sums since its last replacement, by its name.
	Parts map[string]Sums `json:"parts,omitempty"`
}

// Sums are shares of a life.
type Sums struct {
	// Ranged is the wear of the periods that have a range of their own.
	Ranged float32 `json:"ranged,omitempty"`
	worklog.Range
	// Unlearnt is the wear that the first release counted, which learnt nothing.
	Unlearnt float32 `json:"unlearnt,omitempty"`
	// Unrated says that some of the part's work was done while its load was not known, and has no wear yet.
	Unrated bool `json:"unrated,omitempty"`
	// ReplacedAt is the part's last replacement, by when the axis had been without data for GapsBefore.
	ReplacedAt time.Duration `json:"replaced_at_ns,omitempty"`
	GapsBefore time.Duration `json:"gaps_before_ns,omitempty"`
}

// Clone gives a copy that later work does not change.
func (s State) Clone() State { return State{s.Recent.Clone(), maps.Clone(s.Parts)} }

// Ranges is the stage that gives each life its range. A closed period keeps the range
// of its own work. All other wear gets that of the recent work.
type Ranges struct {
	State
	Setup

	// present is the assessment of the recent work, which was made at a total travel in m.
	present  *assessment
	madeAt   float64
	madeWith float64 // m; the travel that it rests on
	madeWhen time.Duration
}

// Setup is what the stage reads.
type Setup struct {
	Axis     *mechanics.Axis
	Rater    *load.Rater
	Meter    *load.Meter
	Wear     *wear.Wear
	Calendar *calendar.Calendar
	// Open gives the conditions of the periods that are not closed yet.
	Open func() worklog.Conditions
}

// New takes over the state.
func New(setup Setup, state State) *Ranges {
	if state.Parts == nil {
		state.Parts = map[string]Sums{}
	}
	for _, p := range setup.Wear.Configured {
		sums := state.Parts[p.Name]
		if unrated := p.Unknown() || setup.Wear.Total.Travel > 0 && (sums.Unrated || p.Added); unrated != sums.Unrated {
			sums.Unrated = unrated
			state.Parts[p.Name] = sums
		}
	}
	return &Ranges{State: state, Setup: setup}
}

// Rate gives each part of a rating the range of some conditions.
func (r *Ranges) Rate(conditions worklog.Conditions, rating *worklog.Rating) {
	if conditions.IsZero() {
		return
	}
	for i, f := range assess(r.Axis, r.Rater, r.Meter.Knowledge(), conditions.Cases()).parts {
		if w := rating.Part(r.Axis.Parts[i].Name); w != nil {
			w.Range = worklog.RangeOf(r.Axis.Parts[i].LifeUsed(w.Damage), f.Low, f.High)
		}
	}
}

// Close takes a period that is being closed, and gives it its range.
func (r *Ranges) Close(p *worklog.Period) {
	const fade = 0.8 // for each period, so that a working day or so counts
	if p.Conditions.IsZero() {
		return
	}
	r.Rate(p.Conditions, p.Rating())
	r.Recent = r.Recent.Joined(fade, p.Conditions)
	for i := range p.Rating().Parts {
		r.count(&p.Rating().Parts[i], 1)
	}
	r.Forget()
}

func (r *Ranges) count(w *worklog.PartWear, share float64) {
	if sums := r.Parts[w.Name]; w.Range != (worklog.Range{}) {
		sums.Ranged += float32(share * r.lifeUsed(w.Name, w.Damage))
		sums.Add(w.Range, share)
		r.Parts[w.Name] = sums
	}
}

// lifeUsed joins a part's flanks as its maker does.
func (r *Ranges) lifeUsed(name string, damage engine.Damage) float64 {
	if i := slices.IndexFunc(r.Axis.Parts, func(c engine.Component) bool { return c.Name == name }); i >= 0 {
		return r.Axis.Parts[i].LifeUsed(damage)
	}
	return damage.LifeUsed()
}

// Recount sums the ranges anew. It needs the whole log, with no open period.
func (r *Ranges) Recount(book *worklog.Book) {
	for i := range r.Wear.Parts {
		part := &r.Wear.Parts[i]
		unlogged, before := r.lifeUsed(part.Name, part.Damage), r.Parts[part.Name]
		delete(r.Parts, part.Name)
		if at := part.ReplacedAt; at != nil && *at == before.ReplacedAt {
			r.Parts[part.Name] = Sums{ReplacedAt: *at, GapsBefore: before.GapsBefore}
		} else if c := r.Calendar; at != nil {
			// Of a replacement that is dated back, all the time since may have been a gap.
			r.Parts[part.Name] = Sums{ReplacedAt: *at, GapsBefore: max(0, *at-c.Covered)}
		}
		for w, share := range book.SinceStart(part.Subject()) {
			unlogged -= share * r.lifeUsed(w.Name, w.Damage)
			r.count(w, share)
		}
		// An undo may bring the wear back, so the figure stays until there is none to compare it with.
		if sums := r.Parts[part.Name]; before.Unlearnt > 0 && unlogged > 0 {
			sums.Unlearnt = min(before.Unlearnt, float32(unlogged))
			r.Parts[part.Name] = sums
		}
	}
	for i := range r.Wear.Configured {
		const slight = 0.005 // of the travel
		p := &r.Wear.Configured[i]
		if sums := r.Parts[p.Name]; p.Unknown() || p.Usual(0).Damage.Total() > 0 && book.UnratedShare(p.State.Subject(), r.Axis.Fingerprint) > slight {
			sums.Unrated = true
			r.Parts[p.Name] = sums
		}
	}
	r.Forget()
}

// Forget makes the next range rest on all that is known by then.
func (r *Ranges) Forget() { r.present = nil }

// recent is made anew once the work that it rests on has grown by a twentieth, or within a minute by half.
func (r *Ranges) recent() *assessment {
	growth := 0.05
	if (r.Calendar.Elapsed - r.madeWhen).Abs() < time.Minute {
		growth = 0.5
	}
	if travel := r.Wear.Total.Travel; r.present == nil || math.Abs(travel-r.madeAt) > growth*r.madeWith {
		conditions := r.Recent.Joined(1, r.Open())
		r.present = new(assess(r.Axis, r.Rater, r.Meter.Knowledge(), conditions.Cases()))
		r.madeAt, r.madeWith, r.madeWhen = travel, conditions.Travel(), r.Calendar.Elapsed
	}
	return r.present
}

// Rates gives the factors of the wear that each part has now.
func (r *Ranges) Rates() []Factors { return r.recent().parts }

// Of gives the factors of a configured part's life used.
func (r *Ranges) Of(part int) Factors {
	if r.Wear.Configured[part].Unknown() {
		return Factors{0, unbounded}
	}
	factors := r.ofSignals(part)
	if r.Parts[r.Wear.Configured[part].Name].Unrated {
		factors.High = unbounded
	}
	for _, f := range r.ofHistory(part) {
		factors = factors.and(f)
	}
	return factors
}

func (r *Ranges) ofSignals(part int) Factors {
	p, recent := &r.Wear.Configured[part], r.recent().parts[part]
	used, sums := r.Wear.LifeUsed(p), r.Parts[p.Name]
	if used == 0 {
		return sure
	}
	// A Detail that is older than the totals may have more than they do.
	times := 1 / max(used, float64(sums.Ranged))
	rest, open := max(0, 1-float64(sums.Ranged)*times), float64(sums.Open)*times
	ofRest, ofOpen := recent.onShare(rest), Factors{1, unbounded}.onShare(open)
	return Factors{
		Low:  min(1, float64(sums.Low)*times+rest*recent.Low),
		High: max(1, float64(sums.High)*times+open+rest+(ofRest.High-1)+(ofOpen.High-1)),
	}
}

// pastCauses are the doubts about work that was not measured.
func (r *Ranges) pastCauses() [4]note.Note {
	return [...]note.Note{
		note.New(note.Gap, "", "%s of the travel was not seen, so the usual load is assumed for it.", display.Length(r.Wear.Estimated)),
		{Cause: note.Gap, Key: "signals.odometer", Message: "There was no data for a part of the time, and the axis may have worked then. An odometer would count that travel."},
		{Cause: note.PriorUse, Key: "prior_use", Message: "The work before tracking began is assumed, and its loads are not known. Check that the assumed work is right. Beyond that, only more measured work narrows the range."},
		{Cause: note.SlowSampling, Message: "Some wear was counted by a version that could not learn the loads from slow samples."},
	}
}

// ofHistory gives a part's factors for each of the pastCauses.
func (r *Ranges) ofHistory(part int) [4]Factors {
	// With slow samples the first release was this far off in simulation.
	ofFirstRelease, ofPriorUse := Factors{1.0 / 6, 7}, priorUseFactors
	w, p, knowledge := r.Wear, &r.Wear.Configured[part], r.Meter.Knowledge()
	shareOf := func(some, all float64) float64 {
		if !(some > 0 && all > 0) {
			return 0
		}
		return min(1, some/all)
	}
	tracked := 1 - shareOf(w.AssumedLifeUsed(p), w.LifeUsed(p))
	// Without an odometer, the axis may have worked through a gap as it usually does.
	unseen := sure
	c, sums := r.Calendar, r.Parts[p.Name]
	if age := c.Elapsed - sums.ReplacedAt; !knowledge.Signals.Given.Has(motion.Odometer) {
		if seen := age - max(0, c.Elapsed-c.Covered-sums.GapsBefore); seen > 0 {
			unseen.High = 1 + tracked*max(0, float64(age)/float64(seen)*(1-shareOf(w.Estimated, w.Total.Travel))-1)
		}
	}
	// Until an hour has been measured, prior use is rated as steady travel.
	if usual := p.LifeUsed(p.Usual(0).Damage); !p.State.PriorFinal && p.IsMeasured() {
		ofPriorUse.High *= max(1, usual/p.State.PriorRate)
	} else if !p.State.PriorFinal {
		ofPriorUse.High = unbounded
	}
	if !knowledge.Habits.TooSlow {
		ofFirstRelease = sure
	}
	return [...]Factors{
		gapFactors.onShare(tracked * shareOf(w.Estimated, w.Total.Travel)), unseen,
		ofPriorUse.onShare(1 - tracked), ofFirstRelease.onShare(shareOf(float64(sums.Unlearnt), w.LifeUsed(p))),
	}
}

// Doubts gives the causes that widen a range noticeably, the greatest first. The
// parts that wear fastest count most. What leaves a life unknown comes before them all.
func (r *Ranges) Doubts() note.List {
	const noticeable = 0.15 // the logarithm of high over low
	type weighed struct {
		note.Note
		width, rank float64
	}
	var fastest float64
	rateOf := func(part int) float64 { return r.Wear.Configured[part].Usual(0).Damage.LifeUsed() }
	for i := range r.Wear.Configured {
		fastest = max(fastest, rateOf(i))
	}
	var doubts note.List
	var causes []weighed
	past := r.pastCauses()
	for i := range r.Wear.Configured {
		p := &r.Wear.Configured[i]
		if doubts.Add(p.Lacks...); p.Unknown() {
			continue
		}
		if r.Parts[p.Name].Unrated {
			doubts.Addf(note.Missing, "", "Some work was done before its loads were known, and its wear is not counted yet. Record a rerate to get the life used since the start.")
		}
		weight := math.Cbrt((rateOf(i) + 1e-300) / (fastest + 1e-300))
		weigh := func(n note.Note, f Factors) {
			if f == sure {
				return
			}
			at := slices.IndexFunc(causes, func(c weighed) bool { return c.Note == n })
			if at < 0 {
				at, causes = len(causes), append(causes, weighed{Note: n})
			}
			c, width := &causes[at], f.width()
			c.width, c.rank = max(c.width, width), max(c.rank, width*weight)
		}
		for _, c := range r.recent().causes {
			weigh(c.Note, c.parts[i])
		}
		for j, f := range r.ofHistory(i) {
			weigh(past[j], f)
		}
	}
	slices.SortFunc(causes, func(a, b weighed) int { return cmp.Or(cmp.Compare(b.rank, a.rank), cmp.Compare(a.Message, b.Message)) })
	for _, c := range causes {
		if c.width > noticeable {
			doubts.Add(c.Note)
		}
	}
	return doubts
}
