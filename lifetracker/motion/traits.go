package motion

import (
	"math"
	"slices"
)

// traits is what has been learned about the lead signal. Nothing in it is set
// by the user.
type traits struct {
	// period is the usual time in s between samples in motion.
	period float64
	// resolution is the smallest step of the value.
	resolution float64
	// dither in m is how far the position wanders at rest.
	dither float64
	// peakAcceleration in m/s² fades slowly.
	peakAcceleration float64
	// cycleTime over cycleCount is the controller's cycle in s, and steadiness
	// is the evidence that values follow it rather than their stamps.
	cycleTime, cycleCount, steadiness float64
	// arrivalTime over arrivalCount is the mean time in s between arrivals in
	// motion, where there are no stamps.
	arrivalTime, arrivalCount float64
	// cyclic says that the source sends values that have not changed.
	cyclic bool
	// stairs says that the value is read more often than the controller renews it.
	stairs bool
}

const (
	// Reversals of less than leastBand are always dither, and of more than
	// widestBand never.
	leastBand, widestBand = 50e-6, 2e-3
	// coarsest keeps a few round positions from passing for a resolution.
	coarsest = 1e-3
	// slowPeriod in s is so long that a whole move may lie between two samples.
	slowPeriod = 0.25
	// silence is the number of periods that no lost sample or two explain.
	silence = 3.5
)

// band in m is how far the axis must go back to have reversed.
func (t *traits) band() float64 {
	return min(widestBand, max(leastBand, 1.5*t.resolution, t.dither))
}

// impossibleAcceleration in m/s² is well beyond what the axis is seen to do.
func (t *traits) impossibleAcceleration() float64 { return max(20, 3*t.peakAcceleration) }

// learnResolution finds the smallest step in the differences of the values.
// Every difference of rounded values is a multiple of their resolution.
func (t *traits) learnResolution(knots []knot) {
	const roundingError = 1e-11
	smallest := math.Inf(1)
	var last1, last2 float64
	for i := 1; i < len(knots); i++ {
		d1 := knots[i].value - knots[i-1].value
		d2 := d1 - last1
		for _, d := range [...]float64{d1, d2, d2 - last2} {
			if d = math.Abs(d); d > roundingError && d < smallest {
				smallest = d
			}
		}
		last1, last2 = d1, d2
	}
	switch {
	case math.IsInf(smallest, 1):
	case t.resolution == 0:
		t.resolution = min(smallest, coarsest)
	default: // It may grow, as with a fixed number of digits.
		t.resolution = min(smallest, coarsest, 1.5*t.resolution)
	}
}

// learnDither measures a position that goes back and forth from sample to sample.
func (t *traits) learnDither(knots []knot) {
	flips, widest := 0, 0.0
	for i := 2; i+1 < len(knots); i++ {
		d := knots[i].distance
		if d*knots[i-1].distance < 0 && d*knots[i+1].distance < 0 && math.Abs(d) < widestBand {
			flips++
			widest = max(widest, math.Abs(d))
		}
	}
	t.dither *= 0.98
	if flips >= 4 && flips*12 > len(knots) {
		t.dither = max(t.dither, 2*widest)
	}
}

// medianSize is enough values for a median to be steady.
const medianSize = 25

// median reorders values, and gives zero for none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// thin keeps about medianSize values, evenly spread.
func thin(values []float64) []float64 {
	if len(values) <= medianSize {
		return values
	}
	for i := range medianSize {
		values[i] = values[i*len(values)/medianSize]
	}
	return values[:medianSize]
}
