package motion

import "math"

// splitAtSilences settles what each long interval between positions was: a rest
// of a tag that is sent on change, lost samples, or a jump at rest.
func (r *Rebuilder) splitAtSilences(w *window) {
	t := &r.traits
	knots := w.knots
	w.spare = append(w.spare[:0], knots[0])
	for i := 1; i < len(knots); i++ {
		k := knots[i]
		if k.link == smooth && !t.regular(&k) {
			k.link = r.silenceKind(knots, i)
			if k.link == smooth {
				w.spare = append(w.spare, t.lastMomentAtRest(&knots[i-1], &k))
			}
		}
		w.spare = append(w.spare, k)
	}
	w.knots, w.spare = w.spare, w.knots
}

// lastMomentAtRest gives the sample that was not sent, one period before the
// change at k, and shortens k to that period.
func (t *traits) lastMomentAtRest(before, k *knot) knot {
	rest := knot{
		at:    k.at - min(instantOf(t.period), (k.at-before.at)/2),
		value: before.value, measured: before.measured,
		link: held, duration: k.duration - t.period,
	}
	k.duration = t.period
	if before.at == rest.at {
		rest.at = k.at
	}
	return rest
}

// silenceKind gives smooth for a silence that ends with the start of a move.
func (r *Rebuilder) silenceKind(knots []knot, i int) link {
	t, k, before := &r.traits, &knots[i], &knots[i-1]
	size := math.Abs(k.distance)
	if size <= max(leastBand, 2*t.resolution) {
		return held
	}
	if t.period > slowPeriod {
		if size > r.config.MaxSpeed*t.period {
			return unseen
		}
		return smooth
	}
	stoppable := t.impossibleAcceleration() * t.period / 2 // m/s
	wasMoving := i > 1 && t.regular(before) && math.Abs(before.meanSpeed()) > stoppable
	if !math.IsNaN(before.measured) {
		wasMoving = math.Abs(before.measured) > restSpeed
	}
	if !wasMoving && size <= stoppable*t.period {
		return smooth
	}
	if wasMoving || math.Abs(k.measured) > restSpeed || r.sentAtRest(knots[:i]) {
		return unseen
	}
	if i+1 < len(knots) && math.Abs(knots[i+1].distance) > t.band() {
		next := &knots[i+1]
		sparse := i > 1 && !t.regular(before) && min(math.Abs(before.distance), math.Abs(next.distance)) > stoppable*t.period
		if t.regular(next) || sparse {
			return unseen
		}
	}
	return jump
}

// restSpeed in m/s is more than a speed signal shows at rest.
const restSpeed = 5e-3

// sentAtRest reports whether the last samples kept coming though the axis
// stood, so that a silence means lost samples.
func (r *Rebuilder) sentAtRest(knots []knot) bool {
	const enough = 4
	if len(knots) <= enough {
		return false
	}
	for _, k := range knots[len(knots)-enough:] {
		if !r.traits.regular(&k) || math.Abs(k.distance) > r.traits.band() {
			return false
		}
	}
	return true
}

// splitSpeedsAtSilences holds a speed through a silence, unless the silence is
// more likely lost samples.
func (r *Rebuilder) splitSpeedsAtSilences(w *window) {
	const longestMove = 20.0 // m at one unchanged speed
	t := &r.traits
	knots := w.knots
	w.spare = append(w.spare[:0], knots[0])
	for i := 1; i < len(knots); i++ {
		k, speed := knots[i], knots[i-1].value
		if k.link == smooth && !t.regular(&k) {
			abrupt := math.Abs(k.value-speed) > t.impossibleAcceleration()*t.period ||
				t.cyclic && math.Abs(speed) > restSpeed && math.Abs(k.value-speed) > 0.25*math.Abs(speed)
			if abrupt && t.cyclic || math.Abs(speed)*k.duration > longestMove {
				k.link = unseen
			} else {
				rest := t.lastMomentAtRest(&knots[i-1], &k)
				w.spare = append(w.spare, rest)
			}
		}
		w.spare = append(w.spare, k)
	}
	w.knots, w.spare = w.spare, w.knots
}
