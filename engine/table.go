package engine

import (
	"fmt"

	"github.com/axislife/axislife/note"
)

// table is the rigid body that the blocks carry.
type table struct {
	gravity Vector
	mass    float64
	centre  Vector
	driveAt Vector
	balance counterbalance

	payloadAt     Vector
	payloadPlaced bool
	toolAt        *Vector
}

func newTable(axis *Axis, in *intake) table {
	in.finite("tilt.pitch", axis.Tilt.Pitch)
	in.finite("tilt.roll", axis.Tilt.Roll)
	in.vector("drive_at", &axis.DriveAt)
	in.vector("payload_at", axis.PayloadAt)
	in.vector("tool_at", axis.ToolAt)

	t := table{gravity: axis.Tilt.Gravity(), driveAt: axis.DriveAt}
	var sum Vector
	for i, m := range axis.Masses {
		in.optional(fmt.Sprintf("masses[%d].mass", i), m.Mass)
		in.vector(fmt.Sprintf("masses[%d].at", i), &m.At)
		t.mass += m.Mass
		sum = sum.plus(m.At.times(m.Mass))
	}
	if t.mass > 0 {
		t.centre = sum.times(1 / t.mass)
	} else {
		in.notes.Addf(note.Missing, "masses", "no masses are given, so the table's weight and inertia load nothing")
	}
	t.balance = newCounterbalance(axis.Counterbalance, &t, in)
	if axis.Guide != nil || axis.Bearing != nil {
		axis.Counterbalance.noteUnplaced(in)
	}
	t.payloadAt = t.centre
	if axis.PayloadAt != nil {
		t.payloadAt, t.payloadPlaced = *axis.PayloadAt, true
	}
	if axis.ToolAt != nil {
		t.toolAt = new(*axis.ToolAt)
	}
	return t
}

func (v Vector) plus(w Vector) Vector   { return Vector{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }
func (v Vector) times(k float64) Vector { return Vector{k * v.X, k * v.Y, k * v.Z} }

// wrench is the sum of the forces on the table, with their moments about the
// origin once the drive has taken the x force. The signs are NSK's: a positive
// pitch presses the +x blocks down, a positive roll the +y ones, and a positive
// yaw pushes the +x blocks towards +y.
type wrench struct {
	force   Vector
	moments Moments
	// placedY and placedZ are the parts of the force that act at a given point.
	placedY, placedZ float64
}

// addForce takes a nil point for a force that exerts no moment.
func (w *wrench) addForce(f Vector, at, driveAt *Vector) {
	w.force = w.force.plus(f)
	if at == nil {
		return
	}
	w.placedY += f.Y
	w.placedZ += f.Z
	w.moments.Roll += f.Y*at.Z - f.Z*at.Y
	w.moments.Pitch += f.X*(at.Z-driveAt.Z) - f.Z*at.X
	w.moments.Yaw += f.Y*at.X - f.X*(at.Y-driveAt.Y)
}

// about gives the moments about another point in the plane of the rails.
func (w *wrench) about(p Place) Moments {
	return Moments{
		Roll:  w.moments.Roll + w.placedZ*p.Y,
		Pitch: w.moments.Pitch + w.placedZ*p.X,
		Yaw:   w.moments.Yaw - w.placedY*p.X,
	}
}

// addInertial adds m·(g − a) of the masses and a payload, with the counterbalance's pull.
func (t *table) addInertial(w *wrench, acceleration, payload float64) {
	perKilogram := Vector{t.gravity.X - acceleration, t.gravity.Y, t.gravity.Z}
	w.addForce(perKilogram.times(t.mass), &t.centre, &t.driveAt)
	if payload > 0 {
		w.addForce(perKilogram.times(payload), &t.payloadAt, &t.driveAt)
	}
	if b := &t.balance; b.up != 0 {
		w.addForce(Vector{X: b.pull(acceleration)}, &b.at, &t.driveAt)
	}
}

// probes gives one wrench for each way in which the table can be loaded.
func (t *table) probes() []wrench {
	probes := make([]wrench, 4)
	for i, unit := range [...]struct{ acceleration, payload float64 }{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		t.addInertial(&probes[i], unit.acceleration, unit.payload)
	}
	for _, force := range []Vector{{X: 1}, {Y: 1}, {Z: 1}} {
		var w wrench
		w.addForce(force, t.toolAt, &t.driveAt)
		probes = append(probes, w)
	}
	return probes
}
