package calc

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// WriteText prints the choices for a person.
func (s Selections) WriteText(w io.Writer) error {
	goal := optional(s.LifeHours, "") + " h"
	if s.LifeKM != nil {
		goal = figure(*s.LifeKM) + " km"
	}
	if s.StaticSafety != nil {
		goal += " and a static safety of " + figure(*s.StaticSafety)
	}
	var p page
	for _, a := range s.Axes {
		p.heading("== %s/%s: the smallest parts for %s on its %s duty", a.Machine, a.Axis, goal, a.Duty)
		notes := slices.Clone(a.Notes)
		for i := range a.Selections {
			p.selection(&a.Selections[i])
			notes = append(notes, a.Selections[i].Notes...)
		}
		if len(notes) > 0 {
			p.heading("Notes")
			p.notes(distinct(notes))
		}
	}
	return p.writeTo(w)
}

func (p *page) selection(s *Selection) {
	if s.Tried == 0 {
		p.heading("%s: no rated part in the search suits this axis", capital(s.Name))
	} else {
		p.heading("%s: %d of %d parts reach it", capital(s.Name), s.Passed, s.Tried)
	}
	var rows [][]string
	add := func(c *Candidate, remark string) {
		if len(c.Fails) > 0 {
			remark += "; fails on " + strings.Join(c.Fails, ", ")
		}
		rows = append(rows, []string{
			cmp.Or(c.Part, "own ratings"), cmp.Or(c.Maker, none), optional(c.SizeMM, none), optional(c.LeadMM, none),
			optional(c.DynamicRatingN, none), optional(c.StaticRatingN, none),
			optional(c.LifeKM, unlimited), optional(c.LifeHours, unlimited), optional(c.StaticSafety, none), remark,
		})
	}
	for _, c := range s.Parts {
		add(&c, alike(c.Alike))
	}
	if s.Nearest != nil {
		add(s.Nearest, "the nearest")
	}
	if s.Configured != nil {
		add(s.Configured, "configured now")
	}
	if rows != nil {
		p.table([]column{
			{title: "part", left: true}, {title: "maker", left: true, idle: none}, {title: "size", idle: none}, {title: "lead mm", idle: none},
			{title: "C N", idle: none}, {title: "C0 N", idle: none}, {title: "life km"}, {title: "life h"}, {title: "static safety", idle: none}, {left: true},
		}, rows)
	}
}

func alike(parts []string) string {
	const shown = 3
	switch {
	case len(parts) == 0:
		return ""
	case len(parts) > shown:
		return fmt.Sprintf("also %s and %d more", strings.Join(parts[:shown], ", "), len(parts)-shown)
	}
	return "also " + strings.Join(parts, ", ")
}
