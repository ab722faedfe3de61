package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/axislife/axislife/lifetracker"
)

func writeAxisFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func calcJSON(t *testing.T, path string) lifetracker.AxisReport {
	t.Helper()
	got := runCommand(t, "calc", "-c", path, "--json")
	var report lifetracker.Report
	if err := json.Unmarshal([]byte(got.stdout), &report); got.err != nil || err != nil {
		t.Fatalf("%v, %v", got.err, err)
	}
	return report.Axes[0]
}

func TestCalcMeetsTheMakersExamples(t *testing.T) {
	checkCases(t, "calc", func(t *testing.T, folder string) lifetracker.AxisReport {
		return calcJSON(t, filepath.Join(folder, "axis.yaml"))
	})
}

func TestCalcGivesOneResultInAnyUnits(t *testing.T) {
	sizes := map[string]float64{
		"mm": 1e-3, "cm": 1e-2, "m": 1, "in": 0.0254, "N": 1, "kN": 1e3, "kgf": 9.80665, "lbf": 4.4482216152605,
		"kg": 1, "t": 1e3, "lb": 0.45359237, "m/s": 1, "m/min": 1.0 / 60, "in/s": 0.0254, "m/s2": 1, "g": 9.80665,
	}
	calculate := func(pick func(units ...string) string) lifetracker.AxisReport {
		in := func(value float64, units ...string) string {
			unit := pick(units...)
			return fmt.Sprintf("%.15g %s", value/sizes[unit], unit)
		}
		length := func(m float64) string { return in(m, "m", "mm", "cm", "in") }
		force := func(n float64) string { return in(n, "N", "kN", "kgf", "lbf") }
		return calcJSON(t, writeAxisFile(t, "axis.yaml", fmt.Sprintf(`axes:
  - {machine: m, name: x, masses: [{mass: %s, at: {x: %s, z: %s}}], tool_at: {z: %s},
     guide: {dynamic_rating: %s, preload: %s, body_length: %s, rail_spacing: %s, block_spacing: %s},
     screw: {dynamic_rating: %s, lead: %s},
     duty: {phases: [{distance: %s, speed: %s, acceleration: %s, force: {y: %s}}]}}`,
			in(120, "kg", "t", "lb"), length(0.03), length(0.25), length(0.4),
			force(13700), force(274), length(0.05), length(0.3), length(0.2), force(15500), length(0.02),
			length(0.04), in(0.25, "m/s", "m/min", "in/s"), in(3, "m/s2", "g"), force(200))))
	}
	want := calculate(func(units ...string) string { return units[0] })
	mixes := rapid.SliceOfN(rapid.IntRange(0, 11), 15, 15)
	for seed := range 20 {
		mix := mixes.Example(seed)
		got := calculate(func(units ...string) string {
			unit := units[mix[0]%len(units)]
			mix = mix[1:]
			return unit
		})
		for i, c := range got.Components {
			if math.Abs(*c.LifeHours / *want.Components[i].LifeHours - 1) > 1e-9 {
				t.Errorf("seed %d: %s lasts %g h, want %g", seed, c.Name, *c.LifeHours, *want.Components[i].LifeHours)
			}
		}
	}
}

const twoAxes = `axes:
  - machine: mill
    name: x
    masses: [{mass: 400 kg, at: {y: 20 mm}}]
    guide: {part: BRC25A0, rails: 2, blocks_per_rail: 2, rail_spacing: 300 mm, block_spacing: 300 mm}
    duty: {phases: [{distance: 1 m, speed: 1 m/s}]}
  - {machine: mill, name: z, screw: {part: FSU3210-4}}
`

func TestCalcPicksAnAxis(t *testing.T) {
	got := runCommand(t, "calc", "-c", writeAxisFile(t, "axis.yaml", twoAxes), "--axis", "x")
	if got.err != nil || !strings.Contains(got.stdout, "== mill/x") || strings.Contains(got.stdout, "mill/z") {
		t.Errorf("got %+v", got)
	}
}

func TestCalcRefusesAndSaysWhy(t *testing.T) {
	for _, c := range []struct{ old, changed, axis, want string }{
		{"rail_spacing: 300 mm", "rail_spacing: 0 mm", "", "guide.rail_spacing"},
		{"400 kg", "-400 kg", "", "masses[0].mass"},
		{"part: BRC25A0, rails: 2, blocks_per_rail: 2", "dynamic_rating: 9 kN, static_rating: 12 kN, rails: 1, blocks_per_rail: 1", "", "guide.moments.roll"},
		{"", "", "mill/z", "no duty"},
		{"", "", "y", "mill/x, mill/z"},
	} {
		got := runCommand(t, "calc", "-c", writeAxisFile(t, "axis.yaml", strings.Replace(twoAxes, c.old, c.changed, 1)), "--axis", c.axis)
		if exitCode(got.err) != exitUsage || !strings.Contains(got.err.Error(), c.want) {
			t.Errorf("got %v, want %q", got.err, c.want)
		}
	}
}
