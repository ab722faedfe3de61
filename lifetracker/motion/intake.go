package motion

import "math"

// channel is one signal's samples that wait to be used.
type channel struct {
	signal  Signal
	samples series
	// last is the latest sample taken in. lastStamp is the stamp that it came
	// with, which was first seen at stampSince and has come repeats times since.
	last                  sample
	lastStamp, stampSince instant
	repeats               int
	// used is the time of the latest sample that has been applied, and applied
	// counts such samples at the head of the series.
	used    instant
	applied int
}

func (c *channel) waiting() series { return c.samples[c.applied:] }

func (c *channel) dropApplied() {
	c.samples.remove(0, c.applied)
	c.applied = 0
}

// frozenStamp is how long a stamp may repeat before it counts as no stamp.
// Stamps in whole seconds repeat for one.
const frozenStamp = 5 * second / 2

func (c *channel) add(x sample) {
	c.samples.insert(x)
	if x.at >= c.last.at {
		c.last = x
	}
}

// follow adds a sample that is later than all before, whatever its time says.
func (c *channel) follow(at instant, value float64) {
	c.add(sample{max(at, c.last.at+1), value})
}

func sameValue(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// take files a reading, whose value is NaN if it is bad.
func (r *Rebuilder) take(reading Reading) {
	c := r.channels[reading.Signal]
	stamp, stamped := stampOf(reading.Stamp)
	switch {
	case stamped && stamp == c.lastStamp:
		r.takeRepeatedStamp(c, reading.Value)
	case c != r.lead:
		r.takeOther(c, reading, stamp, stamped)
	case math.IsNaN(reading.Value) && (!stamped || stamp+r.clock.shift > r.clock.newest):
		r.breakOff() // The stamp of a bad value must not move the timeline.
	case stamped:
		r.takeLead(reading, stamp)
	default:
		r.faults.unstamped = true
		c.follow(r.clock.now(), reading.Value)
	}
	r.clock.reach(r.lead.last.at)
	if len(c.samples) >= seriesLimit {
		r.makeRoom(c)
	}
}

// takeRepeatedStamp takes a double, or a new value under a coarse or frozen stamp.
func (r *Rebuilder) takeRepeatedStamp(c *channel, value float64) {
	// A double comes once more, a coarse stamp many times.
	c.repeats++
	r.clock.coarse = r.clock.coarse || c == r.lead && c.lastStamp%second == 0 && c.repeats >= 3
	switch {
	case sameValue(value, c.last.value) && (!r.clock.coarse || r.clock.elapsed-c.stampSince > frozenStamp):
		r.faults.discarded++
	case r.clock.elapsed-c.stampSince > frozenStamp && c.last.good():
		r.faults.unstamped = r.faults.unstamped || c == r.lead
		c.follow(r.clock.now(), value)
	default:
		c.follow(c.last.at, value)
	}
}

func (r *Rebuilder) takeLead(reading Reading, stamp instant) {
	lead, clock := r.lead, &r.clock
	at := stamp + clock.shift
	// Through a gap, the source's clock may know the time away better than ours.
	if !clock.anchored || clock.stepsAhead(at) && lead.last.good() {
		at = r.reanchor(stamp)
	}
	x := sample{at, reading.Value}
	switch {
	case at > lead.last.at:
		if r.setback.open() {
			r.faults.discarded += r.setback.dismiss()
		}
		if x.value != lead.last.value {
			r.setback.remember(stamp, x.value)
		}
		lead.lastStamp, lead.stampSince, lead.repeats = stamp, clock.elapsed, 0
		r.faults.unstamped = false
		lead.add(x)
	case lead.samples.holds(x) && !r.setback.open():
		r.faults.discarded++
	case at > r.done && !r.setback.open() && r.hasRoomFor(at):
		lead.add(x)
	default:
		if !r.setback.open() {
			r.waitLongerFor(at)
		}
		r.faults.discarded += r.setback.holdLead(reading, stamp)
		if r.setback.proven(setbackProof) {
			r.acceptSetback()
		}
	}
}

// hasRoomFor reports whether a lead sample is missing around at. Otherwise one
// that comes out of order belongs to another pass of the clock.
func (r *Rebuilder) hasRoomFor(at instant) bool {
	samples := r.lead.samples
	i := samples.after(at)
	if i == 0 {
		return samples[0].at-at < r.hold
	}
	return i < len(samples) && samples[i-1].at != at &&
		(samples[i].at-samples[i-1].at).seconds() > 1.2*r.traits.period
}

// reanchor follows a source clock that is new or has stepped.
func (r *Rebuilder) reanchor(stamp instant) instant {
	r.rebuild(always, 0) // The bookmark's stamp is worked out with the current shift.
	at := max(r.clock.now(), r.lead.last.at+max(1, instantOf(r.traits.period)))
	// Other signals may have shown the new clock first.
	for _, c := range r.channels {
		if c != nil && c != r.lead && r.clock.anchored && c.last.at > at+second/2 {
			c.samples.remove(max(c.applied, c.samples.after(at)), len(c.samples))
			c.last.at = at - 1
			c.follow(at, c.last.value)
		}
	}
	r.clock.anchor(stamp, at)
	return at
}

// acceptSetback takes the held readings as following on from the last one.
func (r *Rebuilder) acceptSetback() {
	held := r.setback.held
	r.setback.dismiss()
	r.rebuild(always, 0)
	first, _ := stampOf(r.setback.first.Stamp)
	ago := instant(r.setback.last.Stamp.Sub(r.setback.first.Stamp))
	at := max(r.clock.now()-ago, r.lead.last.at+max(1, instantOf(r.traits.period)))
	r.clock.anchor(first, at)
	r.clock.reach(at + ago)
	for _, reading := range held {
		r.take(reading)
	}
}

func (r *Rebuilder) takeOther(c *channel, reading Reading, stamp instant, stamped bool) {
	clock := &r.clock
	if stamped && !clock.anchored && r.lead.last.at == never {
		clock.anchor(stamp, clock.now())
	}
	x := sample{stamp + clock.shift, reading.Value}
	if stamped && r.setback.open() && c.last.good() && x.at <= c.last.at {
		r.faults.discarded += r.setback.hold(reading)
		return
	}
	// A value that has not changed for hours, or one from another clock, holds from its arrival.
	onTimeline := stamped && clock.anchored && x.at > max(r.done, 0)-clockStep && x.at < clock.now()+clockStep
	switch {
	case !onTimeline:
		c.follow(clock.now(), x.value)
	case !c.last.good() && x.at <= c.last.at:
		c.follow(x.at, x.value)
	case x.at <= c.used || c.samples.holds(x):
		r.faults.discarded++
		return
	default:
		if x.at < r.done && c.last.good() {
			r.waitLongerFor(x.at)
		}
		c.add(x)
	}
	if stamped && (!onTimeline || x.at >= c.last.at) {
		c.lastStamp, c.stampSince = stamp, clock.elapsed
	}
}

// breakOff opens a gap after the latest lead sample.
func (r *Rebuilder) breakOff() {
	if r.lead.last.good() {
		r.lead.follow(r.lead.last.at, math.NaN())
		r.clock.newest = r.lead.last.at
	}
}
