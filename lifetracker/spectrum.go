package lifetracker

import (
	"math"
	"math/bits"
	"slices"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	spectrumCells = 60
	// Loads under this share of a rating do no damage worth telling apart.
	lightLoad = 1.0 / 256
	// An acceleration in m/s² under this is steady travel.
	lightAcceleration = 0.05
	slowestClass      = 0.125 // m/s
	// Cells this far apart may be joined when there is no room for both.
	nearCells = 3
)

// spectrum sorts the measured travel by its conditions. Conditions, unlike
// loads, stay true for other parts and other ratings.
type spectrum struct {
	Cells []cell `json:"cells,omitempty"`
	// Peaks holds the conditions of the greatest table load, thrust, speed and
	// acceleration.
	Peaks [4]peak `json:"peaks,omitzero"`
	// Dynamic is the travel in m whose acceleration was seen.
	Dynamic   float64 `json:"dynamic_m,omitempty"`
	Reversals float64 `json:"reversals,omitempty"`

	last int // the cell of the last step
}

// conditions holds speed, acceleration, payload, the three forces and thrust.
type conditions [7]float64

type cell struct {
	Key    cellKey `json:"key"`
	Travel float64 `json:"m"`
	// Sums are over distance. All but the speed are also weighted by a load: the
	// thrust by itself, the others by the table's. That brings their means close to
	// the cubic mean, where plain means would understate the wear.
	Sums         conditions `json:"sums"`
	TableWeight  float64    `json:"table_weight"`
	ThrustWeight float64    `json:"thrust_weight"`
}

type peak struct {
	Value float64 `json:"value"`
	Cell  cell    `json:"cell"`
}

// cellKey has loads in half octaves and speed in octaves. Signs keep conditions
// that would cancel in a mean apart.
type cellKey struct {
	Table  int16  `json:"table"`
	Thrust int16  `json:"thrust"`
	Speed  int16  `json:"speed"`
	Signs  uint16 `json:"signs"`
}

// The lowest bits of Signs.
const (
	goesBack = 1 << iota
	thrustMeasured
)

// halfOctave numbers the ranges 1 to 1.5, 1.5 to 2, 2 to 3 and so on, by a
// float's exponent and first binary digit.
func halfOctave(x, least float64) int16 {
	keepGreater(&x, least)
	return int16(math.Float64bits(x) >> 51)
}

func signBits(x, deadband float64) uint16 {
	switch {
	case x > deadband:
		return 1
	case x < -deadband:
		return 2
	}
	return 0
}

func (k cellKey) distance(other cellKey) int {
	apart := func(a, b int16) int { return int(max(a-b, b-a)) }
	signs := k.Signs ^ other.Signs
	// Load decides the wear, while speed and direction only touch it.
	return 4*(apart(k.Table, other.Table)+apart(k.Thrust, other.Thrust)) + apart(k.Speed, other.Speed) +
		2*int(signs&goesBack) + 32*bits.OnesCount16(signs&^goesBack) + 1000*int(signs&thrustMeasured)
}

func (t *Tracker) addToSpectrum(s *motion.Step, forces engine.Forces) {
	c, sp := &t.meter.condition, &t.detail.Spectrum
	var tableLoad float64
	for i := range t.parts {
		if !t.parts[i].driven() {
			keepGreater(&tableLoad, t.meter.loads[i].External)
		}
	}
	// The first part carries the table and the last takes the thrust, where there are both.
	lightTable := lightLoad*t.parts[0].StaticRating + 1
	lightThrust := lightLoad*t.parts[len(t.parts)-1].DynamicRating + 1
	speed, thrust := math.Abs(c.Speed), math.Abs(forces.Thrust)
	w := tableLoad + 1
	if t.parts[0].driven() {
		w = thrust + 1
	}
	step := cell{
		Key: cellKey{
			Table: halfOctave(tableLoad, lightTable), Thrust: halfOctave(thrust, lightThrust), Speed: halfOctave(speed, slowestClass) / 2,
			Signs: signBits(c.Acceleration, lightAcceleration)<<2 | signBits(forces.Thrust, lightThrust)<<4 |
				signBits(c.Force.X, lightThrust)<<6 | signBits(c.Force.Y, lightTable)<<8 | signBits(c.Force.Z, lightTable)<<10,
		},
		Travel: 1, TableWeight: w, ThrustWeight: thrust + 1,
		Sums: conditions{speed, w * c.Acceleration, w * c.Payload, w * c.Force.X, w * c.Force.Y, w * c.Force.Z, (thrust + 1) * forces.Thrust},
	}
	if s.Distance < 0 {
		step.Key.Signs |= goesBack
	}
	if c.Drive.Signal != engine.NoSignal {
		step.Key.Signs |= thrustMeasured
	}
	distance := math.Abs(s.Distance)
	sp.cellFor(step.Key).add(&step, distance)
	if s.Dynamic {
		sp.Dynamic += distance
	}
	for i, value := range [...]float64{tableLoad, thrust, speed, math.Abs(c.Acceleration)} {
		if value > sp.Peaks[i].Value {
			sp.Peaks[i] = peak{value, step}
		}
	}
}

func (c *cell) add(other *cell, times float64) {
	c.Travel += other.Travel * times
	c.TableWeight += other.TableWeight * times
	c.ThrustWeight += other.ThrustWeight * times
	for i := range c.Sums {
		c.Sums[i] += other.Sums[i] * times
	}
}

func (sp *spectrum) cellFor(key cellKey) *cell {
	if sp.last >= len(sp.Cells) || sp.Cells[sp.last].Key != key {
		sp.last = sp.place(key)
	}
	return &sp.Cells[sp.last]
}

// place finds a cell for a key. With none free it takes a near one, or else
// frees the one that matters least.
func (sp *spectrum) place(key cellKey) int {
	for i := range sp.Cells {
		if sp.Cells[i].Key == key {
			return i
		}
	}
	if len(sp.Cells) < spectrumCells {
		sp.Cells = append(sp.Cells, cell{Key: key})
		return len(sp.Cells) - 1
	}
	if i, distance := sp.nearest(key, -1); distance <= nearCells {
		return i
	}
	i := sp.slightest()
	heir, _ := sp.nearest(sp.Cells[i].Key, i)
	sp.Cells[heir].add(&sp.Cells[i], 1)
	sp.Cells[i] = cell{Key: key}
	return i
}

func (sp *spectrum) nearest(key cellKey, except int) (index, distance int) {
	distance = math.MaxInt
	for i := range sp.Cells {
		if d := key.distance(sp.Cells[i].Key); d < distance && i != except {
			index, distance = i, d
		}
	}
	return index, distance
}

// slightest gives the cell with the least share of the damage.
func (sp *spectrum) slightest() (index int) {
	harm := func(c *cell, class int16) float64 {
		load := math.Float64frombits(uint64(class) << 51)
		return c.Travel * load * load * load
	}
	var table, thrust float64
	for i := range sp.Cells {
		c := &sp.Cells[i]
		table, thrust = table+harm(c, c.Key.Table), thrust+harm(c, c.Key.Thrust)
	}
	least := math.Inf(1)
	for i := range sp.Cells {
		c := &sp.Cells[i]
		if share := harm(c, c.Key.Table)/table + harm(c, c.Key.Thrust)/thrust; share < least {
			index, least = i, share
		}
	}
	return index
}

// fade lets old work, and old peaks, give way to new.
func (sp *spectrum) fade(factor float64) {
	for i := range sp.Cells {
		c := &sp.Cells[i]
		c.add(c, factor-1)
	}
	sp.Cells = slices.DeleteFunc(sp.Cells, func(c cell) bool { return c.Travel < 1e-9 })
	for i := range sp.Peaks {
		sp.Peaks[i].Value *= factor
	}
	sp.Dynamic *= factor
	sp.Reversals *= factor
}

func (sp *spectrum) merge(other *spectrum) {
	for i := range other.Cells {
		sp.cellFor(other.Cells[i].Key).add(&other.Cells[i], 1)
	}
	for i, p := range other.Peaks {
		if p.Value > sp.Peaks[i].Value {
			sp.Peaks[i] = p
		}
	}
	sp.Dynamic += other.Dynamic
	sp.Reversals += other.Reversals
}
