package daemon

import (
	"context"
	"sync"
	"time"
)

const (
	// audienceStays is how long after a reading the reports are kept fresh. The page asks far more often.
	audienceStays = 2 * time.Minute
	// longestCatchUp is how long a reader waits for fresh reports, since the disk may hang.
	longestCatchUp = 2 * time.Second
)

// audience knows whether anyone reads the reports, which are otherwise not worth making at each checkpoint.
type audience struct {
	// returned asks for a checkpoint, and has what to call after it.
	returned chan context.CancelFunc

	mu       sync.Mutex
	lastRead time.Time
	gone     bool
	caughtUp <-chan struct{}
}

func newAudience() *audience {
	return &audience{returned: make(chan context.CancelFunc, 1), lastRead: time.Now()}
}

// hasGone is for the committing goroutine. Once it has said so, the next reader asks for a checkpoint.
func (a *audience) hasGone() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.gone = time.Since(a.lastRead) > audienceStays
	return a.gone
}

// join returns once the reports are fresh.
func (a *audience) join() {
	a.mu.Lock()
	if a.gone {
		ctx, done := context.WithTimeout(context.Background(), longestCatchUp)
		select {
		case a.returned <- done:
		default:
			done() // The last request has not been heard.
		}
		a.caughtUp = ctx.Done()
	}
	a.lastRead, a.gone = time.Now(), false
	caughtUp := a.caughtUp
	a.mu.Unlock()
	if caughtUp != nil {
		<-caughtUp
	}
}
