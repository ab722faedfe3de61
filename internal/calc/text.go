package calc

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker"
)

// unlimited stands for the life of a part under no load.
const unlimited = "no load"

// WriteText prints the report so that an engineer can check each step.
func (r Report) WriteText(w io.Writer) error {
	var p page
	for i := range r.Axes {
		a := &r.Axes[i]
		p.heading("== %s/%s", a.Machine, a.Axis)
		if c := a.Calculation; c != nil {
			p.verdict(a)
			p.duty(c)
			for _, part := range c.Parts {
				p.part(a, &part)
			}
			p.deflections(c)
			p.drive(c)
			p.checks(c)
			p.lubrication(a)
		}
		if len(a.Notes) > 0 {
			p.heading("Notes")
			p.notes(a.Notes)
		}
	}
	return p.writeTo(w)
}

func (p *page) verdict(a *AxisReport) {
	life := func(c lifetracker.ComponentReport) float64 { return *cmp.Or(c.LifeKM, new(math.Inf(1))) }
	first := slices.MinFunc(a.Components, func(a, b lifetracker.ComponentReport) int { return cmp.Compare(life(a), life(b)) })
	if first.LifeKM == nil {
		p.line("Nothing loads this axis, so nothing wears.")
	} else {
		p.line("The shortest life is that of %s: %s km, or %s h.", first.Name, figure(*first.LifeKM), optional(first.LifeHours, none))
	}
	var failed []string
	for _, c := range a.Calculation.Checks {
		if !c.Holds {
			failed = append(failed, fmt.Sprintf("%s (%s)", c.Title, c.Component))
		}
	}
	switch {
	case len(failed) > 0:
		p.line("Limits that FAIL: %s.", strings.Join(failed, ", "))
	case len(a.Calculation.Checks) > 0:
		p.line("Every limit that is known holds.")
	}
}

func (p *page) duty(c *Calculation) {
	p.heading("Duty: %s m in %s s a cycle, or %s km an hour", figure(c.CycleM), figure(c.CycleS), figure(3.6*c.CycleM/c.CycleS))
	p.line("gravity x %s, y %s, z %s m/s²", figure(c.GravityMS2[0]), figure(c.GravityMS2[1]), figure(c.GravityMS2[2]))
	for _, m := range c.Masses {
		p.line("%s kg at %s", figure(m.MassKG), place(m.AtM))
	}
	var rows [][]string
	for i, f := range c.Phases {
		rows = append(rows, []string{
			strconv.Itoa(i + 1), cmp.Or(f.Name, none), figure(1000 * f.DistanceM), figure(f.DurationS), figure(f.SpeedMS),
			figure(f.AccelerationMS2), figure(f.PayloadKG), figure(f.ForceN[0]), figure(f.ForceN[1]), figure(f.ForceN[2]),
			f.Shape, figure(f.FrictionN), figure(f.ThrustN), optional(f.MotorTorqueNM, none),
		})
	}
	p.table([]column{
		{title: "phase"}, {title: "name", left: true, idle: none}, {title: "mm"}, {title: "s"}, {title: "m/s"},
		{title: "m/s²"}, {title: "payload kg", idle: "0"}, {title: "Fx N", idle: "0"}, {title: "Fy N", idle: "0"}, {title: "Fz N", idle: "0"},
		{title: "shape", left: true, idle: "steady"}, {title: "friction N", idle: "0"}, {title: "thrust N"}, {title: "motor N·m", idle: none},
	}, rows)
	if slices.ContainsFunc(c.Phases, func(f Phase) bool { return f.Shape != string(engine.Steady) }) {
		p.line("In a phase that is not steady, P is Pmin + k·(Pmax − Pmin), and other loads are the greatest.")
		p.line("k is 2/3 for linear, 0.65 for sine and 0.75 for half_sine.")
	}
}

func (p *page) part(a *AxisReport, part *Part) {
	var ratings []string
	for _, r := range []struct {
		format string
		value  *float64
		scale  float64
	}{{"C %s N", part.DynamicRatingN, 1}, {"C0 %s N", part.StaticRatingN, 1}, {"Fpr %s N", known(part.PreloadN), 1}, {"lead %s mm", part.LeadM, 1000}} {
		if r.value != nil {
			ratings = append(ratings, fmt.Sprintf(r.format, figure(*r.value*r.scale)))
		}
	}
	title := strings.TrimSpace(capital(part.Name) + " " + part.Part)
	p.heading("%s", strings.TrimSuffix(title+": "+strings.Join(ratings, ", "), ": "))
	for _, formula := range part.Formulas {
		p.line("%s", formula)
	}
	p.line("life = Σ distance / Σ (distance/L) over the phases")

	var factors [][]string
	for _, f := range part.Factors {
		value := "varies"
		if f.Value != nil {
			value = strconv.FormatFloat(*f.Value, 'g', 4, 64)
		}
		factors = append(factors, []string{f.Symbol, f.Name, value, f.Source})
	}
	p.WriteString("\n")
	p.table([]column{{title: "factor", left: true}, {left: true}, {title: "value"}, {title: "from", left: true}}, factors)
	p.WriteString("\n")
	p.loads(a.Calculation, part)
	p.WriteString("\n")
	p.lives(a, part)
}

func (p *page) loads(c *Calculation, part *Part) {
	var rows [][]string
	var preloaded, static bool
	for i, first := range c.Phases[0].Loads {
		if partName(first.Component) != part.Name {
			continue
		}
		for n, phase := range c.Phases {
			l, life := phase.Loads[i], unlimited
			if phase.DistanceM == 0 {
				life = "at rest"
			}
			preloaded, static = preloaded || l.EquivalentN != l.ExternalN, static || l.StaticN != l.ExternalN
			rows = append(rows, []string{
				l.Component, strconv.Itoa(n + 1), figure(l.RadialN), figure(l.LateralN),
				figure(l.MomentsNM[0]), figure(l.MomentsNM[1]), figure(l.MomentsNM[2]),
				figure(l.StaticN), figure(l.ExternalN), figure(l.EquivalentN),
				figure(l.LoadFactor), figure(l.StrokeFactor), optional(l.LifeKM, life),
			})
		}
	}
	// P0 and Pe are shown only where they differ from the load after them.
	for _, row := range rows {
		if !static {
			row[7] = none
		}
		if !preloaded {
			row[8] = none
		}
	}
	p.table([]column{
		{left: true}, {title: "phase"}, {title: "radial N", idle: "0"}, {title: "lateral N", idle: "0"},
		{title: "roll N·m", idle: "0"}, {title: "pitch N·m", idle: "0"}, {title: "yaw N·m", idle: "0"},
		{title: "P0 N", idle: none}, {title: "Pe N", idle: none}, {title: "P N"},
		{title: "fW", idle: "1"}, {title: "fm", idle: "1"}, {title: "L km"},
	}, rows)
}

func (p *page) lives(a *AxisReport, part *Part) {
	var rows [][]string
	for _, c := range a.Components {
		if partName(c.Name) != part.Name {
			continue
		}
		x, y := none, none
		if c.Place != nil {
			x, y = figure(1000*c.Place.XM), figure(1000*c.Place.YM)
		}
		rows = append(rows, []string{
			c.Name, x, y, optional(c.MeanLoadN, none), optional(part.LifeRevolutions, none),
			optional(c.LifeKM, unlimited), optional(c.LifeHours, unlimited), optional(c.StaticSafety, none),
		})
	}
	p.table([]column{
		{left: true}, {title: "x mm", idle: none}, {title: "y mm", idle: none}, {title: "mean P N"}, {title: "life turns", idle: none},
		{title: "life km"}, {title: "life h"}, {title: "static safety", idle: none},
	}, rows)
}

func (p *page) deflections(c *Calculation) {
	var rows [][]string
	for i, phase := range c.Phases {
		if by := phase.DeflectionM; by != nil {
			if rows == nil {
				p.heading("Deflection of the table at %s", place(*phase.DeflectionAtM))
			}
			rows = append(rows, []string{strconv.Itoa(i + 1), figure(1e6 * by[0]), figure(1e6 * by[1]), figure(1e6 * by[2])})
		}
	}
	if rows != nil {
		p.table([]column{{title: "phase"}, {title: "x µm"}, {title: "y µm"}, {title: "z µm"}}, rows)
	}
}

func (p *page) drive(c *Calculation) {
	var rows [][]string
	add := func(title string, value *float64, scale float64, unit string) {
		if value != nil {
			rows = append(rows, []string{title, figure(*value * scale), unit})
		}
	}
	if s := c.Screw; s != nil {
		add("mean speed of the screw", &s.MeanRPM, 1, "rpm")
		add("highest thrust", &s.PeakThrustN, 1, "N")
		add("  deflects the shaft by", s.ShaftDeflectionM, 1e6, "µm")
		add("  deflects the nut by", s.NutDeflectionM, 1e6, "µm")
		add("  deflects the support by", s.SupportDeflectionM, 1e6, "µm")
		add("  deflects the housings by", s.HousingDeflectionM, 1e6, "µm")
		add("axial rigidity of these", s.RigidityNPerM, 1e-6, "N/µm")
		add("thermal growth", s.ThermalGrowthM, 1e6, "µm")
		add("pre-tension that matches it", s.PretensionN, 1, "N")
		add("preload torque", s.PreloadTorqueNM, 1, "N·m")
	}
	if m := c.Motor; m != nil {
		add("highest motor torque", &m.PeakTorqueNM, 1, "N·m")
		add("RMS motor torque", &m.RMSTorqueNM, 1, "N·m")
		add("highest motor speed", &m.PeakRPM, 1, "rpm")
	}
	if rows != nil {
		p.heading("Drive")
		p.table([]column{{left: true}, {}, {left: true}}, rows)
	}
}

func (p *page) checks(c *Calculation) {
	if len(c.Checks) == 0 {
		return
	}
	p.heading("Limits")
	var rows [][]string
	for _, check := range c.Checks {
		verdict := "FAIL"
		if check.Holds {
			verdict = "pass"
		}
		rows = append(rows, []string{verdict, check.Component, check.Title, optional(check.Actual, unlimited), check.bound(), check.Source})
	}
	p.table([]column{{left: true}, {left: true}, {left: true}, {title: "worst"}, {title: "limit", left: true}, {title: "from", left: true}}, rows)
	if c.CounterweightKG != nil {
		p.line("A counterweight of %s kg, 1.5 bearing spacings out on the other side, would balance the masses.", figure(*c.CounterweightKG))
	}
}

func (c *Check) bound() string {
	relation := "≤ "
	if c.Lower {
		relation = "≥ "
	}
	return strings.TrimSpace(relation + figure(c.Limit) + " " + c.Unit)
}

func (p *page) lubrication(a *AxisReport) {
	if len(a.Lubrication) == 0 {
		return
	}
	p.heading("Relubrication, at whichever comes first")
	var rows [][]string
	for _, l := range a.Lubrication {
		hours := none
		if l.IntervalKM != nil {
			hours = figure(*l.IntervalKM / (3.6 * a.Calculation.CycleM / a.Calculation.CycleS))
		}
		rows = append(rows, []string{
			l.Name, optional(l.IntervalKM, none), hours, optional(l.IntervalDays, none), cmp.Or(l.Amount, none), cmp.Or(l.Lubricant, none),
		})
	}
	p.table([]column{
		{left: true}, {title: "km"}, {title: "= h of this duty", idle: none}, {title: "days"},
		{title: "amount", left: true, idle: none}, {title: "lubricant", left: true, idle: none},
	}, rows)
}
