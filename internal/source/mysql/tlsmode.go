package mysql

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

type tlsMode int

const (
	tlsUnsaid tlsMode = iota
	tlsDisabled
	tlsPreferred
	tlsRequired
	tlsVerifyCA
	tlsVerifyIdentity
)

// tlsModes has the words of the mysql client, of both JDBC drivers, of Prisma and of the Go driver.
var tlsModes = map[string]tlsMode{
	"disabled": tlsDisabled, "disable": tlsDisabled, "false": tlsDisabled, "0": tlsDisabled, "off": tlsDisabled, "none": tlsDisabled,
	"preferred": tlsPreferred, "prefer": tlsPreferred,
	"required": tlsRequired, "require": tlsRequired, "trust": tlsRequired, "skipverify": tlsRequired, "acceptinvalidcerts": tlsRequired,
	"1": tlsRequired, "on": tlsRequired,
	"verifyca":       tlsVerifyCA,
	"verifyidentity": tlsVerifyIdentity, "verifyfull": tlsVerifyIdentity, "true": tlsVerifyIdentity, "strict": tlsVerifyIdentity,
}

// tlsSwitches gives what each setting asks for when it is on, and when it is off.
var tlsSwitches = map[string]struct{ on, off tlsMode }{
	"usessl":                  {tlsRequired, tlsDisabled},
	"requiressl":              {on: tlsRequired},
	"ssldisabled":             {on: tlsDisabled},
	"verifyservercertificate": {on: tlsVerifyCA},
	"sslverifycert":           {on: tlsVerifyCA},
	"sslverify":               {on: tlsVerifyIdentity},
	"sslverifyservercert":     {on: tlsVerifyIdentity},
	"sslverifyidentity":       {on: tlsVerifyIdentity},
	"sslcheckhostname":        {on: tlsVerifyIdentity},
	"trustservercertificate":  {off: tlsVerifyIdentity},

	"disablesslhostnameverification": {off: tlsVerifyIdentity},
}

var (
	modeNames      = []string{"sslmode", "tls", "ssl", "sslaccept"}
	authorityNames = []string{"sslca", "sslrootcert", "serversslcert"}
	versionNames   = []string{"tlsversion", "tlsversions", "enabledtlsprotocols", "enabledsslprotocolsuites"}
	publicKeyNames = []string{"serverpublickeypath", "serverrsapublickeyfile"}
	honouredNames  = slices.Concat(modeNames, authorityNames, versionNames, publicKeyNames, []string{"sslcapath", "sslcert", "sslkey"})

	securityName = regexp.MustCompile(`^((use|require|force|enabled?|xdevapi\.)?(ssl|tls)|encrypt|secure$|requiresecure|verify|trustservercert|disablessl|` +
		`server(ssl|rsa|public))|(key|trust)store|restrictedauth|authenticationplugins`)
)

// unencryptedByDefault marks a DSN's settings. No parameter can have this name.
const unencryptedByDefault = "-dsn"

// checkHonoured refuses a setting that, passed over, could leave the connection less safe than was meant.
func (s settings) checkHonoured() error {
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if _, isSwitch := tlsSwitches[name]; !isSwitch && s[name] != "" && securityName.MatchString(name) && !slices.Contains(honouredNames, name) {
			return fmt.Errorf("the security setting %.40s cannot be honoured: its TLS parameters can be ssl-mode, ssl-ca, ssl-capath, ssl-cert, ssl-key and tls-version", name)
		}
	}
	return nil
}

// tlsMode returns the safest mode that any of the settings asks for.
func (s settings) tlsMode() (tlsMode, error) {
	mode := tlsUnsaid
	for _, name := range modeNames {
		asked, err := parseTLSMode(s[name])
		if err != nil {
			return 0, err
		}
		mode = max(mode, asked)
	}
	named := mode != tlsUnsaid
	for name, asks := range tlsSwitches {
		switch value := s[name]; {
		case isTrue(value):
			mode = max(mode, asks.on)
		case isFalse(value):
			mode = max(mode, asks.off)
		case value != "":
			return 0, fmt.Errorf("%s is true or false", name)
		}
	}
	if !named && s.first(authorityNames...)+s["sslcapath"] != "" {
		mode = max(mode, tlsVerifyCA)
	}
	return mode, nil
}

func parseTLSMode(word string) (tlsMode, error) {
	if mode, known := tlsModes[settingName(word)]; known || word == "" {
		return mode, nil
	}
	// Node's drivers take an object.
	var object map[string]bool
	if json.NewDecoder(strings.NewReader(word)).Decode(&object) == nil {
		if verify, given := object["rejectUnauthorized"]; len(object) == 0 || len(object) == 1 && verify {
			return tlsVerifyIdentity, nil
		} else if len(object) == 1 && given {
			return tlsRequired, nil
		}
	}
	return 0, errors.New("ssl-mode is one of DISABLED, PREFERRED, REQUIRED, VERIFY_CA and VERIFY_IDENTITY")
}
