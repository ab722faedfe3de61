package store

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"time"
)

func message(kind Kind, key, payload string) Message {
	return Message{Kind: kind, Key: key, Time: start, Payload: []byte(payload)}
}

func payloads(messages []Message) []string {
	texts := []string{}
	for _, m := range messages {
		texts = append(texts, string(m.Payload))
	}
	return texts
}

func drain(t testing.TB, outbox *Outbox) []Message {
	t.Helper()
	var all []Message
	for {
		messages, err := outbox.Peek(300)
		check(t, err)
		if len(messages) == 0 {
			return all
		}
		outbox.Ack(messages...)
		all = append(all, messages...)
	}
}

// noise is a point that does not compress.
func noise(key string, n, size int) Message {
	payload := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(n), byte(n >> 8), key[0]}).Read(payload)
	return Message{Kind: Point, Key: key, Time: start.Add(time.Duration(n) * time.Second), Payload: payload}
}

func TestOutboxesAreOrderedAndIndependent(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir)
	check(t, s.Commit(Batch{
		MES:    []Message{message(Kept, "y", "raised"), message(Kept, "x", "due")},
		Influx: []Message{message(Point, "b", "b1"), message(Kept, "", "event"), message(Point, "a", "a1")},
	}))
	cutPower(t, s)
	s = open(t, dir)
	<-s.Outbox(MES).Wake()
	check(t, s.Commit(Batch{MES: []Message{message(Kept, "y", "cleared")}}))
	equal(t, "stats", s.Outbox(MES).Stats(), OutboxStats{Depth: 3, Oldest: start})
	equal(t, "MES", payloads(drain(t, s.Outbox(MES))), []string{"raised", "due", "cleared"})
	equal(t, "stats", s.Outbox(MES).Stats(), OutboxStats{})
	equal(t, "InfluxDB", payloads(drain(t, s.Outbox(Influx))), []string{"b1", "event", "a1"})
}

func TestOnlyAKeptMessageCostsACommitToRemove(t *testing.T) {
	dir := t.TempDir()
	s := open(t, dir)
	check(t, s.Commit(Batch{MES: []Message{message(Kept, "", "alert")}, Influx: []Message{message(Point, "a", "a1")}}))
	drain(t, s.Outbox(MES))
	drain(t, s.Outbox(Influx))
	cutPower(t, s)

	s = open(t, dir)
	equal(t, "alerts sent again", payloads(drain(t, s.Outbox(MES))), []string{})
	equal(t, "points sent again", payloads(drain(t, s.Outbox(Influx))), []string{"a1"})
	check(t, s.Close())
	equal(t, "points after a clean stop", open(t, dir).Outbox(Influx).Stats().Depth, 0)
}

// The reader acknowledges late, so parcels are packed while they are on their way.
func TestOutboxAgreesWithAPlainList(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	s := open(t, t.TempDir())
	s.db.NoSync = true
	outbox := s.Outbox(Influx)
	var want, sending []Message
	for n := range 400 {
		var batch Batch
		for i := range random.IntN(8) {
			m := message(Kind(min(random.IntN(6), 1)), fmt.Sprint(random.IntN(3)), fmt.Sprint(n, i, strings.Repeat(" ", 9000)))
			batch.Influx, want = append(batch.Influx, m), append(want, m)
		}
		check(t, s.Commit(batch))
		if random.IntN(10) > 0 {
			continue
		}
		outbox.Ack(sending...)
		want = want[len(sending):]
		limit := 1 + random.IntN(30)
		var err error
		sending, err = outbox.Peek(limit)
		check(t, err)
		count := min(limit, len(want))
		if len(sending) < count && len(strings.Join(payloads(sending), "")) >= peekSize {
			count = len(sending)
		}
		equal(t, "peeked", payloads(sending), payloads(want[:count]))
	}
	if outbox.queue.packedTo == 0 {
		t.Error("nothing was packed")
	}
	equal(t, "rest", payloads(drain(t, outbox)), payloads(want))
	equal(t, "stats", outbox.Stats(), OutboxStats{})
	check(t, readSoundFile(s.folder.store(), ignore))
}

func TestAtTheCapOldPointsAreThinnedAndAlertsKept(t *testing.T) {
	t.Parallel()
	const limit, rounds = 4 << 20, 1000
	var logged strings.Builder
	s, err := Open(Options{Dir: t.TempDir(), OutboxCap: limit}, slog.New(slog.NewTextHandler(&logged, nil)))
	check(t, err)
	s.db.NoSync = true
	outbox := s.Outbox(Influx)
	for n := range rounds {
		batch := Batch{Influx: []Message{noise("a", n, 4000), noise("b", n, 4000)}}
		if n%10 == 0 {
			batch.Influx = append(batch.Influx, message(Kept, "alert", fmt.Sprint(n)))
		}
		check(t, s.Commit(batch))
		if size := outbox.Stats().PointBytes; size > limit {
			t.Fatalf("%d bytes wait after round %d", size, n)
		}
	}
	thinned := outbox.Stats().Thinned
	series := map[string][]int{}
	for _, m := range drain(t, outbox) {
		series[m.Key] = append(series[m.Key], int(m.Time.Sub(start).Seconds()))
	}
	check(t, s.Close())

	equal(t, "alerts", len(series["alert"]), rounds/10)
	equal(t, "points thinned or delivered", int(thinned)+len(series["a"])+len(series["b"]), 2*rounds)
	equal(t, "warnings", strings.Count(logged.String(), "thinned;"), 1)
	a := series["a"]
	equal(t, "both series", series["b"], a)
	equal(t, "newest", a[len(a)-3:], []int{rounds - 3, rounds - 2, rounds - 1})
	for i, previous := 0, -1; i < len(a); i, previous = i+1, a[i] {
		if gap := a[i] - previous; gap < 1 || gap > 8 {
			t.Fatalf("point %d follows %d", a[i], previous)
		}
	}
}

func TestTheFileShrinksOnceTheBacklogIsDelivered(t *testing.T) {
	t.Parallel()
	s := open(t, t.TempDir())
	for n := range 6 {
		check(t, s.Commit(Batch{Influx: []Message{noise("a", n, 2<<20)}}))
	}
	equal(t, "delivered", len(drain(t, s.Outbox(Influx))), 6)
	check(t, s.Commit(total("1 km")))
	check(t, s.Commit(Batch{Influx: []Message{message(Point, "a", "next")}}))
	info, err := os.Stat(s.folder.store())
	check(t, err)
	if info.Size() > 1<<20 {
		t.Errorf("the file still has %d bytes", info.Size())
	}
	equal(t, "total", totalOf(t, s), "1 km")
	equal(t, "next", payloads(drain(t, s.Outbox(Influx))), []string{"next"})
}

func TestRefusedDataIsBounded(t *testing.T) {
	outbox := open(t, t.TempDir()).Outbox(Influx)
	_, err := outbox.SetAside(make([]byte, setAsideSize+1))
	check(t, err)
	path, err := outbox.SetAside([]byte("line\n"))
	check(t, err)
	data, _ := os.ReadFile(path)
	equal(t, "newest file", string(data), "line\n")
	equal(t, "the one before", exists(path+previousSuffix), true)
}

func TestBulkyPointsComeFewAtATimeAndNoneIsPassedOver(t *testing.T) {
	s := open(t, t.TempDir())
	var sent []Message
	for n := range 4 {
		messages := []Message{noise("a", n, peekSize), message(Kept, "", fmt.Sprint("event ", n))}
		check(t, s.Commit(Batch{Influx: messages}))
		sent = append(sent, messages...)
	}
	first, err := s.Outbox(Influx).Peek(300)
	check(t, err)
	equal(t, "messages in the first peek", len(first), 1)
	equal(t, "all", payloads(drain(t, s.Outbox(Influx))), payloads(sent))
}
