package engine

import (
	"math"
	"testing"
)

const (
	kgf = 9.80665
	mm  = 1e-3
	km  = 1e3
)

type reporter interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// near allows a relative error, and the rounding around zero.
func near(t reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance*math.Abs(want)+1e-30 && !math.IsInf(want, 0)) {
		t.Errorf("%s is %.8g, want %.8g", what, got, want)
	}
}

// within allows an absolute error.
func within(t reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.8g, want %.8g", what, got, want)
	}
}

func mustModel(t reporter, axis Axis) *Model {
	t.Helper()
	m, err := NewModel(axis)
	if err != nil {
		t.Fatalf("NewModel: %v", err)
	}
	return m
}

func evaluate(t reporter, axis Axis, c Condition) ([]Load, Forces) {
	t.Helper()
	m := mustModel(t, axis)
	loads := make([]Load, len(m.Components()))
	return loads, m.Evaluate(&c, loads)
}

func rate(t reporter, axis Axis, phases ...Phase) *Rating {
	t.Helper()
	if len(phases) > 0 {
		axis.Duty = &Duty{Phases: phases}
	}
	return mustModel(t, axis).Rate()
}

func checkNamed(t *testing.T, r ComponentResult, name string) Check {
	t.Helper()
	for _, c := range r.Checks {
		if c.Limit.Name == name {
			return c
		}
	}
	t.Fatalf("no check %q in %v", name, r.Checks)
	return Check{}
}

func weakest(r *Rating) ComponentResult {
	worst := r.Components[0]
	for _, c := range r.Components {
		if c.Life < worst.Life {
			worst = c
		}
	}
	return worst
}

func grid(rails, blocks int, railSpacing, blockSpacing float64) Layout {
	return Layout{Rails: rails, BlocksPerRail: blocks, RailSpacing: railSpacing, BlockSpacing: blockSpacing}
}

func plainGuide(layout Layout) *Guide {
	return &Guide{
		Layout: layout, DynamicRating: 20e3, StaticRating: 30e3,
		Moments: Moments{300, 200, 250}, LoadFactor: LoadFactor{Fixed: 1},
	}
}

// oneBlock is a single block that feels nothing but the process force.
func oneBlock() Axis { return Axis{Guide: plainGuide(grid(1, 1, 0, 0))} }

func pressing(force float64) Condition { return Condition{Speed: 1, Force: Vector{Z: -force}} }

func plainScrew() *Screw {
	return &Screw{DynamicRating: 20e3, StaticRating: 50e3, Lead: 10 * mm, LoadFactor: LoadFactor{Fixed: 1}}
}

var (
	vertical = Tilt{Pitch: math.Pi / 2}
	wall     = Tilt{Roll: math.Pi / 2}
	inverted = Tilt{Roll: math.Pi}

	abbaBands = LoadFactorTable{"ABBA 1.15.6", []LoadFactorBand{{0.25, 1, 1.5}, {1, 1.5, 2}, {0, 2, 3.5}}}
	sbcBands  = LoadFactorTable{"SBC", []LoadFactorBand{{0.25, 1, 1.2}, {1, 1.2, 1.5}, {2, 1.5, 2}, {0, 2, 3.5}}}
)

func cubed(x float64) float64 { return x * x * x }
