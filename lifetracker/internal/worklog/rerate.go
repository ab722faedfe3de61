package worklog

import (
	"slices"

	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/mechanics"
)

// Rerate rates again, by the mark of that id, every period that was rated under other
// mechanics. It gives the travel in m that it has rated, and that which it could not.
func Rerate(b *Book, id string, axis *mechanics.Axis, rater *load.Rater, ranges Ranger) (rated, unreached float64) {
	// For the periods without conditions, changes has how much those with some have changed.
	changes := map[uint32]*change{}
	var bare []int
	for i, p := range b.Periods {
		old := p.Rating()
		switch {
		case old.Mechanics == axis.Fingerprint || p.Travel == 0:
			continue
		case p.Conditions.IsZero():
			bare = append(bare, i)
			continue
		}
		rating := rateAgain(&p, axis, rater)
		ranges.Rate(p.Conditions, &rating)
		if b.Periods[i] = p.rated(rating.over(old, id)); p.counts() {
			if changes[old.Mechanics] == nil {
				changes[old.Mechanics] = newChange(axis)
			}
			changes[old.Mechanics].add(p.Travel, old, &rating)
			rated += p.Travel
		}
	}
	for _, i := range bare {
		p := b.Periods[i]
		change, sum := changes[p.Rating().Mechanics], &unreached
		if change != nil {
			b.Periods[i], sum = p.rated(change.apply(&p).over(p.Rating(), id)), &rated
		}
		if p.counts() {
			*sum += p.Travel
		}
	}
	return rated, unreached
}

// rateAgain evaluates a period's conditions, which a crash may have left for only some of its travel.
func rateAgain(p *Period, axis *mechanics.Axis, rater *load.Rater) Rating {
	// Where slow samples miss moves or rests, the conditions have a truer travel than the period.
	covered := p.Conditions.Travel()
	if covered > p.Travel || p.Conditions.followHabits() && covered > p.Travel/2 {
		covered = p.Travel
	}
	rating := Rating{Mechanics: axis.Fingerprint, Unlearnt: p.Rating().Unlearnt}
	for i, sum := range rater.RateCases(p.Conditions.Cases(), load.Variation{}) {
		var whole load.Rate
		whole.Add(sum, p.Travel/covered)
		rating.Parts = append(rating.Parts, NewPartWear(axis.Parts[i].Name, whole, Peaks{}))
		rating.Parts[i].addSpotOf(p.Rating().Part(axis.Parts[i].Name), &axis.Parts[i], axis.Model)
	}
	return rating
}

// over gives the rating with what it leaves as it was: the peaks, and the parts
// that the axis no longer has.
func (r Rating) over(old *Rating, id string) Rating {
	r.Mark, r.Parts = id, slices.Clone(r.Parts)
	for _, w := range old.Parts {
		if again := r.Part(w.Name); again != nil {
			again.Peaks = w.Peaks
		} else {
			r.Parts = append(r.Parts, w)
		}
	}
	return r
}

// change sums some travel in m before and after it was rated again.
type change struct {
	travel        float64
	before, after Rating
}

func newChange(axis *mechanics.Axis) *change {
	c := &change{after: Rating{Mechanics: axis.Fingerprint}}
	for _, part := range axis.Parts {
		c.after.Parts = append(c.after.Parts, PartWear{Name: part.Name})
	}
	c.before.Parts = slices.Clone(c.after.Parts)
	return c
}

func (c *change) add(travel float64, before, after *Rating) {
	c.travel += travel
	for i := range c.after.Parts {
		c.after.Parts[i].add(&after.Parts[i], 1)
		if w := before.Part(after.Parts[i].Name); w != nil {
			c.before.Parts[i].add(w, 1)
		}
	}
}

// apply changes a period's wear by the same factors.
func (c *change) apply(p *Period) Rating {
	rating := Rating{Mechanics: c.after.Mechanics}
	for i, after := range c.after.Parts {
		share := p.Travel / c.travel
		if old, before := p.Rating().Part(after.Name), c.before.Parts[i].total(); old != nil && before > 0 {
			share = old.total() / before
		}
		w := PartWear{Name: after.Name}
		w.Damage.Add(after.Damage, share)
		w.Spot.Add(&after.Spot, share)
		rating.Parts = append(rating.Parts, w)
	}
	return rating
}
