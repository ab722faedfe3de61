package wear

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/internal/display"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
	"github.com/axislife/axislife/note"
)

const (
	// spotBins is a power of two. A pass is rated by its own load, so a wide bin does not thin that out.
	spotBins = 32
	// finestSpot in m is the bins' width until the stroke calls for more.
	finestSpot = 1.0 / 1024
	// watchedStrokes is how many strokes are compared before the search starts afresh, so
	// that it follows a change of the work. Each start misses about two.
	watchedStrokes = 1000
	// notedLoad is the share of the dynamic rating from which a spot is logged. A rerate
	// finds a heavy one as long as the rating was not given over three times too high.
	notedLoad = engine.HeavyLoad / 3
	// A pass counts once earlier ones have done a fifth as much to its spot, so that a single blow makes none.
	mostBeyondEarlier = 5
	// toldSurplus is the share of a part's recent damage from which the report names the rule.
	toldSurplus = 0.05
)

// spotFinder applies the rule for a heavy load on a short stretch (engine.Spot) as the work happens.
//
// Each pass through a bin, in one direction, adds to that bin the damage that its load would do over
// all of the travel since the pass before. The part is due the greatest of these sums, so a pass
// that raises it books the rise. No later work is ever charged for an earlier load, which keeps
// discards and replacements right, and nothing need be stored.
type spotFinder struct {
	// width is that of a bin, and low and high bound the positions so far, all in m.
	width, low, high float64
	travel           float64
	// bin and back are those of the pass in progress. loaded says that it has a load worth noting.
	bin          int
	back, loaded bool
	// By direction and bin: the travel at the last pass with a step in it, and the passes since.
	// Slow samples leave most passes without one.
	seenAt  [2][spotBins]float32
	crossed [2][spotBins]float32
}

// partSpots is a part's share of the search.
type partSpots struct {
	// The pass in progress: its damage, and sums that are weighted by that.
	pass                          engine.Damage
	rate, load, ramping, position float64

	// full is nil until a load is worth noting, which most parts never have.
	full *[2][spotBins]float32
	// booked is the greatest of full, as far as it is booked. plain is Miner's sum over the same travel.
	booked, plain float64
	// stroke and surplus wait for the end of the stroke, and its short-stroke factor. fresh waits for Settle.
	stroke, fresh worklog.Spot
	surplus       engine.Damage
}

// RecentSpot is the surplus in a part's recent damage, and the position in m that it came from.
type RecentSpot struct {
	Surplus float64 `json:"surplus"`
	At      float64 `json:"at_m"`
}

func (r *RecentSpot) add(surplus, at float64) {
	const moved = 0.005 // m; less would only make the report's text flicker
	if surplus > 0 && (r.Surplus == 0 || math.Abs(at-r.At) > moved) {
		r.At = at
	}
	r.Surplus += surplus
}

// restart forgets the search, and what it has not yet booked.
func (f *spotFinder) restart(parts []Part) {
	*f = spotFinder{}
	for i := range parts {
		parts[i].spots = partSpots{fresh: parts[i].spots.fresh, full: parts[i].spots.full}
		parts[i].spots.clearSums()
	}
}

// take follows a step with travel.
func (f *spotFinder) take(s *load.Step, parts []Part, model *engine.Model) {
	if !s.Directed {
		return
	}
	x, back := s.Position, math.Signbit(s.Speed)
	if back != f.back || !(x >= f.low && x <= f.high) || f.width == 0 || f.binOf(x) != f.bin {
		f.moveOn(s, parts)
	}
	f.travel += s.Travel
	loads, ramping, known := s.Loads[:len(parts)], engine.Ramping{}, false
	if s.Sparse {
		loads = s.Wearing // Few such samples prove their whole load.
	}
	for i := range parts {
		p, l := &parts[i].spots, &loads[i]
		rate := l.Damage[0] + l.Damage[1]
		damage := rate * s.Travel
		p.plain += damage
		if l.Equivalent <= notedLoad*parts[i].DynamicRating {
			continue
		}
		if !known {
			// At a ramp's edge the load signal may still show the ramp.
			c := s.Condition
			c.Acceleration = max(math.Abs(c.Acceleration), math.Abs(s.AccelerationSpan[0]), math.Abs(s.AccelerationSpan[1]))
			ramping, known = model.Ramping(&c, &s.Forces), true
		}
		own := ramping.Of(parts[i].Component)
		if k := model.SpotShare(own); k > 0 {
			p.pass.Add(l.Damage, k*s.Travel)
			rate, damage = k*rate, k*damage
			p.rate, p.load, p.ramping = p.rate+damage*rate, p.load+damage*l.Equivalent, p.ramping+damage*own
			p.position, f.loaded = p.position+damage*x, true
		}
	}
}

func (f *spotFinder) binOf(x float64) int { return int(math.Floor(x / f.width)) }

func way(back bool) int {
	if back {
		return 1
	}
	return 0
}

// moveOn ends the pass in progress if the step lies beyond it, and begins the next.
func (f *spotFinder) moveOn(s *load.Step, parts []Part) {
	x, back := s.Position, math.Signbit(s.Speed)
	if f.width == 0 {
		*f = spotFinder{width: finestSpot, low: x, high: x, back: !back}
		f.bin = f.binOf(x)
	}
	f.low, f.high = min(f.low, x), max(f.high, x)
	if back == f.back && f.binOf(x) == f.bin {
		return
	}
	f.endPass(parts)
	if back != f.back {
		for i := range parts {
			parts[i].bookSpot(s.Stroke)
		}
		if f.travel > watchedStrokes*max(f.high-f.low, finestSpot) {
			f.restart(parts)
			f.moveOn(s, parts)
			return
		}
	}
	if f.high-f.low > (spotBins-1)*f.width {
		f.widen(parts)
		f.bin = f.binOf(x)
		f.crossed[way(back)][f.bin&(spotBins-1)]++
	}
	to := f.binOf(x)
	for bin := min(f.bin, to); bin <= max(f.bin, to); bin++ {
		if bin != f.bin || back != f.back {
			f.crossed[way(back)][bin&(spotBins-1)]++
		}
	}
	f.bin, f.back = to, back
}

// widen starts the sums again, in bins that hold the stroke.
func (f *spotFinder) widen(parts []Part) {
	for f.high-f.low > (spotBins-1)*f.width {
		f.width *= 2
	}
	f.seenAt, f.crossed = [2][spotBins]float32{}, [2][spotBins]float32{}
	for i := range parts {
		parts[i].spots.clearSums()
	}
}

func (p *partSpots) clearSums() {
	if p.booked, p.plain = 0, 0; p.full != nil {
		*p.full = [2][spotBins]float32{}
	}
}

func (f *spotFinder) endPass(parts []Part) {
	w, bin := way(f.back), f.bin&(spotBins-1)
	// A spot that few of the strokes reach wears no faster for the others.
	travel := min(f.travel-float64(f.seenAt[w][bin]), float64(f.crossed[w][bin])*2*(f.high-f.low))
	f.seenAt[w][bin], f.crossed[w][bin] = float32(f.travel), 0
	if f.loaded {
		for i := range parts {
			parts[i].spots.endPass(parts[i].Component, w, bin, travel)
		}
	}
	f.loaded = false
}

// endPass adds the pass to its bin's sum, for a travel in m.
func (p *partSpots) endPass(part *engine.Component, way, bin int, travel float64) {
	pass, damage := p.pass, p.pass.Total()
	if damage == 0 {
		return
	}
	spot, ramping, at := engine.Spot{Load: p.load / damage, Damage: p.rate / damage}, p.ramping/damage, p.position/damage
	p.pass, p.rate, p.load, p.ramping, p.position = engine.Damage{}, 0, 0, 0, 0

	if p.full == nil {
		p.full = new([2][spotBins]float32)
	}
	full := &p.full[way][bin]
	earlier, added := float64(*full), spot.Damage*travel
	sum := min(earlier+added, math.MaxFloat32)
	*full = float32(sum)
	rise := min(sum-p.booked, (1+mostBeyondEarlier)*added)
	if !(rise > 0) || added > mostBeyondEarlier*earlier {
		return
	}
	p.booked += rise
	if spot.Concentration = sum / p.plain; spot.Concentration > engine.LeastConcentration {
		rated := worklog.NewSpot(part, spot, rise, ramping, at)
		p.stroke.Add(&rated, 1)
		p.surplus.Add(pass, rated.Surplus/damage)
	}
}

// bookSpot adds the surplus of the stroke that has just ended.
func (p *Part) bookSpot(ended load.Stroke) {
	s := &p.spots
	if s.stroke.Full == 0 {
		return
	}
	times := 1.0
	if ended.Reversed {
		times = 1 / p.StrokeFactor(min(ended.Ended, p.BodyLength))
	}
	p.fresh.Damage.Add(s.surplus, times)
	s.fresh.Add(&s.stroke, times)
	s.stroke, s.surplus = worklog.Spot{}, engine.Damage{}
}

// takeSpot gives the work over the spot since the last call.
func (p *Part) takeSpot() worklog.Spot {
	spot := p.spots.fresh
	p.spots.fresh = worklog.Spot{}
	p.State.RecentSpot.add(spot.Surplus, float64(spot.At))
	return spot
}

// SpotFactor gives how many times faster than by Miner's sum the part has lately been rated to wear.
func (p *Part) SpotFactor() float64 {
	damage, surplus := p.State.Recent.Damage.Total(), p.State.RecentSpot.Surplus
	if surplus == 0 || damage <= surplus {
		return 1
	}
	return damage / (damage - surplus)
}

// HasHeavySpot reports whether the rule has shortened the part's life by enough to tell.
func (p *Part) HasHeavySpot() bool {
	return p.State.RecentSpot.Surplus > toldSurplus*p.State.Recent.Damage.Total()
}

// SpotNotes name each assembly whose life follows a heavy spot. placed says that positions are the machine's.
func SpotNotes(w *Wear, placed bool) (notes note.List) {
	for i := range w.axis.Assemblies {
		var worst *Part
		parts := w.PartsOf(&w.axis.Assemblies[i])
		for j := range parts {
			if p := &parts[j]; p.HasHeavySpot() && (worst == nil || p.State.RecentSpot.Surplus > worst.State.RecentSpot.Surplus) {
				worst = p
			}
		}
		switch {
		case worst == nil:
		case placed:
			notes.Add(worst.SpotRemark("at the position " + display.Millimetres(worst.State.RecentSpot.At)))
		default:
			notes.Add(worst.SpotRemark("of the stroke"))
		}
	}
	return notes
}
