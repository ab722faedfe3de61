package browse

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/axislife/axislife/internal/terminal"
)

// Write prints the listing for a person. The last column is ready to paste
// into a signal of the configuration.
func (l Listing) Write(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, entry := range l.Entries {
		heading, first := "PATH", entry.Path
		if entry.Topic != "" {
			heading, first = "FORMAT", entry.Format
			if entry.TimeField != "" {
				first += ", time_field " + entry.TimeField
			}
		}
		if i == 0 {
			fmt.Fprintf(table, "%s\tVALUE\tTYPE\tSIGNAL\n", heading)
		}
		value := strings.TrimSpace(entry.Value + " " + entry.Unit)
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", terminal.Visible(first), terminal.Visible(value), terminal.Visible(entry.Type), entry.signal())
	}
	switch {
	case l.Truncated:
		fmt.Fprintf(table, "\nStopped at %d tags. Narrow the search with words or --under, or raise --limit.\n", len(l.Entries))
	case len(l.Entries) == 0:
		fmt.Fprintln(table, "No tags found. Try fewer words, a login with more rights, or for a broker a longer --wait.")
	}
	return table.Flush()
}

func (e Entry) signal() string {
	var keys []string
	if e.Topic != "" {
		keys = append(keys, "topic: "+quoted(e.Topic))
	}
	if e.Tag != "" {
		keys = append(keys, "tag: "+quoted(e.Tag))
	}
	return strings.Join(keys, ", ")
}

// quoted writes a YAML string. Siemens ids hold double quotes, which read
// better within single ones.
func quoted(text string) string {
	if strings.ContainsAny(text, `"\`) && terminal.Visible(text) == text {
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return strconv.Quote(text)
}
