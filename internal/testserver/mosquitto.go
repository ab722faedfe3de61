package testserver

import (
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	paho "github.com/eclipse/paho.mqtt.golang"
)

// MosquittoOptions shapes the listener at Mosquitto.URL.
type MosquittoOptions struct {
	TLS bool
	// ClientCertificate demands one, and implies TLS.
	ClientCertificate  bool
	WebSockets         bool
	Username, Password string
	// Settings are more lines for mosquitto.conf.
	Settings []string
}

// Mosquitto is a broker that keeps nothing across a restart. Its Publish and
// Subscribe use a second, open listener.
type Mosquitto struct {
	URL string
	// TLS trusts the broker and holds a client certificate, where it uses TLS.
	// CertFile is both the authority and that certificate.
	TLS               *tls.Config
	CertFile, KeyFile string
	// Process is the running broker.
	Process *Process

	t                    testing.TB
	config               string
	address, openAddress string

	mu        sync.Mutex
	publisher paho.Client
}

// StartMosquitto runs a broker until the test ends.
func StartMosquitto(t testing.TB, options MosquittoOptions) *Mosquitto {
	t.Helper()
	dir := t.TempDir()
	m := &Mosquitto{t: t, config: filepath.Join(dir, "mosquitto.conf"), address: FreeAddress(t)}
	for m.openAddress == "" || m.openAddress == m.address {
		m.openAddress = FreeAddress(t)
	}
	// Started by root, it would become a user who cannot read the folder.
	self, err := user.Current()
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{"per_listener_settings true", "user " + self.Username, "max_queued_messages 100000"}
	lines = append(lines, listenerLine(m.openAddress), "allow_anonymous true", listenerLine(m.address))
	lines = append(lines, m.protect(dir, options)...)
	lines = append(lines, options.Settings...)
	if err := os.WriteFile(m.config, []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.dropPublisher)
	m.Start()
	return m
}

func listenerLine(address string) string {
	host, port, _ := net.SplitHostPort(address)
	return fmt.Sprintf("listener %s %s", port, host)
}

// protect sets URL, and gives the settings of its listener.
func (m *Mosquitto) protect(dir string, options MosquittoOptions) []string {
	lines := []string{fmt.Sprint("allow_anonymous ", options.Username == "")}
	plain, secure := "tcp", "mqtts"
	if options.WebSockets {
		plain, secure = "ws", "wss"
		lines = append(lines, "protocol websockets", "socket_domain ipv4")
	}
	m.URL = plain + "://" + m.address
	if options.TLS || options.ClientCertificate {
		m.URL = secure + "://" + m.address
		m.CertFile, m.KeyFile, m.TLS = loopbackCertificate(m.t, dir)
		lines = append(lines, "cafile "+m.CertFile, "certfile "+m.CertFile, "keyfile "+m.KeyFile,
			fmt.Sprint("require_certificate ", options.ClientCertificate))
	}
	if options.Username != "" {
		file := filepath.Join(dir, "passwords")
		cmd := exec.Command(Program(m.t, "mosquitto_passwd"), "-c", "-b", file, options.Username, options.Password)
		if output, err := cmd.CombinedOutput(); err != nil {
			m.t.Fatalf("mosquitto_passwd: %v: %s", err, output)
		}
		lines = append(lines, "password_file "+file)
	}
	return lines
}

// Start runs a stopped broker again, on the same ports.
func (m *Mosquitto) Start() {
	m.t.Helper()
	m.Process = Start(m.t, exec.Command(Program(m.t, "mosquitto"), "-c", m.config))
	m.Process.AwaitPort(m.t, m.openAddress)
	m.Process.AwaitPort(m.t, m.address)
}

// Stop ends the broker as a power cut would. Subscriptions end with it.
func (m *Mosquitto) Stop() {
	m.dropPublisher()
	m.Process.Kill()
}
