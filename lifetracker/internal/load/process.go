package load

import (
	"math"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/internal/display"
)

// Process is what the drive's signal has lately shown beyond the model, towards
// +x and towards −x. It stands in while that signal has no value.
type Process [2]processOneWay

// StoredProcess has a Process with few digits, since it is stored often.
type StoredProcess [2][3]float32

// Stored gives the process for a store.
func (p *Process) Stored() (stored StoredProcess) {
	for i, w := range p {
		if w.travel > 0 {
			stored[i] = [3]float32{fourDigits(w.travel), fourDigits(math.Cbrt(w.surplus / w.travel)), fourDigits(w.push / w.travel)}
		}
	}
	return stored
}

func fourDigits(value float64) float32 { return float32(display.Round(value, 4)) }

// Restored is the inverse of Stored.
func (stored StoredProcess) Restored() (p Process) {
	for i, w := range stored {
		travel := float64(w[0])
		p[i] = processOneWay{travel, travel * math.Pow(float64(w[1]), 3), travel * float64(w[2])}
	}
	return p
}

// processOneWay has sums over the travel in one direction.
type processOneWay struct {
	travel float64
	// surplus in N³·m is what the unevenness of the process force adds to the cube of the thrust, which wears a screw.
	surplus float64
	// push in N·m is the measured thrust minus the modelled.
	push float64
}

func (p *Process) way(distance float64) *processOneWay {
	if distance < 0 {
		return &p[1]
	}
	return &p[0]
}

// learn takes a step whose thrust was measured.
func (p *Process) learn(s *Step) {
	const memory = 2000 // m; the sums are then halved, so that a new job is followed
	w, thrust, modelled := p.way(s.Speed), s.Forces.Thrust, s.Forces.Modelled
	w.travel += s.Travel
	w.push += s.Travel * (thrust - modelled)
	even := modelled + w.push/w.travel
	w.surplus += s.Travel * (math.Abs(thrust*thrust*thrust) - math.Abs(even*even*even))
	if w.travel > memory {
		*w = processOneWay{w.travel / 2, w.surplus / 2, w.push / 2}
	}
}

// usualReading gives the thrust at which a step without a reading wears as usual. It
// gives none before there has been any.
func (p *Process) usualReading(distance, modelled float64) engine.DriveReading {
	w := p.way(distance)
	if w.travel == 0 || distance == 0 {
		return engine.DriveReading{}
	}
	even := modelled + w.push/w.travel
	size := math.Cbrt(math.Abs(even*even*even) + max(0, w.surplus/w.travel))
	return engine.DriveReading{Signal: engine.ThrustSignal, Value: math.Copysign(size, even)}
}
