package mysql

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	driver "github.com/go-sql-driver/mysql"
)

type tlsMode int

const (
	tlsDisabled tlsMode = iota
	tlsPreferred
	tlsRequired
	tlsVerifyCA
	tlsVerifyIdentity
)

// tlsModes has the words of the mysql client, of both JDBC drivers and of the Go driver.
var tlsModes = map[string]tlsMode{
	"disabled": tlsDisabled, "disable": tlsDisabled, "false": tlsDisabled,
	"preferred": tlsPreferred, "prefer": tlsPreferred,
	"required": tlsRequired, "require": tlsRequired, "trust": tlsRequired, "skip-verify": tlsRequired,
	"verify-ca":       tlsVerifyCA,
	"verify-identity": tlsVerifyIdentity, "verify-full": tlsVerifyIdentity, "true": tlsVerifyIdentity,
}

var tlsParameters = []string{"sslmode", "tls", "ssl", "sslca", "sslrootcert", "sslcert", "sslkey"}

func chooseTLSMode(parameters map[string]string, network, authority string) (tlsMode, error) {
	for name := range parameters { // passing over one of these could leave the connection less safe than was meant
		if (strings.HasPrefix(name, "ssl") || strings.HasPrefix(name, "tls")) && !slices.Contains(tlsParameters, name) {
			return 0, errors.New("its TLS parameters can be ssl-mode, ssl-ca, ssl-cert and ssl-key")
		}
	}
	word := cmp.Or(parameters["sslmode"], parameters["tls"], parameters["ssl"])
	switch {
	case word != "":
		mode, ok := tlsModes[strings.ReplaceAll(strings.ToLower(word), "_", "-")]
		if !ok {
			return 0, errors.New("ssl-mode is one of DISABLED, PREFERRED, REQUIRED, VERIFY_CA and VERIFY_IDENTITY")
		}
		return mode, nil
	case authority != "" || parameters["verifyservercertificate"] == "true":
		return tlsVerifyCA, nil
	case parameters["usessl"] == "true" || parameters["requiressl"] == "true":
		return tlsRequired, nil
	case parameters["usessl"] == "false" || network == "unix":
		return tlsDisabled, nil
	}
	return tlsPreferred, nil
}

func configureTLS(config *driver.Config, host string, parameters map[string]string) error {
	authority := cmp.Or(parameters["sslca"], parameters["sslrootcert"], parameters["serversslcert"])
	mode, err := chooseTLSMode(parameters, config.Net, authority)
	if err != nil || mode == tlsDisabled {
		return err
	}
	config.AllowFallbackToPlaintext = mode == tlsPreferred
	config.TLS = &tls.Config{ServerName: host, InsecureSkipVerify: mode != tlsVerifyIdentity}
	if authority != "" {
		pem, err := os.ReadFile(authority)
		if err != nil {
			return fmt.Errorf("ssl-ca: %w", err)
		}
		if config.TLS.RootCAs = x509.NewCertPool(); !config.TLS.RootCAs.AppendCertsFromPEM(pem) {
			return fmt.Errorf("ssl-ca: %s holds no certificate", authority)
		}
	}
	if certificate := parameters["sslcert"]; certificate != "" {
		pair, err := tls.LoadX509KeyPair(certificate, cmp.Or(parameters["sslkey"], certificate))
		if err != nil {
			return fmt.Errorf("ssl-cert and ssl-key: %w", err)
		}
		config.TLS.Certificates = []tls.Certificate{pair}
	}
	if mode == tlsVerifyCA {
		config.TLS.VerifyConnection = verifyChain(config.TLS.RootCAs)
	}
	return nil
}

// verifyChain checks who signed the server's certificate, but not its name.
func verifyChain(roots *x509.CertPool) func(tls.ConnectionState) error {
	return func(state tls.ConnectionState) error {
		options := x509.VerifyOptions{Roots: roots, Intermediates: x509.NewCertPool()}
		for _, certificate := range state.PeerCertificates[1:] {
			options.Intermediates.AddCert(certificate)
		}
		_, err := state.PeerCertificates[0].Verify(options)
		return err
	}
}
