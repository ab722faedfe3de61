package influx

import (
	"context"
	"fmt"
	"log/slog"
	"math"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"
	"golang.org/x/time/rate"

	"github.com/axislife/axislife/internal/store"
)

const (
	// batchMessages is about a megabyte, or 2,500 lines.
	batchMessages = 250
	firstRetry    = 500 * time.Millisecond
	slowestRetry  = 30 * time.Second
	// reportEvery is how often a lasting trouble is logged again.
	reportEvery = 10 * time.Minute
)

// Status is the health of a Writer.
type Status struct {
	Connected bool   // the last write was taken
	Error     string // why it was not; free of secrets
	Written   int64  // lines
	SetAside  int64  // lines that InfluxDB can never take
}

// Writer sends an outbox to InfluxDB, in order.
type Writer struct {
	client *client
	outbox *store.Outbox
	log    *slog.Logger

	maxLines                 int // in a request; lowered when the server finds one too large
	failureLogs, refusalLogs rate.Sometimes

	mu     sync.Mutex
	status Status
}

// NewWriter makes a writer. It connects when it runs.
func NewWriter(options Options, outbox *store.Outbox, log *slog.Logger) *Writer {
	return &Writer{
		client: newClient(options), outbox: outbox, log: log.With("influxdb", options.URL), maxLines: math.MaxInt,
		failureLogs: rate.Sometimes{Interval: reportEvery}, refusalLogs: rate.Sometimes{Interval: reportEvery},
	}
}

// Status may be called while the writer runs.
func (w *Writer) Status() Status {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.status
}

// Run sends until ctx ends. A message leaves the outbox only once InfluxDB has
// taken it, or it has been set aside.
func (w *Writer) Run(ctx context.Context) {
	defer w.client.http.CloseIdleConnections()
	delays := backoff.NewExponentialBackOff()
	delays.InitialInterval, delays.MaxInterval = firstRetry, slowestRetry
	for ctx.Err() == nil {
		var wake <-chan struct{}
		var retry <-chan time.Time
		switch sent, f := w.sendBatch(ctx); {
		case ctx.Err() != nil:
		case f != nil:
			w.noteFailure(f)
			retry = time.After(max(delays.NextBackOff(), f.retryAfter))
		case sent:
			delays.Reset()
			continue
		default:
			wake = w.outbox.Wake()
		}
		select {
		case <-ctx.Done():
		case <-wake:
		case <-retry:
		}
	}
}

// outcome gathers what became of a batch's lines.
type outcome struct {
	refused []string
	reason  *failure // for the first of them
}

func (w *Writer) sendBatch(ctx context.Context) (sent bool, f *failure) {
	messages, err := w.outbox.Peek(batchMessages)
	if err != nil {
		return false, &failure{reason: "read the outbox: " + err.Error()}
	}
	if len(messages) == 0 {
		return false, nil
	}
	var lines []string
	for _, message := range messages {
		lines = append(lines, splitLines(string(message.Payload))...)
	}
	var result outcome
	if f := w.send(ctx, lines, &result); f != nil {
		return false, f
	}
	if f := w.setAside(result); f != nil {
		return false, f
	}
	w.noteSuccess(len(lines)-len(result.refused), len(result.refused))
	w.outbox.Ack(messages...)
	return true, nil
}

// send writes lines, and narrows a refusal down to the lines that cause it.
// Writing a line twice is harmless. A failure means that all must be sent again.
func (w *Writer) send(ctx context.Context, lines []string, result *outcome) *failure {
	if len(lines) == 0 {
		return nil
	}
	var parts [][]string
	if len(lines) > w.maxLines {
		parts = slices.Collect(slices.Chunk(lines, w.maxLines))
	} else {
		f := w.client.write(ctx, lines)
		switch {
		case f == nil:
			return nil
		case f.status != http.StatusRequestEntityTooLarge && !f.refusesPoints():
			return f
		case len(lines) == 1 || f.dropped() == len(lines):
			if result.refused = append(result.refused, lines...); result.reason == nil {
				result.reason = f
			}
			return nil
		case f.status == http.StatusRequestEntityTooLarge:
			w.maxLines = max(len(lines)/2, fewestLines)
			parts = halves(lines)
		default:
			parts = suspects(lines)
		}
	}
	for _, part := range parts {
		if f := w.send(ctx, part, result); f != nil {
			return f
		}
	}
	return nil
}

// fewestLines keeps one oversized line from making every later request tiny.
const fewestLines = 32

func halves(lines []string) [][]string {
	return [][]string{lines[:len(lines)/2], lines[len(lines)/2:]}
}

// suspects parts lines by measurement, which a type conflict spoils as a whole,
// and otherwise by age, which is what retention goes by.
func suspects(lines []string) [][]string {
	var first, others []string
	for _, line := range lines {
		if measurementOf(line) == measurementOf(lines[0]) {
			first = append(first, line)
		} else {
			others = append(others, line)
		}
	}
	if len(others) == 0 {
		return halves(lines)
	}
	return [][]string{first, others}
}

func (w *Writer) setAside(result outcome) *failure {
	if len(result.refused) == 0 {
		return nil
	}
	path, err := w.outbox.SetAside(fmt.Appendf(nil, "# %s %s\n%s\n",
		time.Now().UTC().Format(time.RFC3339), result.reason, strings.Join(result.refused, "\n")))
	if err != nil {
		return &failure{reason: "set refused points aside: " + err.Error()}
	}
	w.refusalLogs.Do(func() {
		w.log.Warn("InfluxDB can never take some points, so they are set aside; the others go on",
			"lines", len(result.refused), "reason", result.reason.Error(), "file", path)
	})
	return nil
}

func (w *Writer) noteFailure(f *failure) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.status.Connected, w.status.Error = false, f.Error()
	w.failureLogs.Do(func() {
		w.log.Warn("InfluxDB takes no points; they wait on disk", "error", f.Error(), "waiting", w.outbox.Stats().Depth)
	})
}

func (w *Writer) noteSuccess(written, setAside int) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.status.Connected {
		w.log.Info("writing to InfluxDB", "waiting", w.outbox.Stats().Depth)
		w.failureLogs = rate.Sometimes{Interval: reportEvery}
	}
	w.status.Connected, w.status.Error = true, ""
	w.status.Written += int64(written)
	w.status.SetAside += int64(setAside)
}
