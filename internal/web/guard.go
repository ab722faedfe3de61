package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"crypto/x509"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strings"
)

// access is what a route asks of its caller.
type access int

const (
	public     access = iota // the probes and the page's own files, which hold no data
	reading                  // needs the token only where the options say so
	privileged               // a change, or the whole store
)

// Changes tells a client what a change needs.
type Changes string

// What a change needs.
const (
	ChangesOpen      Changes = "open"
	ChangesNeedToken Changes = "token"
	ChangesRefused   Changes = "refused" // listening on the network without a token
)

var securityHeaders = map[string]string{
	"Content-Security-Policy": "default-src 'self'; img-src 'self' data:; object-src 'none'; " +
		"base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
	"Cross-Origin-Opener-Policy":   "same-origin",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "no-referrer",
	"X-Content-Type-Options":       "nosniff",
	"X-Frame-Options":              "DENY",
	"Cache-Control":                "no-store",
}

// policy decides who may do what. A reload replaces it whole.
type policy struct {
	options Options
	hosts   []string
	leaf    *x509.Certificate
	origins http.CrossOriginProtection
}

func newPolicy(options Options) *policy {
	p := &policy{options: options, hosts: []string{"localhost"}}
	machine, _ := os.Hostname() // Without a name, addresses still work.
	for _, host := range append([]string{machine, options.Listen}, options.Hosts...) {
		p.hosts = append(p.hosts, hostName(host))
	}
	if options.Certificate != nil {
		p.leaf = options.Certificate.Leaf
	}
	return p
}

// hostName reduces host or host:port to the form in which names compare.
func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

// knowsHost stops DNS rebinding, in which a foreign page reaches this server
// under the foreign site's name. An address cannot be rebound.
func (p *policy) knowsHost(host string) bool {
	name := hostName(host)
	if _, err := netip.ParseAddr(name); err == nil {
		return true
	}
	return slices.Contains(p.hosts, name) || p.leaf != nil && p.leaf.VerifyHostname(name) == nil
}

func (p *policy) hasToken(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	// Digests have one length, so the comparison does not leak the token's.
	got, want := sha256.Sum256([]byte(strings.TrimSpace(token))), sha256.Sum256([]byte(p.options.Token))
	return p.options.Token != "" && strings.EqualFold(scheme, "Bearer") && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

func (p *policy) changes() Changes {
	switch {
	case p.options.Token != "":
		return ChangesNeedToken
	case p.options.Loopback():
		return ChangesOpen
	}
	return ChangesRefused
}

// admit gives the reason to refuse a request, or nil.
func (p *policy) admit(r *http.Request, need access) *Error {
	if !p.knowsHost(r.Host) {
		return &Error{http.StatusMisdirectedRequest,
			fmt.Sprintf("this server does not answer to the name %.80q: use its IP address, or add the name to http.hosts", hostName(r.Host))}
	}
	if p.origins.Check(r) != nil {
		return &Error{http.StatusForbidden, "a page of another site may not change anything here"}
	}
	if need == privileged && p.changes() == ChangesRefused {
		return &Error{http.StatusForbidden, "changes and backups need a token when listening beyond loopback: set http.token and reload"}
	}
	needsToken := need == privileged && p.changes() == ChangesNeedToken || need == reading && p.options.ReadNeedsToken
	if needsToken && !p.hasToken(r) {
		return &Error{http.StatusUnauthorized, "the token is missing or wrong: send the value of http.token as 'Authorization: Bearer <token>'"}
	}
	return nil
}
