// Package uajson reads OPC UA PubSub in its JSON encoding:
//
//	{"Messages":[{"Timestamp":"…","Payload":{"Tag":{"Value":1,"SourceTimestamp":"…"}}}]}
//
// Where several writers on one topic have fields of one name, a tag names its
// DataSetWriterId first, as in 2/Position.
package uajson

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/axislife/axislife/collector/mqtt/internal/payload"
)

// Decoder reads the format opcua-json.
type Decoder struct {
	out *payload.Output
	// writers holds who first sent each field, to tell when two share a name.
	writers map[*payload.Topic]map[string]string
	fields  int
	name    []byte
}

// New makes a Decoder.
func New(out *payload.Output) *Decoder {
	return &Decoder{out: out, writers: map[*payload.Topic]map[string]string{}}
}

// Recognizes says whether a payload has this format's shape.
func Recognizes(root gjson.Result) bool {
	if root.IsArray() {
		root = root.Get("0")
	}
	return root.Get("Messages").IsArray() || root.Get("Payload").IsObject() || strings.HasPrefix(root.Get("MessageType").Str, "ua-")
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
	return payload.Elements(root, func(network gjson.Result) error {
		return payload.Elements(payload.Or(network.Get("Messages"), network), func(message gjson.Result) error {
			return d.dataSet(topic, message)
		})
	})
}

func (d *Decoder) dataSet(topic *payload.Topic, message gjson.Result) (err error) {
	fields, writer := message.Get("Payload"), message.Get("DataSetWriterId")
	var sent, status gjson.Result
	switch {
	case fields.Exists():
		sent, status = message.Get("Timestamp"), message.Get("Status")
	case writer.Exists() || message.Get("MessageType").Exists():
		return nil // a keep-alive, or metadata
	default:
		fields = message // Both headers are optional.
	}
	if !fields.IsObject() {
		return errors.New("a data set is not an object; check the source's format")
	}
	writerID := strings.Trim(writer.Raw, `"`)
	fields.ForEach(func(key, field gjson.Result) bool {
		d.name = append(append(append(d.name[:0], writerID...), '/'), key.Str...)
		plain := d.name[len(writerID)+1:]
		wantsPlain := d.out.Wants(topic, plain) && d.owns(topic, key.Str, writerID)
		if wantsPlain {
			err = d.field(topic, key.Str, field, sent, status)
		}
		listed := wantsPlain && d.out.Browsing() // One who browses needs only one name.
		if err == nil && writerID != "" && !listed && d.out.Wants(topic, d.name) {
			err = d.field(topic, string(d.name), field, sent, status)
		}
		return err == nil
	})
	return err
}

// owns keeps a plain name to its first writer, or two axes would be mixed.
func (d *Decoder) owns(topic *payload.Topic, field, writer string) bool {
	first, known := d.writers[topic][field]
	if !known && d.fields < payload.MaxTags && len(writer) <= payload.MaxName {
		if d.writers[topic] == nil {
			d.writers[topic] = map[string]string{}
		}
		d.writers[topic][strings.Clone(field)] = strings.Clone(writer)
		d.fields++
	}
	if known && first != writer {
		d.out.Notice(fmt.Sprintf("several writers on %q have the field %q, and the first one heard is read; name one, as in %q", topic.Name, field, first+"/"+field))
		return false
	}
	return true
}

// field reads a DataValue, a Variant or a bare value.
func (d *Decoder) field(topic *payload.Topic, name string, value, sent, setStatus gjson.Result) error {
	var status gjson.Result
	if value.IsObject() {
		status = payload.Or(value.Get("StatusCode"), value.Get("Status"))
		sent = payload.Or(value.Get("SourceTimestamp"), payload.Or(value.Get("ServerTimestamp"), sent))
		if inner := value.Get("Value"); inner.Exists() || status.Exists() {
			value = inner
		} else if value.Get("Code").Exists() { // A Variant that has no value gives its status.
			status = value
		}
		if body := value.Get("Body"); body.Exists() {
			value = body
		}
	}
	stamp, err := d.out.Stamp(topic, sent)
	if err == nil {
		d.out.JSON(topic, name, value, stamp, fault(payload.Or(status, setStatus)))
	}
	return err
}

// fault reads a StatusCode, which is a number, a symbol, or an object of both.
func fault(status gjson.Result) string {
	code := status
	if status.IsObject() {
		code = payload.Or(status.Get("Code"), status.Get("Symbol"))
	}
	const severityShift = 30
	switch {
	case code.Type == gjson.Null, strings.HasPrefix(code.Str, "Good"):
		return ""
	case code.Type == gjson.Number && code.Uint()>>severityShift == 0:
		return ""
	case code.Type == gjson.Number:
		return fmt.Sprintf("the status is 0x%08X", code.Uint())
	}
	return fmt.Sprintf("the status is %.60q", code.String())
}
