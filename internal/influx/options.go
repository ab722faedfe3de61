// Package influx turns reports and events into line protocol, and writes an
// outbox of it to InfluxDB 1.8, 2 or 3 through the v2 write API.
package influx

import (
	"crypto/tls"
	"errors"
	"net/url"
	"strings"
	"time"
	"unicode"
)

// DefaultInterval is how often points are written unless the configuration says otherwise.
const DefaultInterval = 10 * time.Second

const minInterval = 100 * time.Millisecond

// Options says where the points go.
type Options struct {
	URL      string        // http or https, without /api/v2
	Org      string        // InfluxDB 2 needs it; 1.8 and 3 ignore it
	Bucket   string        // for 1.8 "database" or "database/retention-policy"; for 3 the database
	Token    string        // for 1.8 "user:password"; may be empty
	Interval time.Duration // between an axis's points
	TLS      *tls.Config   // nil trusts the system's roots
}

// Validate gives every problem, each beginning with its key. None shows a secret.
func (o Options) Validate() error {
	var problems []error
	problem := func(text string) { problems = append(problems, errors.New(text)) }
	address, err := url.Parse(o.URL)
	switch {
	case err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https":
		problem("url: give the server's address with http:// or https://, such as http://localhost:8086")
	case address.User != nil || address.RawQuery != "":
		problem("url: leave out the login and the query; for InfluxDB 1.8 the token is user:password")
	case strings.Contains(address.Path, "/api/v2"):
		problem("url: end the address before /api/v2")
	case o.TLS != nil && address.Scheme != "https":
		problem("tls: the url is not https, so nothing would be encrypted; change the url or remove tls")
	}
	if o.Bucket == "" {
		problem("bucket: name the bucket; for InfluxDB 1.8 that is database or database/retention-policy")
	}
	if strings.ContainsFunc(o.Token, unicode.IsControl) {
		problem("token: it holds a line break or another control character; remove that")
	}
	if o.Interval != 0 && o.Interval < minInterval {
		problem("interval: give " + minInterval.String() + " or more")
	}
	return errors.Join(problems...)
}
