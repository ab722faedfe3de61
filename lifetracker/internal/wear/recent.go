package wear

import (
	"math"
	"slices"

	"github.com/axislife/axislife/lifetracker/internal/calendar"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
)

// AddRecent adds the recent work and the days of a recording, which another stage has followed.
func AddRecent(w, recorded *Wear) {
	w.Recent.Add(recorded.Recent, 1)
	for i, p := range recorded.Configured {
		w.Configured[i].State.Recent.Add(p.State.Recent, 1)
		w.Configured[i].State.RecentSpot.add(p.State.RecentSpot.Surplus, p.State.RecentSpot.At)
	}
	ours, theirs := w.calendar, recorded.calendar
	if !ours.Dated || !theirs.Dated {
		return
	}
	offset := int(math.Round(calendar.InDays(theirs.Date(0).Sub(*ours.Date(0)))))
	// The recording's last day is only a part of one.
	for _, day := range recorded.Days.before(theirs.Today()) {
		if day.Day += offset; day.Day < ours.Today() {
			w.Days.add(day)
		}
	}
}

// CorrectDays changes the days by as much as the book has changed from before.
func CorrectDays(w *Wear, book, before *worklog.Book) {
	was, is := daysOf(before), daysOf(book)
	for day := range is {
		if _, had := was[day]; !had {
			was[day] = DayWork{}
		}
	}
	for day, old := range was {
		change := DayWork{day, is[day].Travel - old.Travel, is[day].Wear - old.Wear}
		if _, known := w.Days.search(day); known || change.Travel > 0 {
			w.Days.add(change)
		}
	}
	const rounding = 1e-6 // m
	w.Days = slices.DeleteFunc(w.Days, func(d DayWork) bool { return d.Travel < rounding })
	for i := range w.Days {
		w.Days[i].Wear = max(0, w.Days[i].Wear)
	}
}

func daysOf(book *worklog.Book) map[int]DayWork {
	days := map[int]DayWork{}
	for day, p := range book.Daily() {
		sum := days[day]
		sum.Travel += p.Travel
		for _, w := range p.Rating().Parts {
			sum.Wear += w.Damage.LifeUsed()
		}
		days[day] = sum
	}
	return days
}

// RebuildRecent sums the recent work again from the book. Taking a huge fault out of
// the faded sums would leave only its rounding errors.
func RebuildRecent(w *Wear, book *worklog.Book) {
	w.Recent = worklog.Work{}
	for _, p := range w.Configured {
		p.State.Recent, p.State.RecentSpot = Sum{}, RecentSpot{}
	}
	for day, p := range book.Daily() {
		// Work that was not measured, or that outlived a crash only as a sum, has no conditions.
		if p.Conditions.IsZero() {
			continue
		}
		// Where the days do not reach, each is taken for a working day.
		since := len(w.Days) - len(w.Days.before(day+1))
		if len(w.Days) > 0 {
			since += max(0, w.Days[0].Day-day-1)
		}
		weight := math.Pow(DailyFade, float64(since))
		w.Recent.Add(p.Work, weight)
		if rating := p.Rating(); rating.Mechanics == w.axis.Fingerprint {
			for _, part := range rating.Parts {
				if s := w.stateOf(part.Name); s != nil {
					s.Recent.Add(Sum{p.Travel, load.Rate{Damage: part.Damage, Power: float64(part.Power)}}, weight)
					s.RecentSpot.add(weight*part.Spot.Surplus, float64(part.Spot.At))
				}
			}
		}
	}
}
