package sim

import (
	"math"
	"testing"
)

func TestMoveFollowsItsTrapezoid(t *testing.T) {
	// 0.8 m at 1 m/s and 4 m/s²: ramps of 0.25 s and 0.125 m, and 1.05 s in all.
	m := move{to: 0.1, speed: 1, acceleration: 4, force: 7}
	for at, want := range map[float64]pose{
		0.1:  {0.88, -0.4, -4, -7},
		0.5:  {0.525, -1, 0, -7},
		0.95: {0.12, -0.4, 4, -7},
		1.06: {0.1, 0, 0, 0},
	} {
		got := m.at(0.9, at)
		if math.Abs(got.position-want.position)+math.Abs(got.speed-want.speed) > 1e-12 || got.acceleration != want.acceleration || got.force != want.force {
			t.Errorf("at %g s: got %+v, want %+v", at, got, want)
		}
	}
	// 0.04 m is too short for 1 m/s: a triangle with ramps of 0.1 s.
	if ramp, total := m.profile(0.14); math.Abs(ramp-0.1)+math.Abs(total-0.2) > 1e-12 {
		t.Errorf("a short move has ramps of %g s in %g s", ramp, total)
	}
}
