//go:build linux

// Package bench measures speed and memory, and prints each figure beside its
// target. `make bench` runs it. It has no tests.
package bench

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"testing"
	"text/tabwriter"
	"time"
)

var (
	loadTime = flag.Duration("load", 32*time.Second, "how long each daemon is under load")

	// binary is the release build, once a benchmark has asked for it.
	binary string
	table  []string
)

func TestMain(m *testing.M) {
	if text := os.Getenv(peerVariable); text != "" {
		log.Fatal(runPeer(text))
	}
	dir, err := os.MkdirTemp("", "axislife-bench")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "axislife")
	m.Run()
	printTable()
}

func printTable() {
	if len(table) == 0 {
		return
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "\nWORK\tFIGURE\tMEASURED\tTARGET\t")
	for _, row := range table {
		fmt.Fprintln(w, row)
	}
	_ = w.Flush() // There is nowhere else to tell of it.
}

// target is a bound on a figure. The zero value is none.
type target struct {
	text  string
	holds func(float64) bool
}

func atMost(limit float64) target {
	return target{fmt.Sprint("at most ", figure(limit)), func(value float64) bool { return value <= limit }}
}

func atLeast(limit float64) target {
	return target{fmt.Sprint("at least ", figure(limit)), func(value float64) bool { return value >= limit }}
}

var noTarget target

// record gives a figure to the benchmark's line and to the table. A missed
// target fails nothing, since it may be the machine's fault.
func record(b *testing.B, unit string, value float64, t target) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(value, unit)
	verdict := ""
	if t.holds != nil {
		verdict = map[bool]string{true: "held", false: "NOT HELD"}[t.holds(value)]
	}
	addRow(b, unit, figure(value), t.text, verdict)
}

func notRun(b *testing.B, why string) {
	addRow(b, why, "", "", "not run")
	b.Skip(why)
}

func addRow(b *testing.B, unit, value, target, verdict string) {
	table = append(table, fmt.Sprintf("%s\t%s\t%s\t%s\t%s", b.Name()[len("Benchmark"):], unit, value, target, verdict))
}

func figure(value float64) string {
	if value >= 1000 {
		return fmt.Sprintf("%.0f", value)
	}
	return fmt.Sprintf("%.3g", value)
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func mebibytes(bytes float64) float64 { return bytes / (1 << 20) }

func microseconds(total time.Duration, count int) float64 {
	return float64(total) / float64(time.Microsecond) / float64(count)
}
