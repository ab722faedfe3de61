package tlsconfig

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFilesInEveryForm(t *testing.T) {
	must := func(content []byte, err error) []byte {
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	key, _ := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	cert := must(x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, key.Public(), key))
	pkcs8 := must(x509.MarshalPKCS8PrivateKey(key))
	asPEM := func(kind string, der []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}) }
	dir := t.TempDir()
	file := func(name string, content []byte) string {
		path := filepath.Join(dir, name)
		must(nil, os.WriteFile(path, content, 0o600))
		return path
	}
	der := file("a.DER", cert)
	notepad := file("b.pem", append([]byte("\ufeff"), bytes.ReplaceAll(asPEM("CERTIFICATE", cert), []byte("\n"), []byte("\r\n"))...))
	keyDER := file("der.key", must(x509.MarshalECPrivateKey(key)))
	keyPEM := file("pem.key", asPEM("PRIVATE KEY", pkcs8))

	for _, files := range []Files{{CA: der, Cert: der, Key: keyDER}, {CA: notepad, Cert: notepad, Key: keyPEM}} {
		if config, err := files.Client(); err != nil || config.RootCAs == nil || !bytes.Equal(config.Certificates[0].Certificate[0], cert) {
			t.Errorf("%+v gave %v", files, err)
		}
	}
	if found, err := Certificates(dir); err != nil || len(found) != 2 {
		t.Errorf("the folder gave %d certificates, %v", len(found), err)
	}
	for want, files := range map[string]Files{
		"give both":            {Cert: der},
		"holds no certificate": {CA: keyPEM},
		"is not a certificate": {CA: keyDER},
		"holds no file":        {CA: t.TempDir()},
		"missing.pem":          {CA: filepath.Join(dir, "missing.pem")},
		"has a passphrase":     {Cert: der, Key: file("locked.key", asPEM("ENCRYPTED PRIVATE KEY", pkcs8))},
	} {
		if _, err := files.Client(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
