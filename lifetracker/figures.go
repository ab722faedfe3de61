package lifetracker

import (
	"math"

	"github.com/axislife/axislife/internal/display"
)

// figures keeps the optional numbers of a report side by side. One object for each would be a
// quarter of all that the collector has to trace in a large plant. The zero value is ready.
type figures []float64

func (f *figures) of(x float64) *float64 {
	if len(*f) == cap(*f) {
		*f = make(figures, 0, max(1, cap(*f)))
	}
	*f = append(*f, x)
	return &(*f)[len(*f)-1]
}

// finite gives nil for what is no number.
func (f *figures) finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return f.of(x)
}

// between rounds the ends outwards. high may be infinite.
func (f *figures) between(low, high float64) Range {
	const lastDigit = 0.0005 // at most, as a share of a rounded figure
	r := Range{High: f.finite(fourDigits(high * (1 + lastDigit)))}
	if low := fourDigits(low * (1 - lastDigit)); !math.IsNaN(low) && !math.IsInf(low, 0) {
		r.Low = low
	}
	return r
}

// limitAndRest gives nil for a limit of zero.
func (f *figures) limitAndRest(limit, done float64) (*float64, *float64) {
	if limit == 0 {
		return nil, nil
	}
	return f.of(limit), f.of(max(0, limit-done))
}

// fourDigits are more than a range or a learnt figure has.
func fourDigits(x float64) float64 { return display.Round(x, 4) }

func finite(x float64) *float64 { return new(figures).finite(x) }

func rounded(x float64) *float64 { return finite(fourDigits(x)) }

func finiteOrNil(x *float64) *float64 {
	if x == nil {
		return nil
	}
	return finite(*x)
}
