package worklog

import (
	"cmp"
	"slices"
	"time"

	"github.com/axislife/axislife/lifetracker/internal/calendar"
)

const (
	// A period stands out if it wears a part this many times faster than usual.
	unusual = 1.5
	// Work enters the log in lots of up to lotTime, so no edge is sharper than that.
	lotTime = 3500 * time.Millisecond
	// A wrong value still loads the steps until the next sample, up to afterglow away.
	afterglow = time.Second
)

// Stretch is the time from one moment to another.
type Stretch struct{ From, Until time.Duration }

// Discard flags the work of a stretch as void, by the mark of that id. It is false, and
// changes nothing, if none of that work counted.
//
// An edge within a period is found by an even pace. But where a period stands out and
// its blur reaches the edge, the work that stays keeps only the usual wear: a sliver of
// a fault could outweigh all true work. reach gives the stretch that wear was taken from.
func Discard(b *Book, id string, asked Stretch, c *calendar.Calendar) (reach Stretch, found bool) {
	usual := usualRates(b, asked)
	reach = asked
	var periods []Period
	for _, p := range b.Periods {
		standsOut := p.exceeds(usual)
		within := p.within(asked, standsOut)
		if within.Until <= within.From {
			periods = append(periods, p)
			continue
		}
		found = found || p.counts()
		void := p.piece(within, c)
		void.VoidedBy = append(slices.Clip(void.VoidedBy), id)
		for _, side := range []Stretch{{p.From, within.From}, {within.Until, p.Until}} {
			if side.Until <= side.From {
				continue
			}
			kept := p.piece(side, c)
			if standsOut && side.Until-side.From <= 2*p.Blur+lotTime {
				kept.handOverExcess(&void, usual)
				reach = Stretch{min(reach.From, side.From), max(reach.Until, side.Until)}
			}
			periods = append(periods, kept)
		}
		periods = append(periods, void)
	}
	if found {
		b.Periods = periods
	}
	return reach, found
}

// within gives the part of a period that lies in a stretch, which may be empty. One that
// stands out just beside the stretch gives a sliver, to carry its excess.
func (p *Period) within(asked Stretch, standsOut bool) Stretch {
	s, sliver := Stretch{max(asked.From, p.From), min(asked.Until, p.Until)}, max(1, min((p.Until-p.From)/100, 10*time.Millisecond))
	switch {
	case !standsOut || s.Until-s.From >= sliver || s.From-s.Until > afterglow:
		return s
	case s.From == p.From:
		return Stretch{p.From, p.From + sliver}
	case s.Until == p.Until:
		return Stretch{p.Until - sliver, p.Until}
	}
	return s
}

// handOverExcess keeps the usual wear for the period's travel, and gives the rest, with
// the peaks and the conditions, to another piece of the same period.
func (p *Period) handOverExcess(to *Period, usual map[string]float64) {
	kept := map[string]float64{}
	for _, w := range p.Rating().Parts {
		if kept[w.Name] = 1; w.total() > usual[w.Name]*p.Travel {
			kept[w.Name] = usual[w.Name] * p.Travel / w.total()
		}
	}
	for i, rating := range p.Ratings {
		for j, w := range rating.Parts {
			rating.Parts[j] = PartWear{Name: w.Name}
			rating.Parts[j].Damage.Add(w.Damage, kept[w.Name])
			w.Damage.Add(rating.Parts[j].Damage, -1)
			to.Ratings[i].Parts[j].add(&w, 1)
		}
	}
	to.Conditions.join(p.Conditions)
	p.Conditions = Conditions{}
}

// piece gives the part of a period that lies in a stretch of it.
func (p *Period) piece(s Stretch, c *calendar.Calendar) Period {
	piece := p.times(p.share(s.From, s.Until))
	piece.From, piece.Until = s.From, s.Until
	stamp := func(moment time.Duration) int64 { return c.Time(moment).Add(p.Skew).UnixMilli() }
	if s.From > p.From {
		piece.Times = piece.Times.without(Spans{{0, stamp(s.From)}})
	}
	if s.Until < p.Until {
		piece.Times = piece.Times.without(Spans{{stamp(s.Until), stamp(Never)}})
	}
	return piece
}

// usualRates gives each part's damage per metre over the middle one of all metres
// outside of a stretch.
func usualRates(b *Book, except Stretch) map[string]float64 {
	type weighed struct{ rate, travel float64 }
	all, total := map[string][]weighed{}, map[string]float64{}
	for p := range b.counting() {
		outside := p.Travel * (1 - p.share(except.From, except.Until))
		for _, w := range p.Rating().Parts {
			if outside > 0 {
				all[w.Name] = append(all[w.Name], weighed{w.total() / p.Travel, outside})
				total[w.Name] += outside
			}
		}
	}
	usual := map[string]float64{}
	for name, rates := range all {
		slices.SortFunc(rates, func(a, b weighed) int { return cmp.Compare(a.rate, b.rate) })
		var travel float64
		for _, r := range rates {
			if travel += r.travel; travel >= total[name]/2 {
				usual[name] = r.rate
				break
			}
		}
	}
	return usual
}

func (p *Period) exceeds(usual map[string]float64) bool {
	return slices.ContainsFunc(p.Rating().Parts, func(w PartWear) bool { return w.total() > unusual*usual[w.Name]*p.Travel })
}

// LowerEstimates lowers the wear that was assumed for the gaps after a moment to at
// most the usual wear of a metre, by part. A fault may have raised it.
func LowerEstimates(b *Book, id string, after time.Duration, usual map[string]PartWear) {
	for i, p := range b.Periods {
		if !p.Estimated || p.Until <= after {
			continue
		}
		rating := Rating{Mark: id, Mechanics: p.Rating().Mechanics, Parts: slices.Clone(p.Rating().Parts)}
		for j, w := range rating.Parts {
			if metre, known := usual[w.Name]; known && w.total() > metre.total()*p.Travel {
				rating.Parts[j] = PartWear{Name: w.Name}
				rating.Parts[j].add(&metre, p.Travel)
			}
		}
		if !slices.Equal(rating.Parts, p.Rating().Parts) {
			b.Periods[i] = p.rated(rating)
		}
	}
}

// RefilledBy gives the id of a backfill that has put work into the time that a mark
// made void, or else nothing.
func RefilledBy(b *Book, id string) string {
	for _, void := range b.Periods {
		if !slices.Equal(void.VoidedBy, []string{id}) || void.Estimated {
			continue
		}
		for p := range b.counting() {
			if p.AddedBy != "" && p.AddedBy != id && p.AddedBy != void.AddedBy && void.Times.shareIn(p.Times) > 0.01 {
				return p.AddedBy
			}
		}
	}
	return ""
}
