package lifetracker

import (
	"fmt"
	"math"
	"slices"
)

const (
	// frictionWindow is the operating time in s that gives one reading. A baseline
	// needs baselineWindows, and the trend is the median of trendWindows.
	frictionWindow  = 1800.0
	baselineWindows = 8
	trendWindows    = 9
	// One day may be warm or cold. So for settlingWindows, three shifts, readings
	// within settlingBand go on refining a baseline. It takes as long for the drag
	// to count as back to normal.
	settlingWindows = 48
	settlingBand    = 0.2
	// leastDrag in N is too little to take a ratio of.
	leastDrag = 1.0
)

// frictionState holds what is learnt since the last lubrication.
type frictionState struct {
	// Since is the axis's operating time in s when the learning began.
	Since     float64    `json:"since_s,omitempty"`
	Baselines []baseline `json:"baselines,omitempty"`
	// Ratios are the latest readings over their baselines, and Ratio their median
	// once there are enough.
	Ratios []float64 `json:"ratios,omitempty"`
	Ratio  *float64  `json:"ratio,omitempty"`
	// Windows counts those that gave a ratio, and Calm the last ones in a row whose
	// trend was near the baseline.
	Windows int `json:"windows,omitempty"`
	Calm    int `json:"calm,omitempty"`
}

type baseline struct {
	Class   int     `json:"class"`
	Drag    float64 `json:"drag_n"`
	Windows int     `json:"windows"`
}

func (b *baseline) usable() bool { return b.Windows >= baselineWindows && b.Drag >= leastDrag }

func (f frictionState) clone() frictionState {
	f.Baselines, f.Ratios = slices.Clone(f.Baselines), slices.Clone(f.Ratios)
	return f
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
func (f *frictionState) endWindow(meter *frictionMeter, calmBelow float64) {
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
		if b.usable() && f.fastest().Class-class < classesPerOctave {
			ratios = append(ratios, drag/b.Drag)
		}
		f.learn(b, drag)
	}
	if len(ratios) == 0 {
		return
	}
	// A process force can only add to the drag.
	f.Ratios = append(f.Ratios[max(0, len(f.Ratios)+1-trendWindows):], slices.Min(ratios))
	f.Windows++
	if len(f.Ratios) < trendWindows {
		return
	}
	f.Ratio = new(slices.Sorted(slices.Values(f.Ratios))[trendWindows/2])
	if f.Calm++; *f.Ratio >= calmBelow {
		f.Calm = 0
	}
}

// learn adds a reading to a baseline that is still open to it.
func (f *frictionState) learn(b *baseline, drag float64) {
	settling := f.Windows < settlingWindows
	changed := f.Ratio != nil && (!settling || math.Abs(*f.Ratio-1) > settlingBand)
	switch {
	case b.Windows < baselineWindows && changed:
		// A speed that is first used later must not learn a changed drag as normal.
		drag /= max(0.1, *f.Ratio)
	case b.Windows >= baselineWindows && (changed || !settling || math.Abs(drag-b.Drag) > settlingBand*b.Drag):
		return
	}
	if b.Windows < baselineWindows {
		drag = min(drag, f.ceiling(b.Class))
	}
	b.Windows++
	b.Drag += (drag - b.Drag) / float64(b.Windows)
}

// ceiling gives the most that the baselines of like speeds allow a new one, in
// case the drag rose just as that speed came into use. Drag grows with speed,
// but not faster.
func (f *frictionState) ceiling(class int) float64 {
	const slack = 1.1
	ceiling := math.Inf(1)
	for _, b := range f.Baselines {
		if faster := class - b.Class; b.usable() && max(faster, -faster) < classesPerOctave {
			ceiling = min(ceiling, slack*b.Drag*math.Exp2(float64(max(0, faster))/classesPerOctave))
		}
	}
	return ceiling
}

func (t *Tracker) relearnFriction() {
	if t.friction != nil {
		*t.friction = frictionMeter{nominal: t.friction.nominal, since: t.state.Operating}
	}
	t.detail.Friction = frictionState{Since: t.state.Operating}
	t.detailChanged()
}

func (t *Tracker) reviewFriction() {
	if t.friction == nil {
		return
	}
	if t.state.Operating-t.friction.since >= frictionWindow {
		t.friction.since = t.state.Operating
		t.detail.Friction.endWindow(t.friction, 1+t.config.Thresholds.FrictionRise/2)
	}
	if t.detail.Friction.Ratio == nil {
		return
	}
	switch change, limits := *t.detail.Friction.Ratio-1, &t.config.Thresholds; {
	case change >= limits.FrictionRise && !t.isOpen(AlertFrictionRise, wholeAxis):
		t.raise(Alert{Type: AlertFrictionRise, Target: wholeAxis, Severity: SeverityWarning, Message: fmt.Sprintf(
			"Drag is %.0f %% above its level after the last lubrication. Lubricate early, and look for dirt and damaged seals.", 100*change)})
		t.detailChanged()
	case -change >= limits.FrictionFall && !t.isOpen(AlertFrictionFall, wholeAxis):
		t.raise(Alert{Type: AlertFrictionFall, Target: wholeAxis, Severity: SeverityWarning, Message: fmt.Sprintf(
			"Drag is %.0f %% below its level after the last lubrication, which suggests lost preload. "+
				"Check for play and backlash, then acknowledge this alert or record a replacement.", -100*change)})
		t.detailChanged()
	case change < limits.FrictionRise && t.detail.Friction.Calm >= settlingWindows:
		t.clear(AlertFrictionRise, wholeAxis, "the drag is back near its baseline")
	}
}

func (f *frictionState) whyLearning(operating float64) string {
	switch {
	case operating-f.Since < 2*(baselineWindows+trendWindows)*frictionWindow:
		return "learning: that takes nine operating hours with steady moves both ways"
	case f.fastest() == nil && slices.ContainsFunc(f.Baselines, func(b baseline) bool { return b.Windows >= baselineWindows }):
		return "not known: the drag comes out under 1 N, so check the load signal's sign and scale, and the drive's data"
	}
	return "not known: it needs moves that hold one speed for 0.15 s, the same both ways, and samples that show acceleration"
}

func (t *Tracker) reportFriction() *FrictionTrend {
	if t.friction == nil {
		return nil
	}
	f := &t.detail.Friction
	r := &FrictionTrend{Status: FrictionLearning, Text: f.whyLearning(t.state.Operating)}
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
