package postgres

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os/user"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// secure honours or refuses each setting that asks for security and that pgconn does not know.
func secure(config *pgconn.Config, s *settings) error {
	if mode := s.get("gssencmode"); !slices.Contains([]string{"", "disable", "allow", "prefer"}, mode) {
		return fmt.Errorf("gssencmode (or PGGSSENCMODE) is %q, but GSSAPI encryption is not supported: set it to disable, and use sslmode=verify-full", mode)
	}
	if value := s.get("requiressl"); value != "" && value != "0" && value != "1" {
		return invalidAddress("requiressl (or PGREQUIRESSL) must be 0 or 1")
	}
	lists, err := readRevocations(s)
	if err != nil {
		return err
	}
	for _, attempt := range attempts(config) {
		if s.get("requirepeer") != "" && !isSocket(attempt.Host) {
			return errors.New("requirepeer (or PGREQUIREPEER) can only be checked on a Unix socket: connect through one, or use sslmode=verify-full instead")
		}
		if attempt.TLSConfig == nil {
			continue
		}
		if err := errors.Join(limitVersions(attempt.TLSConfig, s), lists.enforce(attempt.TLSConfig)); err != nil {
			return err
		}
	}
	if name := s.get("requirepeer"); name != "" {
		config.AfterNetConnect = func(_ context.Context, _ *pgconn.Config, conn net.Conn) (net.Conn, error) {
			return conn, checkPeer(conn, name)
		}
	}
	return nil
}

var tlsVersions = map[string]uint16{"tlsv1": tls.VersionTLS10, "tlsv1.1": tls.VersionTLS11, "tlsv1.2": tls.VersionTLS12, "tlsv1.3": tls.VersionTLS13}

func limitVersions(config *tls.Config, s *settings) error {
	for name, limit := range map[string]*uint16{"ssl_min_protocol_version": &config.MinVersion, "ssl_max_protocol_version": &config.MaxVersion} {
		value := s.get(name)
		if *limit = tlsVersions[strings.ToLower(value)]; *limit == 0 && value != "" {
			return invalidAddress(name + " must be one of TLSv1, TLSv1.1, TLSv1.2 and TLSv1.3")
		}
	}
	return nil
}

// checkPeer runs before anything is sent to the server.
func checkPeer(conn net.Conn, want string) error {
	socket, ok := conn.(*net.UnixConn)
	if !ok {
		return errors.New("requirepeer can only be checked on a Unix socket")
	}
	id, err := peerUser(socket)
	if err != nil {
		return fmt.Errorf("requirepeer cannot be checked: %w", err)
	}
	got := strconv.FormatUint(uint64(id), 10)
	if account, err := user.LookupId(got); err == nil {
		got = account.Username
	}
	if got != want {
		return fmt.Errorf("requirepeer asks for %q, but the server runs as %q", want, got)
	}
	return nil
}
