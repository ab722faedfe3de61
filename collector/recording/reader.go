package recording

import (
	"fmt"
	"strings"
)

// point is one value of a wanted tag, at a time in ns on the file's own count.
type point struct {
	tag   int
	at    int64
	value float64
	bad   bool
}

// reader makes one pass through a file.
type reader struct {
	file  *file
	lines *lines
	clock clock
	// parse turns a row into points. It gives the reason where it skips the row.
	parse func(cells []string) (skipped string, err error)
	// surveying says that this pass fills the file's summary, names and facts.
	surveying bool

	cells  []string
	points []point
}

func (f *file) read(surveying bool) (*reader, error) {
	source, err := f.lines(f.progress)
	if err != nil {
		return nil, err
	}
	r := &reader{file: f, lines: source, surveying: surveying}
	r.clock = clock{notation: &f.notation, options: &f.options, unit: f.options.TimeUnit}
	switch f.dialect.format {
	case mtConnect:
		r.parse = (&adapterRows{reader: r}).parse
	case twinCAT:
		r.parse = (&scopeRows{reader: r}).parse
	default:
		r.parse = (&tableRows{reader: r}).parse
	}
	return r, nil
}

// next gives the points of the next row that has any, and none at the end.
// They are valid until the next call.
func (r *reader) next() ([]point, error) {
	r.points = r.points[:0]
	for len(r.points) == 0 && r.lines.Scan() {
		if r.lines.number < r.file.dialect.headerLine {
			continue
		}
		line := r.split()
		if blank(r.cells) {
			continue
		}
		skipped, err := r.parse(r.cells)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", r.lines.number, err)
		}
		if skipped != "" && r.surveying {
			r.file.summary.Skipped++
			r.example("%s in %s", skipped, quote(line))
		}
	}
	return r.points, r.lines.err()
}

// split fills cells from the current line, and from those that a quoted cell runs on into.
func (r *reader) split() string {
	const mostLines = 16 // More is a stray quote.
	line, open := r.lines.Text(), false
	for range mostLines {
		r.cells, open = splitCells(r.cells[:0], line, r.file.dialect.separator)
		if !open || r.file.dialect.format == mtConnect || len(line) > longestLine || !r.lines.Scan() {
			break
		}
		line += "\n" + r.lines.Text()
	}
	return line
}

const mostExamples = 5

func (r *reader) example(format string, args ...any) {
	if examples := &r.file.summary.Examples; len(*examples) < mostExamples {
		*examples = append(*examples, fmt.Sprintf("line %d: ", r.lines.number)+fmt.Sprintf(format, args...))
	}
}

func (r *reader) countRow() {
	if r.surveying {
		r.file.summary.Rows++
	}
}

// add takes a tag's cell. An empty one leaves the tag as it was.
func (r *reader) add(tag int, at int64, cell string, goodQuality bool) {
	if cell == "" && goodQuality {
		return
	}
	value, good, known := r.file.notation.marks[tag].value(cell)
	p := point{tag, at, value, !good || !goodQuality}
	if p.bad && r.surveying {
		r.file.summary.BadValues++
		if !known && goodQuality {
			r.example("%s is not a number", quote(cell))
		}
	}
	r.points = append(r.points, p)
}

// tagIndex finds the wanted tags that a name in a row stands for.
type tagIndex map[string][]int

// mostIndexed bounds the memory for a file with a new name in every row.
const mostIndexed = 10_000

func (index *tagIndex) find(r *reader, name string, matches func(s *selector) bool) []int {
	tags, known := (*index)[name]
	if known {
		return tags
	}
	for tag := range r.file.selectors {
		if matches(&r.file.selectors[tag]) {
			tags = append(tags, tag)
		}
	}
	if *index == nil {
		*index = tagIndex{}
	}
	if len(*index) < mostIndexed {
		(*index)[strings.Clone(name)] = tags
	}
	return tags
}
