package lifetracker

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/lifetracker/motion"
)

var (
	simulatedMachines = []machine{millAxis, pickAxis, liftAxis, pressAxis}
	simulatedFeeds    = []feed{speedFeed, positionFeed, torqueFeed, loadFeed}
	simulatedPeriods  = []int{10, 20, 50, 100, 250, 1000} // ms
)

// simulatedCase is one machine, sampled in one way, with a verdict for each seed.
type simulatedCase struct {
	machine      *machine
	feed         feed
	ms           int
	screw, block []verdict
	falseAlerts  []string
}

func (c *simulatedCase) String() string {
	return fmt.Sprintf("%s; %s; %d ms", c.machine.name, c.feed.name, c.ms)
}

// tolerance is the error that the wear may have. It is zero where the signals cannot show the wear, and only the range is judged.
func (c *simulatedCase) tolerance() float64 {
	hasLoad, isFast := c.feed.signals.Has(motion.Torque), c.ms <= 20
	switch {
	case c.machine.name == millAxis.name && !hasLoad:
		return 0
	case c.machine.name == millAxis.name && isFast:
		return 0.1
	case c.feed.signals.Has(motion.Speed):
		return 0.2
	case hasLoad || isFast:
		return 0.35
	}
	return 0
}

// misses tells where a part falls short.
func (c *simulatedCase) misses(part string, verdicts []verdict) (misses []string) {
	if outside := slices.Max(pluck(verdicts, func(v verdict) float64 { return v.outside })); !(outside <= 1.5) {
		misses = append(misses, fmt.Sprintf("the %s's range misses the truth by a factor of %.2f", part, outside))
	}
	tolerance := c.tolerance()
	if tolerance == 0 {
		return misses
	}
	if off := medianOf(verdicts, func(v verdict) float64 { return math.Abs(v.off) }); !(off <= tolerance) {
		misses = append(misses, fmt.Sprintf("the %s is off by %.0f %%, want at most %.0f %%", part, 100*off, 100*tolerance))
	}
	// No signal checks a duty's force, or shows a tool's forces across the axis.
	mayBeWide := c.machine.config(c.feed).Axis.Duty != nil || part == "block" && c.machine.toolHeight != 0
	if width, widest := medianOf(verdicts, func(v verdict) float64 { return v.width }), math.Pow(1+tolerance, 4); !(width <= widest) && !mayBeWide {
		misses = append(misses, fmt.Sprintf("the %s's range spans a factor of %.2f, want at most %.2f", part, width, widest))
	}
	return misses
}

func pluck(verdicts []verdict, figure func(verdict) float64) (figures []float64) {
	for _, v := range verdicts {
		figures = append(figures, figure(v))
	}
	return figures
}

func medianOf(verdicts []verdict, figure func(verdict) float64) float64 {
	return slices.Sorted(slices.Values(pluck(verdicts, figure)))[len(verdicts)/2]
}

// length is two minutes of work for fast samples, and ten for slow ones, which learn later and cost less.
func (c *simulatedCase) length() time.Duration {
	if c.ms < 100 {
		return 2 * time.Minute
	}
	return 10 * time.Minute
}

// follow gives the case's tracker a servo to follow. An overload is half as much again as
// the work ever brings, so that a misread load raises one.
func (c *simulatedCase) follow(t *testing.T, s, trial *servo) *tap {
	const safety = 10
	config := c.machine.config(c.feed)
	config.Thresholds.StaticSafety = safety
	config.Axis.Screw.StaticRating, config.Axis.Guide.StaticRating = safety*1.5*trial.peakThrust, safety*1.5*trial.peakBlock
	return s.tap(t, config, c.feed, time.Duration(c.ms)*time.Millisecond)
}

// simulate gives all cases of a machine, each with three seeds.
func simulate(t *testing.T, m *machine) (cases []*simulatedCase) {
	byLength := map[time.Duration][]*simulatedCase{}
	for _, f := range simulatedFeeds {
		for _, ms := range simulatedPeriods {
			c := &simulatedCase{machine: m, feed: f, ms: ms}
			cases, byLength[c.length()] = append(cases, c), append(byLength[c.length()], c)
		}
	}
	trial := newServo(*m, 0)
	trial.work(5 * time.Minute)
	for length, group := range byLength {
		for seed := range uint64(3) {
			s := newServo(*m, seed)
			for _, c := range group {
				c.follow(t, s, trial)
			}
			s.rest(2)
			s.work(length)
			for i, c := range group {
				screw, block := s.taps[i].verdicts(s)
				c.screw, c.block = append(c.screw, screw), append(c.block, block)
				c.falseAlerts = append(c.falseAlerts, s.taps[i].raised()...)
			}
		}
	}
	return cases
}

// beyondReach has the cases that miss their bounds, which -v prints. They still count
// towards the share of the ranges that hold the truth.
var beyondReach = []string{
	// At 1 s, the samples of a short rapid move or a short cut do not tell its ramps from its work.
	"mill; position, unsigned load; 1000 ms",
	"press; position, speed, torque; 1000 ms",
	"press; position, unsigned load; 1000 ms",
	// Moves of half a second do not show their ramps at 1 s, and the range stays open.
	"pick and place; position, speed; 1000 ms",
	"pick and place; position, speed, torque; 1000 ms",
	"pick and place; position, unsigned load; 1000 ms",
	// The wear is right, but the range is too wide.
	"pick and place; position, unsigned load; 250 ms",
}

// With -v it prints the tables of docs/accuracy.md.
func TestAccuracyOnSimulatedMachines(t *testing.T) {
	var cases []*simulatedCase
	for i := range simulatedMachines {
		cases = append(cases, simulate(t, &simulatedMachines[i])...)
	}
	var parts, held int
	for _, c := range cases {
		for _, v := range slices.Concat(c.screw, c.block) {
			if parts++; v.outside <= 1.02 {
				held++
			}
		}
		misses := slices.Concat(c.misses("screw", c.screw), c.misses("block", c.block))
		if len(c.falseAlerts) > 0 {
			misses = append(misses, fmt.Sprint("healthy work raised ", c.falseAlerts))
		}
		report := t.Errorf
		if slices.Contains(beyondReach, c.String()) {
			report = t.Logf
		}
		for _, miss := range misses {
			report("%v: %s", c, miss)
		}
	}
	if float64(held) < 0.9*float64(parts) {
		t.Errorf("the truth lies in the range of %d of %d parts, want 90 %%", held, parts)
	}
	if testing.Verbose() {
		fmt.Print(accuracyTable("Screw", cases, func(c *simulatedCase) []verdict { return c.screw }))
		fmt.Print(accuracyTable("Most worn block", cases, func(c *simulatedCase) []verdict { return c.block }))
		fmt.Printf("The truth lies in the range, give or take 2 %%, for %d of %d parts.\n", held, parts)
	}
}

// The pressing lasts under a second and takes about as much torque as a ramp, so the samples count it as one.
func TestSlowPositionsDoNotRefuteTheDutysForce(t *testing.T) {
	for seed := range uint64(3) {
		s, config := newServo(pressAxis, seed), pressAxis.config(loadFeed)
		config.Axis.Duty = pressAxis.duty
		p := s.tap(t, config, loadFeed, time.Second)
		s.rest(2)
		s.work(10 * time.Minute)
		if screw, _ := p.verdicts(s); !(screw.outside <= 1.02) {
			t.Errorf("the range misses the truth by a factor of %.2f", screw.outside)
		}
	}
}

// sampled gives a tracker that has followed a machine for ten minutes, and the verdicts on it.
func sampled(t *testing.T, m machine, f feed, period time.Duration, seed uint64) (p *tap, screw, block verdict) {
	s := newServo(m, seed)
	p = s.tap(t, m.config(f), f, period)
	s.rest(2)
	s.work(10 * time.Minute)
	screw, block = p.verdicts(s)
	return p, screw, block
}

// A ramp takes the motor 6.8 kN, so the forces lie below, at and above a ramp's.
func TestAStrokeThatPassesForARampLeavesTheRangeOpen(t *testing.T) {
	withoutTool := pressAxis
	withoutTool.toolHeight = 0
	for i, m := range []machine{pressOf(4.5e3), pressOf(6e3), pressAxis, withoutTool} {
		for _, period := range []time.Duration{500 * time.Millisecond, time.Second} {
			p, screw, _ := sampled(t, m, loadFeed, period, uint64(i))
			if !(screw.outside <= 1.02) {
				t.Errorf("press %d at %v: the range misses the truth by a factor of %.2f", i, period, screw.outside)
			}
			if doubts := p.report().Doubts; len(doubts) == 0 || doubts[0].Key != "duty" {
				t.Errorf("press %d at %v: the doubts are %v, want one of the duty first", i, period, doubts)
			}
		}
	}
}

func TestSlowSamplesThatShowTheWorkBoundIt(t *testing.T) {
	for _, c := range []struct {
		machine
		period time.Duration
	}{{millAxis, 500 * time.Millisecond}, {liftAxis, time.Second}, {pressAxis, 250 * time.Millisecond}} {
		if _, screw, _ := sampled(t, c.machine, loadFeed, c.period, 0); math.IsInf(screw.width, 1) {
			t.Errorf("%s at %v: the range has no upper end", c.name, c.period)
		}
	}
}

// The rotor takes over nine tenths of a ramp's load, so one ramp that passes for work outweighs minutes of true wear.
func TestRampsThatPassForWorkLowerTheRange(t *testing.T) {
	for _, f := range []feed{torqueFeed, loadFeed} {
		for _, ms := range []time.Duration{250, 500, 1000, 2000} {
			for _, seed := range []uint64{0, 1, 503} { // With 503, the first ramps that agree are far too gentle.
				if _, screw, _ := sampled(t, pressOf(0), f, ms*time.Millisecond, seed); !(screw.outside <= 1.05) {
					t.Errorf("%s at %d ms, seed %d: the range misses the truth by a factor of %.2f", f.name, ms, seed, screw.outside)
				}
			}
		}
	}
}

// Now and then, the speeds of two short moves agree with the mean speed between them.
func TestASpeedThatIsSteadyByChanceProvesNoWork(t *testing.T) {
	m := pressOf(0)
	m.cycle = func(s *servo) {
		s.rapid(s.between(0, 0.5))
		s.rest(s.between(0.2, 1.5))
	}
	for seed := range uint64(2) {
		for _, period := range []time.Duration{time.Second, 2 * time.Second} {
			if _, screw, _ := sampled(t, m, torqueFeed, period, seed); !(screw.outside <= 1.02) {
				t.Errorf("at %v, seed %d: the range misses the truth by a factor of %.2f", period, seed, screw.outside)
			}
		}
	}
}

// The force takes as much torque as a ramp. With a sign, the lack of braking also proves some of that work.
func TestWorkThatPassesForRampsRaisesTheRange(t *testing.T) {
	unsigned := feed{name: "position, speed, unsigned load", signals: torqueFeed.signals, unsigned: true}
	for _, c := range []struct {
		feed
		ms     time.Duration
		widest float64
	}{{torqueFeed, 500, 10}, {torqueFeed, 1000, 10}, {torqueFeed, 2000, math.Inf(1)}, {unsigned, 500, 1000}, {unsigned, 1000, 1000}} {
		for seed := range uint64(2) {
			if _, screw, _ := sampled(t, pressOf(6e3), c.feed, c.ms*time.Millisecond, seed); !(screw.outside <= 1.02 && screw.width <= c.widest) {
				t.Errorf("%s at %d ms, seed %d: got %+v, want the truth in a range of at most ×%v", c.name, c.ms, seed, screw, c.widest)
			}
		}
	}
}

// The cycle lasts about two periods, so the samples can pass over its stroke for minutes.
func TestSamplesFurtherApartThanAStrokeLeaveTheRangeOpen(t *testing.T) {
	for _, seed := range []uint64{8104, 8105} {
		if _, screw, _ := sampled(t, pressOf(6e3), torqueFeed, 2*time.Second, seed); !(screw.outside <= 1.02) {
			t.Errorf("seed %d: the range misses the truth by a factor of %.2f", seed, screw.outside)
		}
	}
}

// Index moves peak just short of the top speed, so their fastest samples have the rotor's torque in them.
func TestThePeaksOfShortMovesProveNoForceOfTheRapidOnes(t *testing.T) {
	for _, seed := range []uint64{2, 8104} {
		if _, screw, _ := sampled(t, indexerOf(0.03), torqueFeed, 100*time.Millisecond, seed); !(screw.outside <= 1.02) {
			t.Errorf("seed %d: got %+v, want the truth in the range", seed, screw)
		}
	}
}

// Each index move is all ramps, and lasts about a period. The long return shows how steep the ramps are.
func TestTheRangeHoldsShortIndexMoves(t *testing.T) {
	for _, pitch := range []float64{0.012, 0.03} {
		m := pickAxis
		m.topSpeed, m.acceleration, m.jerkTime = 1, 8, 0.03
		m.cycle = func(s *servo) {
			for range 40 {
				s.rapid(s.x + pitch)
				s.rest(s.between(0.05, 0.15))
			}
			s.rapid(0)
			s.rest(s.between(0.05, 0.15))
		}
		_, screw, block := sampled(t, m, positionFeed, 100*time.Millisecond, 0)
		if !(max(screw.outside, block.outside) <= 1.02) || math.IsInf(screw.width, 1) {
			t.Errorf("moves of %v m: got %+v for the screw and %+v for the block, want closed ranges that hold the truth", pitch, screw, block)
		}
	}
}

// accuracyTable gives the median error of the wear, and in brackets the median of the range's high over its low.
func accuracyTable(title string, cases []*simulatedCase, of func(*simulatedCase) []verdict) string {
	var table strings.Builder
	fmt.Fprintf(&table, "| %s | Signals |", title)
	for _, ms := range simulatedPeriods {
		fmt.Fprintf(&table, " %d ms |", ms)
	}
	table.WriteString("\n|---|---|" + strings.Repeat("---|", len(simulatedPeriods)))
	for row := range slices.Chunk(cases, len(simulatedPeriods)) {
		fmt.Fprintf(&table, "\n| %s | %s |", row[0].machine.name, row[0].feed.name)
		for _, c := range row {
			off, span := "0", "open"
			if percent := math.Round(100 * medianOf(of(c), func(v verdict) float64 { return v.off })); percent != 0 {
				off = strings.Replace(fmt.Sprintf("%+.0f", percent), "-", "−", 1)
			}
			if width := medianOf(of(c), func(v verdict) float64 { return v.width }); !math.IsInf(width, 1) {
				span = fmt.Sprintf("×%.1f", width)
			}
			fmt.Fprintf(&table, " %s %% (%s) |", off, span)
		}
	}
	return table.String() + "\n\n"
}
