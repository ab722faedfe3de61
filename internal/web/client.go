package web

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/lifetracker"
)

// ErrNotRunning means that no connection could be made, so nothing was sent.
var ErrNotRunning = errors.New("no daemon answers")

const dialTimeout = 5 * time.Second

// Client speaks to a running daemon. A refusal comes as an *Error.
type Client struct {
	url, token string
	http       *http.Client
}

// NewClient reaches the daemon at a URL or host:port. A nil trust takes the system's roots.
func NewClient(address, token string, trust *tls.Config) (*Client, error) {
	if !strings.Contains(address, "://") {
		address = "http://" + address
	}
	// The address is not repeated, as it may hold a password.
	base, err := url.Parse(address)
	if err != nil || base.Host == "" || base.Scheme != "http" && base.Scheme != "https" || base.User != nil || base.RawQuery != "" {
		return nil, errors.New("write the daemon's address as http://" + DefaultListen + ", without a user, password or query")
	}
	return newClient(strings.TrimRight(base.String(), "/"), token, trust), nil
}

// LocalClient reaches the daemon that runs on this machine with the given options.
func LocalClient(options Options) *Client {
	if options.Certificate == nil || len(options.Certificate.Certificate) == 0 {
		return newClient(options.localURL(), options.Token, nil)
	}
	// The certificate need not name a loopback address, so it is compared whole.
	return newClient(options.localURL(), options.Token, &tls.Config{
		InsecureSkipVerify: true,
		VerifyConnection: func(state tls.ConnectionState) error {
			if !bytes.Equal(state.PeerCertificates[0].Raw, options.Certificate.Certificate[0]) {
				return errors.New("the server's certificate is not that of http.tls: reload the daemon if it was renewed")
			}
			return nil
		},
	})
}

// URL is the address of the daemon and its page.
func (c *Client) URL() string { return c.url }

func newClient(base, token string, trust *tls.Config) *Client {
	return &Client{url: base, token: token, http: &http.Client{
		Transport: &http.Transport{
			DialContext:           (&net.Dialer{Timeout: dialTimeout}).DialContext,
			TLSClientConfig:       trust,
			TLSHandshakeTimeout:   headerTimeout,
			ResponseHeaderTimeout: writeTimeout,
			DisableKeepAlives:     true,
		},
		// The API never redirects, and the token is for this address only.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

// Report gives every axis.
func (c *Client) Report(ctx context.Context) (lifetracker.Report, error) {
	return call[lifetracker.Report](ctx, c, http.MethodGet, "/api/v1/axes", nil)
}

// Status gives the state of the sources, the outputs and the store.
func (c *Client) Status(ctx context.Context) (Status, error) {
	return call[Status](ctx, c, http.MethodGet, "/api/v1/status", nil)
}

// Ready asks the readiness probe. A daemon that is not ready gives an *Error.
func (c *Client) Ready(ctx context.Context) (Health, error) {
	return call[Health](ctx, c, http.MethodGet, "/readyz", nil)
}

// History gives one page of events.
func (c *Client) History(ctx context.Context, query ledger.HistoryQuery) (ledger.History, error) {
	return call[ledger.History](ctx, c, http.MethodGet, "/api/v1/history?"+historyValues(query).Encode(), nil)
}

// Send enters maintenance, or tries it as a dry run.
func (c *Client) Send(ctx context.Context, machine, axis string, request ledger.Request) (ledger.Outcome, error) {
	body, err := json.Marshal(request)
	if err != nil {
		return ledger.Outcome{}, err
	}
	return call[ledger.Outcome](ctx, c, http.MethodPost, "/api/v1/axes/"+url.PathEscape(machine)+"/"+url.PathEscape(axis)+"/records", body)
}

// Backup copies a backup of the store to w.
func (c *Client) Backup(ctx context.Context, w io.Writer) error {
	response, err := c.do(ctx, http.MethodGet, "/api/v1/backup", nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	_, err = io.Copy(w, response.Body)
	return err
}

func call[T any](ctx context.Context, c *Client, method, path string, body []byte) (T, error) {
	var answer T
	response, err := c.do(ctx, method, path, body)
	if err != nil {
		return answer, err
	}
	defer response.Body.Close()
	if err := json.NewDecoder(response.Body).Decode(&answer); err != nil {
		return answer, fmt.Errorf("%s does not answer as axislife does: %w", c.url, err)
	}
	return answer, nil
}

func (c *Client) do(ctx context.Context, method, path string, body []byte) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if body != nil {
		request.Header.Set("Content-Type", jsonType)
	}
	if c.token != "" {
		request.Header.Set("Authorization", "Bearer "+c.token)
	}
	response, err := c.http.Do(request)
	if failure, ok := errors.AsType[*net.OpError](err); ok && failure.Op == "dial" && ctx.Err() == nil {
		return nil, fmt.Errorf("%w at %s (%w)", ErrNotRunning, c.url, failure.Err)
	} else if err != nil {
		return nil, err
	}
	if response.StatusCode < http.StatusMultipleChoices {
		return response, nil
	}
	defer response.Body.Close()
	return nil, c.refusal(response)
}

func (c *Client) refusal(response *http.Response) *Error {
	var body struct {
		Error    string   `json:"error"`
		Problems []string `json:"problems"`
	}
	_ = json.NewDecoder(io.LimitReader(response.Body, maxBodyBytes)).Decode(&body) // Another server's body says nothing.
	switch {
	case body.Error != "":
		return &Error{response.StatusCode, body.Error}
	case len(body.Problems) > 0:
		return &Error{response.StatusCode, strings.Join(body.Problems, "; ")}
	}
	return &Error{response.StatusCode, fmt.Sprintf("%s answers with status %d, and not as axislife does: check the address, and http or https", c.url, response.StatusCode)}
}
