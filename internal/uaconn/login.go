package uaconn

import (
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uapolicy"
)

const (
	applicationName = "axislife"
	productURI      = "urn:axislife"
	nonceLength     = 32
)

func (s *Session) login(ctx context.Context, endpoint string, p *plan) error {
	create := &ua.CreateSessionRequest{
		ClientDescription: &ua.ApplicationDescription{
			ApplicationURI: productURI, ProductURI: productURI,
			ApplicationName: ua.NewLocalizedText(applicationName), ApplicationType: ua.ApplicationTypeClient,
		},
		EndpointURL:             endpoint,
		SessionName:             applicationName + "-" + rand.Text()[:8],
		ClientNonce:             make([]byte, nonceLength),
		RequestedSessionTimeout: float64(sessionTimeout.Milliseconds()),
		MaxResponseMessageSize:  maxMessageSize,
	}
	rand.Read(create.ClientNonce)
	if p.client != nil {
		create.ClientCertificate = p.client.Certificate[0]
		// Servers refuse a client that calls itself other than its certificate does.
		if own, err := x509.ParseCertificate(create.ClientCertificate); err == nil && len(own.URIs) > 0 {
			create.ClientDescription.ApplicationURI = own.URIs[0].String()
		}
	}
	created, err := Call[*ua.CreateSessionResponse](ctx, s, create)
	if err != nil {
		return err
	}
	s.token = created.AuthenticationToken

	// Only the certificate that was checked is used, whatever the server names now.
	var server []byte
	if p.server != nil {
		server = slices.Clip(p.server.Raw)
	}
	if err := s.channel.VerifySessionSignature(server, create.ClientNonce, created.ServerSignature.Signature); err != nil {
		return errors.New("the server did not prove that it holds its certificate's key")
	}
	activate := &ua.ActivateSessionRequest{ClientSignature: &ua.SignatureData{}, LocaleIDs: []string{"en"}, UserTokenSignature: &ua.SignatureData{}}
	activate.ClientSignature.Signature, activate.ClientSignature.Algorithm, err = s.channel.NewSessionSignature(server, created.ServerNonce)
	if err == nil {
		err = s.identify(activate, p, server, created.ServerNonce)
	}
	if err != nil {
		return fmt.Errorf("sign the login: %w", err)
	}
	_, err = Call[*ua.ActivateSessionResponse](ctx, s, activate)
	return err
}

// identify puts the user into the request.
func (s *Session) identify(request *ua.ActivateSessionRequest, p *plan, server, nonce []byte) error {
	policy := tokenPolicy(p.token, p.endpoint)
	switch p.security.login() {
	case ua.UserTokenTypeUserName:
		password, algorithm, err := s.channel.EncryptUserPassword(policy, p.security.Password, server, nonce)
		request.UserIdentityToken = ua.NewExtensionObject(&ua.UserNameIdentityToken{
			PolicyID: p.token.PolicyID, UserName: p.security.Username, Password: password, EncryptionAlgorithm: algorithm,
		})
		return err
	case ua.UserTokenTypeCertificate:
		user := p.security.UserCertificate
		request.UserIdentityToken = ua.NewExtensionObject(&ua.X509IdentityToken{PolicyID: p.token.PolicyID, CertificateData: user.Certificate[0]})
		if policy == ua.SecurityPolicyURINone {
			return nil
		}
		signer, err := uapolicy.Asymmetric(policy, rsaKey(user), p.server.PublicKey.(*rsa.PublicKey))
		if err != nil {
			return err
		}
		request.UserTokenSignature.Algorithm = signer.SignatureURI()
		request.UserTokenSignature.Signature, err = signer.Signature(slices.Concat(server, nonce))
		return err
	}
	request.UserIdentityToken = ua.NewExtensionObject(&ua.AnonymousIdentityToken{PolicyID: p.token.PolicyID})
	return nil
}
