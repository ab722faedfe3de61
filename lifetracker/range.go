package lifetracker

import (
	"encoding/json"
	"errors"
)

// Range is the least and the most that a figure can be. Its JSON is [low, high].
type Range struct {
	Low float64
	// High is nil where nothing bounds the figure.
	High *float64
}

// MarshalJSON gives null for a High that is nil.
func (r Range) MarshalJSON() ([]byte, error) { return json.Marshal([2]*float64{&r.Low, r.High}) }

// UnmarshalJSON is the inverse of MarshalJSON.
func (r *Range) UnmarshalJSON(data []byte) error {
	var ends []*float64
	if err := json.Unmarshal(data, &ends); err != nil || ends == nil {
		return err
	}
	if len(ends) != 2 || ends[0] == nil {
		return errors.New("a range must be [low, high]")
	}
	*r = Range{*ends[0], ends[1]}
	return nil
}
