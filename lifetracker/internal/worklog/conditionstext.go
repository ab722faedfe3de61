package worklog

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
)

// Conditions are most of a period, so they are stored as Base64, not as JSON numbers.
// Each cell is its 16-bit flags, a 32-bit mask of its figures that are not zero, and those as
// float32, all little-endian. A later version may add figures at the end of the list.

func (c *cell) figures() [6 + 3*quantities]*float32 {
	figures := [6 + 3*quantities]*float32{&c.Travel, &c.Inertia, &c.Surplus, &c.Temperature, &c.Vibration, &c.Mass}
	for i := range quantities {
		m := c.of(i)
		figures[6+3*i], figures[7+3*i], figures[8+3*i] = &m.Sum, &m.Squares, &m.Cubes
	}
	return figures
}

// MarshalText never fails.
func (cs Conditions) MarshalText() ([]byte, error) {
	var data []byte
	for i := range cs.cells {
		c := cs.at(i)
		var mask uint32
		var values []byte
		for bit, figure := range c.figures() {
			if *figure != 0 {
				mask, values = mask|1<<bit, binary.LittleEndian.AppendUint32(values, math.Float32bits(*figure))
			}
		}
		data = append(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint16(data, uint16(c.Flags)), mask), values...)
	}
	return base64.StdEncoding.AppendEncode(nil, data), nil
}

// UnmarshalText also finds the cells' keys again.
func (cs *Conditions) UnmarshalText(text []byte) error {
	data, err := base64.StdEncoding.AppendDecode(nil, text)
	next := func() (word uint32) {
		if len(data) < 4 {
			err = errors.New("the conditions of a period are cut short")
			return 0
		}
		word, data = binary.LittleEndian.Uint32(data), data[4:]
		return word
	}
	for *cs = (Conditions{}); len(data) > 1 && err == nil; {
		c := cell{commonSums: commonSums{Flags: flags(binary.LittleEndian.Uint16(data))}}
		data = data[2:]
		mask := next()
		for bit, figure := range c.figures() {
			if mask&(1<<bit) != 0 {
				*figure = math.Float32frombits(next())
			}
		}
		if c.Travel > 0 {
			c.classes = keyOf(new(c.means()), c.Flags).classes
			cs.put(len(cs.cells), &c)
		}
	}
	return err
}
