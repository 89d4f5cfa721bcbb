// Package connect tells what kind of database an address names, and opens it.
package connect

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/mysql"
	"github.com/rdb2owl/rdb2owl/internal/source/postgres"
	"github.com/rdb2owl/rdb2owl/internal/source/sqlite"
)

type form int

const (
	sqliteFile form = iota
	postgresURL
	postgresKeywords
	mysqlURL
	mysqlDSN
)

var (
	// A scheme may name a driver after a plus, as SQLAlchemy's do.
	urlScheme     = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9]+)(\+\w+)?://`)
	sqliteScheme  = regexp.MustCompile(`^(?i)sqlite3?:(//)?`)
	libpqKeywords = regexp.MustCompile(`^\s*(host|hostaddr|port|dbname|user|password|passfile|service|ssl\w+|connect_timeout|application_name|options)\s*=`)
	driverDSN     = regexp.MustCompile(`(^|@)(tcp[46]?|unix)\(.*\)/|@(tcp|unix)?/`)
)

// classify returns an address's form, and the address as its engine reads it.
func classify(address string) (form, string, error) {
	if _, err := os.Lstat(address); err == nil {
		return sqliteFile, address, nil
	}
	address = strings.TrimPrefix(address, "jdbc:")
	if scheme := sqliteScheme.FindString(address); scheme != "" {
		return sqliteFile, address[len(scheme):], nil
	}
	if match := urlScheme.FindStringSubmatch(address); match != nil {
		rest := address[len(match[0]):]
		switch scheme := strings.ToLower(match[1]); scheme {
		case "postgres", "postgresql":
			return postgresURL, scheme + "://" + rest, checkUserInfo(rest)
		case "mysql", "mysql2", "mariadb":
			return mysqlURL, scheme + "://" + rest, checkUserInfo(rest)
		default:
			return 0, "", fmt.Errorf("%s:// is not a database that can be read: use postgres://, mysql://, mariadb:// or an SQLite file", scheme)
		}
	}
	switch {
	case libpqKeywords.MatchString(address):
		return postgresKeywords, address, nil
	case driverDSN.MatchString(address):
		return mysqlDSN, address, nil
	case Redact(address) != address:
		return 0, "", errors.New("the source is neither a file nor an address such as postgres://user@host/database")
	}
	return sqliteFile, address, nil
}

// checkUserInfo refuses a URL whose password seems to hold a bare / ? # or @.
// Parsers would take part of it for the host or database, and errors quote those.
func checkUserInfo(afterScheme string) error {
	authority, rest := afterScheme, ""
	if end := strings.IndexAny(afterScheme, "/?#"); end >= 0 {
		authority, rest = afterScheme[:end], afterScheme[end:]
	}
	path, query, _ := strings.Cut(rest, "?")
	stray := strings.Count(authority, "@") > 1 || strings.Contains(path, "@")
	for parameter := range strings.SplitSeq(query, "&") {
		name, _, _ := strings.Cut(parameter, "=")
		stray = stray || strings.Contains(name, "@")
	}
	if stray {
		return errors.New("the URL has an @ out of place: percent-encode / ? # @ in a user name or password (@ is %40), or use --password-file")
	}
	return nil
}

// Open starts a snapshot of the database at address.
func Open(ctx context.Context, address string, options source.Options) (source.Snapshot, error) {
	kind, address, err := classify(address)
	switch {
	case err != nil:
		return nil, err
	case kind == sqliteFile:
		return sqlite.Open(ctx, address)
	case kind == mysqlURL || kind == mysqlDSN:
		return mysql.Open(ctx, address, kind == mysqlURL, options)
	}
	return postgres.Open(ctx, address, options)
}

// File returns the path of the SQLite database that address names, if it names one.
func File(address string) (string, bool) {
	kind, path, err := classify(address)
	return path, err == nil && kind == sqliteFile
}
