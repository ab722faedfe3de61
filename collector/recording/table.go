package recording

import (
	"slices"
	"strings"
)

// tableRows reads a wide or a long table.
type tableRows struct {
	*reader
	header []string
	// time and date are columns, or -1. timeUnproven says that no name marks the time's.
	time, date   int
	timeUnproven bool
	// columns has the column of each tag in a wide table, or -1.
	columns []int
	long    longColumns
	rows    int64
}

func (t *tableRows) parse(cells []string) (string, error) {
	switch {
	case t.header == nil:
		return "", t.takeHeader(cells)
	case strings.HasPrefix(cells[0], "#") && !strings.HasPrefix(cells[0], "#N"):
		return "", nil
	case t.lines.cut && len(cells) < len(t.header):
		return "the file breaks off", nil
	}
	at, timed := t.timeOf(cells)
	if !timed {
		return t.parseUntimed(cells)
	}
	if len(cells) > len(t.header) && !blank(cells[len(t.header):]) {
		if t.rows == 0 {
			return "", optionErrorf("the row has %d cells and the header %d; if numbers have decimal commas, save the file with semicolons between the cells", len(cells), len(t.header))
		}
		return "more cells than the header has", nil
	}
	t.rows++
	t.countRow()
	if t.file.dialect.format == longTable {
		return "", t.parseLong(cells, at)
	}
	for tag, column := range t.columns {
		t.add(tag, at, cellAt(cells, column), true)
	}
	return "", nil
}

func (t *tableRows) timeOf(cells []string) (int64, bool) {
	if period := t.file.options.Period; period > 0 {
		return t.rows * int64(period), t.holdsValues(cells)
	}
	cell := cellAt(cells, t.time)
	if t.date >= 0 && cell != "" && len(cell) < len("1/1/26 12:00:00.000") {
		if day, ok := scanDate(cell); !ok || day.count == 0 {
			cell = cellAt(cells, t.date) + " " + cell
		}
	}
	if t.timeUnproven {
		if d, ok := scanDate(cell); !ok || d.clockCount == 0 {
			return 0, false
		}
	}
	return t.clock.read(cell)
}

// holdsValues tells a row of data from one of names or units, where no time can.
func (t *tableRows) holdsValues(cells []string) bool {
	for _, column := range t.columns {
		if _, _, known := new(marks).value(cellAt(cells, column)); known {
			return true
		}
	}
	return slices.ContainsFunc(cells, isData)
}

// parseUntimed takes a header that comes again, a row of units, or a row to skip.
func (t *tableRows) parseUntimed(cells []string) (string, error) {
	if slices.ContainsFunc(cells, isData) {
		if t.rows == 0 && t.timeUnproven {
			return "", noTimeColumn(t.header)
		}
		return "no readable time", nil
	}
	if t.time >= 0 && slices.ContainsFunc(cells, func(cell string) bool { return fold(cell) == fold(t.header[t.time]) }) ||
		slices.Equal(cells, t.header) {
		return "", t.takeHeader(cells)
	}
	if t.rows > 0 {
		return "no readable time", nil
	}
	if unit := timeUnitOf(cellAt(cells, t.time)); t.clock.unit == "" {
		t.clock.unit = unit
	}
	for tag, column := range t.columns {
		if facts := &t.file.found[tag]; facts.unit == "" {
			facts.unit = strings.Trim(cellAt(cells, column), "[]()")
		}
	}
	return "", nil
}

func noTimeColumn(header []string) error {
	return optionErrorf("no column holds the time; name it with --time-column, or give the time from row to row with --period (the columns begin %s)",
		quote(strings.Join(header, ", ")))
}

func (t *tableRows) takeHeader(cells []string) error {
	t.header = slices.Clone(cells)
	t.header[0] = strings.TrimLeft(t.header[0], "# ")
	if err := t.findTimeColumns(); err != nil {
		return err
	}
	if t.file.dialect.format == longTable {
		return t.findLongColumns()
	}
	for _, name := range t.header {
		t.file.noteName(name)
	}
	t.columns = t.columns[:0]
	for tag, s := range t.file.selectors {
		column, err := t.columnOf(t.header, tag, s.whole)
		if err != nil {
			return err
		}
		t.columns = append(t.columns, column)
	}
	return nil
}

// columnOf gives a tag's column in a header, or -1.
func (r *reader) columnOf(header []string, tag int, name string) (int, error) {
	columns := columnsNamed(header, name)
	switch len(columns) {
	case 0:
		return -1, nil
	case 1:
		facts := &r.file.found[tag]
		facts.present = true
		if _, unit := splitUnit(header[columns[0]]); unit != "" {
			facts.unit = unit
		}
		return columns[0], nil
	}
	return -1, optionErrorf("columns %d and %d are both named %q; rename one, or give the signal's column as it is written", columns[0]+1, columns[1]+1, name)
}

func (t *tableRows) findTimeColumns() error {
	options := &t.file.options
	var unit string
	t.time, unit = findTime(t.header)
	t.date = firstColumn(t.header, "date", "datum", "day")
	if options.TimeColumn != "" {
		columns := columnsNamed(t.header, options.TimeColumn)
		if columns == nil {
			return optionErrorf("--time-column %q is not among the columns %s", options.TimeColumn, quote(strings.Join(t.header, ", ")))
		}
		t.time = columns[0]
		_, unit = findTime(t.header[t.time : t.time+1])
	}
	if t.time < 0 || t.time == t.date {
		t.time, t.date = t.date, -1
	}
	if t.timeUnproven = t.time < 0; t.timeUnproven {
		t.time = 0
	}
	if options.TimeUnit == "" && unit != "" {
		t.clock.unit = unit
	}
	return nil
}
