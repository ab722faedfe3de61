package recording

import "slices"

// scopeRows reads a TwinCAT Scope export. Each cell "Name" in its header heads
// a column of times in ms for the channels that follow it, and a channel with
// fewer samples ends early.
type scopeRows struct {
	*reader
	names []string
	// columns and times have each tag's value and time column, or -1.
	columns, times []int
	started        bool
}

func (s *scopeRows) parse(cells []string) (string, error) {
	switch {
	case s.names == nil:
		return "", s.takeNames(cells)
	case cells[0] == "EOF":
		return "", nil
	case !s.started && !isData(cells[0]):
		return "", s.takeProperty(cells)
	}
	s.started = true
	skipped := ""
	for tag, column := range s.columns {
		if cell := cellAt(cells, column); cell != "" {
			at, ok := s.clock.read(cellAt(cells, s.times[tag]))
			if !ok {
				skipped = "no readable time"
				continue
			}
			s.add(tag, at, cell, true)
		}
	}
	if skipped == "" {
		s.countRow()
	}
	return skipped, nil
}

func (s *scopeRows) takeNames(cells []string) error {
	if s.clock.unit == "" {
		s.clock.unit = "ms"
	}
	s.names = slices.Clone(cells)
	for i, name := range s.names {
		if fold(name) == "name" {
			s.names[i] = ""
		}
		s.file.noteName(s.names[i])
	}
	s.columns = slices.Repeat([]int{-1}, len(s.file.selectors))
	s.times = slices.Clone(s.columns)
	return s.match(s.names)
}

// takeProperty lets a tag be a channel's PLC symbol as well.
func (s *scopeRows) takeProperty(cells []string) error {
	if fold(cells[0]) != "symbolname" {
		return nil
	}
	return s.match(cells[:min(len(cells), len(s.names))])
}

func (s *scopeRows) match(names []string) error {
	for tag, selector := range s.file.selectors {
		if s.columns[tag] >= 0 {
			continue
		}
		column, err := s.columnOf(names, tag, selector.whole)
		if err != nil {
			return err
		}
		time := column
		for time > 0 && s.names[time] != "" {
			time--
		}
		s.columns[tag], s.times[tag] = column, time
	}
	return nil
}
