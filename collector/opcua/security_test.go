package opcua

import (
	"crypto/x509"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/axislife/axislife/internal/testserver"
	"github.com/axislife/axislife/internal/uaconn"
)

func TestSecurity(t *testing.T) {
	t.Parallel()
	policies := []string{"Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss", "Basic256"}
	server := testserver.StartOPCUA(t, shape{Modes: []string{"None", "Sign", "SignAndEncrypt"}, Policies: policies})
	server.Set(t, "A", value{Number: 1})
	pin, dir := uaconn.Fingerprint(server.Certificate.Raw), t.TempDir()
	user, err := uaconn.KeptCertificate(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	const name, password = testserver.OPCUAUsername, testserver.OPCUAPassword

	// check wants the value, or else an error that has these parts.
	check := func(title string, security Security, refusal ...string) {
		t.Run(title, func(t *testing.T) {
			if security.CertificateDir == "" {
				security.CertificateDir = dir
			}
			r := read(t, Options{Endpoint: server.Endpoint, Security: security}, "A")
			h := r.await("a value or an error", func(h history) bool { return len(h.samples)+h.downs > 0 })
			if refusal == nil && (h.downs > 0 || h.samples[0].Value != 1) || refusal != nil && (!h.has(refusal...) || len(h.samples) > 0) {
				t.Errorf("got %+v", h)
			}
			if h.has(password) {
				t.Error("an error shows the password")
			}
		})
	}

	for _, mode := range []string{"sign", "sign_and_encrypt"} {
		for _, policy := range policies {
			check(mode+" "+policy, Security{Mode: mode, Policy: policy, ServerFingerprint: pin})
		}
	}
	for _, mode := range []string{"none", "sign", "sign_and_encrypt"} {
		check(mode+" with a password", Security{Mode: mode, ServerFingerprint: pin, Username: name, Password: password})
		check(mode+" with a user certificate", Security{Mode: mode, ServerFingerprint: pin, UserCertificate: user})
	}
	check("a trust list", Security{Trusted: []*x509.Certificate{user.Leaf, server.Certificate}})
	check("the client's own certificate", Security{ServerFingerprint: strings.ToUpper(pin), Certificate: user})
	check("a password to an unchecked server, when told to", Security{Mode: "none", Username: name, Password: password, AllowClearPassword: true})

	check("no pin", Security{Mode: "sign"}, "not trusted", "server_fingerprint: "+pin)
	check("another pin", Security{ServerFingerprint: strings.Repeat("ab", 32)}, "differs from the pinned one", pin)
	check("another trust list", Security{Trusted: []*x509.Certificate{user.Leaf}}, "does not vouch", pin)
	check("a password to an unchecked server", Security{Mode: "none", Username: name, Password: password}, "not trusted")
	check("a wrong password", Security{ServerFingerprint: pin, Username: name, Password: password + "!"}, "refused the username login")

	server.Restart(t, shape{Modes: []string{"SignAndEncrypt"}, DistrustClients: true, TokenLifetime: 4 * time.Second})
	stranger := t.TempDir()
	check("the kept certificate is still known", Security{ServerFingerprint: pin})
	check("an unknown client", Security{ServerFingerprint: pin, CertificateDir: stranger}, "does not trust axislife's", filepath.Join(stranger, "client.der"))
	check("no security where the server needs it", Security{}, "does not offer security none", "sign_and_encrypt Basic256Sha256")
	if _, err := os.Stat(filepath.Join(stranger, "client.der")); err != nil {
		t.Error(err)
	}
	t.Run("the link outlasts its keys", func(t *testing.T) {
		r := read(t, Options{Endpoint: server.Endpoint, Security: Security{ServerFingerprint: pin, CertificateDir: dir}}, "A")
		if h := r.await("eight heartbeats", func(h history) bool { return h.alive >= 8 }); h.downs > 0 {
			t.Error(h.events)
		}
	})

	server.Restart(t, shape{Modes: []string{"None", "Sign"}, Policies: []string{"Basic256"}, LoginOnly: true})
	check("no weaker mode", Security{ServerFingerprint: pin}, "does not offer security sign_and_encrypt")
	check("no weaker policy", Security{Mode: "sign", ServerFingerprint: pin}, "does not offer security sign", "sign Basic256")
	check("no login where the server needs one", Security{}, "anonymous login")
}
