package motion

import (
	"math"
	"slices"
	"testing"
	"time"
)

func reading(signal Signal, at, value float64) Reading {
	return Reading{Signal: signal, Value: value, Stamp: clock(at), Arrived: clock(at)}
}

func bad(signal Signal, at float64) Reading {
	return Reading{Signal: signal, Bad: true, Stamp: clock(at), Arrived: clock(at)}
}

// parked gives a second of samples of a value that does not change.
func parked(signal Signal, from, value float64) (readings []Reading) {
	for i := range 50 {
		readings = append(readings, reading(signal, from+0.02*float64(i), value))
	}
	return readings
}

func (r *rig) want(t *testing.T, travel, estimated, tolerance float64) {
	t.Helper()
	r.Flush()
	if !(math.Abs(r.travel-travel) <= tolerance && math.Abs(r.estimated-estimated) <= tolerance) {
		t.Errorf("travel %.6f m with %.6f m estimated, want %.6f m with %.6f m", r.travel, r.estimated, travel, estimated)
	}
}

func positionRig() *rig { return newRig(Config{Signals: SignalsOf(Position)}, Bookmark{}) }

func TestBadStatusIsAGapAndNotAMove(t *testing.T) {
	r := positionRig().feed(parked(Position, 0, 0.1))
	r.Observe(bad(Position, 1))
	if r.Live() {
		t.Error("live with a bad position")
	}
	r.feed(parked(Position, 1.02, 0.4)).want(t, 0.3, 0.3, 1e-9)
	if !r.Live() || r.screw != 0 {
		t.Errorf("live %v, measured wear %g", r.Live(), r.screw)
	}
}

func TestGapAddsThePositionsDifference(t *testing.T) {
	r := positionRig().feed(parked(Position, 0, 0.1))
	r.Down(clock(1))
	r.feed(parked(Position, 8*3600, 0.35)).want(t, 0.25, 0.25, 1e-9)
}

func TestHoleInACyclicRecordingIsAGap(t *testing.T) {
	positionRig().feed(parked(Position, 0, 0.1)).feed(parked(Position, 600, 0.35)).want(t, 0.25, 0.25, 1e-9)
}

func TestGapAddsTheOdometersDifferenceOnce(t *testing.T) {
	for name, odometerAt := range map[string]float64{"odometer first": 3599, "together": 3600, "position first": 3604} {
		t.Run(name, func(t *testing.T) {
			r := newRig(Config{Signals: SignalsOf(Position, Odometer)}, Bookmark{})
			r.Observe(reading(Odometer, 0, 5000))
			r.feed(parked(Position, 0, 0.1)).Down(clock(1))
			after := append(parked(Position, 3600, 0.35), reading(Odometer, odometerAt, 5120))
			slices.SortStableFunc(after, func(a, b Reading) int { return a.Arrived.Compare(b.Arrived) })
			r.feed(after).want(t, 120, 120, 1e-6)
		})
	}
}

func TestOdometerMakesUpForSlowPositions(t *testing.T) {
	p := usual.program(1, 300)
	r := newRig(Config{Signals: SignalsOf(Position, Odometer)}, Bookmark{})
	odometer, last := 700.0, 0.0
	for i, row := range p.rows(0.002) {
		odometer, last = odometer+math.Abs(row.position-last), row.position
		if i%1000 == 0 {
			r.feed([]Reading{reading(Position, row.time, row.position), reading(Odometer, row.time, odometer)})
		}
	}
	r.Flush()
	if travel, _, _ := errorsOf(r.totals, p.truth()); math.Abs(travel) > 2 || r.estimated == 0 {
		t.Errorf("travel is off by %.1f %%, with %g m estimated", travel, r.estimated)
	}
}

func TestOdometerAlone(t *testing.T) {
	r := newRig(Config{Signals: SignalsOf(Odometer)}, Bookmark{})
	// A stray zero, then a reset.
	for i, count := range []float64{9000, 9001, 9002, 0, 9004, 9005, 0, 1, 2, 2, 2} {
		r.Observe(reading(Odometer, float64(i), count))
	}
	r.Down(clock(11))
	r.Observe(reading(Odometer, 100, 52))
	r.want(t, 5+2+50, 50, 1e-9)
	if !r.Quality().TooSlow {
		t.Error("an odometer passes for showing acceleration")
	}
}

func without(readings []Reading, from, to float64) (before, after []Reading) {
	at := func(seconds float64) int {
		return slices.IndexFunc(readings, func(r Reading) bool { return !r.Stamp.Before(clock(seconds)) })
	}
	return readings[:at(from)], readings[at(to):]
}

func TestOnlyAShortGapInMidMotionIsExtrapolated(t *testing.T) {
	p := shape{speed: 1, ramp: 0.3, longestRest: 0.01}.program(1, 200)
	readings, truth := readingsOf(p.rows(0.02), both...), p.truth().travel
	from := p[80].start + 0.3
	for _, c := range []struct {
		name                 string
		to                   float64
		extrapolate          time.Duration
		least, mostEstimated float64
	}{
		{"short", p[88].start + 0.3, 0, 0.99 * truth, 0.06 * truth},
		{"long", p[160].start + 0.3, 0, 0.55 * truth, 1.5},
		{"long, and asked for", p[160].start + 0.3, time.Hour, 0.95 * truth, 0.45 * truth},
	} {
		before, after := without(readings, from, c.to)
		r := newRig(Config{Signals: SignalsOf(both...), ExtrapolateGaps: c.extrapolate}, Bookmark{}).feed(before)
		r.Down(clock(from))
		r.feed(after).Flush()
		if r.travel < c.least || r.estimated > c.mostEstimated {
			t.Errorf("%s: %.1f m of %.1f m, with %.1f m estimated", c.name, r.travel, truth, r.estimated)
		}
	}
}

func TestSpeedIsNotHeldThroughADeadLink(t *testing.T) {
	r := newRig(Config{Signals: SignalsOf(Speed)}, Bookmark{}).feed(parked(Speed, 0, 0.5))
	r.Down(clock(1))
	r.feed(parked(Speed, 3600, 0)).want(t, 0.49, 0, 1e-6)
}

func TestMaxSilenceOpensAGap(t *testing.T) {
	r := newRig(Config{Signals: SignalsOf(Position), MaxSilence: 5 * time.Second}, Bookmark{}).feed(parked(Position, 0, 0.1))
	if r.Alive(clock(4)); !r.Live() {
		t.Error("not live within max_silence")
	}
	if r.Alive(clock(7)); r.Live() {
		t.Error("live past max_silence")
	}
}

func TestRestartNeitherLosesNorDoubles(t *testing.T) {
	p := usual.program(2, 40)
	readings, config := readingsOf(p.rows(0.02), both...), Config{Signals: SignalsOf(both...)}
	for name, daemonClock := range map[string]time.Duration{"right clock": 0, "booted in 1970": -time.Duration(origin.UnixNano())} {
		t.Run(name, func(t *testing.T) {
			killed := p[20].start + 0.4
			before, after := without(readings, killed, killed)
			first := newRig(config, Bookmark{}).feed(before)

			// The broker sends the last ten seconds again, and the rest follows.
			_, again := without(slices.Clone(before), 0, killed-10)
			for i := range again {
				again[i].Arrived = clock(killed)
			}
			second := newRig(config, first.Bookmark())
			for _, r := range slices.Concat(again, after) {
				r.Arrived = r.Arrived.Add(daemonClock)
				second.Observe(r)
			}
			second.want(t, p.truth().travel-first.travel, 0, 0.03)
		})
	}
}

func TestASlowResendAfterARestartIsNoNewClock(t *testing.T) {
	p := usual.program(2, 40)
	readings, config := readingsOf(p.rows(0.02), both...), Config{Signals: SignalsOf(both...)}
	killed := p[20].start + 0.4
	before, after := without(readings, killed, killed)
	first := newRig(config, Bookmark{}).feed(before)

	// A gateway sends the last ten seconds again, and the rest, at their own pace.
	_, again := without(slices.Clone(before), 0, killed-10)
	second := newRig(config, first.Bookmark())
	for _, r := range slices.Concat(again, after) {
		r.Arrived = r.Arrived.Add(11 * time.Second)
		second.Observe(r)
	}
	second.want(t, p.truth().travel-first.travel, 0, 0.03)
}

func TestRestartBridgesTheTimeAway(t *testing.T) {
	config := Config{Signals: SignalsOf(Position, Odometer)}
	first := newRig(config, Bookmark{}).feed(append([]Reading{reading(Odometer, 0, 100)}, parked(Position, 0, 0.1)...))
	first.Flush()
	second := newRig(config, first.Bookmark())
	second.feed(append([]Reading{reading(Odometer, 7200, 900)}, parked(Position, 7200, 0.3)...)).want(t, 800, 800, 1e-6)
}

func TestRestartOfAParkedAxisAssumesNothing(t *testing.T) {
	config := Config{Signals: SignalsOf(Position), ExtrapolateGaps: time.Hour}
	p := usual.program(3, 10)
	readings := onChange(readingsOf(p.rows(0.01), Position), nil)
	first := newRig(config, Bookmark{}).feed(readings)
	first.Flush()

	// An OPC UA server gives a new subscriber the last value with its old stamp.
	last := readings[len(readings)-1]
	last.Arrived = clock(600)
	second := newRig(config, first.Bookmark())
	second.Observe(last)
	for i, position := range []float64{1e-5, 1e-4, 3e-4, 5e-4, 6e-4} {
		second.Observe(reading(Position, 5000+0.01*float64(i), last.Value+position))
	}
	second.want(t, 6e-4, 0, 2e-5)
}
