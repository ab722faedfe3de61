package worklog

import (
	"math"
	"math/bits"

	"github.com/axislife/axislife/lifetracker/internal/load"
)

const (
	// quantities counts speed, acceleration, payload, the three forces and thrust.
	quantities = 7
	// The places of some among them.
	speed, acceleration, payload, thrust = 0, 1, 2, 6
	// No real quantity comes near largest, and its cube cannot overflow a sum.
	largest = 1e9
)

// leastExponent is, for each quantity, the binary exponent of the size under which it counts
// as none: 0.125 m/s, 0.125 m/s², 1 kg and 16 N. It has a float64's bias.
var leastExponent = [quantities]int{1023 - 3, 1023 - 3, 1023, 1023 + 4, 1023 + 4, 1023 + 4, 1023 + 4}

// cell is travel under like conditions. It has two halves, since most axes need only the first.
type cell struct {
	commonSums
	rareSums
}

type commonSums struct {
	// classes and Flags are its cellKey.
	classes uint64
	Flags   flags
	Travel  float32 // m
	// Surplus is the further travel that would wear the blocks as much as short strokes have.
	// inStroke is the travel since the last reversal.
	Surplus, inStroke float32
	// Mass is the sum of the table's, where that was learnt.
	Mass                        float32
	Speed, Acceleration, Thrust moments
}

type rareSums struct {
	// Laden has the payload and the three forces.
	Laden [thrust - payload]moments
	// Inertia is the sum of the payload times the acceleration, which load a part together.
	Inertia float32
	// Temperature and Vibration are plain sums, where the Flags say that they were measured.
	Temperature, Vibration float32
}

// moments are sums of a quantity over the travel. Wear goes with the cube of the load, so the mean is not enough.
type moments struct{ Sum, Squares, Cubes float32 }

func (m *moments) take(value, travel float64) {
	if sum := value * travel; value*value < largest*largest {
		m.Sum += float32(sum)
		m.Squares += float32(sum * value)
		m.Cubes += float32(sum * value * value)
	}
}

func (m *moments) add(other *moments) {
	m.Sum += other.Sum
	m.Squares += other.Squares
	m.Cubes += other.Cubes
}

func (c *cell) of(quantity int) *moments {
	switch quantity {
	case speed:
		return &c.Speed
	case acceleration:
		return &c.Acceleration
	case thrust:
		return &c.Thrust
	}
	return &c.Laden[quantity-payload]
}

func (c *cell) means() (values [quantities]float64) {
	for i := range values {
		values[i] = float64(c.of(i).Sum) / float64(c.Travel)
	}
	return values
}

func (c *cell) scale(factor float32) {
	for _, figure := range c.figures() {
		*figure *= factor
	}
}

func (c *commonSums) key() cellKey { return cellKey{c.classes, c.Flags} }

func (c *commonSums) add(other *commonSums) {
	c.Travel += other.Travel
	c.Surplus += other.Surplus
	c.inStroke += other.inStroke
	c.Mass += other.Mass
	c.Speed.add(&other.Speed)
	c.Acceleration.add(&other.Acceleration)
	c.Thrust.add(&other.Thrust)
}

func (r *rareSums) add(other *rareSums) {
	r.Inertia += other.Inertia
	r.Temperature += other.Temperature
	r.Vibration += other.Vibration
	for i := range r.Laden {
		r.Laden[i].add(&other.Laden[i])
	}
}

func (c *commonSums) take(s *load.Step, values *[quantities]float64) {
	travel := s.Travel
	c.Travel += float32(travel)
	c.inStroke += float32(travel)
	c.Speed.take(values[speed], travel)
	c.Acceleration.take(values[acceleration], travel)
	c.Thrust.take(values[thrust], travel)
	if s.Basis&load.LearntMass != 0 {
		c.Mass += float32(s.Mass * travel)
	}
}

func (r *rareSums) take(s *load.Step, values *[quantities]float64) {
	travel := s.Travel
	if isLaden(values) {
		for i := range r.Laden {
			r.Laden[i].take(values[payload+i], travel)
		}
		r.Inertia += float32(min(values[payload], largest) * values[acceleration] * travel)
	}
	if s.Condition.HasTemperature {
		r.Temperature += float32(s.Condition.Temperature * travel)
	}
	if s.Condition.HasVibration {
		r.Vibration += float32(min(math.Abs(s.Condition.Vibration), largest) * travel)
	}
}

// flags hold a load.Basis in their lowest bits, and these above it.
type flags uint16

const (
	goesBack flags = 1 << (8 + iota)
	thrustMeasured
	temperatureMeasured
	vibrationMeasured
)

// cellKey tells cells apart.
type cellKey struct {
	// classes has a byte for each quantity, with its sign times its size in steps of four.
	classes uint64
	flags   flags
}

func (k cellKey) class(quantity int) int { return int(int8(k.classes >> (8 * quantity))) }

func keyOf(values *[quantities]float64, flags flags) cellKey {
	key := cellKey{classOf(values, speed) | classOf(values, acceleration) | classOf(values, thrust), flags}
	if isLaden(values) {
		for i := payload; i < thrust; i++ {
			key.classes |= classOf(values, i)
		}
	}
	return key
}

// isLaden reports whether there is a payload or a force. Most axes never have one.
func isLaden(values *[quantities]float64) bool {
	return values[payload] != 0 || values[payload+1] != 0 || values[payload+2] != 0 || values[payload+3] != 0
}

// classOf gives a quantity's byte of a key.
func classOf(values *[quantities]float64, quantity int) uint64 {
	const exponentShift, exponentMask = 52, 0x7ff
	word := math.Float64bits(values[quantity])
	class := min(max(int(word>>exponentShift&exponentMask)-leastExponent[quantity]+2, 0)>>1, 60)
	if int64(word) < 0 {
		class = -class
	}
	return uint64(uint8(class)) << (8 * quantity)
}

// distance is short between cells that differ only in speed, which hardly touches the
// load, and long between those whose quantities would cancel in a sum.
func (k cellKey) distance(other cellKey) (distance int) {
	const ofLoad, ofDirection, ofSign, ofSignals = 4, 6, 64, 200
	for i := range quantities {
		a, b := k.class(i), other.class(i)
		switch apart := max(a-b, b-a); {
		case i == speed:
			distance += apart
		case a*b < 0:
			distance += ofLoad*apart + ofSign
		default:
			distance += ofLoad * apart
		}
	}
	differ := k.flags ^ other.flags
	if differ&goesBack != 0 {
		distance += ofDirection
	}
	return distance + ofSignals*bits.OnesCount16(uint16(differ&^goesBack))
}
