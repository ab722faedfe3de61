package mes

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/axislife/axislife/internal/mqttconn"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/lifetracker"
)

// SetState publishes a committed report as its axis's retained state. Only the
// newest of an axis waits, and only in memory, since the store can give it again.
func (p *publisher) SetState(report *lifetracker.AxisReport) {
	levels := axisLevels(report.Machine, report.Axis)
	contents := map[string]content{p.options.topic(levels, "state"): {report: report}}
	if p.options.FlatValues {
		for leaf, value := range flatValues(*report) {
			contents[p.options.topic(levels, leaf)] = content{value: value}
		}
	}
	p.states.set(output.Axis{Machine: report.Machine, Name: report.Axis}, contents)
}

// takeStates encodes the next states that wait, in memory that the next call on this connection uses again.
func (p *publisher) takeStates() (publications []mqttconn.Publication) {
	p.room.Reset()
	for _, s := range p.states.take(window) {
		if s.report == nil {
			publications = append(publications, mqttconn.Publication{Topic: s.topic, Payload: []byte(s.value), Retained: true})
			continue
		}
		start := p.room.Len()
		if err := json.NewEncoder(&p.room).Encode(new(s.report.Brief())); err != nil {
			p.host.Log.Error("a report cannot be published", "machine", s.report.Machine, "axis", s.report.Axis, "error", err)
			continue
		}
		payload := bytes.TrimSuffix(p.room.Bytes()[start:], []byte("\n"))
		publications = append(publications, mqttconn.Publication{Topic: s.topic, Payload: payload, Retained: true})
	}
	return publications
}

// states holds the newest content of each retained topic, and which are yet to be sent.
type states struct {
	wake chan struct{}
	// rearranged says that topics have come or gone.
	rearranged atomic.Bool

	mu     sync.Mutex
	newest map[output.Axis]map[string]*state
	unsent []*state // in turn, so that a busy axis starves no other
}

type state struct {
	topic string
	content
	queued bool
}

// content is a report or a flat value. Without either, it clears its topic.
type content struct {
	// report shares most of its memory with the ledger's, which its JSON would not.
	report *lifetracker.AxisReport
	value  string
}

// set takes all of an axis's contents, by their topics.
func (s *states) set(axis output.Axis, contents map[string]content) {
	s.mu.Lock()
	defer s.mu.Unlock()
	entries, seen := s.newest[axis]
	if !seen {
		entries = map[string]*state{}
		s.newest[axis] = entries
	}
	for topic, entry := range entries {
		if _, stays := contents[topic]; !stays {
			delete(entries, topic)
			entry.content = content{}
			s.rearranged.Store(true)
			s.enqueue(entry)
		}
	}
	for topic, c := range contents {
		entry, known := entries[topic]
		if !known {
			entry = &state{topic: topic}
			entries[topic] = entry
			s.rearranged.Store(true)
		}
		if !known || entry.content != c {
			entry.content = c
			s.enqueue(entry)
		}
	}
}

// layout gives the topics of some axes. unseen has those whose flat values are not known yet.
func (s *states) layout(options Options, axes []output.Axis) (topics []string, unseen map[output.Axis]bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	unseen = map[output.Axis]bool{}
	for _, axis := range axes {
		entries, seen := s.newest[axis]
		if topics = slices.AppendSeq(topics, maps.Keys(entries)); !seen {
			topics, unseen[axis] = append(topics, options.topic(axisLevels(axis.Machine, axis.Name), "state")), options.FlatValues
		}
	}
	return topics, unseen
}

func (s *states) enqueue(entry *state) {
	if !entry.queued {
		entry.queued, s.unsent = true, append(s.unsent, entry)
	}
	signal(s.wake)
}

// signal wakes the reader of a channel of capacity one, without waiting.
func signal(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}

// resend is for a new connection, whose broker may have lost what it retained.
func (s *states) resend() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rearranged.Store(true)
	for _, entries := range s.newest {
		for _, entry := range entries {
			s.enqueue(entry)
		}
	}
}

func (s *states) take(limit int) []state {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := make([]state, min(limit, len(s.unsent)))
	for i := range taken {
		taken[i], s.unsent[i].queued = *s.unsent[i], false
	}
	s.unsent = slices.Delete(s.unsent, 0, len(taken))
	if len(s.unsent) > 0 {
		signal(s.wake)
	}
	return taken
}
