package daemon

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"path"
	"slices"

	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

// History gives a page of committed events, also of axes that were removed.
func (l *Ledger) History(query web.HistoryQuery) (web.History, error) {
	keys, err := l.storedKeys(query.Machine, query.Axis)
	if err != nil {
		return web.History{}, err
	}
	limit := cmp.Or(query.Limit, web.DefaultHistoryLimit)
	history := web.History{Events: []lifetracker.Event{}, Next: query.Cursor}
	// The store knows no kinds, so a page may take several of its own.
	for more := true; more; more = history.Next != "" && len(history.Events) < limit {
		page, err := l.store.History(store.HistoryQuery{
			Axes: keys, Since: query.Since, Until: query.Until, Limit: limit - len(history.Events), Cursor: history.Next,
		})
		if errors.Is(err, store.ErrBadCursor) {
			return web.History{}, &web.Error{Status: http.StatusBadRequest, Message: "cursor is not the next of an earlier page"}
		} else if err != nil {
			return web.History{}, err
		}
		for _, entry := range page.Entries {
			var event lifetracker.Event
			if err := json.Unmarshal(entry.Data, &event); err != nil {
				return web.History{}, err
			}
			event.Machine, event.Axis = splitKey(entry.Axis) // It may have been renamed since.
			if query.Kind == "" || event.Kind == query.Kind {
				history.Events = append(history.Events, event)
			}
		}
		history.Next = page.Next
	}
	return history, nil
}

// storedKeys gives one axis, all of a machine, or nil for all there are.
func (l *Ledger) storedKeys(machine, name string) ([]string, error) {
	if machine == "" {
		return nil, nil
	}
	known, err := l.store.Axes()
	if err != nil {
		return nil, err
	}
	known = slices.Compact(slices.Sorted(slices.Values(append(known, l.roster.Load().keys...))))
	keys := slices.DeleteFunc(slices.Clone(known), func(key string) bool {
		itsMachine, itsName := splitKey(key)
		return itsMachine != machine || name != "" && itsName != name
	})
	if len(keys) == 0 {
		return nil, noSuchAxis(path.Join(machine, name), known)
	}
	return keys, nil
}

// Trend gives an axis's stored points, and then its latest committed figures.
func (l *Ledger) Trend(machine, name string) (web.Trend, error) {
	a, err := l.find(machine, name)
	if err != nil {
		return web.Trend{}, err
	}
	stored, err := l.store.Trend(axisKey(machine, name))
	if err != nil {
		return web.Trend{}, err
	}
	points := make([]web.TrendPoint, len(stored), len(stored)+1)
	for i, point := range stored {
		if err := json.Unmarshal(point.Data, &points[i]); err != nil {
			return web.Trend{}, err
		}
	}
	if latest := a.committed.Load(); isSet(latest.At) && (len(points) == 0 || latest.At.After(points[len(points)-1].At)) {
		points = append(points, trendPointOf(latest))
	}
	return web.Trend{Machine: machine, Axis: name, Points: points}, nil
}

func trendPointOf(report *lifetracker.AxisReport) web.TrendPoint {
	point := web.TrendPoint{
		At: report.At, TravelKM: report.TravelKM,
		Components:  make([]web.ComponentTrend, len(report.Components)),
		Lubrication: make([]web.LubricationTrend, len(report.Lubrication)),
	}
	for i, c := range report.Components {
		point.Components[i] = web.ComponentTrend{Name: c.Name, LifeUsed: c.LifeUsed, RemainingKM: c.RemainingKM, RemainingHours: c.RemainingHours}
	}
	for i, p := range report.Lubrication {
		point.Lubrication[i] = web.LubricationTrend{Name: p.Name, Used: p.Used}
	}
	if report.Friction != nil {
		point.DragN = report.Friction.DragN
	}
	return point
}
