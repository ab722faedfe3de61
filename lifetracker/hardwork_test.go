package lifetracker

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

// rotorDoing has the press's heavy rotor, and no tool.
func rotorDoing(cycle func(*servo)) machine {
	m := pressOf(0)
	m.toolHeight, m.cycle = 0, cycle
	return m
}

// indexerOf makes twelve moves of a pitch in m, and returns.
func indexerOf(pitch float64) machine {
	return rotorDoing(func(s *servo) {
		for range 12 {
			s.rapid(s.x + pitch)
			s.rest(s.between(0.2, 0.9))
		}
		s.rapid(0)
		s.rest(s.between(0.2, 0.9))
	})
}

// pressFeedingAt presses with 6 kN at a speed in m/s.
func pressFeedingAt(speed float64) machine {
	m := pressAxis
	m.cycle = func(s *servo) {
		s.rapid(0.2)
		s.move(0.22, speed, func(float64) float64 { return 6e3 })
		s.rest(s.between(0.1, 0.3))
		s.rapid(0)
		s.rest(s.between(0.5, 1.5))
	}
	return m
}

// BenchmarkRangesOnHardWork prints how often the screw's range holds the truth where slow loads are hardest to read.
func BenchmarkRangesOnHardWork(b *testing.B) {
	anyLength := rotorDoing(func(s *servo) {
		s.rapid(s.between(0, 0.5))
		s.rest(s.between(0.2, 1.5))
	})
	for b.Loop() {
		for _, work := range []struct {
			name     string
			machines []machine
		}{
			{"Mill", []machine{millAxis}},
			{"Press, 3 to 12 kN", []machine{pressOf(3e3), pressOf(6e3), pressOf(12e3)}},
			{"Press, 0 or 0.5 kN", []machine{pressOf(0), pressOf(500)}},
			{"Press with a stroke of 0.2 or 0.4 s", []machine{pressFeedingAt(0.1), pressFeedingAt(0.05)}},
			{"Heavy rotor, moves of any length", []machine{anyLength}},
			{"Heavy rotor, index moves of 5 or 30 mm", []machine{indexerOf(0.005), indexerOf(0.03)}},
		} {
			fmt.Printf("| %s | %s | %s |\n", work.name, howOftenHeld(b, work.machines, torqueFeed), howOftenHeld(b, work.machines, loadFeed))
		}
	}
}

// howOftenHeld tries a feed's load with and without its sign.
func howOftenHeld(b *testing.B, machines []machine, f feed) string {
	const firstSeed, seeds = 9200, 6
	var misses []float64
	for _, m := range machines {
		for seed := range uint64(seeds) {
			s := newServo(m, firstSeed+seed)
			for _, f.unsigned = range []bool{false, true} {
				for _, ms := range []time.Duration{100, 250, 500, 1000, 2000} {
					s.tap(b, m.config(f), f, ms*time.Millisecond)
				}
			}
			s.rest(2)
			s.work(10 * time.Minute)
			for _, p := range s.taps {
				screw, _ := p.verdicts(s)
				misses = append(misses, screw.outside)
			}
		}
	}
	runs, worst := len(misses), slices.Max(misses)
	held := slices.DeleteFunc(misses, func(factor float64) bool { return !(factor <= 1.02) })
	return fmt.Sprintf("%d of %d (×%.1f)", len(held), runs, worst)
}
