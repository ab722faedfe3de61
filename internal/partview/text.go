package partview

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/axislife/axislife/engine"
)

// shownDigits keeps every digit that a maker prints.
const shownDigits = 5

func number(value float64) string {
	if value >= 1e4 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(rounded(value, shownDigits), 'f', -1, 64)
}

// WriteText prints the list as a table.
func (l List) WriteText(w io.Writer) error {
	cell := func(value float64) string {
		if value == 0 {
			return "-"
		}
		return number(rounded(value, 4))
	}
	kilonewtons := func(rating *float64) string { return cell(*cmp.Or(rating, new(0.0)) / 1e3) }
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "PART\tMAKER\tKIND\tSIZE\tLEAD mm\tDYNAMIC kN\tSTATIC kN\tEDITION")
	for _, p := range l.Parts {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n", p.Part, cmp.Or(p.Maker, "-"), p.Kind,
			cell(p.Size), cell(p.LeadMM), kilonewtons(p.DynamicRatingN), kilonewtons(p.StaticRatingN), p.Edition)
	}
	return table.Flush()
}

// WriteText prints the sheet for a person.
func (s Sheet) WriteText(w io.Writer) error {
	page := page{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)}
	fmt.Fprintf(page, "%s: %s\n", strings.TrimSpace(s.Maker+" "+s.Code), s.title())
	page.line("Edition", s.Edition)
	page.line("Also known as", strings.Join(s.Aliases, ", "))
	page.line("Same code", strings.Join(s.Namesakes, ", "))

	page.heading("Figures")
	s.writeRatings(page)
	for _, f := range s.figures {
		page.line(f.label, s.quantity(f.value, f.unit))
	}
	s.writeOrder(page)
	s.writeLubrication(page)
	s.writeFitting(page)
	if len(s.Notes) > 0 {
		page.heading("Notes")
	}
	for _, note := range s.Notes {
		fmt.Fprintf(page, "  %s\n", note)
	}
	return page.Flush()
}

type page struct{ *tabwriter.Writer }

func (p page) heading(text string) { fmt.Fprintf(p, "\n%s\n", text) }

// line gives each clause of the text a line, and prints nothing for no text.
func (p page) line(label, text string) {
	for clause := range strings.SplitSeq(text, "; ") {
		if clause != "" {
			fmt.Fprintf(p, "  %s\t%s\n", label, clause)
			label = ""
		}
	}
}

func (s Sheet) title() string {
	switch {
	case s.Kind == engine.KindBlock:
		return fmt.Sprintf("guide block, rated as a %s guide by the %s method", s.Element, s.Method)
	case s.Kind == engine.KindScrew:
		return "ball screw"
	case s.Kind == engine.KindBearing:
		return "plain bearing"
	case s.Floating:
		return "support unit for the floating end, rated radially"
	}
	return "support unit for the fixed end, rated axially"
}

// quantity adds the figure as ABBA prints it, to compare with the catalogue.
func (s Sheet) quantity(value float64, unit string) string {
	text := strings.TrimSpace(number(value) + " " + unit)
	if printed := map[string]string{"N": "kgf", "Nm": "kgf·m", "N·m/s": "kgf·m/s"}[unit]; printed != "" && s.Maker == "ABBA" {
		text += fmt.Sprintf(" (%s %s)", number(value/engine.StandardGravity), printed)
	}
	return text
}

func (s Sheet) writeRatings(p page) {
	rating := func(value *float64) string {
		if value == nil {
			return "not known"
		}
		return s.quantity(*value, "N")
	}
	if s.Kind == engine.KindBearing {
		p.line("Highest load", rating(s.StaticRatingN))
		return
	}
	p.line("Dynamic rating", rating(s.DynamicRatingN))
	p.line("Static rating", rating(s.StaticRatingN))
	if s.LeadMM > 0 {
		p.line("Lead", s.quantity(s.LeadMM, "mm"))
	}
}

func (s Sheet) writeOrder(p page) {
	if s.Preload == "" && s.BlocksPerRail == 0 {
		return
	}
	p.heading("From the ordering key")
	p.line("Preload class", s.Preload)
	if s.BlocksPerRail > 0 {
		p.line("Blocks a rail", strconv.Itoa(s.BlocksPerRail))
	}
	if s.Rails > 0 {
		p.line("Rails", strconv.Itoa(s.Rails))
	}
}

func (s Sheet) writeLubrication(p page) {
	if s.Kind == engine.KindSupport {
		return
	}
	p.heading("Lubrication")
	if len(s.Lubrication) == 0 {
		fmt.Fprintln(p, "  The catalog has no interval: set lubrication.distance or lubrication.period.")
	}
	for i, l := range s.Lubrication {
		method := l.Method
		if i == 0 && len(s.Lubrication) > 1 {
			method += " (default)"
		}
		p.line(method, joined("; ", l.interval(), joined(", ", l.Lubricant, l.Amount), l.Advice, "from "+l.Source))
	}
}

func (l lubrication) interval() string {
	distance, period := number(l.DistanceKM)+" km", number(l.PeriodDays)+" days"
	if l.PeriodDays == 1 {
		period = "day"
	}
	switch {
	case l.DistanceKM > 0 && l.PeriodDays > 0:
		return fmt.Sprintf("every %s or %s, whichever comes first", distance, period)
	case l.DistanceKM > 0:
		return "every " + distance
	case l.PeriodDays > 0:
		return "every " + period
	}
	return ""
}

func (s Sheet) writeFitting(p page) {
	var classes, diameters []string
	for _, class := range s.PreloadClasses {
		classes = append(classes, fmt.Sprintf("%s %s %%", class.Name, number(100*class.ShareOfC)))
	}
	for _, diameter := range s.FitsScrewsMM {
		diameters = append(diameters, number(diameter)+" mm")
	}
	if len(classes)+len(diameters)+len(s.Supports)+len(s.Facts) == 0 {
		return
	}
	p.heading("Fitting")
	p.line("Preload, of C", strings.Join(classes, ", "))
	p.line("For screws of", strings.Join(diameters, ", "))
	p.line("Support units", strings.Join(s.Supports, ", "))
	for _, f := range s.Facts {
		p.line(f.Topic, f.Text)
	}
}

// joined joins the texts that are not empty.
func joined(separator string, texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), separator)
}
