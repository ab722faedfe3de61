package mqttconn

import (
	"context"
	"time"

	"github.com/cenkalti/backoff/v5"
)

// FirstRetry is the usual first wait of Retry.
const FirstRetry = 200 * time.Millisecond

// Retry runs attempt again and again until ctx ends. The wait between grows
// from first to 25 times that, with jitter, until an attempt has lasted.
func Retry(ctx context.Context, first time.Duration, attempt func()) {
	waits := backoff.NewExponentialBackOff()
	waits.InitialInterval, waits.MaxInterval = first, 25*first
	waits.Reset()
	for ctx.Err() == nil {
		began := time.Now()
		attempt()
		if time.Since(began) > 2*connectTimeout {
			waits.Reset()
		}
		select {
		case <-time.After(waits.NextBackOff()):
		case <-ctx.Done():
		}
	}
}
