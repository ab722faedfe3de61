package motion

import "math"

// gapState follows a gap from its start until the odometer has had its say.
type gapState struct {
	open bool
	// settling lasts from the gap's end to the odometer's next change.
	settling bool
	// credited is the travel in m that the odometer has given for this gap.
	credited float64
	// positionSuspect says that the position has not changed since it jumped.
	positionSuspect bool
}

func (g *gapState) close() { g.settling, g.open, g.credited = g.open, false, 0 }

// shortGap in s is too short for a working machine to have been switched off.
const shortGap = 10.0

// bridgeGap emits the travel that a gap must have held.
func (r *Rebuilder) bridgeGap(knots []knot, i int) {
	to := &knots[i]
	r.gap.open = true
	homedBefore, homing := r.step.Value(Homed)
	r.applyOthers(to.at, true)
	homedAfter, _ := r.step.Value(Homed)

	distance := 0.0
	if r.lead.signal == Position && (!homing || homedBefore != 0 && homedAfter != 0) {
		distance = to.distance
	}
	if math.Abs(distance) > r.reach(max(to.duration, 1)) {
		r.faults.noteJump(false)
		distance = 0
	}
	if math.Abs(distance) <= r.traits.band() {
		distance = 0
	}
	if !r.odometer.known {
		distance = r.extrapolate(knots, i, distance)
	}
	if travel := math.Abs(distance) - r.gap.credited; travel > 0 {
		r.estimate(to.at, to.duration, math.Copysign(travel, distance))
	}
	r.gap.close()
	r.clock.lostCount = false
}

// reach gives the farthest that the axis can go in a time, in m.
func (r *Rebuilder) reach(seconds float64) float64 {
	if r.clock.lostCount {
		const month = 30 * 86400
		seconds = max(seconds, month)
	}
	return 1.25 * r.config.MaxSpeed * seconds
}

// extrapolate raises a gap's distance where the axis will have kept working.
func (r *Rebuilder) extrapolate(knots []knot, i int, distance float64) float64 {
	to := &knots[i]
	assumed := r.pace.usual.rate() * min(to.duration, r.config.ExtrapolateGaps.Seconds())
	before, after := speedBeside(knots, i-1, i-1), speedBeside(knots, i, i+1)
	if to.duration <= shortGap && math.Abs(before) > restSpeed {
		kept := min(math.Abs(before), math.Abs(after)) * to.duration
		switch {
		case r.lead.signal == Position && r.faults.unstamped:
			// The link may only have stalled, and then the missing samples follow.
		case r.lead.signal == Speed && before*after > 0 && to.duration <= slowPeriod:
			return (before + after) / 2 * to.duration
		case before*after > 0 && before*distance > 0 && math.Abs(distance) > kept/2:
			return distance // The move simply went on.
		case math.Abs(after) > restSpeed && to.duration > slowPeriod:
			assumed = max(assumed, r.pace.recent.rate()*to.duration)
		}
	}
	return math.Copysign(max(assumed, math.Abs(distance)), distance)
}

// speedBeside gives the speed at a knot next to a gap, from the signal or else
// from the neighbouring interval.
func speedBeside(knots []knot, at, interval int) float64 {
	switch {
	case !math.IsNaN(knots[at].measured):
		return knots[at].measured
	case interval < len(knots) && knots[interval].link == smooth:
		return knots[interval].meanSpeed()
	}
	return 0
}

// estimate emits travel that was not seen.
func (r *Rebuilder) estimate(at instant, duration, distance float64) {
	r.odometer.owed -= math.Abs(distance)
	// Most of a long gap is rest, not time spent moving.
	if speed := r.verdict.meanSpeed(); speed > 0 {
		duration = min(duration, math.Abs(distance)/speed)
	}
	measured := r.step
	r.step = Step{At: r.clock.wallTime(at), Duration: duration, Distance: distance, Estimated: true}
	r.emit(&r.step)
	r.step = measured
}

// meter is travel per time, over a horizon that fades.
type meter struct{ travel, time float64 }

func (m *meter) rate() float64 {
	if m.time == 0 {
		return 0
	}
	return m.travel / m.time
}

func (m *meter) pass(seconds, horizon float64) {
	m.time += seconds
	if m.time > horizon {
		m.travel, m.time = m.travel*horizon/m.time, horizon
	}
}

// pace is the axis's travel per second, rests included.
type pace struct{ recent, usual meter }

func (p *pace) add(travel float64) {
	p.recent.travel += travel
	p.usual.travel += travel
}

func (p *pace) pass(seconds float64) {
	const minute, week = 60, 7 * 86400
	p.recent.pass(seconds, minute)
	p.usual.pass(seconds, week)
}

func (p *pace) resume(rate float64) {
	const day = 86400
	if rate > 0 {
		p.usual = meter{rate * day, day}
	}
}
