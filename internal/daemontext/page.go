// Package daemontext prints the daemon's status, its history and a check for a person.
package daemontext

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/axislife/axislife/internal/terminal"
)

// page gathers lines of aligned columns.
type page struct{ table *tabwriter.Writer }

func newPage(w io.Writer) page { return page{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)} }

// row adds one line. Its cells may be anybody's text.
func (p page) row(cells ...string) {
	for i, cell := range cells {
		cells[i] = terminal.Visible(cell)
	}
	fmt.Fprintln(p.table, strings.TrimRight(strings.Join(cells, "\t"), "\t"))
}

func (p page) linef(format string, args ...any) { p.row(fmt.Sprintf(format, args...)) }

func (p page) list(title string, items []string) {
	if len(items) > 0 {
		p.row(title)
	}
	for _, item := range items {
		p.row("    - " + item)
	}
}

func (p page) flush() error { return p.table.Flush() }

func moment(t time.Time) string { return t.Local().Format(time.DateTime) }

func count[T int | uint64](n T, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}

// figure gives six significant digits, without an exponent.
func figure(value float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 6, 64), 64) // It has just been written.
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
