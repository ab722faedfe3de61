package influx

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/axislife/axislife/internal/display"
	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/store"
)

// mostAhead is how far a point may lie in the server's future. It is more than a wrong time zone explains.
const mostAhead = 25 * time.Hour

var errFuture = errors.New("dated in the future by a clock that has since been corrected; written, they would hide the later points")

// serverClock follows the Date of the server's answers. InfluxDB keeps a point of the
// future for good, and last() then gives it in place of every true one.
type serverClock struct {
	asked      bool
	date, seen time.Time
}

func (c *serverClock) hear(response *http.Response) {
	c.date, _ = http.ParseTime(response.Header.Get("Date")) // It is zero where there is none.
	c.asked, c.seen = true, time.Now()
}

// isFuture is false where the server does not know the date.
func (c *serverClock) isFuture(t time.Time) bool {
	return ledger.ClockIsSet(c.date) && t.After(c.date.Add(time.Since(c.seen)+mostAhead))
}

// askTime leaves a failure to the write that follows.
func (c *client) askTime(ctx context.Context) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, strings.TrimRight(c.options.URL, "/")+"/ping", nil)
	if err != nil {
		return
	}
	if response, err := c.http.Do(request); err == nil {
		c.clock.hear(response)
		_ = response.Body.Close() // Only its head is wanted.
	}
}

// sortByDate gives the text to write and the lines to set aside, of the first count messages.
// It ends with an error at one of the future for which it cannot tell whose clock is wrong.
func (c *client) sortByDate(ctx context.Context, messages []store.Message, now time.Time) (text string, future []string, count int, err error) {
	for _, message := range messages {
		if !c.clock.asked || c.clock.isFuture(message.Time) {
			c.askTime(ctx)
			break
		}
	}
	var lines strings.Builder
	size := 0
	for _, message := range messages {
		size += len(message.Payload)
	}
	lines.Grow(size)
	for i, message := range messages {
		switch {
		case !c.clock.isFuture(message.Time):
			lines.Write(message.Payload)
		case message.Time.Sub(now) > mostAhead/2:
			future = append(future, splitLines(string(message.Payload))...)
		default:
			return lines.String(), future, i, fmt.Errorf("this machine's clock is %s ahead of InfluxDB's, and points of the future would hide later ones: set the clock that is wrong",
				display.Duration(now.Sub(c.clock.date)))
		}
	}
	return lines.String(), future, len(messages), nil
}
