package motion

import (
	"math"
	"math/rand/v2"
	"testing"
)

// stalledHarmonic is 4 m of unstamped motion over a link that loses nothing, but
// stalls for up to a second, and then catches up in spurts.
func stalledHarmonic(random *rand.Rand) []Reading {
	var rows []row
	arrival := 0.0
	for i := range 401 {
		t := 0.02 * float64(i)
		arrival = max(t, arrival+0.0002)
		if random.IntN(40) == 0 {
			arrival += random.Float64()
		} else if random.IntN(4) == 0 {
			arrival += 0.01 * random.Float64()
		}
		rows = append(rows, row{t, t, arrival, 0.25 * (1 - math.Cos(math.Pi*t)), 0.25 * math.Pi * math.Sin(math.Pi*t)})
	}
	return unstamped(readingsOf(rows, both...), random)
}

func TestAStalledLinkWithoutStampsAddsNoTravel(t *testing.T) {
	for seed := range uint64(100) {
		r := rebuilt(stalledHarmonic(rand.New(rand.NewPCG(seed, 0))), both...)
		if percent := 100 * (r.travel/4 - 1); math.Abs(percent) > 1 {
			t.Errorf("seed %d: the travel is off by %.2f %%", seed, percent)
		}
	}
}
