//go:build linux

package bench

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/lifetracker"
	"github.com/axislife/axislife/lifetracker/motion"
)

// Every axis has four blocks and a screw, and makes harmonic cycles.
const (
	stroke    = 0.3 // m, which keeps the screw within its speed limit
	cycleTime = 4 * time.Second
	mass      = 300 // kg

	axisYAML = `
  - machine: %s
    name: x
    signals: {%s}
    mounting: horizontal
    masses: [{mass: %d kg, at: {x: 60 mm, y: 40 mm, z: 180 mm}}]
    guide: {part: BRC25A0, preload: Z1, rails: 2, blocks_per_rail: 2, rail_spacing: 500 mm, block_spacing: 300 mm}
    screw: {part: FSU3210-4, span: 900 mm, ends: fixed-supported}
`
	// signalsInSI are those of pose.
	signalsInSI = "position: {tag: pos, unit: m}, speed: {tag: vel, unit: m/s}, thrust: {tag: thrust, unit: N}"
)

func machineName(axis int) string { return fmt.Sprint("machine-", axis) }

// axesYAML puts an axis's number in place of each # in signals.
func axesYAML(count int, signals string) string {
	var text strings.Builder
	text.WriteString("axes:")
	for i := range count {
		fmt.Fprintf(&text, axisYAML, machineName(i), strings.ReplaceAll(signals, "#", fmt.Sprint(i)), mass)
	}
	return text.String()
}

// localAxes is for trackers in this process.
func localAxes(b *testing.B, count int) *config.Config {
	cfg, err := config.ParseFor(config.ForReplay, []byte(axesYAML(count, signalsInSI)), "")
	must(b, err)
	return cfg
}

// pose is an axis at one moment, in SI.
type pose struct{ position, speed, thrust float64 }

// poseAt is at rest at 0 after each whole cycle.
func poseAt(t time.Duration, stroke float64) pose {
	const omega, drag = 2 * math.Pi * float64(time.Second) / float64(cycleTime), 120
	sin, cos := math.Sincos(omega * (t % cycleTime).Seconds())
	amplitude := stroke / 2
	return pose{amplitude * (1 - cos), amplitude * omega * sin, mass*amplitude*omega*omega*cos + math.Copysign(drag, sin)}
}

func (p pose) send(tracker *lifetracker.Tracker, at time.Time) {
	tracker.Observe(motion.Reading{Signal: motion.Position, Value: p.position, Stamp: at, Arrived: at})
	tracker.Observe(motion.Reading{Signal: motion.Speed, Value: p.speed, Stamp: at, Arrived: at})
	tracker.Observe(motion.Reading{Signal: motion.Thrust, Value: p.thrust, Stamp: at, Arrived: at})
}

// expectTravel shows that samples were tracked, and not only counted.
func expectTravel(b *testing.B, report lifetracker.AxisReport, cycles int) {
	if want := 2 * stroke / 1000 * float64(cycles); math.Abs(report.TravelKM/want-1) > 0.005 {
		b.Fatalf("%s has travelled %g km, want %g", report.Machine, report.TravelKM, want)
	}
}

func loadCycles() int { return max(1, int(*loadTime/cycleTime)) }
