package calc

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/axislife/axislife/internal/terminal"
)

// page collects text for a person.
type page struct{ strings.Builder }

func (p *page) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, strings.TrimLeft(p.String(), "\n"))
	return err
}

func (p *page) heading(format string, args ...any) {
	p.WriteString("\n" + terminal.Visible(fmt.Sprintf(format, args...)) + "\n")
}

func (p *page) line(format string, args ...any) {
	p.WriteString("  " + terminal.Visible(fmt.Sprintf(format, args...)) + "\n")
}

func (p *page) notes(notes []string) {
	for _, note := range notes {
		p.line("- %s", note)
	}
}

// column is one of a table.
type column struct {
	title string
	// left is for text. Figures align to the right.
	left bool
	// idle, if set, is a cell that says nothing. A column of only those is left out.
	idle string
}

const none = "-"

func (p *page) table(columns []column, rows [][]string) {
	lines := make([]string, len(rows)+1)
	for i, c := range columns {
		cells := []string{c.title}
		for _, row := range rows {
			cells = append(cells, row[i])
		}
		if c.idle != "" && !slices.ContainsFunc(cells[1:], func(cell string) bool { return cell != c.idle }) {
			continue
		}
		width := 0
		for _, cell := range cells {
			width = max(width, utf8.RuneCountInString(cell))
		}
		if c.left {
			width = -width
		}
		for j, cell := range cells {
			lines[j] += fmt.Sprintf("%*s  ", width, cell)
		}
	}
	for _, line := range lines {
		if line = strings.TrimRight(line, " "); line != "" {
			p.line("%s", line)
		}
	}
}

// figure gives four significant digits, and a whole number in full.
func figure(x float64) string {
	switch size := math.Abs(x); {
	case size < 1e-9:
		return "0"
	case size >= 1e9:
		return strconv.FormatFloat(x, 'e', 2, 64)
	case size >= 999.95:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 4, 64)
}

// optional is figure for one that may be unknown or infinite.
func optional(x *float64, missing string) string {
	if x == nil {
		return missing
	}
	return figure(*x)
}

func place(at [3]float64) string {
	return fmt.Sprintf("x %s, y %s, z %s mm", figure(1000*at[0]), figure(1000*at[1]), figure(1000*at[2]))
}

// capital takes one of our own names, which are ASCII.
func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
