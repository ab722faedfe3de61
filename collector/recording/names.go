package recording

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// selector is a wanted tag.
type selector struct {
	// whole is the name as given. name is it without the conditions.
	whole, name string
	conditions  []condition
}

// condition asks for a value in another column of a long table.
type condition struct{ column, value string }

func selectorOf(tag string) selector {
	s := selector{whole: tag, name: tag}
	for {
		comma := strings.LastIndexByte(s.name, ',')
		column, value, found := strings.Cut(s.name[comma+1:], "=")
		if comma < 0 || !found {
			return s
		}
		s.conditions = append(s.conditions, condition{fold(column), strings.TrimSpace(value)})
		s.name = s.name[:comma]
	}
}

// fold drops the case, spaces and underscores in which people's spellings of a name differ.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || !unicode.IsGraphic(r) {
			return -1
		}
		return unicode.ToLower(narrow(r))
	}, name)
}

// splitUnit parts "Position [mm]" or "position (mm)" into name and unit.
func splitUnit(header string) (name, unit string) {
	for _, brackets := range []string{"[]", "()"} {
		if start := strings.LastIndexByte(header, brackets[0]); start > 0 && header[len(header)-1] == brackets[1] {
			unit = strings.TrimSpace(header[start+1 : len(header)-1])
			if _, isIndex := digits(unit); !isIndex {
				return strings.TrimSpace(header[:start]), unit
			}
		}
	}
	return header, ""
}

// columnsNamed gives the columns that match a name most closely: as written,
// else folded, else without a unit.
func columnsNamed(header []string, name string) []int {
	folded := fold(name)
	for _, matches := range []func(string) bool{
		func(cell string) bool { return cell == name },
		func(cell string) bool { return fold(cell) == folded },
		func(cell string) bool { bare, _ := splitUnit(cell); return fold(bare) == folded },
	} {
		var columns []int
		for i, cell := range header {
			if cell != "" && matches(cell) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			return columns
		}
	}
	return nil
}

// firstColumn gives the column of the first of some folded names that the header has, or -1.
func firstColumn(header []string, names ...string) int {
	for _, name := range names {
		for i, cell := range header {
			if bare, _ := splitUnit(cell); strings.TrimLeft(fold(bare), "#") == name {
				return i
			}
		}
	}
	return -1
}

// mostNames bounds the names that are remembered for a message.
const mostNames = 200

func (f *file) noteName(name string) {
	if name != "" && len(f.names) < mostNames && !slices.Contains(f.names, name) {
		f.names = append(f.names, strings.Clone(name))
	}
}

func (f *file) missing(name string, tag int) error {
	if f.found[tag].present {
		return optionErrorf("%s: %q has no readable value%s", f.summary.Path, name, examplesText(f.summary.Examples))
	}
	names := make([]string, len(f.names))
	for i, found := range f.names {
		names[i] = quote(found)
	}
	if len(names) == mostNames {
		names = append(names, "…")
	}
	return optionErrorf("%s has no column or tag %q; set the signal's column to one of: %s", f.summary.Path, name, strings.Join(names, ", "))
}

func examplesText(examples []string) string {
	if len(examples) == 0 {
		return ""
	}
	return " (" + examples[0] + ")"
}

// quote shows a file's text in a message.
func quote(text string) string { return fmt.Sprintf("%.80q", text) }
