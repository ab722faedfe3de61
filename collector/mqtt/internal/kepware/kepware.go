// Package kepware reads the standard template of the Kepware IoT Gateway:
//
//	{"timestamp":1593698671400,"values":[{"id":"Ch.Dev.Tag","v":1121,"q":true,"t":1593698671342}]}
package kepware

import (
	"errors"

	"github.com/tidwall/gjson"

	"github.com/axislife/axislife/collector/mqtt/internal/payload"
)

// Decoder reads the format kepware.
type Decoder struct{ out *payload.Output }

// New makes a Decoder.
func New(out *payload.Output) *Decoder { return &Decoder{out} }

// Recognizes says whether a payload has this format's shape.
func Recognizes(root gjson.Result) bool {
	return root.Get("values.0.id").Exists() && root.Get("values.0.v").Exists()
}

// Decode implements payload.Decoder.
func (d *Decoder) Decode(name, body []byte) error {
	topic := d.out.Topic(name)
	if topic == nil {
		return nil
	}
	root, err := d.out.ParseJSON(body)
	if err != nil {
		return err
	}
	values, sent := root.Get("values"), root.Get("timestamp")
	if !values.IsArray() {
		return errors.New(`the payload has no array "values"; use the gateway's standard template, or the format json`)
	}
	return payload.Elements(values, func(item gjson.Result) error {
		id := item.Get("id")
		if id.Type != gjson.String {
			return errors.New(`a value has no "id"`)
		}
		stamp, err := d.out.Stamp(topic, payload.Or(item.Get("t"), sent))
		if err != nil {
			return err
		}
		fault := ""
		if quality := item.Get("q"); quality.Exists() && !quality.Bool() {
			fault = "the gateway marks the quality as bad"
		}
		d.out.JSON(topic, id.Str, item.Get("v"), stamp, fault)
		return nil
	})
}
