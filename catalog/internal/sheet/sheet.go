// Package sheet reads rows of named cells from CSV and YAML text, and the
// numbers in them.
package sheet

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/axislife/axislife/internal/units"
)

const mostRows = 10_000

var errTooManyRows = fmt.Errorf("more than %d rows: keep those that you use", mostRows)

// Row is one record. It holds only the cells that are filled.
type Row struct {
	Line  int
	Cells []Cell
}

// Cell is one value, with what its header says about it.
type Cell struct {
	Line int
	Name string
	// Unit is the header's, and holds for a number that has none of its own.
	Unit string
	Text string

	mark decimalMark
}

// decimalMark is what a file shows of the way it writes numbers.
type decimalMark uint8

const (
	// likelyPoint is the mark of YAML, and of a file separated by commas.
	likelyPoint decimalMark = iota
	unknownMark
	point
	comma
)

var (
	// eitherMark matches a number such as 34.900, where the mark may group thousands.
	eitherMark = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^([1-9]\d{0,2})([.,])(\d{3})($|[^\d.,].*)`)
	})
	// plainFraction matches the start of a number with one mark, and its unit.
	plainFraction = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^-?\d+([.,])\d+($| ?[a-zA-Zµ°])`)
	})
)

// markShownBy gives the decimal mark that a text proves, if it proves one.
func markShownBy(text string) decimalMark {
	match := plainFraction().FindStringSubmatch(text)
	if match == nil || eitherMark().MatchString(text) {
		return unknownMark
	}
	if match[1] == "," {
		return comma
	}
	return point
}

// settled gives the text with a mark that could mean two things resolved.
func (c Cell) settled() (string, error) {
	match := eitherMark().FindStringSubmatch(c.Text)
	if match == nil {
		return c.Text, nil
	}
	whole, mark, digits, rest := match[1], match[2], match[3], match[4]
	switch {
	case mark == "." && (c.mark == point || c.mark == likelyPoint), mark == "," && c.mark == comma:
		return whole + "." + digits + rest, nil
	case c.mark == point || c.mark == comma:
		return whole + digits + rest, nil
	}
	return "", fmt.Errorf("the %q in %q could be a decimal mark or group thousands: write %[3]s%[4]s, or %[3]s.%[4]s0 for a fraction",
		mark, c.Text, whole, digits)
}

// Number reads a number that has no unit.
func (c Cell) Number() (float64, error) {
	text, err := c.settled()
	if err != nil {
		return 0, err
	}
	return units.Number(text)
}

// Quantity reads a physical value in SI.
func (c Cell) Quantity(dimension units.Dimension) (float64, error) {
	text, err := c.settled()
	if err != nil {
		return 0, err
	}
	number, err := units.Number(text)
	if err != nil || c.Unit == "" {
		return units.Parse(text, dimension)
	}
	unit, err := units.Lookup(c.Unit, dimension)
	if err != nil {
		return 0, fmt.Errorf("in the header: %w", err)
	}
	return unit.SI(number), nil
}

// splitHeader parts "C [kN]" or "C (kN)" into its name and unit.
func splitHeader(header string) (name, unit string) {
	if i := strings.IndexAny(header, "[("); i >= 0 {
		return strings.TrimSpace(header[:i]), strings.Trim(header[i:], "[]() ")
	}
	return header, ""
}

// tidy gives a cell's text on one line, and nothing for a mark of emptiness.
func tidy(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if text == "–" || text == "—" || strings.EqualFold(text, "n/a") {
		return ""
	}
	return text
}
