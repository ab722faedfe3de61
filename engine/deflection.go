package engine

import "cmp"

// stiffness is that of one block in N/m, with the point whose deflection is wanted.
type stiffness struct {
	radial, lateral float64
	at              Vector
}

func newStiffness(g *Guide, t *table) *stiffness {
	return &stiffness{g.Rigidity, cmp.Or(g.LateralRigidity, g.Rigidity), *cmp.Or(g.DeflectionAt, t.toolAt, &t.centre)}
}

// Deflection is how far a point of the table gives way on its blocks, in m.
type Deflection struct {
	At, By Vector
}

// deflection follows NSK's patterns 4 to 6: the table is rigid and the blocks
// are linear springs. It is nil where their stiffness is not known.
func (m *guideModel) deflection(loads []Load) *Deflection {
	s, p := m.stiffness, &m.pattern
	if s == nil {
		return nil
	}
	// The blocks' deflections lie in a plane. These are its mean and its slopes.
	var down, across, pitch, roll, yaw float64
	for i, b := range p.blocks {
		radial, lateral := loads[i].Radial/s.radial, loads[i].Lateral/s.lateral
		down += radial * p.share
		across += lateral * p.share
		pitch += radial * b.perPitch
		roll += radial * b.perRoll
		yaw += lateral * b.perYaw
	}
	x, y, z := s.at.X-p.centre.X, s.at.Y-p.centre.Y, s.at.Z
	return &Deflection{At: s.at, By: Vector{
		X: pitch*z - yaw*y,
		Y: across + yaw*x + roll*z,
		Z: -(down + pitch*x + roll*y),
	}}
}
