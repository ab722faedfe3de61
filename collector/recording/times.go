package recording

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// timeUnits are in ns.
var timeUnits = map[string]float64{"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1, "min": 60e9, "h": 3600e9, "excel": 86400e9}

var unitSpellings = map[string]string{
	"sec": "s", "secs": "s", "second": "s", "seconds": "s", "sek": "s",
	"msec": "ms", "millis": "ms", "milliseconds": "ms",
	"µs": "us", "μs": "us", "usec": "us", "micros": "us", "microseconds": "us",
	"nanos": "ns", "nanoseconds": "ns", "minutes": "min", "hours": "h",
}

// timeUnitOf gives a key of timeUnits, or "".
func timeUnitOf(text string) string {
	word := strings.Trim(fold(text), "[]()")
	if _, known := timeUnits[word]; known {
		return word
	}
	return unitSpellings[word]
}

var timeNames = []string{
	"sourcetimestamp", "sourcetime", "timestamp", "datetime", "date/time", "time", "zeitstempel", "zeit", "uhrzeit",
	"ts", "t", "epoch", "unixtime", "elapsed", "elapsedtime", "timeutc", "timestamputc", "localtime", "servertimestamp",
}

// findTime gives the header's time column, or -1, and the unit that it states.
func findTime(header []string) (column int, unit string) {
	if column = firstColumn(header, timeNames...); column >= 0 {
		_, unit = splitUnit(header[column])
		return column, timeUnitOf(unit)
	}
	for i, cell := range header {
		if unit := timeUnitOf(cell); unit != "" && len(cell) > 3 {
			return i, unit // "seconds"
		}
		for _, name := range timeNames {
			rest, found := strings.CutPrefix(fold(cell), name)
			if unit := timeUnitOf(strings.TrimPrefix(strings.TrimLeft(rest, "/,.-"), "in")); found && unit != "" {
				return i, unit // "time_ms"
			}
		}
	}
	return -1, ""
}

// notation is how a file writes numbers and dates. A survey gathers it, and the
// reading that follows relies on it.
type notation struct {
	// marks has one entry for each tag, and a last one for the time.
	marks []marks
	// dayFirst and monthFirst say that a date was seen that only this order explains.
	dayFirst, monthFirst bool
	// doubtfulDate is one that both orders explain, and manyDays says that
	// there is more than one such day.
	doubtfulDate string
	manyDays     bool
	// qualityDA says that the quality column holds OPC DA codes, where 0 is bad.
	qualityDA bool
	// qualityZero says that the quality column has a 0.
	qualityZero bool
}

// clock reads the times of one pass through a file.
type clock struct {
	notation *notation
	options  *Options
	// unit is that of bare numbers, or "" to go by their size.
	unit string
	// dated says that a time was more than a count from some start.
	dated bool

	lastDoubtful date
	// lastOfDay and days carry a time of day over midnight.
	lastOfDay, days int64
	// lastSecond began at lastSecondAt. Fast rows share it, and are spared reading it again.
	lastSecond   second
	lastSecondAt int64
}

// second is the text on both sides of the fraction in a time such as 2026-03-02T06:00:00.010Z.
type second struct{ dateAndClock, zone string }

// splitFraction gives a zero second for any other spelling.
func splitFraction(cell string) (s second, fraction int64) {
	const layout = "2006-01-02T15:04:05."
	if len(cell) <= len(layout) || cell[4] != '-' || cell[13] != ':' || cell[16] != ':' || cell[19] != '.' || !isDigit(cell[20]) {
		return second{}, 0
	}
	run, zone := runOf(cell[len(layout):], isDigit)
	return second{cell[:len(layout)], zone}, nanoseconds(run)
}

// read gives a cell's time in ns: since 1970, or from an unknown start.
func (c *clock) read(cell string) (int64, bool) {
	if cell == "" {
		return 0, false
	}
	s, fraction := splitFraction(cell)
	if s != (second{}) && s == c.lastSecond {
		return c.lastSecondAt + fraction, true
	}
	if !strings.ContainsAny(cell, ":/T") {
		if at, ok := c.number(cell); ok {
			return at, true
		}
	}
	d, ok := scanDate(cell)
	switch {
	case !ok:
		return 0, false
	case d.count == 0:
		since, span := d.ofDay()
		if since < c.lastOfDay-span/2 {
			c.days += span
		}
		c.lastOfDay = since
		return c.days + since, true
	}
	c.dated = true
	if d.ambiguous() {
		c.weigh(&d, cell)
	}
	at, ok := d.unixNano(c.notation.monthFirst && (!d.dotted || c.options.DateOrder != ""), c.options.Location)
	if ok && d.yearFirst && d.clockCount == 3 {
		c.lastSecond, c.lastSecondAt = s, at-fraction
	}
	return at, ok
}

// weigh gathers the evidence on the order of day and month.
func (c *clock) weigh(d *date, cell string) {
	n := c.notation
	if n.dayFirst || n.monthFirst || d.parts[0] == d.parts[1] && c.lastDoubtful.count == 0 {
		c.lastDoubtful = *d
		return
	}
	byDay, dayOK := d.unixNano(false, nil)
	byMonth, monthOK := d.unixNano(true, nil)
	last := &c.lastDoubtful
	if dayOK && monthOK && last.count > 0 && last.parts != d.parts {
		// A recording that runs through midnight goes on to the next day, not month.
		n.manyDays = true
		lastByDay, _ := last.unixNano(false, nil)
		lastByMonth, _ := last.unixNano(true, nil)
		const twoDays = 2 * 86400e9
		dayOK, monthOK = math.Abs(float64(byDay-lastByDay)) < twoDays, math.Abs(float64(byMonth-lastByMonth)) < twoDays
	}
	n.dayFirst, n.monthFirst = dayOK && !monthOK, monthOK && !dayOK
	if n.doubtfulDate == "" && d.parts[0] != d.parts[1] {
		n.doubtfulDate = strings.Clone(cell)
	}
	*last = *d
}

// Numbers from here on are epochs in s: 1973 and later.
const leastEpoch = 1e8

func (c *clock) number(cell string) (int64, bool) {
	value, ok := c.notation.marks[len(c.notation.marks)-1].number(cell)
	if !ok {
		return 0, false
	}
	const (
		// 100 ns ticks from 1601 (Windows, TwinCAT) and from the year 1 (.NET) to 1970.
		fileTime1970, dotNet1970 = 116444736000000000, 621355968000000000
		excel1970                = 25569 // days
		latest                   = 4.2e18
	)
	unit := timeUnits[c.unit]
	switch {
	case c.unit == "excel":
		c.dated = true
		// A spreadsheet's days hold no more than milliseconds.
		wall := time.UnixMilli(int64(math.Round((value - excel1970) * 86400e3))).UTC()
		_, zone := wall.In(c.location()).Zone()
		return wall.UnixNano() - int64(zone)*1e9, value > excel1970 && value < 3*excel1970
	case value > fileTime1970 && value < fileTime1970+latest/100:
		c.dated = true
		return (exactly(cell, value) - fileTime1970) * 100, true
	case value > dotNet1970 && value < dotNet1970+latest/100:
		c.dated = true
		return (exactly(cell, value) - dotNet1970) * 100, true
	case unit == 0:
		for unit = 1e9; unit > 1 && math.Abs(value)*unit >= leastEpoch*1e12; {
			unit /= 1000
		}
	}
	if math.Abs(value)*unit > latest {
		return 0, false
	}
	c.dated = c.dated || value*unit >= leastEpoch*1e9
	whole := exactly(cell, value)
	fraction := (value - math.Trunc(value)) * unit
	if math.Abs(value)*unit >= leastEpoch*1e9 && unit >= 1e3 {
		fraction = math.Round(fraction/1e3) * 1e3 // A float holds no more of an epoch.
	}
	return whole*int64(unit) + int64(math.Round(fraction)), true
}

// exactly gives the whole part of a number that may have more digits than a float holds.
func exactly(cell string, value float64) int64 {
	if value > 1<<53 {
		if whole, err := strconv.ParseInt(cell, 10, 64); err == nil {
			return whole
		}
	}
	return int64(value)
}

func (c *clock) location() *time.Location {
	if c.options.Location == nil {
		return time.UTC
	}
	return c.options.Location
}
