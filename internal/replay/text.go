package replay

import (
	"fmt"
	"io"
	"strings"

	"github.com/axislife/axislife/internal/reporttext"
	"github.com/axislife/axislife/internal/terminal"
)

// Write prints the result for a person.
func (r Result) Write(w io.Writer) error {
	var text strings.Builder
	line := func(format string, args ...any) {
		text.WriteString(terminal.Visible(fmt.Sprintf(format, args...)) + "\n")
	}
	for _, s := range r.Recordings {
		line("%s: %s, %d rows read, %d skipped, %d values bad or missing", s.Path, s.Format, s.Rows, s.Skipped, s.BadValues)
		for _, example := range s.Examples {
			line("  %s", example)
		}
		if s.DateGuessed {
			line("  its dates are read with the day first, which changes no wear; --date-order mdy reads the month first")
		}
	}
	for _, note := range r.Notes {
		line("Note: %s", note)
	}
	text.WriteString("\n")
	if err := reporttext.Write(&text, r.Report); err != nil {
		return err
	}
	for _, c := range r.Committed {
		text.WriteString("\n")
		line("%s/%s: %s", c.Machine, c.Axis, c.Outcome)
	}
	_, err := io.WriteString(w, text.String())
	return err
}
