package engine

import (
	"math"
	"strings"
	"testing"
)

func TestEquivalentLoadByMethod(t *testing.T) {
	// The tool gives a roll of 20 N·m, a pitch of 30 N·m and a yaw of 6 N·m.
	tool, force := Vector{0.03, 0, 0.1}, Vector{0, 200, -1000}
	const byStatic = 30e3 * (20.0/300 + 30.0/200 + 6.0/250)
	tan50 := math.Tan(50 * math.Pi / 180)
	for _, c := range []struct {
		name                   string
		change                 func(*Guide)
		dynamic, static, basis float64
	}{
		{"standard", func(*Guide) {}, 1200 + byStatic, 1200 + byStatic, 50 * km},
		{"rexroth", func(g *Guide) { g.Method, g.DynamicMoments = Rexroth, Moments{150, 120, 100} },
			1200 + 20e3*(20.0/150+30.0/120+6.0/100), 1200 + byStatic, 100 * km},
		{"rexroth without dynamic moments", func(g *Guide) { g.Method = Rexroth }, 1200 + byStatic, 1200 + byStatic, 100 * km},
		{"nsk, radial largest", func(g *Guide) { g.Method, g.MomentFactors = NSK, Moments{10, 20, 30} },
			1000 + 0.5*(200*tan50+200+600+180), 1000 + 1.59*200 + byStatic, 50 * km},
		{"nsk at 45°, pitch largest", func(g *Guide) { g.Method, g.ContactAngle, g.MomentFactors = NSK, math.Pi/4, Moments{10, 100, 30} },
			3000 + 0.5*(1000+200+200+180), 1200 + byStatic, 50 * km},
		{"own basis", func(g *Guide) { g.RatingBasis = 100 * km }, 1200 + byStatic, 1200 + byStatic, 100 * km},
	} {
		t.Run(c.name, func(t *testing.T) {
			axis := oneBlock()
			axis.ToolAt = &tool
			c.change(axis.Guide)
			loads, _ := evaluate(t, axis, Condition{Force: force})
			near(t, "equivalent load", loads[0].Equivalent, c.dynamic, 1e-12)
			near(t, "static safety", loads[0].StaticSafety, 30e3/c.static, 1e-12)
			near(t, "life", 1/loads[0].Damage.LifeUsed(), cubed(20e3/c.dynamic)*c.basis, 1e-12)
		})
	}
}

func TestNSKStaticLoadOfAPulledBlock(t *testing.T) {
	axis := oneBlock()
	axis.Guide.Method = NSK
	loads, _ := evaluate(t, axis, Condition{Force: Vector{0, 200, 1000}})
	near(t, "P0", loads[0].Static, 1.34*1000+1.59*200, 1e-12)
}

func TestRatingsOnBothBasesGiveOneLife(t *testing.T) {
	for element, p := range map[Element]float64{Ball: 3, Roller: 10.0 / 3} {
		on100, on50 := oneBlock(), oneBlock()
		on100.Guide.Element, on100.Guide.RatingBasis = element, 100*km
		on50.Guide.Element, on50.Guide.DynamicRating = element, 20e3*math.Pow(2, 1/p)
		for _, axis := range []Axis{on100, on50} {
			loads, _ := evaluate(t, axis, pressing(2000))
			near(t, string(element), 1/loads[0].Damage[0], math.Pow(10, p)*100*km, 1e-12)
		}
	}
}

func TestPreload(t *testing.T) {
	axis := oneBlock()
	axis.Guide.Preload = 1000
	for load, want := range map[float64]float64{0: 1000, 1400: 1000 * math.Pow(1.5, 1.5), 2801: 2801} {
		loads, _ := evaluate(t, axis, pressing(load))
		near(t, "effective load", loads[0].Equivalent, want, 1e-12)
		near(t, "external load", loads[0].External, load, 1e-12)
		near(t, "static load", loads[0].Static, load, 1e-12)
	}
}

func TestLifeFactors(t *testing.T) {
	hot := []CurvePoint{{150, 0.9}, {200, 0.7}}
	for _, c := range []struct {
		name string
		// life and safety are relative to those with no factor.
		life, safety float64
		change       func(*Axis)
	}{
		{"95 %", 0.64, 1, func(a *Axis) { a.Reliability = 0.95 }},
		{"96 %", 0.55, 1, func(a *Axis) { a.Reliability = 0.96 }},
		{"97 %", 0.47, 1, func(a *Axis) { a.Reliability = 0.97 }},
		{"98 %", 0.37, 1, func(a *Axis) { a.Reliability = 0.98 }},
		{"99 %", 0.25, 1, func(a *Axis) { a.Reliability = 0.99 }},
		{"2 in contact", cubed(0.81), 0.81, func(a *Axis) { a.Guide.BlocksInContact = 2 }},
		{"5 in contact", cubed(0.61), 0.61, func(a *Axis) { a.Guide.BlocksInContact = 5 }},
		{"8 in contact", cubed(0.6), 0.6, func(a *Axis) { a.Guide.BlocksInContact = 8 }},
		{"fC", 0.125, 0.5, func(a *Axis) { a.Guide.ContactFactor = 0.5 }},
		{"fH", 0.512, 0.8, func(a *Axis) { a.Guide.HardnessFactor = 0.8 }},
		{"fT", 0.729, 0.9, func(a *Axis) { a.Guide.TemperatureFactor = 0.9 }},
		{"fT from a curve", 0.512, 0.8, func(a *Axis) { a.Guide.TemperatureCurve, a.Temperature = hot, new(175.0) }},
		{"a hot curve on a cool guide", 1, 1, func(a *Axis) { a.Guide.TemperatureCurve, a.Temperature = hot, new(40.0) }},
		{"fW", 0.125, 1, func(a *Axis) { a.Guide.LoadFactor.Fixed = 2 }},
	} {
		axis := Axis{Guide: plainGuide(grid(1, 8, 0, 0.1))}
		c.change(&axis)
		loads, _ := evaluate(t, axis, pressing(8*2000))
		near(t, c.name+": life", 1/loads[0].Damage[0], c.life*50000*km, 1e-12)
		near(t, c.name+": static safety", loads[0].StaticSafety, c.safety*15, 1e-12)
	}
}

func TestMeasuredTemperatureOverridesTheConfiguredOne(t *testing.T) {
	axis, c := oneBlock(), pressing(2000)
	axis.Guide.TemperatureCurve, axis.Temperature = []CurvePoint{{100, 1}, {200, 0.5}}, new(20.0)
	c.Temperature, c.HasTemperature = 200, true
	loads, _ := evaluate(t, axis, c)
	near(t, "life", 1/loads[0].Damage[0], 50000*km/8, 1e-12)
	if m := mustModel(t, axis); m.TemperatureCaution(200) != "" || !strings.Contains(m.TemperatureCaution(201), "200 °C") {
		t.Error("the caution must begin where the curve ends")
	}
}

func TestLoadFactorFollowsTheMakersBands(t *testing.T) {
	shaken := func(g float64) Condition { return Condition{Speed: 3, Vibration: g * kgf, HasVibration: true} }
	for _, c := range []struct {
		table     LoadFactorTable
		condition Condition
		want      float64
	}{
		{abbaBands, Condition{}, 1},
		{abbaBands, Condition{Speed: 0.25}, 1.5},
		{abbaBands, Condition{Speed: -0.625}, 1.75},
		{abbaBands, Condition{Speed: 1}, 2},
		{abbaBands, Condition{Speed: 10}, 3.5},
		{abbaBands, shaken(0), 1},
		{abbaBands, shaken(0.5), 1.5},
		{abbaBands, shaken(1), 2},
		{abbaBands, shaken(2), 3.5},
		{sbcBands, Condition{Speed: 0.25}, 1.2},
		{sbcBands, Condition{Speed: 1}, 1.5},
		{sbcBands, Condition{Speed: 2}, 2},
		{sbcBands, Condition{Speed: 5}, 3.5},
		{sbcBands, shaken(1), 1.5},
	} {
		axis := oneBlock()
		axis.Guide.LoadFactor = LoadFactor{Table: c.table}
		loads, _ := evaluate(t, axis, c.condition)
		near(t, c.table.Source, loads[0].LoadFactor, c.want, 1e-12)
	}
}

func TestShortStrokeFactor(t *testing.T) {
	axis := oneBlock()
	axis.Guide.BodyLength = 50 * mm
	block := mustModel(t, axis).Components()[0]
	for stroke, want := range map[float64]float64{500: 1, 50: 1, 45: 0.91, 25: 0.54, 22.5: 0.49, 10: 0.23, 1: 0.23} {
		near(t, "fm", block.StrokeFactor(stroke*mm), want, 1e-12)
	}

	// The cycle begins in the middle of a 25 mm stroke, and pauses within another.
	move := func(distance float64) Phase {
		return Phase{Distance: distance * mm, Speed: 0.1, Force: Vector{Z: -2000}}
	}
	r := rate(t, axis, move(10), move(-20), Phase{Duration: 1}, move(-5), move(15))
	near(t, "life", r.Components[0].Life, 0.54*50000*km, 1e-12)
}

func TestMeanLoadOfEachShape(t *testing.T) {
	for _, c := range []struct {
		shape       Shape
		least, want float64
	}{{Steady, 0, 3000}, {Linear, 600, (600 + 2*3000) / 3}, {Sine, 0, 0.65 * 3000}, {HalfSine, 0, 0.75 * 3000}} {
		axis := oneBlock()
		axis.Screw = plainScrew()
		r := rate(t, axis, Phase{
			Distance: 1, Speed: 1, Shape: c.shape,
			Force: Vector{Z: -3000}, MinForce: Vector{Z: -c.least}, Thrust: new(3000.0), MinThrust: c.least,
		})
		for i, basis := range []float64{50 * km, 10 * km} {
			near(t, string(c.shape)+": mean load", r.Components[i].MeanLoad, c.want, 1e-12)
			near(t, string(c.shape)+": life", r.Components[i].Life, cubed(20e3/c.want)*basis, 1e-12)
			near(t, string(c.shape)+": peak load", r.Components[i].PeakLoad, 3000, 1e-12)
		}
	}
}

func TestHoursFollowTheCyclesPerMinute(t *testing.T) {
	axis := oneBlock()
	axis.Duty = &Duty{CyclesPerMinute: 6, Phases: []Phase{
		{Distance: 0.4, Speed: 0.5, Force: Vector{Z: -2000}}, {Distance: -0.4, Duration: 0.8, Force: Vector{Z: -2000}},
	}}
	near(t, "ABBA 1.16", rate(t, axis).Components[0].Hours, 50000*1e6/(2*400*6*60), 1e-12)
}

func TestLoadAtRestCountsOnlyForStaticSafety(t *testing.T) {
	c := rate(t, oneBlock(), Phase{Distance: 1, Speed: 1, Force: Vector{Z: -2000}}, Phase{Force: Vector{Z: -60e3}}).Components[0]
	near(t, "life", c.Life, 50000*km, 1e-12)
	if check := checkNamed(t, c, "static_safety"); check.Holds || check.Actual != 0.5 {
		t.Errorf("got %+v", check)
	}
}

func TestGuideLimits(t *testing.T) {
	axis := oneBlock()
	axis.Temperature = new(90.0)
	axis.Guide.Range = OperatingRange{5, 140, new(-20.0), new(80.0)}
	axis.Guide.MinLoadRatio, axis.Guide.MinStaticSafety = Advice{Value: 6}, Advice{Value: 4}
	// A ramp from rest whose mean is 3 m/s ends at 6 m/s.
	c := rate(t, axis, Phase{Distance: 0.9, Speed: 3, Acceleration: 20, Force: Vector{Z: -4000}}).Components[0]
	for name, want := range map[string]Check{
		"speed": {Actual: 6}, "acceleration": {Actual: 20, Holds: true},
		"min_temperature": {Actual: 90, Holds: true}, "max_temperature": {Actual: 90},
		"load_ratio": {Actual: 4000}, "static_safety": {Actual: 7.5, Holds: true},
	} {
		got := checkNamed(t, c, name)
		near(t, name, got.Actual, want.Actual, 1e-12)
		if got.Holds != want.Holds {
			t.Errorf("%s holds: %t", name, got.Holds)
		}
	}
}

// At a lever of twice the spacing and μ = 0.25, friction equals the weight,
// which is where the 2:1 rule comes from.
func TestOverhungLoadRubsOnPlainBearings(t *testing.T) {
	axis := abbaPlatform()
	axis.Tilt, axis.Masses[0].At.Z, axis.Friction.Coefficient = vertical, 0.6, new(0.25)
	_, f := evaluate(t, axis, Condition{Speed: 1})
	near(t, "friction", f.Friction, 100*kgf, 1e-12)
}

func TestOpenBearingIsDeratedByTheLoadsDirection(t *testing.T) {
	for tilt, capacity := range map[Tilt]float64{{}: 1, wall: 0.7, inverted: 0.4} {
		axis := abbaPlatform()
		axis.Tilt, axis.Bearing.Open = tilt, true
		c := rate(t, axis, Phase{Distance: 1, Speed: 0.6}).Components[0]
		near(t, "safety", c.StaticSafety, capacity*1000/25, 1e-12)
		near(t, "PV", checkNamed(t, c, "pv").Actual/kgf, 25*0.6/capacity, 1e-12)
	}
}
