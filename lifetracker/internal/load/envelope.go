package load

import "math"

// envelope knows how great the process force gets at each speed, from the sparse
// samples that were steady. A sample within it is work, though it is not shown to be steady.
type envelope [speedBands]band

// band is an octave of speeds.
type band struct {
	// Greatest in N is about the ninth decile of the force against the motion, and of that with it.
	Greatest [2]float32 `json:"greatest_n"`
	// Steady is the share of its samples that were steady. Where that is slight, they were so by chance.
	Steady  float32 `json:"steady"`
	samples uint8
}

const (
	speedBands = 10
	// slowestBand in m/s is the top of the first band, which has the rests too.
	slowestBand = 1.0 / 128
	// A band's samples are likely to show steady work above the first of these shares, and prove it above the second.
	seldomSteady, oftenSteady = 0.04, 0.15
)

func bandOf(speed float64) int {
	_, octave := math.Frexp(math.Abs(speed) / slowestBand)
	return min(max(octave, 0), speedBands-1)
}

// take adds a sample with its force in N beyond that of a rapid move.
func (e *envelope) take(force, speed float64, isSteady bool) {
	const (
		up, down = 1.2, 1.02 // one step up undoes nine down
		// The share is a mean of up to this many samples, and is low at first.
		most, fewest = 250, 30
	)
	b := &e[bandOf(speed)]
	b.samples = min(max(b.samples, fewest)+1, most)
	if b.Steady -= b.Steady / float32(b.samples); !isSteady {
		return
	}
	b.Steady += 1 / float32(b.samples)
	own, other, size := &b.Greatest[wayOf(force*speed)], &b.Greatest[1-wayOf(force*speed)], math.Abs(force)
	if *other /= down; size > float64(*own) {
		*own = float32(min(size, max(up*float64(*own), size/2)))
	} else {
		*own /= down
	}
}

// greatest gives the force in N that work at a speed in one of some bands reaches, against the motion or with it.
// Only the bands count that were steady for more than a share of their samples.
func greatest(bands []band, way int, steady float32) (force float64) {
	for _, b := range bands {
		if b.Steady > steady {
			force = max(force, float64(b.Greatest[way]))
		}
	}
	return force
}

// holds reports whether steady work at about that speed has had such a force in N.
func (e *envelope) holds(force, speed float64, steady float32) bool {
	const room = 1.15
	i := bandOf(speed)
	return math.Abs(force) <= room*greatest(e[max(i-1, 0):min(i+2, speedBands)], wayOf(force*speed), steady)
}

// above gives the greatest force in N of the work from a speed up.
func (e *envelope) above(speed float64) float64 {
	return max(greatest(e[bandOf(speed):], 0, seldomSteady), greatest(e[bandOf(speed):], 1, seldomSteady))
}
