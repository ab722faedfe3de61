package lifetracker

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unique"
)

// sharedSettings take a word each, as most of them are the same in many axes.
type sharedSettings []unique.Handle[Setting]

func shareSettings(settings []Setting) sharedSettings { return mapEach(settings, unique.Make) }

func (s sharedSettings) list() []Setting { return mapEach(s, unique.Handle[Setting].Value) }

func (s Setting) shown() string { return cmp.Or(s.Written, s.Value) }

// changedSettings gives those of the present first, in their order.
func changedSettings(old, present []Setting) (changes []SettingChange) {
	if slices.Equal(old, present) {
		return nil
	}
	for _, s := range present {
		var before Setting
		if i := slices.IndexFunc(old, func(o Setting) bool { return o.Key == s.Key }); i >= 0 {
			before = old[i]
		}
		if before.Value != s.Value && before.shown() != s.shown() {
			changes = append(changes, SettingChange{s.Key, before.shown(), s.shown()})
		}
	}
	for _, s := range old {
		if s.Value != "" && !slices.ContainsFunc(present, func(p Setting) bool { return p.Key == s.Key }) {
			changes = append(changes, SettingChange{Key: s.Key, Old: s.shown()})
		}
	}
	return changes
}

func settingsMessage(changes []SettingChange) string {
	const most, unset = 6, "not set"
	told := mapEach(changes[:min(most, len(changes))], func(c SettingChange) string {
		return fmt.Sprintf("%s from %s to %s", c.Key, cmp.Or(c.Old, unset), cmp.Or(c.New, unset))
	})
	if len(changes) > most {
		told = append(told, fmt.Sprintf("and %d more", len(changes)-most))
	}
	return "The configuration changed: " + strings.Join(told, "; ") + "."
}

// isOfSignals leaves out the lubricator's, from which nothing is learnt.
func isOfSignals(c SettingChange) bool {
	return strings.HasPrefix(c.Key, "signals") && !strings.HasPrefix(c.Key, "signals.lubricat")
}
