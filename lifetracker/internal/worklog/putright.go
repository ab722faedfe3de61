package worklog

import (
	"math"
	"slices"

	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
)

// Lesson puts right the periods that were rated before something was learnt.
type Lesson struct {
	Learnt load.Unlearnt
	Axis   *mechanics.Axis
	Rater  *load.Rater
	Ranges Ranger
}

// concerns reports whether a period was rated without the lesson, under the present configuration.
func (l *Lesson) concerns(p *Period) bool {
	return p.Rating().Unlearnt&l.Learnt != 0 && p.Rating().Mechanics == l.Axis.Fingerprint
}

// factors gives what the lesson makes of each part's wear in some conditions. A ratio
// keeps all that the conditions hold only roughly.
func (l *Lesson) factors(conditions Conditions) []float64 {
	cases, factors := conditions.Cases(), make([]float64, len(l.Axis.Parts))
	before := l.Rater.Without(l.Learnt).RateCases(cases, load.Variation{})
	for i, after := range l.Rater.RateCases(cases, load.Variation{}) {
		if factors[i] = 1; before[i].Damage.LifeUsed() > 0 {
			factors[i] = after.Damage.LifeUsed() / before[i].Damage.LifeUsed()
		}
	}
	return factors
}

func (l *Lesson) conditions(b *Book) (all Conditions) {
	for p := range b.counting() {
		if l.concerns(p) {
			all.join(p.Conditions)
		}
	}
	return all
}

// Matters reports whether the lesson changes the wear of those periods noticeably.
func (l *Lesson) Matters(b *Book) bool {
	const noticeable = 0.03
	return slices.ContainsFunc(l.factors(l.conditions(b)), func(factor float64) bool { return math.Abs(factor-1) > noticeable })
}

// Apply rates those periods again by the mark of that id, and gives their travel in m.
// Without an id it leaves no trace.
func (l *Lesson) Apply(b *Book, id string) (travel float64) {
	// Work without conditions was estimated from the rest, or has outlived a crash only as a sum.
	usual := l.factors(l.conditions(b))
	return l.rate(b, id, func(p *Period) []float64 {
		if p.Conditions.IsZero() {
			return usual
		}
		return l.factors(p.Conditions)
	})
}

// Narrow gives those periods their new ranges, and leaves their wear as it is.
func (l *Lesson) Narrow(b *Book) { l.rate(b, "", func(*Period) []float64 { return nil }) }

func (l *Lesson) rate(b *Book, id string, factorsOf func(*Period) []float64) (travel float64) {
	for i, p := range b.Periods {
		if !l.concerns(&p) {
			continue
		}
		rating := *p.Rating()
		rating.Unlearnt, rating.Parts = rating.Unlearnt&^l.Learnt, slices.Clone(rating.Parts)
		for j, factor := range factorsOf(&p) {
			if w := rating.Part(l.Axis.Parts[j].Name); w != nil {
				w.add(new(*w), factor-1)
			}
		}
		l.Ranges.Rate(p.Conditions, &rating)
		if id == "" {
			p.Ratings = p.Ratings[:len(p.Ratings)-1]
		} else {
			rating.Mark = id
		}
		if b.Periods[i] = p.rated(rating); p.counts() {
			travel += p.Travel
		}
	}
	return travel
}
