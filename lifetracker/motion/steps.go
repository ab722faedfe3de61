package motion

import "math"

// emitWindow turns the intervals after those already done into steps.
func (r *Rebuilder) emitWindow(knots []knot, until instant) {
	last := never
	for i := range knots {
		k := &knots[i]
		if k.at <= r.done {
			continue
		}
		if k.at > until {
			break
		}
		last, r.jerk = k.at, r.jerkAround(knots, i)
		switch {
		case i == 0:
			r.applyOthers(k.at, true)
			r.gap.close()
		case k.link == smooth:
			r.sweep(&knots[i-1], k)
		case k.link == held:
			r.passSilence(&knots[i-1], k)
		case k.link == unseen:
			r.bridgeGap(knots, i)
		default:
			r.passJump(knots, i)
		}
		r.gap.positionSuspect = k.link == jump || r.gap.positionSuspect && k.distance == 0
		if r.lead.signal == Position {
			r.setPosition(k.value)
		}
	}
	r.jerk = jerk{}
	if last != never {
		r.advanceBookmark(last)
	}
}

func (r *Rebuilder) setPosition(position float64) {
	r.step.values[Position] = position
	r.step.Known |= 1 << Position
}

// piece is the motion through one interval, at the fraction u of its duration.
type piece struct{ start, change, bulge, duration float64 }

func (p *piece) speed(u float64) float64 { return p.start + u*(p.change+6*p.bulge*(1-u)) }

func (p *piece) acceleration(u float64) float64 {
	return (p.change + 6*p.bulge*(1-2*u)) / p.duration
}

func (p *piece) distance(u float64) float64 {
	return p.duration * u * (p.start + u*(p.change/2+p.bulge*(3-2*u)))
}

// reversal finds where a speed that changes its sign is zero.
func (p *piece) reversal() float64 {
	low, high := 0.0, 1.0
	for range 12 {
		if middle := (low + high) / 2; p.speed(middle)*p.start > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}

func (r *Rebuilder) sweep(from, to *knot) {
	if to.distance == 0 && !to.turns {
		r.applyOthers(to.at, true)
		return
	}
	p := piece{from.speed, to.speed - from.speed, to.bulge, to.duration}
	switch u := to.corner; {
	case to.turns:
		u = p.reversal()
		out := p.distance(u) + u*(to.distance-p.distance(1))
		r.sweepOneWay(from, to, &p, 0, u, out)
		r.sweepOneWay(from, to, &p, u, 1, to.distance-out)
	case u > 0:
		atCorner := p.start + u*p.change + 2*p.bulge
		first := piece{p.start, (atCorner - p.start) / u, 0, p.duration}
		rise := (to.speed - atCorner) / (1 - u)
		last := piece{to.speed - rise, rise, 0, p.duration}
		early, late := math.Abs(p.start+atCorner)*u, math.Abs(atCorner+to.speed)*(1-u)
		share := early / (early + late + 1e-12)
		r.sweepOneWay(from, to, &first, 0, u, share*to.distance)
		r.sweepOneWay(from, to, &last, u, 1, (1-share)*to.distance)
	default:
		r.sweepOneWay(from, to, &p, 0, 1, to.distance)
	}
}

// mostPanels bounds the work for one interval.
const mostPanels = 16

// sweepOneWay emits a part of a piece as steps at its Gauss points, which
// integrate the cube of a changing load where a midpoint would not.
func (r *Rebuilder) sweepOneWay(from, to *knot, p *piece, start, end, distance float64) {
	const gaussOffset = 0.21132486540518713 // (1 − 1/√3)/2
	var points, weights [2 * mostPanels]float64
	first, last := p.acceleration(start), p.acceleration(end)
	change, size := math.Abs(last-first), max(math.Abs(first), math.Abs(last), 0.1*r.traits.peakAcceleration)
	panels := min(mostPanels, r.loadSamplesUpTo(to.at))
	switch {
	case change > size:
		panels = max(panels, 2)
	case change > 0.1*size:
		panels = max(panels, 1)
	}
	count, total := max(1, 2*panels), 0.0
	points[0] = (start + end) / 2
	width := (end - start) / float64(max(1, panels))
	for i := range panels {
		points[2*i] = start + width*(float64(i)+gaussOffset)
		points[2*i+1] = start + width*(float64(i+1)-gaussOffset)
	}
	for i, u := range points[:count] {
		weights[i] = math.Abs(p.speed(u)) + 1e-12
		total += weights[i]
	}
	duration := p.duration * (end - start) / float64(count)
	lookAhead := min(instantOf(r.traits.period), to.at-from.at) / instant(2*max(1, panels))
	for i, u := range points[:count] {
		at := from.at + instant(u*float64(to.at-from.at))
		r.applyOthers(at+lookAhead, false)
		r.move(at, duration, distance*weights[i]/total, p.speed(u), p.acceleration(u))
	}
}

// passSilence emits a silence in which the position crept or the speed held.
func (r *Rebuilder) passSilence(from, to *knot) {
	if r.lead.signal == Position || to.distance == 0 {
		const longestCreep = 1.0 // s from one count of a slow feed to the next
		r.applyOthers(to.at, true)
		duration := to.duration
		if duration > longestCreep {
			duration = r.traits.period
		}
		r.move(to.at, duration, to.distance, to.distance/duration, 0)
		return
	}
	p := piece{start: to.value, duration: to.duration}
	r.sweepOneWay(from, to, &p, 0, 1, to.distance)
}

func (r *Rebuilder) passJump(knots []knot, i int) {
	k := &knots[i]
	if k.link == jump {
		r.faults.noteJump(knots[i-1].link == jump)
	}
	distance := r.travelThrough(knots, i)
	r.applyOthers(k.at, distance == 0)
	if math.Abs(distance) > r.traits.band() {
		r.estimate(k.at, k.duration, distance)
	}
}

// move emits measured motion, less what is dither.
func (r *Rebuilder) move(at instant, duration, distance, speed, acceleration float64) {
	s := &r.step
	s.values[Position] += distance
	distance, duration = r.gate.pass(distance, duration, r.traits.band())
	if distance == 0 {
		r.rest(at)
		return
	}
	s.Dynamic = !r.verdict.tooSlow && !r.verdict.tooNoisy
	limit := r.traits.impossibleAcceleration()
	acceleration = max(-limit, min(limit, acceleration))
	if measured, known := s.Value(Acceleration); known {
		acceleration, s.Dynamic = measured, true
	}
	s.Directed = r.lead.signal == Position || r.lead.signal == Speed && r.verdict.directed()
	s.Position = s.values[Position] - distance/2
	s.Duration, s.Distance, s.Acceleration = duration, distance, acceleration
	s.Speed = math.Copysign(min(math.Abs(speed), r.speedLimit()), distance)
	r.verdict.addTravel(distance, duration, s.Speed, r.config.MaxSpeed)
	r.pace.add(math.Abs(distance))
	r.odometer.owed -= math.Abs(distance)
	r.send(at)
}

// rest emits the loads on a standing axis, if they have changed.
func (r *Rebuilder) rest(at instant) {
	if !r.loadChanged {
		return
	}
	s := &r.step
	s.Position, s.Directed, s.Dynamic = s.values[Position], true, true
	s.Duration, s.Distance, s.Speed, s.Acceleration = 0, 0, 0, 0
	r.send(at)
}

func (r *Rebuilder) send(at instant) {
	r.loadChanged = false
	r.step.At, r.step.AccelerationSpan = r.clock.wallTime(at), r.jerk.span(at, r.step.Acceleration)
	r.emit(&r.step)
}
