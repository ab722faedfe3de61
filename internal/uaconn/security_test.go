package uaconn

import (
	"bytes"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gopcua/opcua/ua"
)

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if part == "" && err != nil || part != "" && (err == nil || !strings.Contains(err.Error(), part)) {
		t.Errorf("got %v, want %q", err, part)
	}
}

// node-opcua never offers a clear password, so these offers are written out.
func TestClearPasswordNeedsConsent(t *testing.T) {
	inClear := &ua.UserTokenPolicy{TokenType: ua.UserTokenTypeUserName, SecurityPolicyURI: ua.SecurityPolicyURINone}
	encrypted := &ua.UserTokenPolicy{TokenType: ua.UserTokenTypeUserName, SecurityPolicyURI: ua.SecurityPolicyURIBasic256Sha256}
	for _, test := range []struct {
		mode    string
		consent bool
		refusal string
	}{{ModeNone, false, "in clear"}, {ModeSign, false, "in clear"}, {ModeNone, true, ""}, {ModeSignAndEncrypt, false, ""}} {
		security := Security{Mode: test.mode, Username: "u", Password: "p", AllowClearPassword: test.consent}
		_, err := security.chooseToken(&ua.EndpointDescription{UserIdentityTokens: []*ua.UserTokenPolicy{inClear}})
		wantError(t, err, test.refusal)
		if got, _ := security.chooseToken(&ua.EndpointDescription{UserIdentityTokens: []*ua.UserTokenPolicy{inClear, encrypted}}); got != encrypted {
			t.Errorf("%+v chose %+v", test, got)
		}
	}
}

func TestValidate(t *testing.T) {
	for part, security := range map[string]Security{
		"":                 {ServerFingerprint: "SHA256:" + strings.Repeat("AB:", 31) + "AB"},
		"mode \"signed\"":  {Mode: "signed"},
		"policy \"AES\"":   {Policy: "AES"},
		"takes no policy":  {Mode: ModeNone, Policy: "Basic256"},
		"64 hex digits":    {ServerFingerprint: strings.Repeat("ab", 20)},
		"needs a username": {Password: "p"},
	} {
		wantError(t, security.Validate(), part)
	}
	wantError(t, CheckEndpoint("mill-1:4840"), "must look like")
	wantError(t, CheckEndpoint("opc.tcp://u:p@mill-1"), "must not hold a login")
}

func TestCertificateIsMadeOnceAndKept(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "opcua")
	var made [3][]byte
	var sources sync.WaitGroup
	for i := range made {
		sources.Go(func() {
			if pair, err := KeptCertificate(dir); err == nil {
				made[i] = pair.Certificate[0]
			}
		})
	}
	sources.Wait()
	public, err := os.ReadFile(filepath.Join(dir, publicFile))
	if err != nil || slices.ContainsFunc(made[:], func(der []byte) bool { return !bytes.Equal(der, public) }) {
		t.Fatalf("sources that start together differ in their certificates: %v", err)
	}
	path := filepath.Join(dir, pairFile)
	if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the key is not private: %v", err)
	}
	if err := os.WriteFile(path, []byte("damaged"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err = KeptCertificate(dir)
	wantError(t, err, pairFile)
}

func TestAuthorityVouchesForAServerWhileItIsValid(t *testing.T) {
	pair, err := KeptCertificate(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	key := rsaKey(pair)
	issue := func(template, parent *x509.Certificate) *x509.Certificate {
		der, err := x509.CreateCertificate(rand.Reader, template, parent, key.Public(), key)
		if err != nil {
			t.Fatal(err)
		}
		certificate, _ := leafOf(der)
		return certificate
	}
	later := time.Now().Add(time.Hour)
	authority := &x509.Certificate{Subject: pkix.Name{CommonName: "plant"}, NotAfter: later, IsCA: true, BasicConstraintsValid: true}
	authority = issue(authority, authority)
	valid := issue(&x509.Certificate{Subject: pkix.Name{CommonName: "mill"}, NotAfter: later}, authority)
	expired := issue(&x509.Certificate{Subject: pkix.Name{CommonName: "mill"}, NotAfter: validFrom}, authority)

	security := Security{Trusted: []*x509.Certificate{authority}}
	_, err = security.trust(slices.Concat(valid.Raw, authority.Raw))
	wantError(t, err, "")
	_, err = security.trust(expired.Raw)
	wantError(t, err, "expired")
	_, err = Security{ServerFingerprint: Fingerprint(expired.Raw)}.trust(expired.Raw)
	wantError(t, err, "")
	_, err = security.trust(nil)
	wantError(t, err, "no certificate")
}
