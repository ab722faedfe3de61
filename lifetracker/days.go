package lifetracker

import (
	"math"
	"slices"
	"time"
)

const (
	// keptDays counts days with travel, so that no shutdown empties the history.
	keptDays = 84
	week     = 7
	// idleShare of the mean day's travel is a test run, not work.
	idleShare = 0.02
	// The pace is never taken as surer than leastSpread, and after one week than
	// firstSpread.
	leastSpread, firstSpread = 0.15, 0.5
)

// dayWork is the travel in m of one day, and the life that it used of all parts.
type dayWork struct {
	Day    int     `json:"day"`
	Travel float64 `json:"m"`
	Wear   float64 `json:"wear"`
}

// days holds the days that have travel, in order.
type days []dayWork

// add reports whether the day is new.
func (ds *days) add(w dayWork) bool {
	i, found := ds.search(w.Day)
	if found {
		(*ds)[i].Travel += w.Travel
		(*ds)[i].Wear += w.Wear
		return false
	}
	if *ds = slices.Insert(*ds, i, w); len(*ds) > keptDays {
		*ds = slices.Delete(*ds, 0, 1)
	}
	return true
}

func (ds days) search(day int) (int, bool) {
	return slices.BinarySearchFunc(ds, day, func(w dayWork, day int) int { return w.Day - day })
}

func (ds days) before(day int) days {
	i, _ := ds.search(day)
	return ds[:i]
}

func (ds days) sum() (total dayWork) {
	for _, w := range ds {
		total.Travel += w.Travel
		total.Wear += w.Wear
	}
	return total
}

// pace is travel in m per calendar day, with a range. It is zero when unknown.
type pace struct{ usual, low, high float64 }

// pace needs a week. It takes whole weeks that end on a working day, so that
// each weekday counts equally, and it leaves out whole idle weeks. So neither a
// weekend nor a shutdown moves it.
func (ds days) pace(today int) pace {
	past := ds.before(today)
	idle := idleShare * past.sum().Travel / float64(len(past))
	worked := slices.DeleteFunc(slices.Clone(past), func(w dayWork) bool { return w.Travel < idle })
	if len(worked) == 0 || today-worked[0].Day < week {
		return pace{}
	}
	series, shutdowns := worked.withoutIdleWeeks()
	weeks := make(days, len(series)/week)
	for i := range weeks {
		weeks[i] = series[len(series)-(i+1)*week:][:week].sum()
	}
	usual := weeks.sum().Travel / float64(week*len(weeks))
	span := max(len(series), worked[len(worked)-1].Day-worked[0].Day+1)
	open := float64(len(series)) / float64(span)
	spread := weeks.spread()
	p := pace{usual, usual * min(open, 1/(1+spread)), usual * (1 + spread)}
	if shutdowns >= 3 && open < 0.75 {
		// Standing for weeks is how this machine works.
		p.usual = worked.sum().Travel / float64(span)
		p.low = p.usual / (1 + firstSpread)
		p.high = max(p.high, p.usual*(1+firstSpread))
	}
	return p
}

// withoutIdleWeeks gives an entry for each day, for at least a week.
func (ds days) withoutIdleWeeks() (series days, shutdowns int) {
	for i, w := range ds {
		if i > 0 {
			idle := w.Day - ds[i-1].Day - 1
			series = append(series, make(days, idle%week)...)
			if idle >= week {
				shutdowns++
			}
		}
		series = append(series, w)
	}
	return append(series, make(days, max(0, week-len(series)))...), shutdowns
}

// spread gives the relative standard deviation of travel or of wear, whichever
// is greater.
func (ds days) spread() float64 {
	n := float64(len(ds))
	if n < 2 {
		return firstSpread
	}
	total := ds.sum()
	var travel, wear float64
	for _, w := range ds {
		travel += square(w.Travel*n/total.Travel - 1)
		if total.Wear > 0 {
			wear += square(w.Wear*n/total.Wear - 1)
		}
	}
	return max(leastSpread, math.Sqrt(max(travel, wear)/(n-1)))
}

func square(x float64) float64 { return x * x }

// paceSoFar stands in for pace during the first week.
func (ds days) paceSoFar(elapsed time.Duration) float64 {
	if elapsed < time.Minute {
		return 0
	}
	return ds[len(ds.before(0)):].sum().Travel / inDays(elapsed)
}
