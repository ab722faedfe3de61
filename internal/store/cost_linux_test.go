package store

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"
)

// procFigure reads one figure of this process.
func procFigure(b *testing.B, file, name string) float64 {
	text, err := os.ReadFile("/proc/self/" + file)
	check(b, err)
	_, rest, _ := strings.Cut(string(text), name+":")
	var figure float64
	_, err = fmt.Sscan(rest, &figure)
	check(b, err)
	return figure
}

// BenchmarkFullOutbox fills an outbox a quarter beyond the default cap, opens
// the store again and drains it. It tells the most resident memory that took.
func BenchmarkFullOutbox(b *testing.B) {
	const pointSize = 60 << 10
	for b.Loop() {
		dir := b.TempDir()
		s := open(b, dir)
		s.db.NoSync = true
		for n := range DefaultOutboxCap / pointSize * 5 / 4 {
			check(b, s.Commit(Batch{Influx: []Message{noise("a", n, pointSize)}}))
		}
		b.ReportMetric(float64(s.Size())/(1<<20), "MiB-of-file")
		check(b, s.Close())

		began := time.Now()
		s = open(b, dir)
		b.ReportMetric(time.Since(began).Seconds(), "s-to-open")
		for outbox := s.Outbox(Influx); outbox.Stats().Depth > 0; {
			messages, err := outbox.Peek(16)
			check(b, err)
			outbox.Ack(messages...)
		}
		check(b, s.Commit(Batch{}))
		b.ReportMetric(float64(s.Size())/(1<<20), "MiB-of-file-after")
	}
	b.ReportMetric(procFigure(b, "status", "VmHWM")/1024, "MiB-most-resident")
}
