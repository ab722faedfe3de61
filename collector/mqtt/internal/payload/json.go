package payload

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unsafe"

	"github.com/tidwall/gjson"

	"github.com/axislife/axislife/collector"
)

// Trim removes what tools and PLC string buffers leave around a text payload.
func Trim(body []byte) []byte {
	return bytes.Trim(bytes.TrimPrefix(body, []byte("\ufeff")), " \t\r\n\x00")
}

// View saves a copy. The string must not outlive the call of Decode.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// ParseJSON checks a payload and gives its root. The strings of the result are
// views of body, so a decoder clones any that it keeps.
func (o *Output) ParseJSON(body []byte) (gjson.Result, error) {
	body, err := o.screen(Trim(body))
	if err != nil {
		return gjson.Result{}, err
	}
	if !gjson.ValidBytes(body) {
		return gjson.Result{}, fmt.Errorf("%.60q is not JSON; check the source's format", body)
	}
	root := gjson.Parse(View(body))
	if root.Type != gjson.JSON {
		return gjson.Result{}, errors.New("the payload is a bare value; use the format value")
	}
	return root, nil
}

var errTooDeep = fmt.Errorf("%w: JSON is nested more than %d deep", ErrTooLarge, MaxDepth)

// screen bounds the depth before anything recurses. It also puts in quotes the
// bare NaN and Infinity of Python and many PLCs, which would else cost the
// good values beside them.
func (o *Output) screen(body []byte) ([]byte, error) {
	repaired, copied, depth := o.json[:0], 0, 0
	for i := 0; i < len(body); i++ {
		switch body[i] {
		case '"':
			for i++; i < len(body) && body[i] != '"'; i++ {
				if body[i] == '\\' {
					i++
				}
			}
		case '{', '[':
			if depth++; depth > MaxDepth {
				return nil, errTooDeep
			}
		case '}', ']':
			depth--
		case '-', 'N', 'n', 'I', 'i':
			if n := nonFiniteLength(View(body[i:])); n > 0 {
				repaired = append(append(repaired, body[copied:i]...), '"')
				repaired = append(append(repaired, body[i:i+n]...), '"')
				copied = i + n
				i = copied - 1
			}
		}
	}
	if copied == 0 {
		return body, nil
	}
	o.json = append(repaired, body[copied:]...)
	return o.json, nil
}

func nonFiniteLength(text string) int {
	if len(text) < len("inf") || text[1] <= '9' { // Most minus signs begin a number.
		return 0
	}
	for _, word := range [...]string{"nan", "infinity", "inf", "-infinity", "-inf"} {
		if len(text) >= len(word) && strings.EqualFold(text[:len(word)], word) {
			return len(word)
		}
	}
	return 0
}

// Elements calls visit for each element of an array, or once for anything else.
func Elements(value gjson.Result, visit func(gjson.Result) error) (err error) {
	if !value.IsArray() {
		return visit(value)
	}
	value.ForEach(func(_, element gjson.Result) bool {
		err = visit(element)
		return err == nil
	})
	return err
}

// JSON delivers a value under name, or the values within it under their paths.
// A fault, if not empty, makes them all bad.
func (o *Output) JSON(topic *Topic, name string, value gjson.Result, stamp time.Time, fault string) {
	o.path = append(o.path[:0], name...)
	if fault != "" {
		o.Bad(topic, o.path, stamp, collector.BadStatus, fault)
		return
	}
	o.walk(topic, value, stamp)
}

// Scalar delivers a value that should be no array or object.
func (o *Output) Scalar(topic *Topic, name []byte, value gjson.Result, stamp time.Time) {
	switch value.Type {
	case gjson.Number:
		o.Number(topic, name, value.Num, stamp)
	case gjson.True, gjson.False:
		o.Number(topic, name, value.Float(), stamp)
	case gjson.String:
		o.Text(topic, name, value.Str, stamp)
	case gjson.Null:
		o.Bad(topic, name, stamp, collector.BadStatus, "the value is null")
	case gjson.JSON:
		o.NoValue(topic, name, stamp)
	}
}

// NoValue refuses the tags that name an array or an object.
func (o *Output) NoValue(topic *Topic, name []byte, stamp time.Time) {
	o.lose(o.Named(topic, name).Exact, stamp, collector.Malformed,
		"the value is an array or an object; name an element, as in tag[0] or tag.x, or write tag[] for a block of samples")
}

func (o *Output) walk(topic *Topic, value gjson.Result, stamp time.Time) {
	if value.Type != gjson.JSON {
		o.Scalar(topic, o.path, value, stamp)
		return
	}
	if !o.Wants(topic, o.path) && len(o.path) > 0 {
		return
	}
	o.NoValue(topic, o.path, stamp)
	outer := len(o.path)
	if o.path = append(o.path, Every...); value.IsArray() && len(o.Named(topic, o.path).Exact) > 0 {
		o.JSONBlock(topic, o.path, value, 0, stamp)
	}
	value.ForEach(func(key, member gjson.Result) bool {
		o.path = AppendKey(o.path[:outer], key)
		o.walk(topic, member, stamp)
		return true
	})
}

// AppendKey names a member of an object or an array.
func AppendKey(path []byte, key gjson.Result) []byte {
	if key.Type == gjson.Number {
		return AppendIndex(path, int(key.Num))
	}
	if len(path) > 0 {
		path = append(path, '.')
	}
	return append(path, key.Str...)
}

// AppendName adds further steps to a path.
func AppendName(path []byte, steps string) []byte {
	if len(path) > 0 && steps != "" && steps[0] != '[' {
		path = append(path, '.')
	}
	return append(path, steps...)
}

// AppendIndex names an element of an array.
func AppendIndex(name []byte, index int) []byte {
	return append(strconv.AppendInt(append(name, '['), int64(index), 10), ']')
}

// Bare delivers a payload that is one value, in quotes or not.
func (o *Output) Bare(topic *Topic, body []byte) {
	o.Text(topic, nil, View(bytes.Trim(Trim(body), `"`)), time.Time{})
}

// Text delivers a number or a boolean that came as text.
func (o *Output) Text(topic *Topic, name []byte, text string, stamp time.Time) {
	tags := o.find(topic, name).Exact
	for i, tag := range tags {
		raw, parse := o.state(tag).raw, ParseNumber
		if raw.IsHex() {
			parse = collector.ParseHex
		}
		value, ok := parse(text)
		if !ok {
			o.lose(tags[i:i+1], stamp, collector.Malformed, raw.NoNumber(text))
			continue
		}
		if raw != collector.Decimal && !raw.IsHex() && !o.state(tag).doubted && collector.LooksHex(text) {
			o.Doubt(tags[i:i+1], collector.HexDoubt)
		}
		o.deliver(tags[i:i+1], value, stamp)
	}
}

// ParseNumber reads a number, or a boolean as 0 or 1. A comma is refused,
// since 1,250 is one thing in Germany and another in England.
func ParseNumber(text string) (float64, bool) {
	switch text = strings.TrimSpace(text); {
	case strings.EqualFold(text, "true"):
		return 1, true
	case strings.EqualFold(text, "false"):
		return 0, true
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// Or gives value, or the fallback where it is missing or null.
func Or(value, fallback gjson.Result) gjson.Result {
	if value.Type == gjson.Null {
		return fallback
	}
	return value
}
