package uaconn

import (
	"bytes"
	"crypto/rand"
	"crypto/rsa"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/axislife/axislife/internal/tlsconfig"
)

const (
	// pairFile holds the key and the certificate, so that a power cut cannot part them.
	pairFile = "client-key.pem"
	// publicFile is the certificate alone, in the form that controls import.
	publicFile = "client.der"

	keyBits    = 2048
	validYears = 20
)

// validFrom lies far back, because a control's clock is often unset.
var validFrom = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

func (s Security) clientCertificate() (*tls.Certificate, error) {
	if s.Certificate != nil {
		return s.Certificate, nil
	}
	if s.CertificateDir == "" {
		return nil, errors.New("a secure link needs a client certificate, or a folder in which to keep one")
	}
	pair, err := KeptCertificate(s.CertificateDir)
	if err != nil {
		return nil, fmt.Errorf("keep a client certificate in %s: %w", s.CertificateDir, err)
	}
	return pair, nil
}

func (s Security) clientCertificateName() string {
	if s.Certificate != nil {
		return "the configured certificate"
	}
	return filepath.Join(s.CertificateDir, publicFile)
}

// KeptCertificate loads the certificate in dir, and makes it if there is none.
// It never replaces one, as every server would have to trust the new one.
func KeptCertificate(dir string) (*tls.Certificate, error) {
	path := filepath.Join(dir, pairFile)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		content, err := newCertificate()
		if err != nil {
			return nil, err
		}
		if err := writeOnce(path, content); err != nil {
			return nil, err
		}
	}
	pair, err := tlsconfig.KeyPair(path, path)
	if err != nil {
		return nil, err
	}
	if rsaKey(pair) == nil {
		return nil, fmt.Errorf("%s has no RSA key", path)
	}
	// The copy is a convenience, and a read-only disk must not stop the link.
	public := filepath.Join(dir, publicFile)
	if copied, _ := os.ReadFile(public); !bytes.Equal(copied, pair.Certificate[0]) {
		_ = os.WriteFile(public, pair.Certificate[0], 0o644)
	}
	return pair, nil
}

func newCertificate() ([]byte, error) {
	key, err := rsa.GenerateKey(rand.Reader, keyBits)
	if err != nil {
		return nil, err
	}
	host, _ := os.Hostname()
	if host == "" || strings.ContainsFunc(host, func(r rune) bool { return r <= ' ' || r > '~' }) {
		host = "localhost"
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: applicationName + "@" + host, Organization: []string{applicationName}},
		NotBefore: validFrom,
		NotAfter:  time.Now().AddDate(validYears, 0, 0),
		// OPC 10000-6 asks all of these of a self-signed application certificate.
		KeyUsage: x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment | x509.KeyUsageKeyEncipherment |
			x509.KeyUsageDataEncipherment | x509.KeyUsageCertSign,
		ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth, x509.ExtKeyUsageServerAuth},
		BasicConstraintsValid: true,
		DNSNames:              []string{host},
		URIs:                  []*url.URL{{Scheme: "urn", Opaque: host + ":" + applicationName}},
	}
	template.SubjectKeyId = []byte(rand.Text()[:20])
	template.AuthorityKeyId = template.SubjectKeyId
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	return slices.Concat(
		pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)}),
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}),
	), nil
}

// writeOnce makes a private file whole or not at all. Of two writers, the first wins.
func writeOnce(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".new-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Link(file.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(file.Name(), path) // The file system has no links.
}
