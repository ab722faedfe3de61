package influx

import (
	"context"
	"math"
	"net/http"
	"time"

	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/store"
)

// A batch of 250 messages is about a megabyte, or 2,500 lines.
var pace = output.Pace{Batch: 250, FirstRetry: 500 * time.Millisecond, SlowestRetry: 30 * time.Second}

// writer is the output.Link to InfluxDB.
type writer struct {
	client   *client
	now      func() time.Time
	maxLines int // in a request; lowered when the server finds one too large
}

// Link makes a writer. It has no use for the host.
func (o Options) Link(output.Host) output.Link { return &writer{newClient(o), time.Now, math.MaxInt} }

func (w *writer) Pace() output.Pace { return pace }

func (w *writer) Close() { w.client.http.CloseIdleConnections() }

func (w *writer) Send(ctx context.Context, messages []store.Message) (output.Receipt, error) {
	text, future, count, err := w.client.sortByDate(ctx, messages, w.now())
	receipt := output.Receipt{Settled: count, Refused: future}
	if len(future) > 0 {
		receipt.Reason = errFuture
	}
	if f := w.sendText(ctx, text, &receipt); f != nil {
		return output.Receipt{}, f
	}
	return receipt, err
}

// sendText spares the usual request, which succeeds, the work of finding its lines.
func (w *writer) sendText(ctx context.Context, text string, receipt *output.Receipt) *failure {
	if text == "" || w.maxLines < math.MaxInt {
		return w.send(ctx, splitLines(text), receipt)
	}
	if f := w.client.write(ctx, []string{text}); f != nil {
		return w.narrow(ctx, splitLines(text), f, receipt)
	}
	return nil
}

// send writes lines. Writing one twice is harmless. A failure means that all must be sent again.
func (w *writer) send(ctx context.Context, lines []string, receipt *output.Receipt) *failure {
	for len(lines) > 0 {
		part := lines[:min(len(lines), w.maxLines)]
		if f := w.client.write(ctx, part); f != nil {
			if f = w.narrow(ctx, part, f, receipt); f != nil {
				return f
			}
		}
		lines = lines[len(part):]
	}
	return nil
}

// narrow follows the failure of a request down to the lines that cause it, where that is a refusal.
func (w *writer) narrow(ctx context.Context, lines []string, f *failure, receipt *output.Receipt) *failure {
	var parts [][]string
	switch {
	case f.status != http.StatusRequestEntityTooLarge && !f.refusesPoints():
		return f
	case len(lines) == 1 || f.dropped() == len(lines):
		if receipt.Refused = append(receipt.Refused, lines...); receipt.Reason == nil {
			receipt.Reason = f
		}
	case f.status == http.StatusRequestEntityTooLarge:
		w.maxLines = max(len(lines)/2, fewestLines)
		parts = halves(lines)
	default:
		parts = suspects(lines)
	}
	for _, part := range parts {
		if f := w.send(ctx, part, receipt); f != nil {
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
