package mqttconn

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

// wrap lays TLS and WebSockets over a TCP connection, as the address asks.
func wrap(ctx context.Context, conn net.Conn, address *url.URL, config *tls.Config) (net.Conn, error) {
	scheme := schemes[address.Scheme]
	if scheme.secure {
		if config = config.Clone(); config == nil {
			config = &tls.Config{MinVersion: tls.VersionTLS12}
		}
		if config.ServerName == "" {
			config.ServerName = address.Hostname()
		}
		secured := tls.Client(conn, config)
		if err := secured.HandshakeContext(ctx); err != nil {
			return nil, explainTLS(err)
		}
		conn = secured
	}
	if !scheme.webSocket {
		return conn, nil
	}
	dial := func(context.Context, string, string) (net.Conn, error) { return conn, nil }
	dialer := websocket.Dialer{NetDialContext: dial, NetDialTLSContext: dial, Subprotocols: []string{"mqtt"}}
	socket, response, err := dialer.DialContext(ctx, address.String(), nil)
	if err != nil {
		return nil, fmt.Errorf("%w; check that this port and path serve MQTT over WebSockets", err)
	}
	_ = response.Body.Close() // It is empty.
	return &webSocketStream{Conn: socket}, nil
}

func explainTLS(err error) error {
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return fmt.Errorf("%w; give the broker's authority as tls.ca, and the name in its certificate as tls.server_name", err)
	}
	return fmt.Errorf("TLS handshake: %w; check that this port speaks TLS, and whether it needs tls.cert", err)
}

// webSocketStream joins a WebSocket's messages into one stream. paho has the
// like, but only over a connection of its own, whose reads cannot be gathered.
type webSocketStream struct {
	*websocket.Conn
	message io.Reader
	writing sync.Mutex
}

func (s *webSocketStream) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		if s.message == nil {
			if _, s.message, err = s.NextReader(); err != nil {
				return 0, err
			}
		}
		if n, err = s.message.Read(p); errors.Is(err, io.EOF) {
			s.message, err = nil, nil
		}
	}
	return n, err
}

func (s *webSocketStream) Write(p []byte) (int, error) {
	s.writing.Lock()
	defer s.writing.Unlock()
	if err := s.WriteMessage(websocket.BinaryMessage, p); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (s *webSocketStream) SetWriteDeadline(t time.Time) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	return s.Conn.SetWriteDeadline(t)
}

func (s *webSocketStream) SetDeadline(t time.Time) error {
	return errors.Join(s.SetReadDeadline(t), s.SetWriteDeadline(t))
}
