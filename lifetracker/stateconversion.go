package lifetracker

import (
	"slices"

	"github.com/axislife/axislife/lifetracker/internal/alert"
	"github.com/axislife/axislife/lifetracker/internal/finding"
	"github.com/axislife/axislife/lifetracker/internal/load"
	"github.com/axislife/axislife/lifetracker/internal/lubrication"
	"github.com/axislife/axislife/lifetracker/internal/wear"
	"github.com/axislife/axislife/lifetracker/internal/worklog"
)

// Each conversion here gives a copy that shares nothing that may change.

// mapEach gives nil for no items.
func mapEach[From, To any](items []From, convert func(From) To) []To {
	if len(items) == 0 {
		return nil
	}
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func wearState(s *State, d *Detail) wear.State {
	return wear.State{
		Total: worklog.Work{Travel: s.Travel, Operating: s.Operating}, Estimated: s.Estimated, Recent: worklog.Work(s.Recent),
		Parts: mapEach(s.Components, storedPart.restored), Prior: wear.PriorState(s.Prior),
		Days: mapEach(d.Days, func(d storedDay) wear.DayWork { return wear.DayWork(d) }),
	}
}

func findingState(s *State, d *Detail) finding.State {
	spectrum := finding.SpectrumState{Cells: mapEach(d.Spectrum.Cells, storedCell.restored), Dynamic: d.Spectrum.Dynamic, Reversals: d.Spectrum.Reversals}
	for i, p := range d.Spectrum.Peaks {
		spectrum.Peaks[i] = finding.Peak{Value: p.Value, Cell: p.Cell.restored()}
	}
	return finding.State{
		Overloads:    finding.OverloadState{Count: s.Overloads, Recent: mapEach(d.Overloads, func(o Overload) finding.Overload { return finding.Overload(o) })},
		Limits:       mapEach(d.Limits, func(l storedLimit) finding.LimitState { return finding.LimitState(l) }),
		Collisions:   d.Collisions,
		ShortStrokes: s.ShortStrokes,
		Friction:     d.Friction.restored(),
		Maps:         mapEach(d.Maps, func(m *storedMap) *finding.DamageMap { return (*finding.DamageMap)(m).Clone() }),
		Spectrum:     spectrum,
	}
}

// stateOf leaves out the Detail, and the motion's bookmark.
func stateOf(s *stages) *State {
	w := s.wear
	return &State{
		Version: stateVersion, Calendar: storedCalendar(s.calendar),
		Travel: w.Total.Travel, Estimated: w.Estimated, Operating: w.Total.Operating, Recent: storedWork(w.Recent),
		Components: mapEach(w.Parts, storePart), Points: mapEach(s.points.States, storePoint),
		Prior: storedPrior(w.Prior), Signal: storedSignal(s.signal.SignalState),
		ShortStrokes: s.found.ShortStrokes, Overloads: s.found.Overloads.Count,
		Alerts: mapEach(s.alerts.Open(), publicAlert), Muted: s.alerts.Muted(), Events: s.history.count, Process: s.process.Stored(),
		Log: s.writer.Head(w.Peaks()), Presence: s.coverage.State,
	}
}

func detailOf(s *stages) *Detail {
	sp, f := &s.found.Spectrum, &s.found.Friction
	spectrum := storedSpectrum{Cells: mapEach(sp.Cells, storeCell), Dynamic: sp.Dynamic, Reversals: sp.Reversals}
	for i, p := range sp.Peaks {
		spectrum.Peaks[i] = storedPeak{p.Value, storeCell(p.Cell)}
	}
	baselines := mapEach(f.Baselines, func(b finding.Baseline) storedBaseline { return storedBaseline(b) })
	return &Detail{
		Days:       mapEach(s.wear.Days, func(d wear.DayWork) storedDay { return storedDay(d) }),
		Maps:       mapEach(s.found.Maps, func(m *finding.DamageMap) *storedMap { return (*storedMap)(m.Clone()) }),
		Spectrum:   spectrum,
		Friction:   storedFriction{f.Since, baselines, slices.Clone(f.Ratios), f.Ratio, f.Windows, f.Calm, f.RisenAt},
		Limits:     mapEach(s.found.Limits, func(l finding.LimitState) storedLimit { return storedLimit(l) }),
		Overloads:  mapEach(s.found.Overloads.Recent, publicOverload),
		Learnt:     s.loads.Memory(),
		Collisions: s.found.Collisions,
		Ranges:     s.ranges.Clone(),
		Removals:   s.removals,
		Log:        s.log.Unstored(),
		Settings:   s.settings.list(),
		Counted:    mapEach(s.countedEarlier, func(s worklog.Span) countedTime { return countedTime(s) }),
	}
}

func storePart(p wear.PartState) storedPart {
	return storedPart{
		Name: p.Name, Part: p.Part, ChangedAt: p.ChangedAt, Inherited: p.Inherited, Damage: p.Damage,
		LeastSafety: p.LeastSafety, PeakLoad: p.PeakLoad, Recent: storedWear{p.Recent.Travel, p.Recent.Damage, p.Recent.Power},
		RecentSpot: p.RecentSpot, Probe: p.Probe, PriorRate: p.PriorRate, PriorFinal: p.PriorFinal, ReplacedAt: p.ReplacedAt,
	}
}

func (p storedPart) restored() wear.PartState {
	return wear.PartState{
		Name: p.Name, Damage: p.Damage, Peaks: worklog.Peaks{LeastSafety: p.LeastSafety, PeakLoad: p.PeakLoad},
		Code:       wear.Code{Part: p.Part, ChangedAt: p.ChangedAt, Inherited: p.Inherited},
		Recent:     wear.Sum{Travel: p.Recent.Travel, Rate: load.Rate{Damage: p.Recent.Damage, Power: p.Recent.Power}},
		RecentSpot: p.RecentSpot, Probe: p.Probe, PriorRate: p.PriorRate, PriorFinal: p.PriorFinal, ReplacedAt: p.ReplacedAt,
	}
}

func storePoint(p lubrication.PointState) storedPoint {
	return storedPoint{
		Name: p.Name, LoggedAs: p.LoggedAs, Travel: p.Travel, Operating: p.Operating, Strokes: p.Strokes,
		At: p.At, TrackedFrom: p.TrackedFrom, Recorded: p.Recorded, SpentAt: p.SpentAt, Signal: p.Signal.SignalState,
	}
}

func (p storedPoint) restored() lubrication.PointState {
	return lubrication.PointState{
		Name: p.Name, LoggedAs: p.LoggedAs, Work: worklog.Work{Travel: p.Travel, Operating: p.Operating, Strokes: p.Strokes},
		At: p.At, TrackedFrom: p.TrackedFrom, Recorded: p.Recorded, SpentAt: p.SpentAt, Signal: lubrication.Signal{SignalState: p.Signal},
	}
}

func storeCell(c finding.Cell) storedCell {
	return storedCell{storedCellKey(c.Key), c.Travel, storedSums(c.Sums), c.TableWeight, c.ThrustWeight}
}

func (c storedCell) restored() finding.Cell {
	return finding.Cell{Key: finding.CellKey(c.Key), Travel: c.Travel, Sums: finding.Conditions(c.Sums), TableWeight: c.TableWeight, ThrustWeight: c.ThrustWeight}
}

func (f *storedFriction) restored() finding.FrictionState {
	return finding.FrictionState{
		Since: f.Since, Baselines: mapEach(f.Baselines, func(b storedBaseline) finding.Baseline { return finding.Baseline(b) }),
		Ratios: slices.Clone(f.Ratios), Ratio: f.Ratio, Windows: f.Windows, Calm: f.Calm, RisenAt: f.RisenAt,
	}
}

func publicOverload(o finding.Overload) Overload { return Overload(o) }

func publicAlert(a alert.Alert) Alert {
	return Alert{
		ID: a.ID, Type: a.Type, Target: a.Target, Severity: Severity(a.Severity), RaisedAt: a.RaisedAt,
		Message: a.Message, Lubricant: a.Lubricant, Amount: a.Amount, Part: a.Part,
		AcknowledgedAt: a.AcknowledgedAt, AcknowledgedBy: a.AcknowledgedBy,
		CaseID: a.CaseID, WorkOrder: a.WorkOrder, ShelvedUntil: a.ShelvedUntil, ShelvedBy: a.ShelvedBy,
	}
}

func restoredAlert(a Alert) alert.Alert {
	return alert.Alert{
		ID: a.ID, Type: a.Type, Target: a.Target, Severity: alert.Severity(a.Severity), RaisedAt: a.RaisedAt,
		Notice:         alert.Notice{Message: a.Message, Lubricant: a.Lubricant, Amount: a.Amount, Part: a.Part},
		Case:           alert.Case{CaseID: a.CaseID, WorkOrder: a.WorkOrder, Shelf: alert.Shelf{ShelvedUntil: a.ShelvedUntil, ShelvedBy: a.ShelvedBy}},
		AcknowledgedAt: a.AcknowledgedAt, AcknowledgedBy: a.AcknowledgedBy,
	}
}
