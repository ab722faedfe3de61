package worklog

import (
	"slices"
	"time"

	"github.com/axislife/axislife/engine"
)

const (
	// mostOpen is how many periods are open at a time. That is enough to hold a burst
	// of wear apart from the work before and after it.
	mostOpen = 3
	// leastMisplaced is the operating time in s that a join may always misplace, or a
	// new axis would close periods all the time.
	leastMisplaced = 1.5
)

// openRun holds the periods of one kind that are still being written, in order.
// Its spare elements keep their memory, so that adding work allocates nothing.
type openRun []Period

// next gives an empty period at the end.
func (r *openRun) next(parts int) *Period {
	if len(*r) == cap(*r) {
		*r = append(make(openRun, 0, len(*r)+1), *r...)
	}
	*r = (*r)[:len(*r)+1]
	p := &(*r)[len(*r)-1]
	if p.Ratings == nil {
		p.Ratings = []Rating{{Parts: make([]PartWear, parts)}}
	}
	*p = Period{Times: p.Times[:0], Ratings: p.Ratings}
	return p
}

// spareConditions takes the memory of those that the next period last had.
func (r openRun) spareConditions() (spare Conditions) {
	if len(r) < cap(r) {
		next := &r[:len(r)+1][len(r)]
		spare, next.Conditions = next.Conditions.emptied(), Conditions{}
	}
	return spare
}

// makeRoom joins the two most even neighbours if there are too many periods. It is
// false if no two may be joined, or if that would misplace too much of the work of an
// axis with that operating time in s.
func (r *openRun) makeRoom(cuts cuts, operating float64) bool {
	run := *r
	if len(run) <= mostOpen {
		return true
	}
	i, cost := cheapestJoin(run, cuts)
	if cost > max(leastMisplaced, misplacedShare*operating) {
		return false
	}
	run[i].join(&run[i+1])
	spare := run[i+1]
	copy(run[i+1:], run[i+2:])
	run[len(run)-1], *r = spare, run[:len(run)-1]
	return true
}

// close gives the periods in memory of their own, and empties the run.
func (r *openRun) close(cuts cuts, operating float64) []Period {
	closed := make([]Period, len(*r))
	for i := range closed {
		closed[i] = (*r)[i].times(1)
	}
	*r = (*r)[:0]
	return joinRun(closed, cuts, operating)
}

// OpenSum is what outlives a crash of the periods that are still being written:
// their sum, without its conditions. It is stored at every checkpoint, so it is short.
type OpenSum struct {
	From  time.Duration `json:"from_ns"`
	Until time.Duration `json:"until_ns"`
	Blur  time.Duration `json:"blur_ns,omitempty"`
	Work
	Estimated bool          `json:"estimated,omitempty"`
	Times     Spans         `json:"times,omitempty"`
	Skew      time.Duration `json:"skew_ns,omitempty"`
	Mechanics uint32        `json:"mechanics"`
	// Damage is in the order of the state's parts. Worst has the indexes of those that
	// owe a peak to these periods.
	Damage []engine.Damage `json:"damage"`
	Worst  []int           `json:"worst,omitempty"`
	// Spots are by the same index.
	Spots map[int]Spot `json:"spots,omitempty"`
}

func (r openRun) sum(parts []PartWear) OpenSum {
	var total Period
	for _, p := range r {
		if p.Conditions = (Conditions{}); total.Ratings == nil {
			total = p.times(1)
		} else {
			total.join(&p)
		}
	}
	sum := OpenSum{
		From: total.From, Until: total.Until, Blur: total.Blur, Work: total.Work, Estimated: total.Estimated,
		Times: total.Times, Skew: total.Skew, Mechanics: total.Rating().Mechanics, Damage: make([]engine.Damage, len(parts)),
	}
	for i, part := range parts {
		if w := total.Rating().Part(part.Name); w != nil {
			if sum.Damage[i] = w.Damage; w.PeakLoad > 0 && (w.LeastSafety == part.LeastSafety || w.PeakLoad == part.PeakLoad) {
				sum.Worst = append(sum.Worst, i)
			}
			if w.Spot.Full > 0 {
				if sum.Spots == nil {
					sum.Spots = map[int]Spot{}
				}
				sum.Spots[i] = w.Spot
			}
		}
	}
	return sum
}

func (s OpenSum) period(parts []PartWear) Period {
	rating := Rating{Mechanics: s.Mechanics}
	for i, damage := range s.Damage[:min(len(s.Damage), len(parts))] {
		w := PartWear{Name: parts[i].Name, Damage: damage, Spot: s.Spots[i]}
		if slices.Contains(s.Worst, i) {
			w.Peaks = parts[i].Peaks
		}
		rating.Parts = append(rating.Parts, w)
	}
	return Period{
		From: s.From, Until: max(s.Until, s.From+1), Blur: s.Blur, Work: s.Work, Estimated: s.Estimated,
		Times: slices.Clone(s.Times), Skew: s.Skew, Ratings: []Rating{rating},
	}
}
