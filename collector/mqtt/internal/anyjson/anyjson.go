// Package anyjson reads any JSON object, or an array of objects, by paths such
// as axis.position and positions[1].
//
// Where the time field is such as samples[].ts, each element of samples is a
// record of its own time, whose tags are such as samples[].position.
package anyjson

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"github.com/axislife/axislife/collector/mqtt/internal/payload"
)

// Decoder reads the format json.
type Decoder struct {
	out *payload.Output
	// records is such as samples[], and empty for records at the top.
	records   string
	timeField string // within a record
}

// New makes a Decoder. The time field may be empty.
func New(out *payload.Output, timeField string) *Decoder {
	d := &Decoder{out: out, timeField: payload.Path(timeField)}
	if array, field, nested := strings.Cut(d.timeField, "[]."); nested {
		d.records, d.timeField = array+"[]", field
	}
	return d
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
	if d.records != "" {
		d.out.JSON(topic, "", root, time.Time{}, "")
		if root = find(root, strings.TrimSuffix(d.records, "[]")); !root.Exists() {
			return nil
		}
	}
	if root.IsArray() && !holdsRecords(root) {
		return d.record(topic, root)
	}
	return payload.Elements(root, func(record gjson.Result) error { return d.record(topic, record) })
}

// holdsRecords tells an array of records from one of values.
func holdsRecords(array gjson.Result) (holds bool) {
	array.ForEach(func(_, first gjson.Result) bool {
		holds = first.Type == gjson.JSON
		return false
	})
	return holds
}

func (d *Decoder) record(topic *payload.Topic, record gjson.Result) error {
	var field gjson.Result
	if d.timeField != "" {
		field = find(record, d.timeField)
	}
	stamp, err := d.out.Stamp(topic, field)
	if err != nil {
		return fmt.Errorf("%w; check time_field", err)
	}
	d.out.JSON(topic, d.records, record, stamp, "")
	return nil
}

// find follows a path. A key may itself hold dots.
func find(value gjson.Result, path string) (found gjson.Result) {
	if path == "" {
		return value
	}
	if value.Type != gjson.JSON {
		return found
	}
	value.ForEach(func(key, member gjson.Result) bool {
		if rest, leads := cutKey(path, key); leads {
			found = find(member, rest)
		}
		return !found.Exists()
	})
	return found
}

func cutKey(path string, key gjson.Result) (rest string, leads bool) {
	if key.Type == gjson.Number {
		rest, leads = strings.CutPrefix(path, "["+strconv.Itoa(int(key.Num))+"]")
	} else {
		rest, leads = strings.CutPrefix(path, key.Str)
	}
	return strings.TrimPrefix(rest, "."), leads && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

var timeName = regexp.MustCompile(`(?i)^(t|ts)$|time|stamp|date`)

// GuessTimeField names the first member of a payload's first record that is
// named like a time and holds a date.
func GuessTimeField(root gjson.Result) (field string) {
	if root.IsArray() {
		root = root.Get("0")
	}
	root.ForEach(func(key, member gjson.Result) bool {
		if stamp, _ := payload.ParseStamp(member); !stamp.IsZero() && timeName.MatchString(key.Str) {
			field = strings.Clone(key.Str)
		}
		return field == ""
	})
	return field
}
