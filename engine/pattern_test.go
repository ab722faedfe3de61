package engine

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// TestABBAArrangements holds the formulas of ABBA 1.17. Its blocks 1 and 4 are
// at +x, and 3 and 4 at +y. Lateral loads are compared by size.
func TestABBAArrangements(t *testing.T) {
	const (
		m, l1, l2, l3, l4, h, a, tilt = 150.0, 0.4, 0.3, 0.07, 0.05, 0.2, 3.0, 0.5
		f                             = m * kgf
	)
	sin, cos := math.Sincos(tilt)
	type four = [4]float64
	same := func(p float64) four { return four{p, p, p, p} }
	ends := func(front, rear float64) four { return four{front, rear, rear, front} }
	level := func(f, pitch, roll float64) four {
		return four{f/4 + pitch - roll, f/4 - pitch - roll, f/4 - pitch + roll, f/4 + pitch + roll}
	}
	hanging := func(force float64) (radial, lateral four) {
		return ends(-force*l3/(2*l1), force*l3/(2*l1)), same(force * l4 / (2 * l1))
	}
	type arrangement struct {
		name            string
		tilt            Tilt
		at              Vector
		acceleration    float64
		radial, lateral four
	}
	arrangements := []arrangement{
		{"horizontal", Tilt{}, Vector{l3, l4, h}, 0, level(f, f*l3/(2*l1), f*l4/(2*l2)), four{}},
		{"cantilever", Tilt{}, Vector{0.6, -0.5, h}, 0, level(f, f*0.6/(2*l1), -f*0.5/(2*l2)), four{}},
		{"inverted", inverted, Vector{l3, l4, h}, 0, level(-f, -f*l3/(2*l1), -f*l4/(2*l2)), four{}},
		{"wall", wall, Vector{l3, 0, l4}, 0, level(0, 0, -f*l4/(2*l2)), ends(f/4+f*l3/(2*l1), f/4-f*l3/(2*l1))},
		{"side tilt", Tilt{Roll: tilt}, Vector{l3, l4, h}, 0,
			level(f*cos, f*cos*l3/(2*l1), f*cos*l4/(2*l2)-f*sin*h/(2*l2)),
			ends(f*sin/4+f*sin*l3/(2*l1), f*sin/4-f*sin*l3/(2*l1))},
		{"front tilt", Tilt{Pitch: -tilt}, Vector{l3, l4, h}, 0,
			level(f*cos, f*cos*l3/(2*l1)+f*sin*h/(2*l1), f*cos*l4/(2*l2)), same(f * sin * l4 / (2 * l1))},
	}
	for _, a := range []float64{a, 0, -a} {
		radial, lateral := hanging(m * (kgf + a))
		arrangements = append(arrangements,
			arrangement{fmt.Sprint("vertical at ", a), vertical, Vector{0, l4, l3}, a, radial, lateral},
			// The print has no roll from the weight here, so its drive is what lies l4 aside.
			arrangement{fmt.Sprint("horizontal at ", a), Tilt{}, Vector{0, 0, l3}, a,
				ends(f/4-m*a*l3/(2*l1), f/4+m*a*l3/(2*l1)), same(m * a * l4 / (2 * l1))})
	}
	for _, c := range arrangements {
		t.Run(c.name, func(t *testing.T) {
			axis := Axis{Tilt: c.tilt, Masses: []Mass{{m, c.at}}, Guide: plainGuide(grid(2, 2, l2, l1))}
			if c.tilt == (Tilt{}) {
				axis.DriveAt.Y = l4
			}
			loads, _ := evaluate(t, axis, Condition{Acceleration: c.acceleration})
			for abba, ours := range []int{1, 0, 2, 3} {
				l := loads[ours]
				within(t, fmt.Sprint("P", abba+1), l.Radial, c.radial[abba], 1e-9)
				within(t, fmt.Sprint("P", abba+1, "T"), math.Abs(l.Lateral), math.Abs(c.lateral[abba]), 1e-9)
				within(t, "PE", l.External, math.Abs(c.radial[abba])+math.Abs(c.lateral[abba]), 1e-9)
			}
		})
	}
}

// TestNSKPatterns holds NSK's table II-3.1. Its Fz points down, and its blocks
// count from +x and +y, which is our order reversed.
func TestNSKPatterns(t *testing.T) {
	const (
		fx, fy, fz       = 700.0, 400.0, 1500.0
		x, y, z, yb, zb  = 0.06, 0.09, 0.2, -0.03, 0.04
		span, rails, out = 0.3, 0.5, 0.8
		m1, m2, m3       = fy*z + fz*y, fx*(z-zb) + fz*x, -fx*(y-yb) + fy*x
		outer, inner     = out / (2 * (span*span + out*out)), span / (2 * (span*span + out*out))
		kr, ks           = 500e6, 350e6
		xd, yd, zd       = 0.1, -0.2, 0.35
	)
	var eight []Place
	for _, y := range []float64{rails / 2, -rails / 2} {
		eight = append(eight, Place{out / 2, y}, Place{-span / 2, y}, Place{span / 2, y}, Place{-out / 2, y})
	}
	twice := func(loads ...float64) []float64 { return slices.Repeat(loads, 2) }
	byRail := func(roll float64, loads ...float64) []float64 {
		both := twice(loads...)
		for i := range loads {
			both[i] += roll
			both[i+len(loads)] -= roll
		}
		return both
	}
	for number, c := range []struct {
		layout          Layout
		radial, lateral []float64
		moments         Moments
		// length is that between the outermost blocks, where NSK gives a deflection.
		length float64
	}{
		{grid(1, 1, 0, 0), []float64{fz}, []float64{fy}, Moments{m1, m2, m3}, 0},
		{grid(1, 2, 0, span), []float64{fz/2 + m2/span, fz/2 - m2/span}, []float64{fy/2 + m3/span, fy/2 - m3/span}, Moments{Roll: m1 / 2}, 0},
		{grid(2, 1, rails, 0), byRail(m1/rails, fz/2), twice(fy / 2), Moments{Pitch: m2 / 2, Yaw: m3 / 2}, 0},
		{grid(2, 2, rails, span), byRail(m1/(2*rails), fz/4+m2/(2*span), fz/4-m2/(2*span)),
			twice(fy/4+m3/(2*span), fy/4-m3/(2*span)), Moments{}, span},
		{grid(2, 3, rails, span/2), byRail(m1/(3*rails), fz/6+m2/(2*span), fz/6, fz/6-m2/(2*span)),
			twice(fy/6+m3/(2*span), fy/6, fy/6-m3/(2*span)), Moments{}, span},
		{Layout{Blocks: eight}, byRail(m1/(4*rails), fz/8+m2*outer, fz/8+m2*inner, fz/8-m2*inner, fz/8-m2*outer),
			twice(fy/8+m3*outer, fy/8+m3*inner, fy/8-m3*inner, fy/8-m3*outer), Moments{}, out},
	} {
		t.Run(fmt.Sprint("pattern ", number+1), func(t *testing.T) {
			guide := plainGuide(c.layout)
			guide.Rigidity, guide.LateralRigidity, guide.DeflectionAt = kr, ks, &Vector{xd, yd, zd}
			phase := rate(t, Axis{Guide: guide, DriveAt: Vector{0, yb, zb}, ToolAt: &Vector{x, y, z}},
				Phase{Distance: 1, Speed: 1, Force: Vector{fx, fy, -fz}}).Phases[0]
			n := len(c.radial)
			if len(phase.Loads) != n {
				t.Fatalf("%d blocks, want %d", len(phase.Loads), n)
			}
			for i := range n {
				l := phase.Loads[n-1-i]
				within(t, fmt.Sprint("Fr", i+1), l.Radial, c.radial[i], 1e-9)
				within(t, fmt.Sprint("Fs", i+1), l.Lateral, c.lateral[i], 1e-9)
				within(t, "Mr", l.Moments.Roll, c.moments.Roll, 1e-9)
				within(t, "Mp", l.Moments.Pitch, c.moments.Pitch, 1e-9)
				within(t, "My", l.Moments.Yaw, c.moments.Yaw, 1e-9)
			}
			if c.length == 0 {
				if phase.Deflection != nil {
					t.Errorf("a block that carries a moment has no known deflection, got %v", phase.Deflection)
				}
				return
			}
			pitch := (c.radial[0] - c.radial[n/2-1]) / (c.length * kr)
			roll := (c.radial[0] - c.radial[n/2]) / (rails * kr)
			yaw := (c.lateral[0] - c.lateral[n/2-1]) / (c.length * ks)
			by := phase.Deflection.By
			near(t, "δx", by.X, -yd*yaw+zd*pitch, 1e-9)
			near(t, "δy", by.Y, fy/(float64(n)*ks)+xd*yaw+zd*roll, 1e-9)
			near(t, "δz", -by.Z, fz/(float64(n)*kr)+xd*pitch+yd*roll, 1e-9)
		})
	}
}

func TestBlocksAreNamedFromTheLowCorner(t *testing.T) {
	axis := Axis{Guide: plainGuide(Layout{Blocks: []Place{{0.2, 0.1}, {0, -0.1}, {-0.2, 0.1}}}), Screw: plainScrew()}
	axis.Screw.Support = &Support{DynamicRating: 1e4}
	var got []string
	for _, c := range mustModel(t, axis).Components() {
		got = append(got, fmt.Sprint(c.Name, " ", c.Kind, " ", c.At))
	}
	want := []string{
		"guide/r1b1 block {0 -0.1}", "guide/r2b1 block {-0.2 0.1}", "guide/r2b2 block {0.2 0.1}",
		"screw screw {0 0}", "support support {0 0}",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestPayloadSitsAtItsPlaceOrWithTheMasses(t *testing.T) {
	axis := Axis{Masses: []Mass{{10, Vector{X: 0.1}}}, Guide: plainGuide(grid(1, 2, 0, 0.2))}
	loads, _ := evaluate(t, axis, Condition{Payload: 30})
	near(t, "front block", loads[1].Radial, 40*kgf, 1e-12)

	axis.PayloadAt = &Vector{X: -0.1}
	loads, _ = evaluate(t, axis, Condition{Payload: 30})
	near(t, "rear block", loads[0].Radial, 30*kgf, 1e-12)
	loads, _ = evaluate(t, axis, Condition{Payload: -30})
	within(t, "rear block under a negative payload", loads[0].Radial, 0, 1e-9)
}
