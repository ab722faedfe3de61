package engine

// fatigue is the life formula L = a1·(C/(fW·P))^p·basis of a rolling part.
type fatigue struct {
	// perNewton is 1/C, with the factors that never change.
	perNewton float64
	// perMetre is 1/(a1·basis).
	perMetre   float64
	exponent   float64
	preload    float64
	loadFactor loadFactor
}

// damage gives 1/L for an equivalent load. severity is fW, over fT if there is one.
func (f *fatigue) damage(equivalent, severity float64) float64 {
	return power(equivalent*severity*f.perNewton, f.exponent) * f.perMetre
}
