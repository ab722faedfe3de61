package mqttconn

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

const testLimit = 200

type listener struct{ heard []string }

func (l *listener) Message(m *Message) {
	l.heard = append(l.heard, fmt.Sprintf("%s %d/%d %v", m.Topic, len(m.Payload), m.Size, m.Retained))
}

func (l *listener) Drained() bool { return true }

// readThrough gives what paho would read of a stream that arrives byte by byte.
func readThrough(stream []byte) (passed []byte, l *listener, t *tap) {
	l = &listener{}
	t = &tap{
		socket: &gatherer{}, reader: bufio.NewReader(iotest.OneByteReader(bytes.NewReader(stream))),
		maxPayload: testLimit, handler: l, failed: func(error) {},
	}
	passed, _ = io.ReadAll(t)
	return passed, l, t
}

// sampleStream is encoded by paho.
func sampleStream() []byte {
	var stream bytes.Buffer
	publish := func(topic string, size int, id uint16, retained bool) {
		p := packets.NewControlPacket(packets.Publish).(*packets.PublishPacket)
		p.TopicName, p.Payload, p.MessageID, p.Qos, p.Retain = topic, make([]byte, size), id, byte(min(id, 1)), retained
		_ = p.Write(&stream)
	}
	publish("a", testLimit, 0, false)
	_ = packets.NewControlPacket(packets.Pingresp).Write(&stream)
	publish("b", 20_000, 0x0102, true)
	_ = packets.NewControlPacket(packets.Puback).Write(&stream)
	publish("c", 0, 7, false)
	return stream.Bytes()
}

func TestTapTakesOnlyThePublications(t *testing.T) {
	passed, l, tap := readThrough(sampleStream())
	if want := []string{"a 200/200 false", "b 0/20000 true", "c 0/0 false"}; !slices.Equal(l.heard, want) {
		t.Errorf("heard %q", l.heard)
	}
	if want := "\xd0\x00" + "\x40\x02\x00\x00"; string(passed) != want {
		t.Errorf("passed %q", passed)
	}
	if want := "\x40\x02\x01\x02" + "\x40\x02\x00\x07"; string(tap.acks) != want {
		t.Errorf("acknowledges %q", tap.acks)
	}
}

func FuzzTap(f *testing.F) {
	f.Add(sampleStream()[:300])
	f.Add([]byte("\x30\xff\xff\xff\x7f\x00\x01a"))
	f.Add([]byte("\x32\x02\xff\xff"))
	f.Add([]byte("\x90" + strings.Repeat("\xff", 12)))
	f.Add([]byte("HTTP/1.1 400 Bad Request\r\n\r\n"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		passed, _, tap := readThrough(stream)
		if len(passed) > len(stream) || cap(tap.message.Payload) > 4*testLimit {
			t.Errorf("passed %d bytes, and holds %d", len(passed), cap(tap.message.Payload))
		}
	})
}
