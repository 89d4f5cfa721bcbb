package postgres

import (
	"cmp"
	"errors"
	"strings"
	"unicode"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rdb2owl/rdb2owl/internal/source"
)

// parseAddress reads a URL or key=value string as libpq does, with the PG*
// variables, the password file and service files.
func parseAddress(address string, options source.Options) (*pgconn.Config, error) {
	config, err := pgconn.ParseConfig(translateParameters(address))
	if err != nil {
		return nil, explainParseError(err)
	}
	config.Password = cmp.Or(options.Password, config.Password)
	config.ConnectTimeout = cmp.Or(options.ConnectTimeout, config.ConnectTimeout, source.DefaultConnectTimeout)
	config.RuntimeParams["application_name"] = cmp.Or(config.RuntimeParams["application_name"], "rdb2owl")
	for name := range config.RuntimeParams {
		if isForAnotherClient(name) {
			delete(config.RuntimeParams, name)
		}
	}
	return config, nil
}

// jdbcParameters have a libpq twin.
var jdbcParameters = map[string]string{
	"connectTimeout": "connect_timeout", "ApplicationName": "application_name", "channelBinding": "channel_binding",
}

func translateParameters(address string) string {
	before, query, found := strings.Cut(address, "?")
	if !found || !strings.HasPrefix(address, "postgres") {
		return address
	}
	var parameters []string
	for parameter := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(parameter, "=")
		switch {
		case name == "ssl":
			if value != "false" && !strings.Contains(query, "sslmode=") {
				parameters = append(parameters, "sslmode=require")
			}
		case jdbcParameters[name] != "":
			parameters = append(parameters, jdbcParameters[name]+"="+value)
		default:
			parameters = append(parameters, parameter)
		}
	}
	return strings.TrimSuffix(before+"?"+strings.Join(parameters, "&"), "?")
}

// isForAnotherClient knows the tuning parameters of JDBC (in camel case), of
// libpq and of common pools. The server would refuse them.
func isForAnotherClient(name string) bool {
	switch name {
	case "schema", "pgbouncer", "connection_limit", "pool", "encoding", "sslfactory", "gssencmode", "sslcompression",
		"fallback_application_name", "tcp_user_timeout", "default_query_exec_mode", "statement_cache_capacity":
		return true
	}
	return strings.ContainsFunc(name, unicode.IsUpper) || strings.HasPrefix(name, "pool_") || strings.HasPrefix(name, "keepalives")
}

// explainParseError keeps the cause but not the address, which pgconn quotes
// with a redaction that a malformed address can defeat.
func explainParseError(err error) error {
	const start = "the PostgreSQL address is not valid: "
	parseError, ok := errors.AsType[*pgconn.ParseConfigError](err)
	if !ok {
		return errors.New(start + "it could not be read")
	}
	parseError.ConnString = ""
	_, cause, _ := strings.Cut(parseError.Error(), ": ")
	if strings.HasPrefix(cause, "failed to parse") || strings.HasPrefix(cause, "invalid port") {
		cause, _, _ = strings.Cut(cause, " (")
		cause += "; in a URL, percent-encode special characters, and in key=value, put values with spaces in single quotes"
	}
	return errors.New(start + cause)
}
