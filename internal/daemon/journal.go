package daemon

import (
	"context"
	"log/slog"
	"time"

	"golang.org/x/time/rate"
)

// Each subject of a source may log logBurst lines, and then one in logEvery.
const (
	logBurst   = 10
	logEvery   = time.Minute
	logBacklog = 64
)

// journal logs for a source at a limited rate, and from another goroutine, as a
// log may block on a disk or a pipe. Its owner makes one write at a time.
type journal struct {
	log      *slog.Logger
	backlog  chan journalEntry
	subjects map[string]*subject
}

type subject struct {
	limiter *rate.Limiter
	skipped int
}

type journalEntry struct {
	level      slog.Level
	message    string
	attributes []slog.Attr
}

func newJournal(log *slog.Logger) journal {
	return journal{log, make(chan journalEntry, logBacklog), map[string]*subject{}}
}

// write never waits. The next line of a subject counts those that were left out.
func (j journal) write(level slog.Level, about, message string, attributes ...slog.Attr) {
	s := j.subjects[about]
	if s == nil {
		s = &subject{limiter: rate.NewLimiter(rate.Every(logEvery), logBurst)}
		j.subjects[about] = s
	}
	if len(j.backlog) == logBacklog || !s.limiter.Allow() {
		s.skipped++
		return
	}
	entry := journalEntry{level: level, message: message}
	for _, attribute := range attributes {
		if attribute.Value.String() != "" {
			entry.attributes = append(entry.attributes, attribute)
		}
	}
	if s.skipped > 0 {
		entry.attributes = append(entry.attributes, slog.Int("lines_left_out", s.skipped))
	}
	s.skipped = 0
	j.backlog <- entry
}

// run logs until ctx ends and nothing waits.
func (j journal) run(ctx context.Context) {
	for ctx.Err() == nil || len(j.backlog) > 0 {
		select {
		case entry := <-j.backlog:
			j.log.LogAttrs(ctx, entry.level, entry.message, entry.attributes...)
		case <-ctx.Done():
		}
	}
}
