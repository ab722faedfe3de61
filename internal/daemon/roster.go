package daemon

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/influx"
	"github.com/axislife/axislife/internal/store"
)

// roster holds the axes of one configuration, in its order. It never changes once in use.
type roster struct {
	axes  []*axis
	keys  []string
	byKey map[string]*axis
	// renames carry stored states over to their new names.
	renames []store.Rename
	// blockedRenames holds a note for each axis whose renamed_from cannot act.
	blockedRenames map[*axis]string
	// dormant are the stored axes that the configuration lacks.
	dormant []string
}

// plan finds each axis of cfg among those that run, in the store, or else makes
// it new. It changes nothing, so a configuration that it refuses costs nothing.
// Every running axis must have been committed once.
func (l *Ledger) plan(cfg *config.Config, now time.Time) (*roster, error) {
	stored, err := l.store.Axes()
	if err != nil {
		return nil, err
	}
	next := &roster{byKey: map[string]*axis{}, blockedRenames: map[*axis]string{}}
	for _, c := range cfg.Axes {
		next.keys = append(next.keys, keyOf(c))
	}
	next.dormant = slices.DeleteFunc(slices.Clone(stored), func(key string) bool { return slices.Contains(next.keys, key) })

	var unmatched []config.Axis
	for _, c := range cfg.Axes {
		key, former := keyOf(c), formerKeyOf(c)
		origin, note := key, ""
		switch hasOwn, canTake := slices.Contains(stored, key), slices.Contains(next.dormant, former); {
		case canTake && hasOwn:
			note = fmt.Sprintf("renamed_from is not applied, as both %s and %s have stored totals; to take over those of %[1]s, give the axis a name that was never used, or else remove renamed_from", former, key)
		case canTake:
			origin = former
			next.renames = append(next.renames, store.Rename{From: former, To: key})
			next.dormant = slices.DeleteFunc(next.dormant, func(key string) bool { return key == former })
		case former != "" && !hasOwn:
			unmatched = append(unmatched, c)
		}
		a, err := l.axisFrom(origin, c, now)
		if err != nil {
			return nil, fmt.Errorf("axis %s: %w", key, err)
		}
		next.axes, next.byKey[key] = append(next.axes, a), a
		if note != "" {
			next.blockedRenames[a] = note
		}
	}
	// Counting from zero under the new name would block the rename for good.
	if len(unmatched) > 0 && len(next.dormant) > 0 {
		return nil, fmt.Errorf("axis %s: renamed_from names %s, which has no totals to take over; name one of %s, or remove renamed_from",
			keyOf(unmatched[0]), formerKeyOf(unmatched[0]), someOf(next.dormant))
	}
	return next, nil
}

func (l *Ledger) axisFrom(origin string, c config.Axis, now time.Time) (*axis, error) {
	if a := l.roster.Load().byKey[origin]; a != nil {
		if a.runs(c) {
			return a, nil
		}
		return a, a.accepts(c, now)
	}
	stored, err := l.store.State(origin)
	if err != nil {
		return nil, err
	}
	return loadAxis(c, stored, now)
}

func (a *axis) runs(c config.Axis) bool { return reflect.DeepEqual(a.config, c) }

// adopt puts a plan in force. The next commit stores its renames, and the last
// state of the axes that it leaves out.
func (l *Ledger) adopt(cfg *config.Config, next *roster, now time.Time) {
	for i, a := range next.axes {
		a.key = next.keys[i]
	}
	for _, a := range l.roster.Load().axes {
		if next.byKey[a.key] != a {
			a.flush(now)
			a.saved = saved{}
			l.retired = append(l.retired, a)
		}
	}
	l.config, l.encoder = cfg, nil
	if cfg.Influx != nil {
		l.encoder = influx.NewEncoder(cfg.Site)
	}
	l.held.Renames = append(l.held.Renames, next.renames...)
	l.roster.Store(next)

	for _, rename := range next.renames {
		l.log.Info("an axis carries on under a new name", "from", rename.From, "to", rename.To)
	}
	for _, note := range next.blockedRenames {
		l.log.Warn(note)
	}
	if len(next.dormant) > 0 {
		l.log.Info("keeping the totals of axes that are not in the configuration; renamed_from carries them over", "axes", someOf(next.dormant))
	}
}
