// Package catalog holds makers' parts and tables, and finds a part by the code
// that is printed on it. The data is embedded as CSV, in the makers' own units,
// and handed out in SI as the engine's values.
package catalog

import (
	"embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

//go:embed data
var data embed.FS

// Catalog is a set of parts. It never changes, so it is safe for concurrent use.
type Catalog struct {
	parts []Part
	// byKey holds the indexes of the parts that answer to a key, the preferred
	// one first.
	byKey map[string][]int
}

// Builtin gives the parts that come with the package. It reads them at each
// call and keeps no copy, so that a daemon can free them once it is configured.
func Builtin() *Catalog {
	var files [][]Part
	for _, name := range must(fs.Glob(data, "data/parts/*.csv")) {
		files = append(files, must(partsOf(embeddedRows(name), name)))
	}
	return newCatalog(slices.Concat(files...))
}

// must is for the embedded data, which the tests read in full.
func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Errorf("catalog: %w", err))
	}
	return value
}

// With gives a catalog that also has the parts, such as those of [ReadFile].
// Where a code is in both, the added part is preferred.
func (c *Catalog) With(parts ...Part) *Catalog {
	return newCatalog(slices.Concat(parts, c.parts))
}

// Parts gives every part. Those of a series are in the maker's order.
func (c *Catalog) Parts() []Part { return slices.Clone(c.parts) }

// Namesakes gives the other parts with a part's code: those of other makers,
// and of other editions.
func (c *Catalog) Namesakes(part Part) []Part {
	var others []Part
	for _, i := range c.byKey[keyOf(part.Code)] {
		if c.parts[i].Name != part.Name {
			others = append(others, c.parts[i])
		}
	}
	return others
}

func newCatalog(parts []Part) *Catalog {
	c := &Catalog{parts: parts, byKey: make(map[string][]int, 2*len(parts))}
	for i := range parts {
		part := &parts[i]
		part.Name = c.shortestName(part)
		for _, code := range append([]string{part.Code}, part.Aliases...) {
			if key := keyOf(code); !slices.Contains(c.byKey[key], i) {
				c.byKey[key] = append(c.byKey[key], i)
			}
		}
	}
	return c
}

// shortestName tells a part from those before it that answer to its code.
func (c *Catalog) shortestName(part *Part) string {
	noRivalHas := func(q query) bool {
		return !slices.ContainsFunc(c.byKey[keyOf(part.Code)], func(i int) bool { return q.allows(&c.parts[i]) })
	}
	firstWord, _, _ := strings.Cut(part.Edition, " ")
	switch {
	case noRivalHas(query{}):
		return part.Code
	case noRivalHas(query{maker: keyOf(part.Maker)}):
		return part.Maker + " " + part.Code
	case noRivalHas(query{edition: keyOf(firstWord)}):
		return part.Code + "@" + firstWord
	}
	return strings.TrimSpace(part.Maker + " " + part.Code + "@" + part.Edition)
}
