// Package worklog keeps an axis's work by date, so that its totals can be corrected.
//
// Work lies in periods, and a mark is a dated record. A part's wear, or a point's
// travel, is the sum of the periods since its last mark, plus a balance: whatever
// it had before the log began. Times are moments of the axis's calendar.
package worklog

import (
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/load"
)

// Always and Never lie before and after every moment.
const (
	Always = -120 * calendar.Year
	Never  = 170 * calendar.Year
)

// Work is a travel in m, with the operating time in s that it took.
type Work struct {
	Travel    float64 `json:"travel_m"`
	Operating float64 `json:"operating_s"`
	// Strokes counts the reversals, so there and back is two.
	Strokes float64 `json:"strokes,omitempty"`
}

// Over gives the work of a travel in m that is done in the same way. Of no work, it gives the travel alone.
func (w Work) Over(travel float64) Work {
	if w.Travel <= 0 {
		return Work{Travel: travel}
	}
	return Work{travel, w.Operating * (travel / w.Travel), w.Strokes * (travel / w.Travel)}
}

// Add adds a multiple of other work.
func (w *Work) Add(other Work, times float64) {
	w.Travel += other.Travel * times
	w.Operating += other.Operating * times
	w.Strokes += other.Strokes * times
}

// NotNegative drops what rounding has left below zero.
func (w Work) NotNegative() Work {
	return Work{max(0, w.Travel), max(0, w.Operating), max(0, w.Strokes)}
}

// Peaks are the extremes of a part's load. Both are zero until a load is seen.
type Peaks struct {
	LeastSafety float64 `json:"safety,omitempty"`
	PeakLoad    float64 `json:"peak_n,omitempty"`
}

// Note keeps the worse of each.
func (p *Peaks) Note(other Peaks) {
	if other.LeastSafety > 0 && (p.LeastSafety == 0 || other.LeastSafety < p.LeastSafety) {
		p.LeastSafety = other.LeastSafety
	}
	p.PeakLoad = max(p.PeakLoad, other.PeakLoad)
}

// Range is the least and the most of a life that some work can have used. Open is the
// best figure of the work that nothing bounds, which High leaves out. All are zero
// for work that has no range of its own.
type Range struct {
	Low  float32 `json:"low,omitempty"`
	High float32 `json:"high,omitempty"`
	Open float32 `json:"open,omitempty"`
}

// RangeOf takes a share of a life with its factors, of which high may be infinite.
func RangeOf(used, low, high float64) Range {
	if math.IsInf(high, 1) {
		return Range{Low: bounded(used * low), Open: bounded(used)}
	}
	return Range{Low: bounded(used * low), High: bounded(used * high)}
}

// Add adds a multiple of another range.
func (r *Range) Add(other Range, times float64) {
	t := float32(times)
	*r = Range{r.Low + t*other.Low, r.High + t*other.High, r.Open + t*other.Open}
}

// Ranger gives ratings their ranges.
type Ranger interface {
	// Rate does so from the conditions of the work.
	Rate(Conditions, *Rating)
	// Close does so for a period that is being closed.
	Close(*Period)
}

// PartWear is what some work did to one part.
type PartWear struct {
	Name   string        `json:"name"`
	Damage engine.Damage `json:"damage"`
	// Power is the sum over the travel of the load raised to the part's exponent.
	Power float32 `json:"power,omitempty"`
	Peaks
	Spot Spot `json:"spot,omitzero"`
	Range
	// Lean in s is how far the damage lies after the middle of the period, on average.
	Lean float32 `json:"lean_s,omitempty"`
}

func (w *PartWear) total() float64 { return w.Damage.Total() }

func (w *PartWear) add(other *PartWear, times float64) {
	w.Damage.Add(other.Damage, times)
	w.Power += other.Power * float32(times)
	w.Note(other.Peaks)
	w.Spot.Add(&other.Spot, times)
	w.Add(other.Range, times)
}

// Rating is the wear of a period under one description of the axis.
type Rating struct {
	// Mark is the record that rated the period again. It is empty for the first rating.
	Mark string `json:"mark,omitempty"`
	// Mechanics is the fingerprint of that description.
	Mechanics uint32 `json:"mechanics"`
	// Unlearnt tells what the axis had yet to show.
	Unlearnt load.Unlearnt `json:"unlearnt,omitempty"`
	Parts    []PartWear    `json:"parts"`
}

// Period is the work of a stretch of time. Once closed it is never changed, but
// replaced by a copy.
type Period struct {
	// key is that of its page in the store, and zero while it has none.
	key uint64

	From  time.Duration `json:"from_ns"`
	Until time.Duration `json:"until_ns"`
	// Blur is how far in time some of the work may lie from where an even pace would put it.
	Blur time.Duration `json:"blur_ns,omitempty"`
	Work
	// Lean in s is to the travel what a PartWear's is to its damage.
	Lean float32 `json:"lean_s,omitempty"`
	// Estimated says that the work was not seen, but assumed for gaps.
	Estimated bool `json:"estimated,omitempty"`
	// Times are those of the work, or of the gaps, as a recording of the machine would
	// stamp them. Skew is how far that clock was ahead of the calendar's.
	Times Spans         `json:"times,omitempty"`
	Skew  time.Duration `json:"skew_ns,omitempty"`

	Conditions Conditions `json:"conditions,omitzero"`
	// Ratings is never empty, and its last one counts.
	Ratings []Rating `json:"ratings"`

	// AddedBy is the mark of the backfill that brought the work. It counts unless a
	// mark has made it void.
	AddedBy  string   `json:"added_by,omitempty"`
	VoidedBy []string `json:"voided_by,omitempty"`
}

func (p *Period) counts() bool { return len(p.VoidedBy) == 0 }

// rated gives a copy in which another rating counts.
func (p Period) rated(rating Rating) Period {
	p.key, p.Ratings = 0, append(slices.Clip(p.Ratings), rating)
	return p
}

// without gives a copy that a mark has not touched.
func (p Period) without(id string) Period {
	isIts := func(r Rating) bool { return r.Mark == id }
	if slices.ContainsFunc(p.Ratings, isIts) || slices.Contains(p.VoidedBy, id) {
		p.key, p.Ratings = 0, slices.DeleteFunc(slices.Clone(p.Ratings), isIts)
		p.VoidedBy = slices.DeleteFunc(slices.Clone(p.VoidedBy), func(by string) bool { return by == id })
	}
	return p
}

// Rating gives the rating that counts.
func (p *Period) Rating() *Rating { return &p.Ratings[len(p.Ratings)-1] }

// Part gives nil for a name that the rating lacks.
func (r *Rating) Part(name string) *PartWear {
	if i := slices.IndexFunc(r.Parts, func(w PartWear) bool { return w.Name == name }); i >= 0 {
		return &r.Parts[i]
	}
	return nil
}

func (p *Period) middle() time.Duration { return p.From + (p.Until-p.From)/2 }

// share gives how much of the period lies between two moments.
func (p *Period) share(from, until time.Duration) float64 {
	return max(0, float64(min(until, p.Until))-float64(max(from, p.From))) / float64(p.Until-p.From)
}

// times gives a multiple of the work, in memory of its own and without a key.
func (p *Period) times(factor float64) Period {
	c := *p
	c.key, c.Work, c.Times, c.Conditions = 0, Work{}, slices.Clone(p.Times), p.Conditions.times(factor)
	c.Add(p.Work, factor)
	c.Ratings = slices.Clone(p.Ratings)
	for i, r := range p.Ratings {
		c.Ratings[i].Parts = make([]PartWear, len(r.Parts))
		for j := range r.Parts {
			c.Ratings[i].Parts[j] = PartWear{Name: r.Parts[j].Name, Lean: r.Parts[j].Lean}
			c.Ratings[i].Parts[j].add(&r.Parts[j], factor)
		}
	}
	return c
}

// moved gives a copy whose moments have passed through move.
func (p Period) moved(move func(time.Duration) time.Duration) Period {
	if from, until := move(p.From), move(p.Until); from != p.From || until != p.Until {
		p.key, p.From, p.Until = 0, min(from, until-1), until
	}
	return p
}
