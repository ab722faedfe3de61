package engine

import (
	"math"
	"testing"
)

// The makers' worked examples, with the figures that they print.

func TestABBAVerticalGuideExample(t *testing.T) {
	r := rate(t, Axis{
		Tilt:   vertical,
		Masses: []Mass{{98, Vector{80 * mm, 250 * mm, 280 * mm}}},
		Guide: &Guide{
			Layout: grid(2, 2, 500*mm, 300*mm), DynamicRating: 1450 * kgf, StaticRating: 2560 * kgf,
			LoadFactor: LoadFactor{Fixed: 1.5},
		},
	},
		Phase{Distance: 1, Speed: 0.5, Acceleration: 0.5},
		Phase{Distance: 2, Speed: 1},
		Phase{Distance: 1, Speed: 0.5, Acceleration: -0.5})

	for i, want := range [][3]float64{{48.06, 42.91, 90.97}, {45.73, 40.83, 86.56}, {43.4, 38.75, 82.15}} {
		for _, l := range r.Phases[i].Loads {
			near(t, "radial load", math.Abs(l.Radial)/kgf, want[0], 3e-4)
			near(t, "lateral load", math.Abs(l.Lateral)/kgf, want[1], 3e-4)
			near(t, "equivalent load", l.Equivalent/kgf, want[2], 3e-4)
		}
	}
	for _, c := range r.Components {
		near(t, "mean load", c.MeanLoad/kgf, 86.7, 5e-4)
		near(t, "life", c.Life/km, 69351.5, 1e-3)
		near(t, "static safety", c.StaticSafety, 28.14, 3e-4)
	}
}

func TestTHKHorizontalGuideExample(t *testing.T) {
	c := weakest(rate(t, Axis{
		Masses: []Mass{{800, Vector{120 * mm, 50 * mm, 350 * mm}}, {500, Vector{Z: 200 * mm}}},
		Guide: &Guide{
			Layout: grid(2, 2, 400*mm, 600*mm), DynamicRating: 50.2e3, StaticRating: 81.4e3,
			LoadFactor: LoadFactor{Fixed: 1.5},
		},
	},
		Phase{Distance: 12.5 * mm, Speed: 0.25, Acceleration: 10},
		Phase{Distance: 1400 * mm, Speed: 0.5},
		Phase{Distance: 37.5 * mm, Speed: 0.25, Acceleration: -10.0 / 3},
		Phase{Distance: -12.5 * mm, Speed: 0.25, Acceleration: -10},
		Phase{Distance: -1400 * mm, Speed: 0.5},
		Phase{Distance: -37.5 * mm, Speed: 0.25, Acceleration: 10.0 / 3}))
	// THK takes g as 9.8.
	near(t, "mean load", c.MeanLoad, 4492.2, 1e-3)
	near(t, "life", c.Life/km, 20600, 4e-3)
	within(t, "static safety", c.StaticSafety, 10.2, 0.05)
}

// abbaScrew is the table of ABBA 6.5.6 on its SFI 4010, over 100 minutes.
func abbaScrew() Axis {
	cut := func(metresAMinute, minutes, force float64) Phase {
		return Phase{Distance: metresAMinute * minutes, Speed: metresAMinute / 60, Force: Vector{X: -force * kgf}}
	}
	return Axis{
		Masses:   []Mass{{Mass: 300}, {Mass: 400}},
		Friction: Friction{Coefficient: new(0.1)},
		Screw: &Screw{
			DynamicRating: 3178 * kgf, StaticRating: 9480 * kgf, Lead: 10 * mm, LoadFactor: LoadFactor{Fixed: 2},
			Diameter: 40 * mm, RootDiameter: 35.2 * mm, BallDiameter: 6.35 * mm, Circuits: 2.5,
			Span: 1200 * mm, Ends: FixedFixed, MaxDmN: 50000, TemperatureRise: 2, ThermalLength: 700 * mm,
			MinStaticSafety: Advice{Value: 5}, Support: &Support{Rigidity: 50 * kgf / 1e-6},
		},
		Duty: &Duty{Phases: []Phase{cut(10, 10, 0), cut(6, 50, 100), cut(2, 30, 200), cut(1, 10, 300)}},
	}
}

func TestABBAScrewExample(t *testing.T) {
	r := rate(t, abbaScrew())
	screw := r.Components[0]
	rpm := func(speed float64) float64 { return speed / (10 * mm) * 60 }

	for i, want := range []float64{70, 170, 270, 370} {
		near(t, "thrust", r.Phases[i].Forces.Thrust/kgf, want, 1e-9)
	}
	within(t, "mean load", screw.MeanLoad/kgf, 189, 0.5)
	near(t, "mean speed", rpm(r.Distance/r.Duration), 470, 1e-9)
	near(t, "life", screw.Hours, 20924, 1e-3) // Misprinted as 20,479 h.
	near(t, "static safety", screw.StaticSafety, 9480.0/370, 1e-9)

	within(t, "allowed speed", rpm(checkNamed(t, screw, "critical_speed").Limit.Bound), 5353, 0.5)
	dmn := checkNamed(t, screw, "dm_n")
	near(t, "dm·n", 40*rpm(dmn.Actual), 40000, 1e-9)
	near(t, "allowed dm·n", 40*rpm(dmn.Limit.Bound), 50000, 1e-9)
	for _, c := range screw.Checks {
		if !c.Holds {
			t.Errorf("%s fails, which the example passes", c.Limit.Name)
		}
	}

	near(t, "thermal growth", r.Screw.ThermalGrowth/mm, 0.0168, 1e-9)
	within(t, "pre-tension", r.Screw.Pretension/kgf, 481, 0.5)
	within(t, "shaft's deflection", r.Screw.ShaftDeflection*1e6, 5.5, 0.05) // Misprinted with 27 kgf for 370.
	within(t, "support's deflection", r.Screw.SupportDeflection*1e6, 3.7, 1e-9)
}

func TestABBANutRigidityExample(t *testing.T) {
	axis := abbaScrew()
	axis.Screw.PitchDiameter = 41.8 * mm
	f := rate(t, axis).Screw
	within(t, "nut's deflection", f.NutDeflection*1e6, 2.9, 0.05)
	near(t, "rigidity", f.Rigidity, 370*kgf/((5.5+2.9+3.7)*1e-6), 0.005)
}

func TestRexrothScrewExample(t *testing.T) {
	phase := func(metres, metresAMinute, thrust float64) Phase {
		return Phase{Distance: metres, Speed: metresAMinute / 60, Thrust: &thrust}
	}
	screw := rate(t, Axis{Screw: &Screw{DynamicRating: 88800, Lead: 10 * mm, LoadFactor: LoadFactor{Fixed: 1}}},
		phase(0.6, 0.1, 50000), phase(6.6, 0.3, 25000), phase(47, 1, 8000), phase(250, 10, 2000)).Components[0]
	near(t, "mean load", screw.MeanLoad, 8757, 1e-3)
	near(t, "life", screw.Hours, 57167, 2e-3)
}

// abbaPlatform is the 100 kg platform of ABBA 8.3 on four bearings of size 25.
func abbaPlatform() Axis {
	return Axis{
		Masses: []Mass{{Mass: 100}},
		Bearing: &Bearing{
			Layout: grid(2, 2, 0.3, 0.3), Bore: 25 * mm, Length: 59 * mm, MaxLoad: 1000 * kgf, MaxPV: 52.8 * kgf,
		},
	}
}

func TestABBAPlainBearingSizeExamples(t *testing.T) {
	r := rate(t, abbaPlatform(), Phase{Distance: 1, Speed: 0.6})
	pv := checkNamed(t, r.Components[0], "pv")
	near(t, "load with its safety factor", 2.5*r.Components[0].PeakLoad/kgf, 62.5, 1e-9)
	near(t, "PV with its safety factor", 2.5*pv.Actual/kgf, 37.5, 1e-9)
	near(t, "driving force", r.Phases[0].Forces.Thrust/kgf, 20, 1e-9)
	if !pv.Holds {
		t.Error("size 25 must serve at 0.6 m/s")
	}

	faster := Phase{Distance: 1, Speed: 1}
	pv = checkNamed(t, rate(t, abbaPlatform(), faster).Components[0], "pv")
	near(t, "PV at 1 m/s", 2.5*pv.Actual/kgf, 62.5, 1e-9)
	larger := abbaPlatform()
	larger.Bearing.MaxPV = 68.7 * kgf
	if pv.Holds || !checkNamed(t, rate(t, larger, faster).Components[0], "pv").Holds {
		t.Error("at 1 m/s size 25 must fail and size 30 serve")
	}
}

func TestABBAPlainBearingLifeExample(t *testing.T) {
	axis, slide := abbaPlatform(), Phase{Distance: 1, Speed: 0.6}
	// The print rounds the pressure, and so gives 8,218 h and 4,108 days.
	within(t, "life", rate(t, axis, slide).Components[0].Hours, 8194, 0.5)
	axis.Bearing.AllowedWear = 0.1 * mm
	near(t, "days of four hours", rate(t, axis, slide).Components[0].Hours/4, 4108, 0.003)
}

func TestABBACantileverExamples(t *testing.T) {
	overhung := func(lever float64) *Cantilever {
		axis := abbaPlatform()
		axis.Tilt, axis.Masses = vertical, []Mass{{40, Vector{Z: lever}}}
		axis.Bearing.BlockSpacing, axis.Bearing.Length = 50*mm, 30*mm
		return rate(t, axis, Phase{Distance: 1, Speed: 0.1}).Cantilever
	}
	if c := overhung(100 * mm); c.Binds() || c.Counterweight != 0 {
		t.Errorf("100 mm over 50 mm must just serve: %+v", c)
	}
	c := overhung(200 * mm)
	if !c.Binds() {
		t.Error("200 mm over 50 mm must bind")
	}
	within(t, "counterweight", c.Counterweight, 106.7, 0.05)

	balanced := abbaPlatform()
	balanced.Masses = []Mass{{40, Vector{Y: 200 * mm}}, {c.Counterweight, Vector{Y: -75 * mm}}}
	loads, _ := evaluate(t, balanced, Condition{})
	for _, l := range loads {
		within(t, "load of a bearing", l.External/kgf, 36.7, 0.05)
	}
}

func TestFrictionExamples(t *testing.T) {
	nsk := oneBlock()
	nsk.Guide.Preload, nsk.Guide.PreloadFriction = 2350, 0.004
	_, f := evaluate(t, nsk, Condition{Speed: 1})
	near(t, "NSK's LH35AN-Z3", f.Thrust, 9.4, 1e-9)

	sbc := oneBlock()
	_, f = evaluate(t, sbc, pressing(5000))
	near(t, "SBC's rolling guide", f.Thrust, 15, 1e-9)
	sbc.Friction.Coefficient = new(0.2)
	_, f = evaluate(t, sbc, pressing(5000))
	near(t, "SBC's sliding guide", f.Thrust, 1000, 1e-9)
}
