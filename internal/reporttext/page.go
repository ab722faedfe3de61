package reporttext

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/axislife/axislife/internal/terminal"
)

const (
	pageWidth = 110
	unknown   = "-"
)

// page collects lines. All text passes through line, and so through terminal.Visible.
type page struct{ strings.Builder }

func (p *page) line(text string) {
	p.WriteString(strings.TrimRight(terminal.Visible(text), " "))
	p.WriteByte('\n')
}

// table prints rows of equal length in indented columns.
func (p *page) table(rows [][]string) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(terminal.Visible(cell)))
		}
	}
	for _, row := range rows {
		var b strings.Builder
		for i, cell := range row {
			if widths[i] > 0 {
				fmt.Fprintf(&b, "  %-*s", widths[i], terminal.Visible(cell))
			}
		}
		p.line(b.String())
	}
}

func (p *page) list(title, indent string, items []string) {
	p.line(indent + title)
	for _, item := range items {
		p.wrap("  - ", "    ", item)
	}
}

// wrap breaks a text into lines, which begin with first and then with rest.
func (p *page) wrap(first, rest, text string) {
	line, gap := first, ""
	for word := range strings.FieldsSeq(terminal.Visible(text)) {
		if gap != "" && utf8.RuneCountInString(line+gap+word) > pageWidth {
			p.line(line)
			line, gap = rest, ""
		}
		line, gap = line+gap+word, " "
	}
	p.line(line)
}

// join leaves out the empty texts.
func join(separator string, texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), separator)
}

// number gives three significant digits, or all before the point in groups.
func number(x float64) string {
	switch size := math.Abs(x); {
	case size >= 1e12 || size > 0 && size < 1e-6:
		return strconv.FormatFloat(x, 'e', 2, 64)
	case size < 100:
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	digits := strconv.FormatFloat(math.Abs(x), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if x < 0 {
		return "-" + digits
	}
	return digits
}

func quantity(x *float64, unit string) string {
	if x == nil {
		return unknown
	}
	return join(" ", number(*x), unit)
}

func millimetres(metres float64) string { return strconv.Itoa(int(math.Round(1000*metres))) + " mm" }

func percent(fraction float64) string { return number(100*fraction) + " %" }

func travel(km float64) string {
	if km < 1 {
		return number(1000*km) + " m"
	}
	return number(km) + " km"
}

func date(t time.Time) string   { return t.UTC().Format(time.DateOnly) }
func minute(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 MST") }
