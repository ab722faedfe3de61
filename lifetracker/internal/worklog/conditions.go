package worklog

import (
	"math"
	"slices"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/load"
)

const (
	// mostCells bounds the size of a period.
	mostCells = 12
	// Cells this far apart may be joined when there is no room for both.
	nearCells = 3
)

// Conditions sort a period's travel by what the axis was doing. Unlike loads, they
// stay true when the masses or the ratings are corrected.
type Conditions struct {
	cells []commonSums
	// rare has the other halves, up to the last that is not zero.
	rare []rareSums
}

// IsZero reports whether there are none.
func (cs Conditions) IsZero() bool { return len(cs.cells) == 0 }

// Clone gives them in memory of their own.
func (cs Conditions) Clone() Conditions {
	return Conditions{slices.Clone(cs.cells), slices.Clone(cs.rare)}
}

// emptied keeps the memory.
func (cs Conditions) emptied() Conditions { return Conditions{cs.cells[:0], cs.rare[:0]} }

func (cs Conditions) at(i int) cell {
	if i < len(cs.rare) {
		return cell{cs.cells[i], cs.rare[i]}
	}
	return cell{commonSums: cs.cells[i]}
}

func (cs *Conditions) rareAt(i int) *rareSums {
	if cs.rare == nil {
		cs.rare = make([]rareSums, 0, mostCells)
	}
	for len(cs.rare) <= i {
		cs.rare = append(cs.rare, rareSums{})
	}
	return &cs.rare[i]
}

// put replaces a cell, or adds one after the last.
func (cs *Conditions) put(i int, c *cell) {
	if cs.cells == nil {
		cs.cells = make([]commonSums, 0, mostCells)
	}
	if i == len(cs.cells) {
		cs.cells = append(cs.cells, commonSums{})
	}
	if cs.cells[i] = c.commonSums; i < len(cs.rare) || c.rareSums != (rareSums{}) {
		*cs.rareAt(i) = c.rareSums
	}
}

func (cs *Conditions) addTo(i int, c *cell) {
	if cs.cells[i].add(&c.commonSums); c.rareSums != (rareSums{}) {
		cs.rareAt(i).add(&c.rareSums)
	}
}

// take adds a step. likely is the index of the last step's cell, and it gives this one's.
func (cs *Conditions) take(s *load.Step, likely int) int {
	c := &s.Condition
	values := [quantities]float64{math.Abs(c.Speed), c.Acceleration, c.Payload, c.Force.X, c.Force.Y, c.Force.Z}
	if c.Payload < 0 {
		values[payload] = 0
	}
	flags := flags(s.Basis)
	if c.Speed < 0 || s.Distance < 0 {
		flags |= goesBack
	}
	if c.Drive.Signal != engine.NoSignal {
		flags, values[thrust] = flags|thrustMeasured, c.Drive.Value
	}
	if s.Basis&load.InertiaApart != 0 {
		values[thrust] -= s.Inertia
	}
	if c.HasTemperature {
		flags |= temperatureMeasured
	}
	if c.HasVibration {
		flags |= vibrationMeasured
	}
	key := keyOf(&values, flags)
	if likely >= len(cs.cells) || cs.cells[likely].key() != key {
		found := cs.index(key)
		if found < 0 {
			step := cell{commonSums: commonSums{classes: key.classes, Flags: flags}}
			step.rareSums.take(s, &values)
			if step.commonSums.take(s, &values); step.Travel == 0 {
				return likely
			}
			return cs.add(&step)
		}
		likely = found
	}
	if cs.cells[likely].take(s, &values); isLaden(&values) || c.HasTemperature || c.HasVibration {
		cs.rareAt(likely).take(s, &values)
	}
	return likely
}

func (cs Conditions) index(key cellKey) int {
	for i := range cs.cells {
		if cs.cells[i].key() == key {
			return i
		}
	}
	return -1
}

// endStroke shares a stroke's surplus in m among the cells that it lay in. If it ended
// with the lot before, it gives that back for the next stroke's cells.
func (cs Conditions) endStroke(surplus float64) (unplaced float64) {
	var travel float32
	for i := range cs.cells {
		travel += cs.cells[i].inStroke
	}
	if travel == 0 {
		return surplus
	}
	for i := range cs.cells {
		c := &cs.cells[i]
		c.Surplus, c.inStroke = c.Surplus+float32(surplus)*c.inStroke/travel, 0
	}
	return 0
}

func (cs *Conditions) join(other Conditions) {
	for i := range other.cells {
		cs.add(new(other.at(i)))
	}
}

// add finds room for a cell. With none free, it or the cell that matters least
// joins its nearest. It gives the index of the cell that has most likely got it.
func (cs *Conditions) add(added *cell) int {
	if i := cs.index(added.key()); i >= 0 {
		cs.addTo(i, added)
		return i
	}
	if i := len(cs.cells); i < mostCells {
		cs.put(i, added)
		return i
	}
	leaving := *added
	heir, distance := cs.nearest(added.key())
	if distance > nearCells {
		if i := cs.slighterThan(added); i >= 0 {
			leaving = cs.at(i)
			cs.put(i, added)
			heir, _ = cs.nearest(leaving.key())
		}
	}
	cs.addTo(heir, &leaving)
	return heir
}

func (cs Conditions) nearest(key cellKey) (index, distance int) {
	distance = math.MaxInt
	for i := range cs.cells {
		if d := key.distance(cs.cells[i].key()); d < distance {
			index, distance = i, d
		}
	}
	return index, distance
}

// slighterThan gives the cell that matters least, or -1 if that is the newcomer.
// A cell matters by its greatest share of the travel, or of any quantity's cube.
func (cs Conditions) slighterThan(newcomer *cell) int {
	var travel float32
	var cubes [quantities]float32
	count := func(c *cell) {
		travel += c.Travel
		for i := range cubes {
			cubes[i] += max(c.of(i).Cubes, -c.of(i).Cubes)
		}
	}
	matters := func(c *cell) float32 {
		share := c.Travel / travel
		for i, total := range cubes {
			if cube := c.of(i).Cubes; cube != 0 {
				share = max(share, max(cube, -cube)/total)
			}
		}
		return share
	}
	count(newcomer)
	for i := range cs.cells {
		count(new(cs.at(i)))
	}
	index, least := -1, matters(newcomer)
	for i := range cs.cells {
		if share := matters(new(cs.at(i))); share < least {
			index, least = i, share
		}
	}
	return index
}

func (cs Conditions) times(factor float64) Conditions {
	if cs.IsZero() {
		return Conditions{}
	}
	product := Conditions{cells: make([]commonSums, 0, len(cs.cells))}
	for i := range cs.cells {
		c := cs.at(i)
		if c.scale(float32(factor)); c.Travel != 0 {
			product.put(len(product.cells), &c)
		}
	}
	return product
}

// Joined gives a multiple of the conditions with others added, in memory of its own.
func (cs Conditions) Joined(factor float64, other Conditions) Conditions {
	sum := cs.times(factor)
	sum.join(other)
	return sum
}

// Travel in m is that of all cells.
func (cs Conditions) Travel() (sum float64) {
	for i := range cs.cells {
		sum += float64(cs.cells[i].Travel)
	}
	return sum
}

func (cs Conditions) followHabits() bool {
	return slices.ContainsFunc(cs.cells, func(c commonSums) bool { return load.Basis(c.Flags)&load.SlowSamples != 0 })
}
