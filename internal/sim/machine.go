// Package sim is the demo: a simulated three-axis machine with exact motion on
// an OPC UA server, its simulated past, and the real daemon that reads it.
package sim

import (
	"math"

	"github.com/axislife/axislife/lifetracker/motion"
)

const (
	machineName = "simulated-gantry"
	gravity     = 9.80665 // m/s²
)

// signals are the tags of each axis. unit is the tag's, in SI.
var signals = [...]struct {
	tag    string
	signal motion.Signal
	unit   float64
}{
	{"ActPos", motion.Position, 1e-3},
	{"ActVel", motion.Speed, 1e-3},
	{"Thrust", motion.Thrust, 1},
	{"Temperature", motion.Temperature, 1},
}

// values are an axis's signals at one instant, in SI units.
type values [len(signals)]float64

// cycle is the state of the machine during one work cycle.
type cycle struct {
	number int
	// dryness goes from 0 to 1 as a guide runs out of grease.
	dryness float64
	crash   bool
}

// today is a cycle of the live machine.
func today(number int) cycle { return cycle{number: number, dryness: 1} }

// axis is the physical side of an axis of machine.yaml.
type axis struct {
	name     string
	mass     float64 // kg
	vertical bool
	// drag in N grows by dryDrag when the guide is dry.
	drag, dryDrag float64
	temperature   float64 // °C
	// moves all begin and end at home.
	moves func(cycle) []move
}

// home is where every axis parks, in m.
const home = 0.1

var axes = []axis{
	// A belt axis that wears its guide out. It works mostly at one end of the
	// rail, brakes harder than designed, and is running dry.
	{name: "x", mass: 600, drag: 120, dryDrag: 45, temperature: 38, moves: func(c cycle) []move {
		to := func(position float64) move { return move{to: position, speed: 1, acceleration: 4, rest: 0.2} }
		if c.number%8 == 0 {
			return []move{to(2.4), to(home)}
		}
		return []move{to(0.9), to(home)}
	}},
	// A screw that pushes the billet in, and returns faster than its nut allows.
	{name: "y", mass: 250, drag: 60, temperature: 45, moves: func(cycle) []move {
		return []move{
			{to: 0.4, speed: 0.25, acceleration: 1.25, force: 9000, rest: 0.2},
			{to: home, speed: 0.4, acceleration: 1.25, rest: 0.2},
		}
	}},
	// A lift that only ever makes short strokes, sits in the heat, and crashed once.
	{name: "z", mass: 80, vertical: true, drag: 40, temperature: 86, moves: func(c cycle) []move {
		up := move{to: home + 0.012, speed: 0.06, acceleration: 0.6, rest: 0.1}
		down := up
		down.to = home
		moves := []move{up, down, up, down}
		if c.crash {
			moves[1].force = 38000
		}
		return moves
	}},
}

// play gives the axis's signals through one cycle, a period apart.
func (a axis) play(c cycle) []values {
	poses := sample(a.moves(c))
	all := make([]values, len(poses))
	for i, p := range poses {
		all[i] = a.signalsAt(p, c)
	}
	return all
}

func (a axis) parked() values { return a.signalsAt(pose{position: home}, cycle{}) }

func (a axis) signalsAt(p pose, c cycle) values {
	thrust := a.mass*p.acceleration + p.force
	if a.vertical {
		thrust += a.mass * gravity
	}
	if p.speed != 0 {
		thrust += math.Copysign(a.drag+c.dryness*a.dryDrag, p.speed)
	}
	return values{p.position, p.speed, thrust, a.temperature}
}
