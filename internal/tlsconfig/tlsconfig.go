// Package tlsconfig loads certificates and keys in the forms that people have:
// PEM or DER, and PKCS #1, PKCS #8 or SEC 1.
package tlsconfig

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Files names what a TLS client needs. Each may be empty.
type Files struct {
	// CA is a file or a folder of certificates that replace the system's roots.
	CA string
	// Cert and Key are the client's own.
	Cert, Key string
	// ServerName is the name to expect, where it is not the address's host.
	ServerName string
}

// Client loads the files.
func (f Files) Client() (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12, ServerName: f.ServerName}
	if f.CA != "" {
		roots, err := Certificates(f.CA)
		if err != nil {
			return nil, err
		}
		config.RootCAs = x509.NewCertPool()
		for _, root := range roots {
			config.RootCAs.AddCert(root)
		}
	}
	if f.Cert != "" || f.Key != "" {
		pair, err := KeyPair(f.Cert, f.Key)
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{*pair}
	}
	return config, nil
}

var certificateExtensions = []string{".pem", ".der", ".crt", ".cer"}

// Certificates reads the certificates in a file, or in a folder's files.
func Certificates(path string) ([]*x509.Certificate, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return certificatesInFile(path)
	}
	var all []*x509.Certificate
	for _, entry := range entries {
		if slices.Contains(certificateExtensions, strings.ToLower(filepath.Ext(entry.Name()))) {
			some, err := certificatesInFile(filepath.Join(path, entry.Name()))
			if err != nil {
				return nil, err
			}
			all = append(all, some...)
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s holds no file that ends in %s", path, strings.Join(certificateExtensions, ", "))
	}
	return all, nil
}

func certificatesInFile(path string) ([]*x509.Certificate, error) {
	rest, err := readAsPEM(path, "CERTIFICATE")
	if err != nil {
		return nil, err
	}
	var der []byte
	for block, rest := pem.Decode(rest); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == "CERTIFICATE" {
			der = append(der, block.Bytes...)
		}
	}
	certificates, err := x509.ParseCertificates(der)
	if err != nil {
		return nil, fmt.Errorf("%s is not a certificate in PEM or DER form: %w", path, err)
	}
	if len(certificates) == 0 {
		return nil, fmt.Errorf("%s holds no certificate", path)
	}
	return certificates, nil
}

// KeyPair reads a certificate and its key.
func KeyPair(certFile, keyFile string) (*tls.Certificate, error) {
	if certFile == "" || keyFile == "" {
		return nil, errors.New("a certificate and its key go together; give both")
	}
	cert, err := readAsPEM(certFile, "CERTIFICATE")
	if err != nil {
		return nil, err
	}
	key, err := readAsPEM(keyFile, "PRIVATE KEY")
	if err != nil {
		return nil, err
	}
	if bytes.Contains(key, []byte("ENCRYPTED")) {
		return nil, fmt.Errorf("%s has a passphrase; remove it with `openssl pkey`, and protect the file by its mode", keyFile)
	}
	pair, err := tls.X509KeyPair(cert, key)
	if err != nil {
		return nil, fmt.Errorf("%s with %s: %w", certFile, keyFile, err)
	}
	return &pair, nil
}

// readAsPEM wraps a DER file in a block of the given type.
func readAsPEM(path, blockType string) ([]byte, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if bytes.Contains(content, []byte("-----BEGIN ")) {
		return bytes.TrimPrefix(content, []byte("\ufeff")), nil
	}
	return pem.EncodeToMemory(&pem.Block{Type: blockType, Bytes: content}), nil
}
