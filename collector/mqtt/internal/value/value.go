// Package value reads a bare number or boolean from each topic.
package value

import "github.com/axislife/axislife/collector/mqtt/internal/payload"

// Decoder reads the format value.
type Decoder struct{ out *payload.Output }

// New makes a Decoder.
func New(out *payload.Output) *Decoder { return &Decoder{out} }

// Decode implements payload.Decoder.
func (d *Decoder) Decode(name, body []byte) error {
	if topic := d.out.Topic(name); topic != nil {
		d.out.Bare(topic, body)
	}
	return nil
}
