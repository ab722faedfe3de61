package lifetracker

import (
	"math"
	"slices"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	mapBins = 64
	// finestBin in m is about a millimetre. Bins are a power of two wide and begin
	// at a multiple of that, so a finer one always lies within one coarser.
	finestBin = 1.0 / 1024
	// farthestPosition in m is beyond any rail.
	farthestPosition = 1e5
)

// damageMap holds travel and damage by the axis's position. It widens its bins
// as the axis shows more of its stroke.
type damageMap struct {
	Name  string   `json:"name"`
	Parts []string `json:"parts"`
	From  float64  `json:"from_m"`
	// Width is zero while the map is empty.
	Width float64 `json:"width_m"`
	// Rows holds the travel in m, and then the damage of each of Parts.
	Rows [][mapBins]float64 `json:"rows"`
}

func (t *Tracker) fitMap(a *assembly) {
	if kind := a.parts[0].Kind; kind != engine.KindBlock && kind != engine.KindScrew {
		return
	}
	a.damage = &damageMap{Name: a.name, Rows: make([][mapBins]float64, 1+len(a.parts))}
	for _, p := range a.parts {
		a.damage.Parts = append(a.damage.Parts, p.Name)
	}
	if stored := find(t.detail.Maps, func(m **damageMap) bool { return (*m).Name == a.name }); stored != nil {
		a.damage.merge(*stored)
		*stored = a.damage
	} else {
		t.detail.Maps = append(t.detail.Maps, a.damage)
	}
}

func (m *damageMap) clone() *damageMap {
	c := *m
	c.Rows = slices.Clone(m.Rows)
	return &c
}

func (m *damageMap) empty() {
	m.From, m.Width = 0, 0
	clear(m.Rows)
}

// used gives the first bin with travel, and the one after the last.
func (m *damageMap) used() (first, end int) {
	for end = mapBins; end > 0 && m.Rows[0][end-1] == 0; {
		end--
	}
	for first < end && m.Rows[0][first] == 0 {
		first++
	}
	return first, end
}

func (m *damageMap) centre(bin int) float64 { return m.From + (float64(bin)+0.5)*m.Width }

// cover moves and widens the bins, to at least a width, so that they reach from
// low to high.
func (m *damageMap) cover(low, high, width float64) {
	old := *m
	first, end := m.used()
	if first < end {
		low, high = min(low, m.centre(first)), max(high, m.centre(end-1))
	}
	width = max(width, m.Width)
	spare := func() float64 { return mapBins - 1 - (math.Floor(high/width) - math.Floor(low/width)) }
	for spare() < 0 {
		width *= 2
	}
	m.From, m.Width = (math.Floor(low/width)-math.Floor(spare()/2))*width, width
	for i := range m.Rows {
		row := m.Rows[i]
		clear(m.Rows[i][:])
		for bin := first; bin < end; bin++ {
			m.Rows[i][m.binOf(old.centre(bin))] += row[bin]
		}
	}
}

func (m *damageMap) binOf(position float64) int {
	return min(max(0, int((position-m.From)/m.Width)), mapBins-1)
}

// merge adds the rows of the parts that both maps have.
func (m *damageMap) merge(other *damageMap) {
	if len(other.Rows) != 1+len(other.Parts) || other.Width < finestBin {
		return
	}
	first, end := other.used()
	if first == end {
		return
	}
	m.cover(other.centre(first), other.centre(end-1), other.Width)
	for bin := first; bin < end; bin++ {
		to := m.binOf(other.centre(bin))
		m.Rows[0][to] += other.Rows[0][bin]
		for i, name := range m.Parts {
			if j := slices.Index(other.Parts, name); j >= 0 {
				m.Rows[1+i][to] += other.Rows[1+j][bin]
			}
		}
	}
}

func (t *Tracker) mapDamage(s *motion.Step) {
	if !s.Known.Has(motion.Position) || math.Abs(s.Position) > farthestPosition {
		return
	}
	half := math.Abs(s.Distance) / 2
	for i := range t.assemblies {
		if a := &t.assemblies[i]; a.damage != nil {
			a.damage.add(s.Position-half, s.Position+half, t.meter.loads[a.first:][:len(a.parts)])
		}
	}
}

// add spreads the damage of the travel from low to high over its bins.
func (m *damageMap) add(low, high float64, loads []engine.Load) {
	if low < m.From || high >= m.From+mapBins*m.Width {
		m.cover(low, high, finestBin)
	}
	for bin := m.binOf(low); low < high && bin < mapBins; bin++ {
		end := m.From + float64(bin+1)*m.Width
		if end > high {
			end = high
		}
		if distance := end - low; distance > 0 {
			m.Rows[0][bin] += distance
			for i := range loads {
				m.Rows[1+i][bin] += (loads[i].Damage[0] + loads[i].Damage[1]) * distance
			}
			low = end
		}
	}
}
