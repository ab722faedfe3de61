//go:build unix

package test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/lifetracker"
)

// Every axis is the same table on four blocks and a screw, and makes the
// harmonic cycles of testserver.OPCUAMotion. All is in SI.
const (
	stroke       = 0.5
	cycleTime    = 2 * time.Second
	samplePeriod = 10 * time.Millisecond
	peakThrust   = 3000.0

	mass, massAhead, massHeight = 400.0, 0.025, 0.35
	blockSpacing                = 0.25
	blockRating, screwRating    = 20e3, 30e3
	lead                        = 0.01
	loadFactor                  = 1.2

	cycleKM      = 2 * stroke / 1000
	cycleSamples = int(cycleTime / samplePeriod)
	omega        = 2 * math.Pi * float64(time.Second) / float64(cycleTime)

	travelTolerance, lifeTolerance = 0.005, 0.03
)

// axisYAML describes an axis of the machine "mill". Its guide is due for
// lubrication after 2.5 cycles, and overdue only after 25.
func axisYAML(name, source, signals string) string {
	return fmt.Sprintf(`  - machine: mill
    name: %q
    source: %s
    signals: {%s}
    mounting: horizontal
    masses: [{mass: %g kg, at: {x: %g m, z: %g m}}]
    alerts: {overdue: 1000 %%}
    guide:
      dynamic_rating: %g N
      static_rating: 40 kN
      load_factor: %g
      rail_spacing: 400 mm
      block_spacing: %g m
      lubrication: {distance: 2.5 m, lubricant: NLGI 2 grease, amount: 2 cm3}
    screw: {dynamic_rating: %g N, static_rating: 70 kN, lead: %g m, load_factor: %[8]g}`,
		name, source, signals, mass, massAhead, massHeight, blockRating, loadFactor, blockSpacing, screwRating, lead)
}

// pose is the axis at one sample, in the units of its tags.
type pose struct{ position, speed, acceleration, thrust float64 }

func poseAt(sample int) pose {
	sin, cos := math.Sincos(2 * math.Pi * float64(sample%cycleSamples) / float64(cycleSamples))
	const amplitude = 1000 * stroke / 2 // mm
	return pose{amplitude * (1 - cos), amplitude * omega * sin, amplitude * omega * omega * cos, peakThrust * sin}
}

// plcMotion has node-opcua make the same poses.
func plcMotion(cycles int) testserver.OPCUAMotion {
	return testserver.OPCUAMotion{Axes: 1, Stroke: 1000 * stroke, Period: cycleTime, Cycles: cycles, Thrust: peakThrust}
}

func plcSource(name string, server *testserver.OPCUA) string {
	return fmt.Sprintf("  - {name: %s, opcua: {endpoint: %q, sampling: 10ms}}", name, server.Endpoint)
}

func plcSignal(signal, variable, unit string) string {
	return fmt.Sprintf("%s: {tag: %q, unit: %s}, ", signal, testserver.OPCUATag(variable), unit)
}

// plcAxis reads the variables of plcMotion.
func plcAxis(name, source string) string {
	return axisYAML(name, source,
		plcSignal("position", "Axis0.Position", "mm")+plcSignal("speed", "Axis0.Speed", "mm/s")+plcSignal("thrust", "Axis0.Thrust", "N"))
}

func cube(x float64) float64 { return x * x * x }

// blockLifePerCycle is Miner's sum for a block at x, at a share of the usual
// pace. The block carries its share W of the weight, and the pitch moment of
// the inertia. A harmonic acceleration is linear in the position, so over the
// distance the load is spread evenly between W − B and W + B, and its mean cube
// is W³ + W·B².
func blockLifePerCycle(x, pace float64) float64 {
	const weight = mass * 9.80665
	w := weight/4 + math.Copysign(weight*massAhead/(2*blockSpacing), x)
	b := mass * (stroke / 2 * omega * omega * pace * pace) * massHeight / (2 * blockSpacing)
	const ratedKM = 50
	return cycleKM / ratedKM * (cube(w) + w*b*b) * cube(loadFactor/blockRating)
}

// screwLifePerCycle follows from the thrust F·sin φ over the distance
// |sin φ| dφ, whose mean cube is 3π/16 · F³.
func screwLifePerCycle() float64 {
	const revolutions, ratedRevolutions = 2 * stroke / lead, 1e6
	return revolutions / ratedRevolutions * 3 * math.Pi / 16 * cube(loadFactor*peakThrust/screwRating)
}

// totals are the figures that never fall: "travel", and each component's life used.
type totals map[string]float64

func totalsOf(report lifetracker.AxisReport) totals {
	all := totals{"travel": report.TravelKM}
	for _, c := range report.Components {
		all[c.Name] = c.LifeUsed
	}
	return all
}

// expectWear compares totals with the closed forms. Blocks count from −x.
func expectWear(t *testing.T, where string, got totals, cycles float64) {
	t.Helper()
	expectWearAtPace(t, where, got, cycles, 1)
}

func expectWearAtPace(t *testing.T, where string, got totals, cycles, pace float64) {
	t.Helper()
	near(t, where+": travel", got["travel"], cycles*cycleKM, travelTolerance)
	near(t, where+": screw", got["screw"], cycles*screwLifePerCycle(), lifeTolerance)
	for name, x := range map[string]float64{"guide/r1b1": -1, "guide/r1b2": 1, "guide/r2b1": -1, "guide/r2b2": 1} {
		near(t, where+": "+name, got[name], cycles*blockLifePerCycle(x, pace), lifeTolerance)
	}
}

// expectNoFall reports each total of later that is under that of earlier.
func expectNoFall(t *testing.T, where string, earlier, later totals) {
	t.Helper()
	for name, total := range earlier {
		if later[name] < total {
			t.Errorf("%s: %s fell from %v to %v", where, name, total, later[name])
		}
	}
}
