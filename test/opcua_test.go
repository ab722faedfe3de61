//go:build unix

package test

import (
	"math"
	"testing"
	"time"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

type plcValue = testserver.OPCUAValue

// ramp gives count positions 10 mm and 100 ms apart, after from.
func ramp(from plcValue, count int) (values []plcValue) {
	for range count {
		from.Number, from.Stamp = from.Number+10, from.Stamp.Add(100*time.Millisecond)
		values = append(values, from)
	}
	return values
}

func cyclesOf(millimetres float64) float64 { return millimetres / 1e6 / cycleKM }

func TestWhatPLCsSend(t *testing.T) {
	t.Parallel()
	const badSensor, thrust = 0x808C0000, 2000
	plc := testserver.StartOPCUA(t, testserver.OPCUAOptions{MaxQueue: 20})
	origin := plcValue{Stamp: time.Now()}
	for _, name := range []string{"Burst", "Broken"} {
		plc.Set(t, name, origin)
	}
	plc.Set(t, "Array", plcValue{Array: []float64{0, 0, 0}, Type: "Float", Stamp: origin.Stamp})
	plc.Set(t, "Unstamped", plcValue{NoStamp: true})
	plc.Set(t, "Constant", plcValue{Number: thrust, Stamp: origin.Stamp.Add(-3 * time.Hour)})
	d := startDaemon(t, setup{sources: []string{plcSource("plc", plc)}, axes: []string{
		axisYAML("burst", "plc", plcSignal("position", "Burst", "mm")+plcSignal("thrust", "Constant", "N")),
		axisYAML("broken", "plc", plcSignal("position", "Broken", "mm")),
		axisYAML("array", "plc", plcSignal("position", "Array[1]", "mm")),
		axisYAML("unstamped", "plc", plcSignal("position", "Unstamped", "mm")),
	}})
	d.awaitSamples(5)

	moves := ramp(plcValue{Stamp: time.Now()}, 10)
	plc.Set(t, "Burst", moves...)
	for _, move := range moves {
		plc.Set(t, "Array", plcValue{Array: []float64{3 * move.Number, move.Number, -move.Number / 2}, Type: "Float", Stamp: move.Stamp})
		plc.Set(t, "Unstamped", plcValue{Number: move.Number, NoStamp: true})
	}
	last := moves[len(moves)-1].Stamp
	plc.Set(t, "Broken", append(moves,
		plcValue{Number: 5000, Status: badSensor, Stamp: last.Add(100 * time.Millisecond)},
		plcValue{Number: math.NaN(), Stamp: last.Add(200 * time.Millisecond)},
		plcValue{Number: 400, Stamp: last.Add(300 * time.Millisecond)})...)

	// A burst counts by its own stamps, under a load that is never sent again.
	report := d.awaitTravel("burst", cyclesOf(100))
	near(t, "burst: travel", report.TravelKM, 100e-6, travelTolerance)
	near(t, "the screw's life used", totalsOf(report)["screw"], 0.1/lead/1e6*cube(loadFactor*thrust/screwRating), lifeTolerance)
	if period := report.Quality.SamplePeriodS; report.Quality.Jumps > 0 || period == nil || math.Abs(*period-0.1) > 0.001 {
		t.Errorf("the quality is %+v", report.Quality)
	}

	// Good 100, bad, good 400 is a gap.
	report = d.awaitTravel("broken", cyclesOf(400))
	near(t, "broken: travel", report.TravelKM, 400e-6, travelTolerance)
	near(t, "estimated travel", report.EstimatedTravelKM, 300e-6, travelTolerance)
	// The gap is at the usual load, so the wear is that of the same 100 mm four times.
	near(t, "a block's life used", totalsOf(report)["guide/r1b1"], 4*totalsOf(d.awaitTravel("array", cyclesOf(100)))["guide/r1b1"], lifeTolerance)
	if refused := d.status().Sources[0].Refused; refused[collector.BadStatus] != 1 || refused[collector.NotFinite] != 1 {
		t.Errorf("refused are %v", refused)
	}

	// A tag picks an element of an array.
	near(t, "array: travel", d.awaitTravel("array", cyclesOf(100)).TravelKM, 100e-6, travelTolerance)

	// Without stamps the arrival counts, and the report says so.
	near(t, "unstamped: travel", d.awaitTravel("unstamped", cyclesOf(100)).TravelKM, 100e-6, travelTolerance)
	d.awaitNote("unstamped", "no time stamp", "arrival")

	// What a capped queue loses is reported.
	plc.Set(t, "Burst", ramp(plcValue{Number: 100, Stamp: time.Now()}, 30)...)
	near(t, "overflowed: travel", d.awaitTravel("burst", cyclesOf(400)).TravelKM, 400e-6, travelTolerance)
	if source := d.status().Sources[0]; source.Refused[collector.Overflow] == 0 || source.LastRefusal == "" {
		t.Errorf("the source is %+v", source)
	}
}

func TestPLCsThatComeAndGo(t *testing.T) {
	t.Parallel()
	steady, late := testserver.StartOPCUA(t, testserver.OPCUAOptions{}), testserver.StartOPCUA(t, testserver.OPCUAOptions{})
	steady.Park(t, plcMotion(1))
	late.Park(t, plcMotion(1))
	late.Stop(t)
	d := newDaemon(t, setup{
		sources: []string{plcSource("steady", steady), plcSource("late", late)},
		axes: []string{plcAxis("steady", "steady"), axisYAML("late", "late",
			plcSignal("position", "Axis0.Position", "mm")+plcSignal("speed", "Axis0.Sped", "mm/s")+plcSignal("thrust", "Axis0.Thrust", "N"))},
	})
	d.start()

	// One is off at the start, and the other is tracked.
	d.awaitLive("steady")
	steady.Play(t, plcMotion(1))
	expectWear(t, "steady", totalsOf(d.awaitTravel("steady", 1)), 1)
	d.awaitNote("late", "the source late is down")
	d.get("/readyz")

	// It joins when it comes. At its next restart, decoys take the place of its
	// nodes. Each time the mistyped id is named, and the other two flow.
	for i, options := range []testserver.OPCUAOptions{{}, {SwapNamespaces: true}} {
		late.Restart(t, options)
		d.awaitLive("late")
		late.Play(t, plcMotion(1))
		d.awaitNote("late", "Axis0.Sped")
		expectWear(t, "late", totalsOf(d.awaitTravel("late", float64(i+1))), float64(i+1))
		late.Stop(t)
		d.awaitSource(1, web.Down)
		d.await("late", "is not live", func(r lifetracker.AxisReport) bool { return !r.Quality.Live })
	}
}
