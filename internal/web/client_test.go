package web

import (
	"crypto/ed25519"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"math/big"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/testserver"
)

func selfSigned(t *testing.T) *tls.Certificate {
	t.Helper()
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{SerialNumber: big.NewInt(1), DNSNames: []string{"gateway.example"}, NotAfter: time.Now().Add(time.Hour)}
	der, err := x509.CreateCertificate(nil, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	leaf, _ := x509.ParseCertificate(der)
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: private, Leaf: leaf}
}

func TestTLS(t *testing.T) {
	first, renewed := selfSigned(t), selfSigned(t)
	s := serve(t, Options{Certificate: first}, &fakeBackend{}, io.Discard)
	reads := func(certificate *tls.Certificate) bool {
		report, err := LocalClient(Options{Listen: s.listener.Addr().String(), Certificate: certificate}).Report(t.Context())
		return err == nil && len(report.Axes) == 2
	}
	if !reads(first) || reads(renewed) || reads(nil) || reads(&tls.Certificate{}) {
		t.Error("only the client that knows the certificate should read")
	}
	if !s.policy.Load().knowsHost("gateway.example:8437") {
		t.Error("the certificate's name is not answered")
	}
	s.Reconfigure(Options{Listen: "127.0.0.1:0", Certificate: renewed})
	if reads(first) || !reads(renewed) {
		t.Error("the renewed certificate is not served")
	}
}

func TestNamesSurviveTheURL(t *testing.T) {
	client, err := NewClient(serve(t, Options{Token: token}, &fakeBackend{}, io.Discard).URL()+"/", token, nil)
	if err != nil {
		t.Fatal(err)
	}
	const machine, axis = "Fräse 100%?", "x #1+"
	outcome, err := client.Send(t.Context(), machine, axis, ledger.Request{})
	if err != nil || outcome.Event.Machine != machine || outcome.Event.Axis != axis {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestClientTellsAStoppedDaemonFromAnotherServer(t *testing.T) {
	if _, err := LocalClient(Options{Listen: testserver.FreeAddress(t)}).Status(t.Context()); !errors.Is(err, ErrNotRunning) {
		t.Errorf("nothing listens: got %v", err)
	}
	other := httptest.NewServer(http.RedirectHandler("/login", http.StatusFound))
	defer other.Close()
	_, err := newClient(other.URL, token, nil).Status(t.Context())
	if err == nil || errors.Is(err, ErrNotRunning) || !strings.Contains(err.Error(), "not as axislife does") {
		t.Errorf("another server: got %v", err)
	}
}

func TestAddresses(t *testing.T) {
	for listen, want := range map[string]string{
		":8437": "http://127.0.0.1:8437", "0.0.0.0:1": "http://127.0.0.1:1", "[::]:1": "http://127.0.0.1:1", "[::1]:1": "http://[::1]:1",
	} {
		if got := (Options{Listen: listen}).localURL(); got != want {
			t.Errorf("%s: got %s, want %s", listen, got, want)
		}
	}
	for _, address := range []string{"ftp://localhost", "http://", "http://user:" + token + "@localhost", "localhost?token=" + token} {
		if _, err := NewClient(address, "", nil); err == nil || strings.Contains(err.Error(), token) {
			t.Errorf("%s: got %v", address, err)
		}
	}
}
