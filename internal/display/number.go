// Package display prints for people: numbers in one form, and pages of lines,
// lists and tables that are safe to send to a terminal.
package display

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// None stands in a table for a figure that is not known.
const None = "-"

// residue is the size under which a figure is only the rounding of a formula.
const residue = 1e-9

// Number gives a count of significant digits, or all before the point. It writes
// no exponent, and no separator that another country would read as a point.
func Number(x float64, digits int) string {
	switch size := math.Abs(x); {
	case size < residue:
		return "0"
	case size >= math.Pow10(digits-1):
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(Round(x, digits), 'f', -1, 64)
}

// Round keeps a count of significant digits.
func Round(x float64, digits int) float64 {
	var room [32]byte                                                                               // Every report rounds its ranges, so this does not allocate.
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(room[:0], x, 'g', digits, 64)), 64) // What was just formatted parses.
	return rounded
}

// Figure gives the three digits that suit a measured value.
func Figure(x float64) string { return Number(x, 3) }

// Capped gives a count of significant digits of a life or a safety that has no
// range. Both grow without bound as the load goes to zero.
func Capped(x float64, digits int) string {
	if x > million {
		return "over " + inWords(million)
	}
	return Number(Round(x, digits), digits)
}

// Constant is Number for a material's constant, which matters however small it is.
func Constant(x float64, digits int) string {
	if x == 0 || math.Abs(x) >= 1e-6 {
		return Number(x, digits)
	}
	power := math.Floor(math.Log10(math.Abs(x)))
	return Number(x/math.Pow(10, power), digits) + "·10^" + Figure(power)
}

// Percent gives a fraction. It never shows a little as none, or nearly all as all.
func Percent(fraction float64) string {
	const least, most = 0.001, 0.999
	switch {
	case fraction > 0 && fraction < least:
		return "under " + Percent(least)
	case fraction > most && fraction < 1-residue:
		fraction = most
	}
	return Figure(100*fraction) + " %"
}

// Millimetres gives a position in m to the nearest millimetre.
func Millimetres(metres float64) string { return Figure(math.Round(1000*metres)) + " mm" }

// Length gives a travel in m, or in km from a kilometre on.
func Length(metres float64) string {
	if metres < 1000 {
		return Figure(metres) + " m"
	}
	return Figure(metres/1000) + " km"
}

// Measure gives a value with its SI unit, but a speed in m/min, as a control shows it.
func Measure(x float64, unit string) string {
	if unit == "m/s" {
		x, unit = 60*x, "m/min"
	}
	return Figure(x) + " " + unit
}

// Duration gives a time in the largest unit of which it has exactly one, or at
// least two: "1 minute", "90 seconds", "2.5 hours".
func Duration(d time.Duration) string {
	for _, unit := range []struct {
		length time.Duration
		name   string
	}{{24 * time.Hour, "day"}, {time.Hour, "hour"}, {time.Minute, "minute"}} {
		if d == unit.length || d >= 2*unit.length {
			return Count(float64(d)/float64(unit.length), unit.name)
		}
	}
	if d > 0 && d < time.Second {
		return Figure(1000*d.Seconds()) + " ms"
	}
	return Count(d.Seconds(), "second")
}

// List joins words as a sentence does: "a, b or c" for the conjunction "or".
func List(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// Count puts a number before a noun whose plural takes an s.
func Count[N int | uint64 | float64](n N, noun string) string {
	number := Figure(float64(n))
	if number != "1" {
		noun += "s"
	}
	return number + " " + noun
}
