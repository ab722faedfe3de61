package store

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"time"
)

// A bundle is the messages of one outbox record, and its label is that record's key.
type label struct {
	last   uint64    // id of its last message, which orders the bundles
	oldest time.Time // of its first message
	count  int64
	size   int64 // before compression
	packed bool  // joined from the bundles of several commits
}

func idPrefix(id uint64) []byte { return binary.BigEndian.AppendUint64(nil, id) }

func (l label) key() []byte {
	key := appendTime(idPrefix(l.last), l.oldest)
	key = binary.BigEndian.AppendUint32(key, uint32(l.count))
	key = binary.BigEndian.AppendUint32(key, uint32(l.size))
	if l.packed {
		return append(key, 1)
	}
	return append(key, 0)
}

func labelOf(r record) label {
	rest := r.key[8+timeSize:]
	return label{
		last:   binary.BigEndian.Uint64(r.key),
		oldest: timeAt(r.key[8:]),
		count:  int64(binary.BigEndian.Uint32(rest)),
		size:   int64(binary.BigEndian.Uint32(rest[4:])),
		packed: rest[8] == 1,
	}
}

func byID(a, b Message) int { return cmp.Compare(a.id, b.id) }

// messageHeadSize covers a message's id, time, kind and the lengths of its key and payload.
const messageHeadSize = 8 + timeSize + 1 + 4 + 4

// wrap makes a record of messages that are in order. It lays each series' points
// side by side, where deflate can see how little they differ.
func (c *codec) wrap(bucket string, messages []Message, packed bool) record {
	size := 0
	for _, m := range messages {
		size += messageHeadSize + len(m.Key) + len(m.Payload)
	}
	data := slices.Grow(c.unpacked[:0], size)
	if !packed {
		c.unpacked = data // A pack is too large and too rare to keep room for.
	}
	for _, m := range slices.SortedStableFunc(slices.Values(messages), func(a, b Message) int { return cmp.Compare(a.Key, b.Key) }) {
		data = binary.BigEndian.AppendUint64(data, m.id)
		data = append(appendTime(data, m.Time), byte(m.Kind))
		data = binary.BigEndian.AppendUint32(data, uint32(len(m.Key)))
		data = binary.BigEndian.AppendUint32(data, uint32(len(m.Payload)))
		data = append(append(data, m.Key...), m.Payload...)
	}
	l := label{messages[len(messages)-1].id, messages[0].Time, int64(len(messages)), int64(size), packed}
	if packed {
		return c.encodeTightly(bucket, l.key(), data)
	}
	return c.encode(bucket, l.key(), data)
}

// unwrap gives a record's messages in order.
func (c *codec) unwrap(r record) ([]Message, error) {
	data, err := c.decodeSized(r, int(labelOf(r).size))
	if err != nil {
		return nil, err
	}
	var messages []Message
	for len(data) >= messageHeadSize {
		head, body := data[:messageHeadSize], data[messageHeadSize:]
		keyEnd := uint64(binary.BigEndian.Uint32(head[messageHeadSize-8:]))
		end := keyEnd + uint64(binary.BigEndian.Uint32(head[messageHeadSize-4:]))
		if end > uint64(len(body)) {
			break
		}
		messages = append(messages, Message{
			id: binary.BigEndian.Uint64(head), Time: timeAt(head[8:]), Kind: Kind(head[8+timeSize]),
			Key: string(body[:keyEnd]), Payload: body[keyEnd:end:end],
		})
		data = body[end:]
	}
	if len(data) > 0 {
		return nil, fmt.Errorf("%w: a message in %s is cut short", ErrDamaged, r.bucket)
	}
	slices.SortFunc(messages, byID)
	return messages, nil
}
