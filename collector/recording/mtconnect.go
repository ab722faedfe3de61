package recording

import "strings"

// adapterRows reads an MTConnect adapter's lines: time|name|value|name|value…
type adapterRows struct {
	*reader
	index tagIndex
	last  int64
	timed bool
	// assetEnd is the line that closes an asset's document.
	assetEnd string
}

func (a *adapterRows) parse(cells []string) (string, error) {
	switch {
	case a.assetEnd != "":
		if cells[0] == a.assetEnd {
			a.assetEnd = ""
		}
		return "", nil
	case strings.HasPrefix(cells[0], "*"): // A command to the agent.
		return "", nil
	case len(cells) < 3:
		return "no name and value", nil
	case strings.HasPrefix(cells[1], "@"):
		if last := cells[len(cells)-1]; strings.HasPrefix(last, "--multiline--") {
			a.assetEnd = last
		}
		return "", nil
	}
	// A line without a time has that of the line before. "@" adds a duration.
	if stamp, _, _ := strings.Cut(cells[0], "@"); stamp != "" || !a.timed {
		at, ok := a.clock.read(stamp)
		if !ok {
			return "no readable time", nil
		}
		a.last, a.timed = at, true
	}
	a.countRow()
	for i := 1; i+1 < len(cells); i += 2 {
		name := cells[i]
		for _, tag := range a.index.find(a.reader, name, func(s *selector) bool {
			a.file.noteName(name)
			_, bare, _ := strings.Cut(name, ":") // after the device's name
			return fold(name) == fold(s.whole) || bare == s.whole
		}) {
			a.file.found[tag].present = true
			a.add(tag, a.last, cells[i+1], true)
		}
		if isCondition(cells[i+1:]) {
			i += conditionCells - 1
		}
	}
	return "", nil
}

// conditionCells are a condition's level, code, severity, qualifier and text.
const conditionCells = 5

func isCondition(cells []string) bool {
	if len(cells) < conditionCells {
		return false
	}
	switch level := cells[0]; {
	case strings.EqualFold(level, "normal"), strings.EqualFold(level, "warning"), strings.EqualFold(level, "fault"):
		return cells[3] == "" || strings.EqualFold(cells[3], "high") || strings.EqualFold(cells[3], "low")
	case strings.EqualFold(level, "unavailable"):
		return cells[1] == ""
	}
	return false
}
