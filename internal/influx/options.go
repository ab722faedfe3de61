// Package influx turns reports and events into line protocol, and writes an
// outbox of it to InfluxDB 1.8, 2 or 3 through the v2 write API.
package influx

import (
	"crypto/tls"
	"time"
)

// DefaultInterval is how often points are written unless the configuration says otherwise.
const DefaultInterval = 10 * time.Second

// Options says where the points go.
type Options struct {
	URL      string        // http or https, without /api/v2
	Org      string        // InfluxDB 2 needs it; 1.8 and 3 ignore it
	Bucket   string        // for 1.8 "database" or "database/retention-policy"; for 3 the database
	Token    string        // for 1.8 "user:password"; may be empty
	Interval time.Duration // between an axis's points
	TLS      *tls.Config   // nil trusts the system's roots
}
