// Package anyjson reads any JSON object, or an array of objects, by paths.
//
// A path's steps are a key, an index as in pos[1], [] for each element of a list
// in turn, and a selector as in tags[name=X].value. A selector picks the record,
// in a list or on its own, whose member has that value.
//
// One walk over a message serves all tags. It spells the path of each place that it
// comes to, and goes on only where a tag begins so. A value takes its time and its
// quality from the nearest object around it that has them.
package anyjson

import (
	"fmt"
	"time"

	"github.com/tidwall/gjson"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/collector/mqtt/internal/payload"
)

// Decoder reads the format json.
type Decoder struct {
	out     *payload.Output
	time    timeField
	quality qualityField
	origins origins

	// Of the message being decoded.
	topic  *payload.Topic
	path   []byte
	around []enclosing // the objects around the present place, outermost first
	times  []time.Time
	err    error
}

// scope is what the objects around a value say of it.
type scope struct {
	when
	// fault says why the values are bad.
	fault string
}

// place is how the walk came to an object or an array.
type place uint8

const (
	member  place = iota // by a key
	whole                // it is the message, or one of a list of messages
	indexed              // by an index
	record               // by [] or a selector
)

// New makes a Decoder. Either field may be empty.
func New(out *payload.Output, timePath, qualityPath string) *Decoder {
	return &Decoder{out: out, time: newTimeField(timePath), quality: newQualityField(qualityPath)}
}

// Decode implements payload.Decoder.
func (d *Decoder) Decode(name, body []byte) error {
	if d.topic = d.out.Topic(name); d.topic == nil {
		return nil
	}
	root, err := d.out.ParseJSON(body)
	if err != nil {
		return err
	}
	d.path, d.err = d.path[:0], nil
	if !root.IsArray() || !holdsRecords(root) {
		d.visit(root, scope{}, whole, 0)
		return d.err
	}
	var outer scope
	if d.time.picksMessage() {
		outer.when = d.timeIn(root, whole, when{})
	}
	root.ForEach(func(index, element gjson.Result) bool {
		d.path = d.path[:0]
		d.visit(element, outer, whole, 0)
		if d.path = payload.AppendIndex(d.path[:0], int(index.Num)); element.IsObject() && d.out.Wants(d.topic, d.path) {
			d.visit(element, outer, indexed, 0)
		}
		return true
	})
	return d.err
}

// holdsRecords tells an array of records from one of values.
func holdsRecords(array gjson.Result) (holds bool) {
	array.ForEach(func(_, first gjson.Result) bool {
		holds = first.Type == gjson.JSON
		return false
	})
	return holds
}

// step visits a value if a tag leads to d.path. The last step of that begins at from.
func (d *Decoder) step(value gjson.Result, outer scope, by place, from int) {
	if d.out.Wants(d.topic, d.path) {
		d.visit(value, outer, by, from)
	}
}

func (d *Decoder) visit(value gjson.Result, s scope, by place, from int) {
	if value.Type != gjson.JSON {
		if d.admits(s) {
			d.out.Scalar(d.topic, d.path, value, s.stamp)
		}
		return
	}
	isArray, flagged := value.IsArray(), false
	if !isArray || by != member {
		s.when = d.timeIn(value, by, s.when)
		if flag := d.quality.in(d, value, by); flag.Exists() {
			s.fault, d.quality.found = d.quality.fault(flag), true
			flagged = s.fault != ""
		}
	}
	named, end, mentions := d.out.Named(d.topic, d.path), len(d.path), d.out.Mentions()
	if isArray {
		d.list(value, named, s)
		return
	}
	d.out.NoValue(d.topic, d.path, s.stamp)
	labels := d.origins.enter(value, by, from, end)
	d.around = append(d.around, enclosing{Result: value})
	d.members(value, s, by)
	if flagged && d.out.Mentions() == mentions { // A bad record may have no value at all.
		d.out.BadRecord(d.topic, d.path[:end], s.stamp, s.fault)
	}
	d.pick(value, named.Selectors, s, end)
	d.around, d.origins.labels = d.around[:len(d.around)-1], d.origins.labels[:labels]
}

func (d *Decoder) members(object gjson.Result, s scope, by place) {
	end := len(d.path)
	var errors, code gjson.Result
	hasValue := false
	object.ForEach(func(key, value gjson.Result) bool {
		switch key.Str {
		case "errors":
			errors = value
		case "error":
			code = value
		case "value":
			hasValue = true
		}
		d.path = payload.AppendKey(d.path[:end], key)
		d.step(value, s, member, len(d.path))
		return true
	})
	if errors.IsObject() {
		d.listedErrors(object, errors, s, end)
	}
	if by != member && !hasValue && isSet(code) {
		d.path = payload.AppendName(d.path[:end], "value")
		d.failed(code, s)
	}
}

// pick visits a record under each selector that it matches. Its list's path, or its own, ends at end.
func (d *Decoder) pick(object gjson.Result, selectors []string, s scope, end int) {
	for _, name := range selectors {
		if value := find(object, name); value.Exists() && value.Type != gjson.JSON {
			d.path = appendSelector(d.path[:end], name, text(value))
			d.step(object, s, record, len(d.path))
		}
	}
}

func appendSelector(path []byte, name, value string) []byte {
	return append(append(append(append(append(path, '['), name...), '='), value...), ']')
}

// text is String without its allocations.
func text(scalar gjson.Result) string {
	if scalar.Type == gjson.String {
		return scalar.Str
	}
	return scalar.Raw
}

func (d *Decoder) list(array gjson.Result, named *payload.Named, s scope) {
	end, ofRecords := len(d.path), holdsRecords(array)
	if len(named.Exact) > 0 {
		if !ofRecords && (s.times != "" || d.out.HasPeriod(named.Exact[0]) || d.statedPeriod() > 0) {
			d.block(array, s)
		} else {
			d.out.NoValue(d.topic, d.path, s.stamp)
		}
	}
	d.path = append(d.path[:end], payload.Every...)
	every := d.out.Wants(d.topic, d.path)
	if every && !ofRecords {
		d.block(array, s)
	}
	array.ForEach(func(index, element gjson.Result) bool {
		d.path = payload.AppendIndex(d.path[:end], int(index.Num))
		d.step(element, s, indexed, end)
		if every && ofRecords {
			d.path = append(d.path[:end], payload.Every...)
			d.visit(element, s, record, end)
		}
		if element.IsObject() {
			d.pick(element, named.Selectors, s, end)
		}
		return true
	})
}

// admits reports whether the value at d.path may be delivered, and otherwise refuses it.
func (d *Decoder) admits(s scope) bool {
	named := d.out.Named(d.topic, d.path)
	switch {
	case s.fault != "":
		d.out.Bad(d.topic, d.path, s.stamp, collector.BadStatus, s.fault)
		return false
	case len(named.Exact) == 0:
		return true
	case s.unreadable != "":
		if d.err == nil {
			d.err = fmt.Errorf("%w; check time_field", payload.UnreadableTime(s.unreadable))
		}
		return false
	case s.undated:
		d.out.Undated(d.topic)
	}
	if d.quality.missed() {
		d.out.Doubt(named.Exact, "no record has had the source's quality_field, so every value counts as good; check that path")
	}
	if doubt := d.origins.judge(named.Exact[0], d.path, d.out.Arrived()); doubt != "" {
		d.out.Doubt(named.Exact, doubt)
	}
	return true
}
