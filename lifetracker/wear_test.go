package lifetracker

import (
	"math"
	"testing"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

func TestWearOfATrapezoid(t *testing.T) {
	r := newRig(t, testConfig())
	r.shuttle(0.5, 10)
	near(t, "travel", r.report().TravelKM, 0.01, 0.001)
	block, screw := r.block(), r.screw()
	near(t, "block life used", block.LifeUsed, 10/blockLife(blockLoad), 0.002)
	near(t, "block mean load", *block.MeanLoadN, blockLoad, 0.001)
	near(t, "block life", *block.LifeKM, blockLife(blockLoad)/1000, 0.002)
	near(t, "block safety", *block.StaticSafety, 20000/blockLoad, 0.001)
	near(t, "screw life used", screw.LifeUsed, 10/screwLife(trapezoidThrust), 0.03)
	near(t, "screw mean load", *screw.MeanLoadN, trapezoidThrust, 0.01)
	if want := (Place{-0.1, -0.15}); *block.Place != want || screw.Place != nil {
		t.Errorf("places %v and %v, want %v and none", block.Place, screw.Place, want)
	}
}

func TestLoadSignalsOnTheBlocks(t *testing.T) {
	for name, c := range map[string]struct {
		signal motion.Signal
		value  float64
		change func(*engine.Axis)
		life   float64
	}{
		"payload": {motion.Payload, mass, nil, blockLife(2 * blockLoad)},
		"force z": {motion.ForceZ, -4000, nil, blockLife(blockLoad + 1000)},
		"force y": {motion.ForceY, 2000, nil, blockLife(blockLoad + 500)},
		"temperature": {motion.Temperature, 150, func(a *engine.Axis) {
			a.Guide.TemperatureCurve = []engine.CurvePoint{{Temperature: 100, Factor: 1}, {Temperature: 200, Factor: 0.8}}
		}, blockLife(blockLoad / 0.9)},
		"vibration": {motion.Vibration, engine.StandardGravity, func(a *engine.Axis) {
			a.Guide.LoadFactor = engine.LoadFactor{Table: engine.LoadFactorTable{Source: "test", Bands: []engine.LoadFactorBand{
				{MaxSpeed: 0.25, Low: 1, High: 1.5}, {MaxSpeed: 1, Low: 1.5, High: 2}, {Low: 2, High: 3.5},
			}}}
		}, blockLife(2 * blockLoad)},
	} {
		t.Run(name, func(t *testing.T) {
			config := testConfig(c.signal)
			if c.change != nil {
				c.change(&config.Axis)
			}
			r := newRig(t, config)
			r.send(c.signal, c.value) // once, as a tag sent on change is
			r.shuttle(0.5, 4)
			near(t, "life used", r.block().LifeUsed, 4/c.life, 0.005)
		})
	}
}

func TestDriveSignalsOnTheScrew(t *testing.T) {
	// The drive pushes a steady 2 kN along the motion, at an efficiency of 0.9.
	const thrust, torque = 2000, 2000 * lead / (2 * math.Pi * 0.9)
	for name, c := range map[string]struct {
		signal   motion.Signal
		size     float64
		unsigned bool
	}{
		"thrust":          {motion.Thrust, thrust, false},
		"torque":          {motion.Torque, torque, false},
		"current":         {motion.Current, torque / 1.5, false},
		"unsigned torque": {motion.Torque, torque, true},
	} {
		t.Run(name, func(t *testing.T) {
			config := testConfig(c.signal)
			config.Axis.Drive.TorqueConstant = 1.5
			if c.unsigned {
				config.Unsigned = motion.SignalsOf(c.signal)
			}
			r := newRig(t, config)
			r.speed = 0.05 // so that inertia never turns the modelled sign
			r.signals[c.signal] = func(_, v, _ float64) float64 {
				if c.unsigned {
					return c.size
				}
				return c.size * direction(v)
			}
			r.shuttle(0.5, 2)
			near(t, "life used", r.screw().LifeUsed, 2/screwLife(thrust), 0.01)
			r.wantNote("has no sign", c.unsigned)
		})
	}
}

// A rotor that outweighs the table makes most of the torque, and the corners of
// a trapezoid fall between the samples.
func TestRotorInertiaIsNoBlowAtARampsCorners(t *testing.T) {
	const inertia, perRadian, efficiency = 3e-3, lead / (2 * math.Pi), 0.9
	for name, c := range map[string]struct {
		signals, unsigned motion.Signals
	}{
		"with speed":     {motion.SignalsOf(motion.Position, motion.Speed, motion.Torque), 0},
		"position alone": {motion.SignalsOf(motion.Position, motion.Torque), 0},
		"unsigned":       {motion.SignalsOf(motion.Position, motion.Speed, motion.Torque), motion.SignalsOf(motion.Torque)},
	} {
		t.Run(name, func(t *testing.T) {
			config := testConfig()
			config.Motion.Signals, config.Unsigned = c.signals, c.unsigned
			config.Axis.Drive = engine.Drive{Inertia: inertia, Efficiency: efficiency, ReverseEfficiency: efficiency}
			r := newRig(t, config)
			r.period = 17 * time.Millisecond
			r.signals[motion.Torque] = func(x, v, a float64) float64 {
				thrust := inertiaAndDrag(x, v, a)
				torque := thrust*perRadian/math.Pow(efficiency, direction(thrust*v)) + inertia*a/perRadian
				if c.unsigned != 0 {
					return math.Abs(torque)
				}
				return torque
			}
			r.shuttle(0.5, 4)
			near(t, "life used", r.screw().LifeUsed, 4/screwLife(trapezoidThrust), 0.05)
			near(t, "static safety", *r.screw().StaticSafety, 30000.0/600, 0.12)
		})
	}
}

func TestProcessForceLoadsTheGuideAtTheTool(t *testing.T) {
	config := testConfig(motion.Thrust)
	config.Axis.ToolAt = &engine.Vector{Z: 0.4}
	r := newRig(t, config)
	r.signals[motion.Thrust] = func(x, v, a float64) float64 { return inertiaAndDrag(x, v, a) + 1000 }
	r.shuttle(0.5, 4)
	// 400 N·m over blocks 0.2 m apart is 1 kN on each. The process pushes
	// towards −x, so it presses the blocks there down.
	near(t, "pressed block", r.block().LifeUsed, 4/blockLife(1000+blockLoad), 0.02)
	near(t, "lifted block", r.component("guide/r1b2").LifeUsed, 4/blockLife(1000-blockLoad), 0.05)
}

func TestImpossibleLoadIsLeftOut(t *testing.T) {
	r := newRig(t, testConfig(motion.Thrust))
	r.hold(motion.Thrust, 6553500)
	r.shuttle(0.5, 4)
	near(t, "life used", r.screw().LifeUsed, 4/screwLife(trapezoidThrust), 0.03)
	r.wantNote("check its unit and scale", true)
	r.wantAlerts(AlertStaticOverload, "")
}

func TestShortStrokesWearFaster(t *testing.T) {
	r := newRig(t, testConfig())
	r.shuttle(blockLength/2, 100)
	// ABBA's fm at half a body length is 0.54. The first stroke's start and the
	// last one's end were not seen as reversals.
	near(t, "life used", r.block().LifeUsed, (198/0.54+2)*0.025/blockLife(blockLoad), 0.005)
	near(t, "an even load's worst spot", *r.report().WearMaps[0].WorstSpotLifeKM, *r.block().LifeKM, 1e-6)
}

func TestGapIsEstimatedAtTheUsualLoad(t *testing.T) {
	r := newRig(t, testConfig(motion.Payload))
	r.hold(motion.Payload, mass)
	r.shuttle(0.5, 4)
	r.waitUntil(monday.Add(time.Minute))
	r.Down(r.now)
	r.now, r.x = r.now.Add(3*time.Minute), 0.8
	r.wait(0)
	r.wait(time.Minute)
	report := r.report()
	near(t, "estimated", report.EstimatedTravelKM, 0.0008, 0.001)
	near(t, "travel", report.TravelKM, 0.0048, 0.001)
	near(t, "life used", r.block().LifeUsed, 4.8/blockLife(2*blockLoad), 0.005)
	near(t, "coverage", *report.Coverage, 0.4, 0.01)
	r.wantNote("estimated for gaps", true)
}

func TestTimeAwayLowersCoverage(t *testing.T) {
	r := newRig(t, testConfig())
	r.wait(time.Hour)
	r.restartAt(r.now.Add(2 * time.Hour))
	r.wait(time.Hour)
	near(t, "coverage", *r.report().Coverage, 0.5, 0.001)
	r.wantAlerts(AlertDataLost, "")
}

func TestSlowSamplesTakeTheDynamicLoadFromTheDuty(t *testing.T) {
	config := testConfig()
	config.Axis.Duty = trapezoidDuty(0)
	r := newRig(t, config)
	r.period = 700 * time.Millisecond
	r.shuttle(0.5, 200)
	report := r.report()
	if !report.Quality.TooSlow {
		t.Fatal("the samples were not found too slow")
	}
	near(t, "life used", r.screw().LifeUsed, 1000*report.TravelKM/screwLife(trapezoidThrust), 0.03)
	r.wantNote("taken from the duty", true)
}

func TestOperatingHoursHoldDwellsButNotBreaks(t *testing.T) {
	config := testConfig()
	config.Axis.Duty = trapezoidDuty(2)
	r := newRig(t, config)
	designed := *r.screw().LifeHours
	near(t, "the duty's life", designed, screwLife(trapezoidThrust)/120, 0.001) // 120 m an hour
	for range 2 {
		start := r.now
		for cycle := range 120 {
			r.shuttle(0.5, 1)
			r.waitUntil(start.Add(time.Duration(cycle+1) * 30 * time.Second))
		}
		r.wait(time.Hour)
	}
	near(t, "operating hours", r.report().OperatingHours, 2, 0.01)
	near(t, "the measured life", *r.screw().LifeHours, designed, 0.03)
}

func TestPriorUse(t *testing.T) {
	for name, c := range map[string]struct {
		prior PriorUse
		duty  *engine.Duty
		km    float64
	}{
		"travel":            {PriorUse{Travel: 5e6}, nil, 5000},
		"hours with a duty": {PriorUse{Operating: 1000 * time.Hour}, trapezoidDuty(2), 120},
	} {
		t.Run(name, func(t *testing.T) {
			config := testConfig()
			config.Prior, config.Axis.Duty = c.prior, c.duty
			r := newRig(t, config)
			r.shuttle(0.5, 1)
			r.restart()
			near(t, "assumed travel", r.report().AssumedTravelKM, c.km, 1e-9)
			near(t, "travel", r.report().TravelKM, c.km+0.001, 1e-7)
			near(t, "assumed life", r.block().AssumedLifeUsed, 1000*c.km/blockLife(blockLoad), 1e-6)
			r.wantNote("assumed from prior_use", true)
			r.record(Replaced, "guide")
			if used := r.block().LifeUsed; used != 0 {
				t.Errorf("a new block has used %g", used)
			}
		})
	}
}

func TestPriorAgeWaitsForAWeekOfHistory(t *testing.T) {
	config := testConfig()
	config.Prior = PriorUse{Age: 700 * day, LastLubricated: monday.Add(-14 * day)}
	r := newRig(t, config)
	r.wantNote("prior_use.age is not counted yet", true)
	near(t, "lubrication used", r.guide().Used, 14.0/90, 1e-6)
	r.workDays(8, func(int) int { return 2 })
	near(t, "assumed travel", r.report().AssumedTravelKM, 700*0.002, 0.002)
	near(t, "travel since lubrication", r.guide().TravelKM, (14+8)*0.002, 0.002)
	before := r.report().AssumedTravelKM
	r.workDays(8, func(int) int { return 1 })
	if after := r.report().AssumedTravelKM; after != before {
		t.Errorf("the assumed travel moved from %g to %g", before, after)
	}
}

func TestTwoFlanksAndTheSupport(t *testing.T) {
	config := testConfig(motion.Thrust)
	config.Axis.Screw.Flanks = 2
	config.Axis.Screw.Support = &engine.Support{DynamicRating: 2 * screwRating}
	r := newRig(t, config)
	for _, thrust := range []float64{2000, -2000} {
		r.hold(motion.Thrust, thrust)
		r.shuttle(0.5, 2)
	}
	// ISO 3408 joins two equal flanks by the factor 2^0.9.
	near(t, "screw", r.screw().LifeUsed, math.Pow(2, 0.9)*2/screwLife(2000), 0.002)
	near(t, "support", r.component("support").LifeUsed, 4/screwLife(1000), 0.002)
	r.record(Replaced, "screw")
	near(t, "support after a new screw", r.component("support").LifeUsed, 4/screwLife(1000), 0.002)
}

func TestPlainBearingWear(t *testing.T) {
	config := testConfig()
	config.Axis.Guide, config.Axis.Screw, config.Lubrication = nil, nil, nil
	config.Axis.Bearing = &engine.Bearing{
		Layout: engine.Layout{RailSpacing: 0.3, BlockSpacing: 0.2}, Bore: 0.02, Length: 0.04, WearRate: 1e-15, AllowedWear: 1e-4,
	}
	r := newRig(t, config)
	r.shuttle(0.5, 4)
	near(t, "life used", r.component("bearing/r1b1").LifeUsed, 1e-15*blockLoad/(0.02*0.04)*4/1e-4, 0.002)
	marshal(t, r.report())
}
