package motion

import "math"

// markJumps finds the changes of position that no motion explains.
func (r *Rebuilder) markJumps(knots []knot) {
	for i := 1; i < len(knots); i++ {
		k := &knots[i]
		if k.link == smooth && (r.traits.regular(k) || r.traits.period > slowPeriod) && r.isJump(knots, i) {
			k.link = jump
		}
	}
}

func (r *Rebuilder) isJump(knots []knot, i int) bool {
	k, t := &knots[i], &r.traits
	size := math.Abs(k.distance)
	duration := max(k.duration, t.period)
	if size > r.speedLimit()*duration+2*t.resolution {
		return true
	}
	if size < t.dither {
		return false
	}
	if size > t.band() && r.homedChanges(knots[i-1].at, k.at) {
		return true
	}

	// A move of d that begins and ends within a time T takes 4d/T² or more.
	before, after := knots[i-1].measured, k.measured
	acceleration := t.impossibleAcceleration()
	if math.Abs(before)+math.Abs(after) < 0.05*size/duration {
		acceleration = max(3, 2*t.peakAcceleration)
	}
	allowed := acceleration*duration*duration/4 + 2*t.resolution
	tooFast := size > 1.25*r.config.MaxSpeed*duration+2*t.resolution
	if !tooFast {
		if t.period > slowPeriod || i > 1 && i+1 < len(knots) &&
			math.Abs(k.distance-knots[i-1].meanSpeed()*k.duration) <= allowed &&
			math.Abs(k.distance-knots[i+1].meanSpeed()*k.duration) <= allowed {
			return false
		}
	}
	if math.Abs(k.distance-(before+after)/2*k.duration) < 0.2*size {
		return false // The speed signal bears it out.
	}
	usual, spread := neighbourSpeed(knots, i)
	excess := k.meanSpeed() - usual
	// Sparse samples show a quick move in two or three intervals, a jump in one.
	for _, j := range [...]int{i - 1, i + 1} {
		if j > 0 && j < len(knots) && knots[j].link == smooth {
			if share := (knots[j].meanSpeed() - usual) / excess; share > 0.05 && size < 2*r.config.MaxSpeed*duration && size < 10*allowed {
				return false
			}
		}
	}
	if tooFast {
		return math.Abs(excess)*k.duration > size/2
	}
	// Errors of timing scatter the speeds, but only in proportion to them.
	scatter := min(3*spread, math.Abs(usual))
	return (math.Abs(excess)-scatter)*k.duration > allowed
}

// neighbourSpeed gives the median speed around an interval, and how far the
// speeds there typically lie from it.
func neighbourSpeed(knots []knot, i int) (usual, spread float64) {
	var room [7]float64
	speeds := room[:0]
	for j := max(1, i-3); j <= min(len(knots)-1, i+3); j++ {
		if knots[j].link != unseen {
			speeds = append(speeds, knots[j].meanSpeed())
		}
	}
	if len(speeds) < 3 {
		return knots[i].meanSpeed(), 0
	}
	usual = median(speeds)
	for j := range speeds {
		speeds[j] = math.Abs(speeds[j] - usual)
	}
	return usual, median(speeds)
}

// homedChanges reports whether the Homed signal changes in an interval.
func (r *Rebuilder) homedChanges(from, to instant) bool {
	homed := r.channels[Homed]
	if homed == nil {
		return false
	}
	slack := instantOf(min(r.traits.period, slowPeriod) / 2)
	if r.homedAt > from+slack && r.homedAt <= to+slack {
		return true
	}
	value, known := r.step.Value(Homed)
	for _, s := range homed.samples[:homed.samples.after(to+slack)] {
		if known && s.at > from+slack && s.good() && s.value != value {
			return true
		}
		value, known = s.value, s.good()
	}
	return false
}

// dropExcursions removes values that the position jumps to and back from, such
// as the default that a failed read leaves.
func (r *Rebuilder) dropExcursions(w *window) {
	const longest = 8 // samples
	knots := w.knots
	kept := 1
	for i := 1; i < len(knots); i++ {
		if knots[i].link == jump {
			end, duration := i+1, knots[i].duration
			for end < len(knots) && knots[end].value == knots[i].value && knots[end].link != unseen && end-i < longest {
				duration += knots[end].duration
				end++
			}
			if end < len(knots) && knots[end].link == jump && r.bridges(knots[:kept], &knots[end], duration) {
				if knots[i].at > r.done {
					r.faults.noteExcursion(knots[i].at)
				}
				i = end
			}
		}
		knots[kept] = knots[i]
		kept++
	}
	w.knots = knots[:kept]
}

// bridges joins a knot to the last of those before, if the axis can have got
// there. skipped is the time in s taken by the knots between them.
func (r *Rebuilder) bridges(before []knot, to *knot, skipped float64) bool {
	from := &before[len(before)-1]
	duration, distance := skipped+to.duration, to.value-from.value
	speed := 0.0
	if len(before) > 1 && from.link == smooth {
		speed = from.meanSpeed()
	}
	reach := r.traits.impossibleAcceleration()*duration*(duration+r.traits.period)/2 + 2*r.traits.resolution
	if math.Abs(distance) > 1.25*r.config.MaxSpeed*duration || from.link == smooth && math.Abs(distance-speed*duration) > reach {
		return false
	}
	to.link, to.duration, to.distance = smooth, duration, distance
	return true
}

// markStuck finds a position that stays where it jumped to while the speed
// signal shows motion.
func (r *Rebuilder) markStuck(knots []knot) {
	suspect := false
	for i := 1; i < len(knots); i++ {
		k := &knots[i]
		if knots[i-1].at == r.done {
			suspect = suspect || r.gap.positionSuspect
		}
		suspect = k.link == jump || suspect && k.distance == 0
		moved := math.Abs(k.measured+knots[i-1].measured) / 2 * k.duration
		if suspect && k.link == smooth && moved > 4*r.traits.band() && r.traits.regular(k) {
			k.link = stuck
		}
	}
}

// travelThrough gives the distance that the axis really went in a jump.
func (r *Rebuilder) travelThrough(knots []knot, i int) float64 {
	k := &knots[i]
	duration := min(k.duration, silence*r.traits.period)
	if speed := (knots[i-1].measured + k.measured) / 2; !math.IsNaN(speed) && r.verdict.speedAgrees() {
		return speed * duration
	}
	if i < 2 || i+1 == len(knots) || knots[i-1].link != smooth || knots[i+1].link != smooth {
		return 0
	}
	before, after := knots[i-1].meanSpeed(), knots[i+1].meanSpeed()
	if before*after <= 0 {
		return 0
	}
	return (before + after) / 2 * duration
}

// believableDistance gives an interval's distance for the fit. Where one dense
// sample stands out from quiet neighbours, as by a lost cycle or a small glitch,
// their speed is taken instead: the travel still counts, but not as a jolt.
func (t *traits) believableDistance(segment []knot, i int) float64 {
	const (
		densePeriod = 0.03 // s
		// standsOut is how many times the unevenness of the speeds further away.
		standsOut = 4
	)
	k := &segment[i]
	if t.period > densePeriod {
		return k.distance
	}
	speed := k.meanSpeed()
	if i < 4 || i+3 >= len(segment) {
		usual, _ := neighbourSpeed(segment, i)
		if t.peakAcceleration > 0 && math.Abs(speed-usual) > 3*(t.peakAcceleration*t.period+t.resolution/t.period) {
			return usual * k.duration
		}
		return k.distance
	}
	before, after := segment[i-1].meanSpeed(), segment[i+1].meanSpeed()
	jolt := max(0.5*t.peakAcceleration*k.duration, 3*t.resolution/k.duration)
	if (speed-before)*(speed-after) <= 0 || min(math.Abs(speed-before), math.Abs(speed-after)) < jolt {
		return k.distance
	}
	farBefore, farAfter := segment[i-2].meanSpeed(), segment[i+2].meanSpeed()
	slope := (farAfter - farBefore) / 4
	change := max(math.Abs(farBefore-segment[i-3].meanSpeed()-slope), math.Abs(segment[i+3].meanSpeed()-farAfter-slope))
	if expected := (farBefore + farAfter) / 2; math.Abs(speed-expected) > max(jolt, standsOut*change) {
		return expected * k.duration
	}
	return k.distance
}
