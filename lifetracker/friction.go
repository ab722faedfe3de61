package lifetracker

import (
	"fmt"
	"math"
	"slices"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	// A run is travel that stays within steadyBand of one speed. At least runEdge
	// in s is cut off each end, where the thrust still holds some of a ramp.
	steadyBand = 0.03
	runEdge    = 0.05
	// Drag rises with speed, so like is compared with like: classes are a quarter
	// of an octave wide, from slowestRun in m/s.
	slowestRun       = 0.02
	classesPerOctave = 4
	speedClasses     = 32
	// A class gives a drag once it has fewestRuns each way, from its last keptRuns.
	fewestRuns, keptRuns = 4, 16
	// frictionWindow is the operating time in s that gives one reading. A baseline
	// is the mean of baselineWindows, and the trend the median of trendWindows.
	frictionWindow  = 1800.0
	baselineWindows = 8
	trendWindows    = 9
	// leastDrag in N is too little to take a ratio of.
	leastDrag = 1.0
)

// frictionState holds what is learnt since the last lubrication.
type frictionState struct {
	Baselines []baseline `json:"baselines,omitempty"`
	// Ratios are the latest readings over their baselines, and Ratio their median
	// once there are enough.
	Ratios []float64 `json:"ratios,omitempty"`
	Ratio  *float64  `json:"ratio,omitempty"`
}

type baseline struct {
	Class   int     `json:"class"`
	Drag    float64 `json:"drag_n"`
	Windows int     `json:"windows"`
}

func (b *baseline) usable() bool { return b.Windows >= baselineWindows && b.Drag >= leastDrag }

func (f frictionState) clone() frictionState {
	return frictionState{slices.Clone(f.Baselines), slices.Clone(f.Ratios), f.Ratio}
}

// frictionMeter gathers the drag of steady runs.
type frictionMeter struct {
	// nominal in N is the modelled friction with no payload. Drag is that with
	// the excess, so a known payload does not move it.
	nominal float64
	run     run
	classes [speedClasses]*[2]runs // by direction, and nil for a speed not yet used
	// since is the axis's operating time in s at the start of the window.
	since float64
}

// run is cut into stretches of runEdge. Only those between two others count.
type run struct {
	speed                float64
	begun                bool
	inner, last, current stretch
}

// stretch sums over time the thrust that the model does not explain.
type stretch struct{ duration, excess float64 }

func (s *stretch) add(other stretch) {
	s.duration, s.excess = s.duration+other.duration, s.excess+other.excess
}

func (r *run) add(s stretch) {
	if r.current.add(s); r.current.duration < runEdge {
		return
	}
	if r.begun {
		r.inner.add(r.last)
		r.last = r.current
	}
	r.begun, r.current = true, stretch{}
}

type runs struct {
	excess [keptRuns]float32
	count  int
}

func (t *Tracker) fitFriction() {
	if _, signal := driveSignal(t.config.Motion.Signals); signal != engine.NoSignal {
		unladen := t.model.Evaluate(&engine.Condition{Speed: 1}, t.meter.loads)
		t.friction = &frictionMeter{nominal: unladen.Friction, since: t.state.Operating}
	}
}

func (f *frictionMeter) take(s *motion.Step, c *engine.Condition, forces engine.Forces) {
	if c.Drive.Signal == engine.NoSignal || !s.Directed || !s.Dynamic {
		f.endRun()
		return
	}
	if math.Abs(s.Speed-f.run.speed) > steadyBand*math.Abs(f.run.speed) {
		f.endRun()
		f.run.speed = s.Speed
	}
	f.run.add(stretch{s.Duration, (forces.Thrust + forces.DriveDrag - forces.Modelled) * s.Duration})
}

func (f *frictionMeter) endRun() {
	r := f.run
	f.run = run{}
	if r.inner.duration == 0 || math.Abs(r.speed) < slowestRun {
		return
	}
	i := min(speedClasses-1, int(classesPerOctave*math.Log2(math.Abs(r.speed)/slowestRun)))
	if f.classes[i] == nil {
		f.classes[i] = new([2]runs)
	}
	class := f.classes[i]
	way, excess := &class[0], r.inner.excess/r.inner.duration
	if r.speed < 0 {
		way, excess = &class[1], -excess
	}
	way.excess[way.count%keptRuns] = float32(excess)
	way.count++
}

// lowerQuartile leaves out the runs that also push against a process.
func (r *runs) lowerQuartile() float64 {
	kept := r.excess[:min(r.count, keptRuns)]
	slices.Sort(kept)
	return float64(kept[len(kept)/4])
}

// takeDrag uses up a class's runs, if there are enough. What the model misses of
// gravity helps one way as much as it hinders the other, and so cancels.
func (f *frictionMeter) takeDrag(class int) (float64, bool) {
	ways := f.classes[class]
	if ways == nil || ways[0].count < fewestRuns || ways[1].count < fewestRuns {
		return 0, false
	}
	drag := f.nominal + (ways[0].lowerQuartile()+ways[1].lowerQuartile())/2
	*ways = [2]runs{}
	return drag, true
}

// fastest gives the usable baseline of the highest speed, or nil.
func (f *frictionState) fastest() (fastest *baseline) {
	for i := range f.Baselines {
		if b := &f.Baselines[i]; b.usable() && (fastest == nil || b.Class > fastest.Class) {
			fastest = b
		}
	}
	return fastest
}

// endWindow judges by the top octave of speeds only: those are the rapid moves,
// while slow ones do the work.
func (f *frictionState) endWindow(meter *frictionMeter) {
	var ratios []float64
	for class := speedClasses - 1; class >= 0; class-- {
		drag, ok := meter.takeDrag(class)
		if !ok {
			continue
		}
		b := find(f.Baselines, func(b *baseline) bool { return b.Class == class })
		if b == nil {
			f.Baselines = append(f.Baselines, baseline{Class: class})
			b = &f.Baselines[len(f.Baselines)-1]
		}
		switch {
		case b.Windows < baselineWindows:
			// A speed that is first used later must not learn a risen drag as normal.
			if f.Ratio != nil && *f.Ratio > 0.1 {
				drag /= *f.Ratio
			}
			b.Windows++
			b.Drag += (drag - b.Drag) / float64(b.Windows)
		case b.usable() && f.fastest().Class-class < classesPerOctave:
			ratios = append(ratios, drag/b.Drag)
		}
	}
	if len(ratios) == 0 {
		return
	}
	f.Ratios = append(f.Ratios[max(0, len(f.Ratios)+1-trendWindows):], median(ratios))
	if len(f.Ratios) == trendWindows {
		f.Ratio = new(median(f.Ratios))
	}
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

func (t *Tracker) relearnFriction() {
	if t.friction != nil {
		*t.friction = frictionMeter{nominal: t.friction.nominal, since: t.state.Operating}
	}
	t.detail.Friction = frictionState{}
	t.detailChanged()
}

func (t *Tracker) reviewFriction() {
	if t.friction == nil {
		return
	}
	if t.state.Operating-t.friction.since >= frictionWindow {
		t.friction.since = t.state.Operating
		t.detail.Friction.endWindow(t.friction)
	}
	if t.detail.Friction.Ratio == nil {
		return
	}
	switch change, limits := *t.detail.Friction.Ratio-1, &t.config.Thresholds; {
	case change >= limits.FrictionRise && !t.isOpen(AlertFrictionRise, wholeAxis):
		t.raise(Alert{Type: AlertFrictionRise, Target: wholeAxis, Severity: SeverityWarning, Message: fmt.Sprintf(
			"Drag is %.0f %% above its level after the last lubrication. Lubricate early, and look for dirt and damaged seals.", 100*change)})
		t.detailChanged()
	case change < limits.FrictionRise/2:
		t.clear(AlertFrictionRise, wholeAxis, "the drag is back near its baseline")
		if -change >= limits.FrictionFall && !t.isOpen(AlertFrictionFall, wholeAxis) {
			t.raise(Alert{Type: AlertFrictionFall, Target: wholeAxis, Severity: SeverityWarning, Message: fmt.Sprintf(
				"Drag is %.0f %% below its level after the last lubrication, which suggests lost preload. "+
					"Check for play and backlash, then acknowledge this alert or record a replacement.", -100*change)})
			t.detailChanged()
		}
	}
}

func (t *Tracker) reportFriction() *FrictionTrend {
	if t.friction == nil {
		return nil
	}
	f := &t.detail.Friction
	r := &FrictionTrend{Status: FrictionLearning, Text: "learning: that takes nine operating hours with steady moves both ways"}
	if b := f.fastest(); b != nil {
		r.BaselineN = new(b.Drag)
		if f.Ratio != nil {
			r.Status, r.Change, r.DragN = FrictionSteady, new(*f.Ratio-1), new(*f.Ratio*b.Drag)
			r.Text = fmt.Sprintf("drag is %s N, %+.0f %% since the last lubrication", figure(*r.DragN), 100**r.Change)
		}
	}
	switch {
	case t.isOpen(AlertFrictionRise, wholeAxis):
		r.Status = FrictionRisen
	case t.isOpen(AlertFrictionFall, wholeAxis):
		r.Status = FrictionFallen
	}
	return r
}
