package payload

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/axislife/axislife/collector"
)

const (
	batchSize = 512
	// mostInterleaved samples are put in order together, which bounds the memory of one message.
	mostInterleaved = 1 << 17
	// explainAfter is the number of calls of Explain in which a tag may yet turn up.
	explainAfter = 2
	maxNotices   = 100
)

// Output carries what a decoder reads to a sink, in batches.
type Output struct {
	Table
	sink  collector.Sink
	batch []collector.Sample
	path  []byte
	json  []byte

	// Of the message being decoded.
	number   uint64
	arrived  time.Time
	retained bool
	stored   bool
	// start is the message's first sample in the batch, and interleave says to put its samples in order of time.
	start      int
	interleave bool
	mentions   int

	// Of the connection.
	states    []tagState
	noticed   map[string]bool
	unstamped bool
}

// tagState is how to read a tag, and what the connection has shown of it.
type tagState struct {
	raw    collector.Raw
	period time.Duration

	// message is the number of the last one that held it, or zero. It gave value at stamp.
	message uint64
	value   float64
	stamp   time.Time
	doubted bool
	blocks  collector.Blocks
}

func (o *Output) state(tag int) *tagState {
	if tag >= len(o.states) {
		o.states = append(o.states, make([]tagState, tag+1-len(o.states))...)
	}
	return &o.states[tag]
}

// NewOutput delivers tags, and with a Discoverer whatever else it meets.
func NewOutput(tags []collector.Tag, discover Discoverer, sink collector.Sink) *Output {
	o := &Output{Table: newTable(tags, discover), sink: sink, noticed: map[string]bool{}}
	for _, tag := range tags {
		o.states = append(o.states, tagState{raw: tag.Raw, period: tag.Period})
	}
	return o
}

// Reset forgets what the last connection showed.
func (o *Output) Reset() {
	for i, state := range o.states {
		o.states[i] = tagState{raw: state.raw, period: state.period}
	}
	clear(o.noticed)
	o.unstamped = false
	for _, topic := range o.topics {
		topic.heard, topic.age, topic.explained, topic.undated = false, 0, "", false
	}
}

// Decode passes one message through a decoder.
func (o *Output) Decode(decoder Decoder, topic, body []byte, retained bool, arrived time.Time) {
	if len(body) == 0 {
		return // This clears a retained message.
	}
	o.number++
	o.arrived, o.retained, o.start = arrived, retained, len(o.batch)
	err := decoder.Decode(topic, body)
	o.sort()
	if o.stored, o.interleave = false, false; len(o.batch) >= batchSize {
		o.Flush()
	}
	if errors.Is(err, ErrTooLarge) {
		o.Refuse(collector.TooLarge, topic, err.Error())
	} else if err != nil {
		o.Refuse(collector.Malformed, topic, err.Error())
	}
}

// Interleave says that the message holds long runs of single tags. Its samples are
// then delivered in order of time, so that those of one axis stay together.
func (o *Output) Interleave() { o.interleave = true }

func (o *Output) sort() {
	if o.interleave {
		slices.SortStableFunc(o.batch[o.start:], func(a, b collector.Sample) int { return a.Stamp.Compare(b.Stamp) })
	}
}

// SetStored says whether the values that follow were kept through an outage.
func (o *Output) SetStored(stored bool) { o.stored, o.interleave = stored, o.interleave || stored }

// Mentions rises with each value, good or bad, of a wanted tag.
func (o *Output) Mentions() int { return o.mentions }

// HasPeriod says that a tag's configuration makes it a block.
func (o *Output) HasPeriod(tag int) bool { return o.state(tag).period > 0 }

// Doubt says, once a connection, that the values of tags may be misread.
func (o *Output) Doubt(tags []int, text string) {
	for _, tag := range tags {
		if state := o.state(tag); !state.doubted {
			state.doubted = true
			collector.ReportDoubt(o.sink, tag, text)
		}
	}
}

// Retained says that the message being decoded is one that the broker kept.
func (o *Output) Retained() bool { return o.retained }

// Arrived gives the time of the message being decoded.
func (o *Output) Arrived() time.Time { return o.arrived }

// Dropped says that a topic's messages since a time may be missing before the one being decoded.
func (o *Output) Dropped(topic *Topic, since time.Time) {
	o.Flush()
	collector.ReportDropped(o.sink, topic.tags, since, o.arrived)
}

// Unstamped says that some value of this connection is timed by its arrival.
func (o *Output) Unstamped() bool { return o.unstamped }

// Flush delivers the samples so far.
func (o *Output) Flush() {
	if len(o.batch) > 0 {
		o.sort()
		o.sink.Samples(o.batch)
		o.batch, o.start = o.batch[:0], 0
	}
}

// Number delivers the value of a name.
func (o *Output) Number(topic *Topic, name []byte, value float64, stamp time.Time) {
	o.deliver(o.find(topic, name).Exact, value, stamp)
}

func (o *Output) deliver(tags []int, value float64, stamp time.Time) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		o.lose(tags, stamp, collector.NotFinite, fmt.Sprint("the value is ", value))
		return
	}
	for _, tag := range tags {
		state := o.state(tag)
		coarse := state.message != o.number && stamp.Equal(state.stamp) && value != state.value
		if o.admit(tag) {
			o.unstamped = o.unstamped || stamp.IsZero() || coarse
			state.value, state.stamp = value, stamp
			o.add(collector.Sample{Tag: tag, Value: value, Stamp: stamp})
		}
	}
}

// Bad says that a name, and all within it, has no trustworthy value.
func (o *Output) Bad(topic *Topic, name []byte, stamp time.Time, reason collector.Reason, detail string) {
	found := o.find(topic, name)
	o.lose(found.Exact, stamp, reason, detail)
	o.lose(found.within, stamp, reason, detail)
}

// BadRecord is Bad for the tags of one record, without those that pick another within it.
func (o *Output) BadRecord(topic *Topic, name []byte, stamp time.Time, detail string) {
	o.lose(o.Named(topic, name).own, stamp, collector.BadStatus, detail)
}

// Old refuses a value of the past, which says nothing of the present one.
func (o *Output) Old(topic *Topic, name []byte, detail string) {
	for _, tag := range o.find(topic, name).Exact {
		o.refuse(tag, collector.Retained, detail)
	}
}

// Mention notes that the source has a name, although no value of it has come.
func (o *Output) Mention(topic *Topic, name string) {
	found := o.Named(topic, []byte(name))
	for _, tag := range slices.Concat(found.Exact, found.within) {
		o.state(tag).message = o.number
	}
}

// LoseRest marks as bad each tag of a topic that an earlier message held, and this one has not.
func (o *Output) LoseRest(topic *Topic, reason collector.Reason, detail string) {
	for i, tag := range topic.tags {
		if last := o.state(tag).message; last != 0 && last != o.number {
			o.lose(topic.tags[i:i+1], time.Time{}, reason, detail)
		}
	}
}

func (o *Output) lose(tags []int, stamp time.Time, reason collector.Reason, detail string) {
	for _, tag := range tags {
		if o.admit(tag) {
			o.refuse(tag, reason, detail)
			o.add(collector.Sample{Tag: tag, Bad: true, Stamp: stamp})
		}
	}
}

// admit lets retained values through only for a person who browses.
func (o *Output) admit(tag int) bool {
	o.state(tag).message = o.number
	o.mentions++
	if o.retained && !o.Browsing() {
		o.refuse(tag, collector.Retained, "the broker's retained value is of unknown age; waiting for a live one")
		return false
	}
	return true
}

func (o *Output) add(sample collector.Sample) {
	sample.Arrived, sample.Stored = o.arrived, o.stored
	if o.batch = append(o.batch, sample); len(o.batch) >= batchSize && !o.interleave || len(o.batch) >= mostInterleaved {
		o.Flush()
	}
}

func (o *Output) refuse(tag int, reason collector.Reason, detail string) {
	o.Flush()
	o.sink.Refused(tag, reason, detail)
}

// Refuse reports input on a topic that concerns no single tag.
func (o *Output) Refuse(reason collector.Reason, topic []byte, detail string) {
	o.refuse(collector.NoTag, reason, fmt.Sprintf("topic %.200q: %s", topic, detail))
}

// Notice reports a condition once a connection.
func (o *Output) Notice(text string) {
	if !o.noticed[text] && len(o.noticed) < maxNotices {
		o.noticed[text] = true
		o.sink.Notice(collector.NoTag, text)
	}
}

// Explain is called every second, and says why tags have not turned up. A
// silent topic needs no reason: its machine may be parked.
func (o *Output) Explain(decoder Decoder) {
	directory, _ := decoder.(Directory)
	for _, topic := range o.topics {
		cause := ""
		if directory != nil {
			cause = directory.Awaited(topic)
		}
		if cause == "" && topic.heard {
			cause = "the messages on its topic have not held this tag; `axislife browse` lists what they hold"
		}
		if cause == "" || cause == topic.explained {
			continue
		}
		if topic.age++; topic.age <= explainAfter {
			continue
		}
		topic.age, topic.explained = 0, cause
		for _, tag := range topic.tags {
			if o.state(tag).message == 0 {
				o.refuse(tag, collector.UnknownTag, cause)
			}
		}
	}
}
