package lifetracker

import "time"

// learnedAfter is the operating time in s that tells an axis's load and speed
// well enough to apply them to years.
const learnedAfter = 3600.0

// priorState holds what was assumed of the time before tracking. Each figure is
// fixed once, so that the assumed share of a total does not wander.
type priorState struct {
	// Speed is in m per operating second, and PerDay in m per calendar day.
	Speed  float64 `json:"speed_m_s,omitempty"`
	PerDay float64 `json:"m_per_day,omitempty"`
	// Day is the last on which PerDay was sought.
	Day int `json:"day,omitempty"`
}

func (p PriorUse) hasWork() bool { return p.Travel > 0 || p.Operating > 0 || p.Age > 0 }

func (t *Tracker) assumePriorUse() {
	given, prior := t.config.Prior, &t.state.Prior
	learned := t.state.Recent.Operating >= learnedAfter
	if today := t.state.Calendar.today(); prior.PerDay == 0 && prior.Day != today && (given.Age > 0 || !given.LastLubricated.IsZero()) {
		prior.PerDay, prior.Day = t.detail.Days.pace(today).usual, today
		t.stateChanged()
	}
	if prior.Speed == 0 && given.Operating > 0 && (learned || t.hasDuty()) {
		if prior.Speed = t.usualSpeed(usualAfter); prior.Speed > 0 {
			t.stateChanged()
		}
	}
	if !given.hasWork() {
		return
	}
	for i := range t.parts {
		p := &t.parts[i]
		if p.state.PriorFinal {
			continue
		}
		p.state.PriorRate = max(p.state.PriorRate, p.expected.Damage.LifeUsed())
		if !t.hasDuty() && learned {
			p.state.PriorRate = max(p.state.PriorRate, p.usual(usualAfter).Damage.LifeUsed())
			t.stateChanged()
		}
		p.state.PriorFinal = t.hasDuty() || learned
	}
}

// assumedTravel in m is zero while the pace that it needs is not known.
func (t *Tracker) assumedTravel() float64 {
	switch given := t.config.Prior; {
	case given.Travel > 0:
		return given.Travel
	case given.Operating > 0:
		return given.Operating.Seconds() * t.state.Prior.Speed
	default:
		return inDays(given.Age) * t.state.Prior.PerDay
	}
}

func (t *Tracker) assumedLifeUsed(p *part) float64 {
	if p.state.ReplacedAt != nil {
		return 0
	}
	return t.assumedTravel() * p.state.PriorRate
}

// priorLubrication gives the moment of the configured last lubrication, which
// is negative if it was before tracking began.
func (t *Tracker) priorLubrication(c *calendar) (time.Duration, bool) {
	last := t.config.Prior.LastLubricated
	if last.IsZero() || !c.Dated {
		return 0, false
	}
	return c.Elapsed - min(max(0, c.now().Sub(last)), 50*year), true
}
