package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/agnivade/levenshtein"

	"github.com/axislife/axislife/catalog/internal/sheet"
	"github.com/axislife/axislife/internal/units"
)

// remarkColumns are common in lists of spares, and move no result. Any other
// unknown column is refused, because it may be a misspelt rating.
var remarkColumns = []string{"comment", "comments", "description", "location", "price", "quantity", "remark", "remarks", "supplier", "weight"}

func isCodeColumn(name string) bool {
	c := columnsByKey()[headerKey(name)]
	return c != nil && c.names[0] == "code"
}

// isFigureColumn is false where a cell such as "2.1" may be a name, not a number.
func isFigureColumn(name string) bool {
	texts := []string{"code", "maker", "series", "edition", "aliases", "note", "lubricant", "fits"}
	c := columnsByKey()[headerKey(name)]
	return !slices.Contains(remarkColumns, headerKey(name)) && (c == nil || !slices.Contains(texts, c.names[0]))
}

var errUnknownColumn = errors.New("is not known")

var columnsByKey = sync.OnceValue(func() map[string]*column {
	byKey := map[string]*column{}
	for i, c := range columns() {
		for _, name := range c.names {
			byKey[headerKey(name)] = &columns()[i]
		}
	}
	return byKey
})

func headerKey(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '₀':
			return '0'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// entryOf finds a cell's column. A unit may end the name, as in body_length_mm.
func entryOf(cell sheet.Cell) (entry, error) {
	if c := columnsByKey()[headerKey(cell.Name)]; c != nil {
		return entry{c, cell}, nil
	}
	if i := strings.LastIndexAny(cell.Name, "_ "); i > 0 && cell.Unit == "" && isUnit(cell.Name[i+1:]) {
		if c := columnsByKey()[headerKey(cell.Name[:i])]; c != nil {
			cell.Unit = cell.Name[i+1:]
			return entry{c, cell}, nil
		}
	}
	key := headerKey(cell.Name[:min(len(cell.Name), longestCode)])
	distance := func(c column) int { return levenshtein.ComputeDistance(key, headerKey(c.names[0])) }
	nearest := slices.MinFunc(columns(), func(a, b column) int { return distance(a) - distance(b) })
	if distance(nearest) <= len(key)/3 {
		return entry{}, fmt.Errorf("%w: did you mean %s?", errUnknownColumn, nearest.names[0])
	}
	return entry{}, fmt.Errorf("%w: use a name from the manual's catalog page, or put # before it to leave it out", errUnknownColumn)
}

func isUnit(symbol string) bool {
	_, err := units.Lookup(symbol, units.Force, units.Torque, units.Length, units.Speed, units.Acceleration, units.Time,
		units.Angle, units.RotarySpeed, units.Temperature, units.Stiffness, units.Power)
	return err == nil
}
