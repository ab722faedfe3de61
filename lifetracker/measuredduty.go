package lifetracker

import (
	"cmp"
	"math"
	"slices"

	"github.com/axislife/axislife/engine"
)

const (
	// peakShare of a cycle's distance is given to each peak.
	peakShare = 1e-9
	// A reported spectrum has at most this many bins, and at least two fifths of that.
	spectrumBins = 20
)

// Duty gives the measured duty as one that the engine can rate.
func (m *MeasuredDuty) Duty() engine.Duty {
	duty := engine.Duty{CyclesPerMinute: m.CyclesPerMinute}
	for _, p := range m.Phases {
		duty.Phases = append(duty.Phases, engine.Phase{
			Distance: p.DistanceM, Speed: p.SpeedMS, Acceleration: p.AccelerationMS2, Payload: p.PayloadKG,
			Force: engine.Vector{X: p.ForceN[0], Y: p.ForceN[1], Z: p.ForceN[2]}, Thrust: p.ThrustN,
		})
	}
	return duty
}

// phase gives a cell's mean conditions over a distance in m.
func (c *cell) phase(distance float64) MeasuredPhase {
	var mean conditions
	for i, sum := range c.Sums {
		mean[i] = sum / c.TableWeight
	}
	p := MeasuredPhase{
		DistanceM: distance, SpeedMS: max(c.Sums[0]/c.Travel, 1e-6), AccelerationMS2: mean[1],
		PayloadKG: max(0, mean[2]), ForceN: [3]float64(mean[3:6]),
	}
	if c.Key.Signs&goesBack != 0 {
		p.DistanceM = -distance
	}
	if c.Key.Signs&thrustMeasured != 0 {
		p.ThrustN = new(c.Sums[6] / c.ThrustWeight)
	}
	return p
}

func (t *Tracker) reportMeasuredDuty() *MeasuredDuty {
	sp := &t.detail.Spectrum
	var travel float64
	for i := range sp.Cells {
		travel += sp.Cells[i].Travel
	}
	if travel == 0 {
		return nil
	}
	cycle := 2 * travel / max(2, sp.Reversals+1)
	m := &MeasuredDuty{DynamicShare: min(1, sp.Dynamic/travel)}
	for i := range sp.Cells {
		if c := &sp.Cells[i]; c.Travel > peakShare*travel {
			m.Phases = append(m.Phases, c.phase(cycle*c.Travel/travel))
		}
	}
	for _, p := range sp.Peaks {
		if p.Value > 0 {
			m.Phases = append(m.Phases, p.Cell.phase(cycle*peakShare))
		}
	}
	// All of the way out comes first, or each change of sign would end a stroke.
	slices.SortStableFunc(m.Phases, func(a, b MeasuredPhase) int { return cmp.Compare(b.DistanceM, a.DistanceM) })
	var moving float64
	for _, p := range m.Phases {
		moving += math.Abs(p.DistanceM) / p.SpeedMS
	}
	m.CyclesPerMinute = 60 * min(t.usualSpeed(0)/cycle, 1/moving)
	return m
}

func (p *MeasuredPhase) condition() engine.Condition {
	c := engine.Condition{
		Speed: math.Copysign(p.SpeedMS, p.DistanceM), Acceleration: p.AccelerationMS2, Payload: p.PayloadKG,
		Force: engine.Vector{X: p.ForceN[0], Y: p.ForceN[1], Z: p.ForceN[2]},
	}
	if p.ThrustN != nil {
		c.Drive = engine.DriveReading{Signal: engine.ThrustSignal, Value: *p.ThrustN}
	}
	return c
}

// loadShare is an equivalent load in N, with its share of the travel.
type loadShare struct{ load, share float64 }

// reportSpectra gives the spectrum of each assembly's fastest wearing part. A
// support has none, since its load is the screw's.
func (t *Tracker) reportSpectra(measured *MeasuredDuty) []Spectrum {
	spectra := []Spectrum{}
	if measured == nil {
		return spectra
	}
	var cycle float64
	for _, p := range measured.Phases {
		cycle += math.Abs(p.DistanceM)
	}
	loads := make([]engine.Load, len(t.parts))
	for _, a := range t.assemblies {
		index := a.first + a.fastestWearing()
		if p := &t.parts[index]; p.Kind == engine.KindSupport || p.state.Recent.Travel == 0 {
			continue
		}
		shares := make([]loadShare, 0, len(measured.Phases))
		for _, phase := range measured.Phases {
			if share := math.Abs(phase.DistanceM) / cycle; share > 2*peakShare {
				t.model.Evaluate(new(phase.condition()), loads)
				shares = append(shares, loadShare{loads[index].Equivalent, share})
			}
		}
		spectra = append(spectra, t.reportSpectrum(index, shares))
	}
	return spectra
}

func (a *assembly) fastestWearing() (index int) {
	for i := range a.parts {
		if a.parts[i].usual(0).Damage.LifeUsed() > a.parts[index].usual(0).Damage.LifeUsed() {
			index = i
		}
	}
	return index
}

func (t *Tracker) reportSpectrum(index int, measured []loadShare) Spectrum {
	p := &t.parts[index]
	usual := p.usual(0)
	s := Spectrum{Component: p.Name, MeasuredMeanLoadN: p.MeanLoad(usual.Power, 1), Designed: []float64{}}
	var designed []loadShare
	if t.hasDuty() {
		for _, phase := range t.rating.Phases {
			if phase.Distance > 0 {
				designed = append(designed, loadShare{phase.Loads[index].Equivalent, phase.Distance / t.rating.Distance})
			}
		}
		s.DesignedMeanLoadN = finite(t.rating.Components[index].MeanLoad)
		s.WearRatio = finite(usual.Damage.LifeUsed() / p.expected.Damage.LifeUsed())
	}
	highest := 1.0
	for _, l := range slices.Concat(measured, designed) {
		highest = max(highest, l.load)
	}
	s.BinN = roundStep(highest / (spectrumBins - 1))
	histogram := func(shares []loadShare) []float64 {
		bins := make([]float64, int(highest/s.BinN)+1)
		for _, l := range shares {
			bins[int(l.load/s.BinN)] += l.share
		}
		return bins
	}
	if s.Measured = histogram(measured); designed != nil {
		s.Designed = histogram(designed)
	}
	return s
}

// roundStep gives the least of 1, 2 or 5 times a power of ten that reaches x.
func roundStep(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*decade >= x {
			return factor * decade
		}
	}
	return 10 * decade
}
