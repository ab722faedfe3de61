package lifetracker

import "time"

const (
	day  = 24 * time.Hour
	year = 8766 * time.Hour

	// firstRealDate, 2010 in Unix time, is after the dates that unset clocks show.
	firstRealDate = 1262304000
	// Times from several goroutines can come a little out of order.
	clockJitter = 2 * time.Second
	// A longer step forward is a wrong clock, not time that has passed.
	longestStep    = 400 * day
	longestAbsence = 20 * year
)

// calendar turns a clock that may be unset, or step either way, into the time
// that has passed since tracking began.
type calendar struct {
	// Clock is the last reading, and Dated says that one has been a real date.
	Clock time.Time `json:"clock"`
	Dated bool      `json:"dated"`
	// Covered is the part of Elapsed that has data.
	Elapsed time.Duration `json:"elapsed_ns"`
	Covered time.Duration `json:"covered_ns"`
	// Behind is how far the clock has gone back. When it is put right, that part
	// of the step is no time.
	Behind time.Duration `json:"behind_ns,omitempty"`
	// Leap is the last long step forward, and Credit the part of it that counted.
	// A step back of that size shows it to have been wrong.
	Leap   time.Duration `json:"leap_ns,omitempty"`
	Credit time.Duration `json:"credit_ns,omitempty"`
}

func isRealDate(t time.Time) bool { return t.Unix() >= firstRealDate }

// advance gives the time that has passed, which is negative where a leap is
// taken back. A step beyond longest counts as none.
func (c *calendar) advance(now time.Time, longest time.Duration) time.Duration {
	now = now.Round(0).UTC() // the monotonic reading would hide a step
	step := now.Sub(c.Clock)
	var passed time.Duration
	switch {
	case c.Clock.IsZero():
	case !c.Dated && isRealDate(now):
		c.Behind = 0
	case step < -clockJitter:
		passed = -c.stepBack(c.Clock.Sub(now))
	case step <= 0:
		return 0
	default:
		passed = c.stepForward(step, longest)
	}
	c.Clock, c.Dated = now, c.Dated || isRealDate(now)
	c.Elapsed += passed
	c.Covered = min(c.Covered, c.Elapsed)
	return passed
}

func (c *calendar) stepBack(step time.Duration) (takenBack time.Duration) {
	if (step - c.Leap).Abs() <= min(time.Hour, c.Leap/10) {
		takenBack, c.Leap, c.Credit = c.Credit, 0, 0
		return takenBack
	}
	c.Behind = min(c.Behind+min(step, 100*year), 100*year)
	return 0
}

func (c *calendar) stepForward(step, longest time.Duration) time.Duration {
	if c.Behind > 0 && step >= c.Behind/2 {
		// What lies beyond the old time passed while the gateway was off.
		step, c.Behind, longest = max(0, step-c.Behind), 0, longestAbsence
	}
	passed := step
	if step > longest || c.Elapsed > 200*year {
		passed = 0
	}
	if step > time.Minute {
		c.Leap, c.Credit = step, passed
	}
	return passed
}

// now is the best guess at the time: the clock's, unless that has lost its date.
func (c *calendar) now() time.Time {
	if c.Dated && !isRealDate(c.Clock) {
		return c.Clock.Add(c.Behind)
	}
	return c.Clock
}

// date gives the date of a moment of elapsed time, or nil if no date is known.
func (c *calendar) date(moment time.Duration) *time.Time {
	if !c.Dated {
		return nil
	}
	return new(c.now().Add(moment - c.Elapsed).Round(time.Second))
}

// today numbers the days from the start of tracking.
func (c *calendar) today() int { return int(c.Elapsed / day) }

func inDays(d time.Duration) float64 { return float64(d) / float64(day) }
