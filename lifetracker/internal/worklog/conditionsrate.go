package worklog

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/load"
)

// Cases gives conditions whose wear adds up to that of the cells.
func (cs Conditions) Cases() []load.Case {
	room, count := make([]sample, 0, mostSamples), 0
	for i := range cs.cells {
		count += len(appendSamples(room, new(cs.at(i))))
	}
	cases := make([]load.Case, 0, count)
	for i := range cs.cells {
		c := cs.at(i)
		for _, s := range appendSamples(room, &c) {
			cases = append(cases, load.Case{
				Condition: conditionOf(&c, s.values), Basis: load.Basis(c.Flags),
				Travel: s.share * float64(c.Travel), Surplus: s.share * float64(c.Surplus), Mass: float64(c.Mass / c.Travel),
			})
		}
	}
	return cases
}

// sample is a set of values that stands for a share of a cell's travel.
type sample struct {
	values [quantities]float64
	share  float64
}

// mostSamples of a cell are four for acceleration and payload, and three for each other quantity.
const mostSamples = 4 + 3*(quantities-2)

// appendSamples gives values whose wear adds up to a cell's. Acceleration and payload multiply,
// so they are taken together. Each other quantity adds what its unevenness adds by itself.
func appendSamples(samples []sample, c *cell) []sample {
	means := c.means()
	a, p := levelsOf(c, acceleration), levelsOf(c, payload)
	bothHigh := a.share * p.share
	if area := (a.high - a.low) * (p.high - p.low); area > 0 {
		covariance := float64(c.Inertia)/float64(c.Travel) - means[acceleration]*means[payload]
		bothHigh = min(max(bothHigh+covariance/area, a.share+p.share-1, 0), a.share, p.share)
	}
	for _, corner := range [...][3]float64{
		{a.high, p.high, bothHigh}, {a.high, p.low, a.share - bothHigh},
		{a.low, p.high, p.share - bothHigh}, {a.low, p.low, 1 - a.share - p.share + bothHigh},
	} {
		if s := (sample{means, corner[2]}); s.share > 0 {
			s.values[acceleration], s.values[payload] = corner[0], corner[1]
			samples = append(samples, s)
		}
	}
	for i := range quantities {
		if l := levelsOf(c, i); l.share > 0 && i != acceleration && i != payload {
			high, low := sample{means, l.share}, sample{means, 1 - l.share}
			high.values[i], low.values[i] = l.high, l.low
			samples = append(samples, high, low, sample{means, -1})
		}
	}
	return samples
}

// levels are the two values, and the share of the travel at the higher one, that have the
// same three sums as a quantity. An even one has its mean for both, and no share.
type levels struct{ low, high, share float64 }

func levelsOf(c *cell, quantity int) levels {
	// Below this ratio of variance to mean square, rounding would swamp the skew.
	const even = 1e-3
	m, travel := c.of(quantity), float64(c.Travel)
	mean, square, cube := float64(m.Sum)/travel, float64(m.Squares)/travel, float64(m.Cubes)/travel
	variance := square - mean*mean
	if variance <= even*square {
		return levels{mean, mean, 0}
	}
	lean := (cube - 3*mean*square + 2*mean*mean*mean) / (2 * variance)
	reach := math.Sqrt(variance + lean*lean)
	return levels{mean + lean - reach, mean + lean + reach, (reach - lean) / (2 * reach)}
}

func conditionOf(c *cell, v [quantities]float64) engine.Condition {
	condition := engine.Condition{Speed: v[0], Acceleration: v[1], Payload: v[2], Force: engine.Vector{X: v[3], Y: v[4], Z: v[5]}}
	if c.Flags&goesBack != 0 {
		condition.Speed = -condition.Speed
	}
	if c.Flags&thrustMeasured != 0 {
		condition.Drive = engine.DriveReading{Signal: engine.ThrustSignal, Value: v[6]}
	}
	condition.Temperature, condition.HasTemperature = float64(c.Temperature/c.Travel), c.Flags&temperatureMeasured != 0
	condition.Vibration, condition.HasVibration = float64(c.Vibration/c.Travel), c.Flags&vibrationMeasured != 0
	return condition
}
