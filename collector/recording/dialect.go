package recording

import (
	"errors"
	"slices"
	"strings"
)

// format is a kind of recording. Its text is shown to users.
type format string

const (
	wideTable format = "wide CSV"
	longTable format = "long CSV"
	twinCAT   format = "TwinCAT Scope"
	mtConnect format = "MTConnect"
)

// dialect is how a file is laid out.
type dialect struct {
	format    format
	separator byte
	// headerLine is the number of the line that names the columns.
	headerLine int
	// start is the time in ns since 1970 that a TwinCAT export counts from, or 0.
	start int64
}

// headLines is how far into a file its header may stand.
const headLines = 500

var separators = []byte{'\t', ';', ',', '|', blanks}

// detect finds the dialect from the file's first lines.
func (f *file) detect() error {
	source, err := f.lines(new(progress))
	if err != nil {
		return err
	}
	defer source.Close()
	var head []string
	const headBytes = 4 * longestLine
	for size := 0; len(head) < headLines && size < headBytes && source.Scan(); size += len(source.Bytes()) {
		head = append(head, source.Text())
	}
	if err := source.err(); err != nil {
		return err
	}
	if !slices.ContainsFunc(head, func(line string) bool { return trim(line) != "" }) {
		return errors.New("the file is empty")
	}
	if isAdapterOutput(head) {
		f.dialect = dialect{format: mtConnect, separator: '|'}
		return nil
	}
	best := 0
	for _, separator := range separators {
		rows := make([][]string, len(head))
		for i, line := range head {
			rows[i], _ = splitCells(nil, line, separator)
		}
		if d, found := twinCATDialect(rows); found && separator != blanks {
			f.dialect = d
			f.dialect.separator = separator
			return nil
		}
		for i := range rows {
			if format, score := f.scoreHeader(rows, i); score > best {
				best, f.dialect = score, dialect{format: format, separator: separator, headerLine: i + 1}
			}
		}
	}
	if best == 0 {
		return optionErrorf("no row names the columns above rows of numbers; give the file a header row, such as time,position,speed")
	}
	return nil
}

// scoreHeader says how likely a row is the header, and 0 if it cannot be.
func (f *file) scoreHeader(rows [][]string, at int) (format, int) {
	header, names := rows[at], 0
	for _, cell := range header {
		if cell != "" && !isData(cell) {
			names++
		}
	}
	if names == 0 {
		return "", 0
	}
	// Units, comments and empty rows may stand before the first row of data.
	const mostBetween = 8
	next := slices.IndexFunc(rows[at+1:min(len(rows), at+1+mostBetween)], func(row []string) bool { return slices.ContainsFunc(row, isData) })
	fits := next >= 0 && len(rows[at+1+next]) == len(header)

	format, score := wideTable, 0
	for _, s := range f.selectors {
		if columnsNamed(header, s.whole) != nil {
			score = 100
		}
	}
	if score == 0 && firstColumn(header, tagNames...) >= 0 && firstColumn(header, valueNames...) >= 0 {
		format, score = longTable, 100
	}
	if score == 0 && (next < 0 || slices.ContainsFunc(header, isData)) {
		return "", 0
	}
	if column, _ := findTime(header); column >= 0 {
		score += 30
	}
	if fits {
		score += 20
	}
	return format, score + min(names, 19)
}

func isData(cell string) bool {
	if cell == "" || !isDigit(cell[0]) && len(cell) < 2 {
		return false
	}
	if _, ok := new(marks).number(cell); ok {
		return true
	}
	_, ok := scanDate(cell)
	return ok
}

// isAdapterOutput reports whether the lines are a time, a name and a value with no header.
func isAdapterOutput(head []string) bool {
	pairs := 0
	for _, line := range head {
		cells := strings.SplitN(line, "|", 4)
		if len(cells) < 3 {
			continue
		}
		stamp := trim(cells[0])
		if stamp != "" && !isData(stamp) && pairs == 0 {
			return false
		}
		if name := trim(cells[1]); name != "" && !isData(name) && isData(stamp) {
			pairs++
		}
	}
	return pairs > 0 && pairs*4 >= len(head)
}

// twinCATDialect looks for the row of channel names above TwinCAT's rows of
// channel properties.
func twinCATDialect(rows [][]string) (d dialect, found bool) {
	for i, row := range rows {
		switch key := fold(cellAt(row, 0)); {
		case key == "name":
			d.headerLine = i + 1
		case key == "starttimeofexport":
			c := clock{notation: &notation{marks: make([]marks, 1)}, options: new(Options)}
			if at, ok := c.read(cellAt(row, 1)); ok && c.dated {
				d.start = at
			}
			found = true
		case key == "sampletime[ms]" || key == "symbolname":
			found = true
		case isData(key):
			d.format = twinCAT
			return d, found && d.headerLine > 0
		}
	}
	return d, false
}
