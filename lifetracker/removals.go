package lifetracker

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/internal/doubt"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
)

// The exponents of the life of a block.
const ballExponent, rollerExponent = 3.0, 10.0 / 3

// removals is what is stored of the parts that were taken out. Its slices are replaced, and never changed.
type removals struct {
	// Replacements follow from the work log, the earliest first. They are kept at hand as the totals are.
	Replacements []Replacement `json:"replacements,omitempty"`
	// RollerCodes names the roller blocks that the axis has had, since a part may
	// be recorded as replaced when the configuration has forgotten it.
	RollerCodes []string `json:"roller_codes,omitempty"`
}

func (r removals) knowing(parts []engine.Component) removals {
	for _, p := range parts {
		if p.Kind == engine.KindBlock && p.Exponent != ballExponent && !slices.Contains(r.RollerCodes, p.Part) {
			r.RollerCodes = append(slices.Clip(r.RollerCodes), p.Part)
		}
	}
	return r
}

// Ending says in words what Failed does.
func (r *Record) Ending() string {
	switch {
	case r.Failed == nil:
		return "not said whether failed"
	case *r.Failed:
		return "failed"
	}
	return "changed in time"
}

func (r *Record) checkFailure() error {
	if (r.Failed != nil || r.Cause != "") && r.Action != Replaced {
		return errors.New("failed and cause are for a replacement: leave them out, or use note")
	}
	return nil
}

// keepRemoval adds to the entry's mark what is known of the parts. It comes before they start afresh.
func keepRemoval(e *entry, parts []wear.Part) {
	removal := &worklog.Removal{Failed: e.record.Failed, Cause: e.record.Cause, Reliability: e.axis.Model.Reliability()}
	if e.undoing != nil && e.undoing.Undone.Removal != nil {
		removal.Failed, removal.Cause = e.undoing.Undone.Removal.Failed, e.undoing.Undone.Removal.Cause
	}
	for _, p := range parts {
		removal.Parts = append(removal.Parts, removedPart(e, &p))
	}
	e.mark.Removal = removal
}

func removedPart(e *entry, p *wear.Part) worklog.RemovedPart {
	if known := removedLater(e, p); known != nil {
		return *known
	}
	factors := e.ranges.Of(slices.IndexFunc(e.wear.Configured, func(other wear.Part) bool { return other.Name == p.Name }))
	removed := worklog.RemovedPart{
		Name: p.Name, Kind: p.Kind, Code: p.State.Part, Exponent: p.Exponent, Unknown: p.Unknown(), Used: e.wear.LifeUsed(p), Low: factors.Low,
	}
	if !math.IsInf(factors.High, 1) {
		removed.High = factors.High
	}
	removed.PriorTravel, removed.PriorLife = e.wear.PriorUseOf(p)
	switch {
	case removed.Code == p.Part:
		removed.OrderCode = p.OrderCode
	case p.Kind == engine.KindBlock && slices.Contains(e.removals.RollerCodes, removed.Code):
		removed.Exponent = rollerExponent
	case p.Kind == engine.KindBlock:
		removed.Exponent = ballExponent
	}
	return removed
}

// removedLater gives the part that was in place at the entry's moment, where a later replacement has described it.
func removedLater(e *entry, p *wear.Part) (part *worklog.RemovedPart) {
	next := worklog.Never
	for _, m := range e.book.Marks {
		if m.Removal == nil || m.At <= e.mark.At || m.At >= next {
			continue
		}
		if i := slices.IndexFunc(m.Removal.Parts, func(r worklog.RemovedPart) bool { return r.Name == p.Name }); i >= 0 {
			part, next = &m.Removal.Parts[i], m.At
		}
	}
	return part
}

// recountRemovals needs the whole log. Any correction may have moved a service's work or its ends.
func recountRemovals(s *stages) {
	var marks []*worklog.Mark
	for i := range s.log.Marks {
		if m := &s.log.Marks[i]; m.Removal != nil {
			marks = append(marks, m)
		}
	}
	slices.SortStableFunc(marks, func(a, b *worklog.Mark) int { return cmp.Compare(a.At, b.At) })
	s.removals.Replacements = mapEach(marks, func(m *worklog.Mark) Replacement {
		return Replacement{
			ID: m.ID, Target: m.Target, At: s.calendar.Date(m.At), Failed: m.Removal.Failed, Cause: m.Removal.Cause, Reliability: m.Removal.Reliability,
			Parts: mapEach(m.Removal.Parts, func(kept worklog.RemovedPart) RemovedPart { return serviceOf(s, m, kept) }),
		}
	})
}

// replacement gives nil for the id of any other entry.
func (r removals) replacement(id string) *Replacement {
	if i := slices.IndexFunc(r.Replacements, func(r Replacement) bool { return r.ID == id }); i >= 0 {
		return new(r.Replacements[i])
	}
	return nil
}

func serviceOf(s *stages, m *worklog.Mark, kept worklog.RemovedPart) RemovedPart {
	component, isAsConfigured := &engine.Component{}, false
	if i := slices.IndexFunc(s.wear.Configured, func(p wear.Part) bool { return p.Name == kept.Name }); i >= 0 {
		p := &s.wear.Configured[i]
		component, isAsConfigured = p.Component, p.Part == kept.Code
		// A failure is often the moment at which someone finds out how old the part was.
		if travel, life := s.wear.PriorUseOf(p); isAsConfigured && travel > 0 {
			kept.PriorTravel, kept.PriorLife = travel, life
		}
	}
	service := s.log.ServiceEndedBy(m, partSubject(kept.Name), isAsConfigured)
	unlogged := unloggedTravel(s, service)
	part := RemovedPart{
		Name: kept.Name, Kind: string(kept.Kind), Part: kept.Code, OrderCode: kept.OrderCode, CountedFrom: FromTracking,
		EstimatedTravelKM: (service.Estimated + unlogged) / 1000,
	}
	if service.FittedAt != nil {
		part.CountedFrom, part.FittedAt = FromFitting, s.calendar.Date(*service.FittedAt)
	} else if kept.PriorTravel > 0 {
		part.CountedFrom, part.AssumedTravelKM, part.AssumedLifeUsed = FromPriorUse, kept.PriorTravel/1000, kept.PriorLife
	}
	part.TravelKM = (service.Travel+unlogged)/1000 + part.AssumedTravelKM
	part.LifeUsed = component.LifeUsed(service.Damage) + part.AssumedLifeUsed
	if part.LifeUnknown = kept.Unknown && part.LifeUsed == 0; part.LifeUnknown {
		return part
	}
	factors := doubt.OfRemoved(kept, service, part.LifeUsed, component.LifeUsed(service.Ranged), part.AssumedLifeUsed)
	part.LifeUsedRange = new(figures).between(part.LifeUsed*factors.Low, part.LifeUsed*factors.High)
	if !service.IsPartlyUnrated() {
		part.LifeKM = finite(part.TravelKM / part.LifeUsed)
	}
	if service.PowerTravel > 0 {
		part.MeanLoadN = finite((&engine.Component{Exponent: kept.Exponent}).MeanLoad(service.Power, service.PowerTravel))
	}
	return part
}

// unloggedTravel gives a service's share in m of the axis's travel from before the log, at an even pace.
func unloggedTravel(s *stages, service worklog.Service) float64 {
	began := s.log.Began()
	if began <= 0 {
		return 0
	}
	logged, _ := s.log.Total()
	return max(0, s.wear.Total.Travel-logged.Travel) * service.ShareOf(0, began)
}
