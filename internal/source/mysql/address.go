package mysql

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	driver "github.com/go-sql-driver/mysql"

	"github.com/rdb2owl/rdb2owl/internal/source"
)

// parseAddress reads a URL, or the Go driver's own DSN. The errors of either
// parser may quote the password, so they are not passed on.
func parseAddress(address string, isURL bool, options source.Options) (*driver.Config, error) {
	parse := parseDSN
	if isURL {
		parse = parseURL
	}
	config, err := parse(address)
	if err != nil {
		return nil, fmt.Errorf("the MySQL address is not valid: %w", err)
	}
	if config.DBName == "" {
		return nil, errors.New("the MySQL address names no database: end it with /NAME")
	}
	config.Passwd = cmp.Or(options.Password, config.Passwd, os.Getenv("MYSQL_PWD"))
	config.Timeout = cmp.Or(options.ConnectTimeout, config.Timeout, source.DefaultConnectTimeout)
	// Nothing in an address may change how values are read, or cut a read short.
	config.ParseTime, config.MultiStatements, config.ColumnsWithAlias, config.AllowAllFiles = false, false, false, false
	config.ReadTimeout, config.Logger = 0, &driver.NopLogger{}
	return config, config.Apply(driver.TinyInt1IsBool(false))
}

func parseDSN(dsn string) (*driver.Config, error) {
	config, err := driver.ParseDSN(dsn)
	if err != nil {
		return nil, errors.New("a DSN looks like user:password@tcp(host:3306)/database?tls=true")
	}
	return config, nil
}

func parseURL(address string) (*driver.Config, error) {
	u, err := url.Parse(address)
	var query url.Values
	if err == nil {
		query, err = url.ParseQuery(u.RawQuery)
	}
	if err != nil {
		return nil, errors.New("a URL looks like mysql://user:password@host:3306/database, with special characters percent-encoded")
	}
	// Clients spell one parameter as ssl-mode, ssl_mode and sslMode. Those that
	// we do not know tune other clients, and are passed over.
	parameters := map[string]string{}
	for name := range query {
		parameters[strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(name))] = query.Get(name)
	}
	password, _ := u.User.Password()
	host := cmp.Or(u.Hostname(), "localhost")
	config := driver.NewConfig()
	config.User, config.Passwd = cmp.Or(u.User.Username(), parameters["user"], os.Getenv("USER")), cmp.Or(password, parameters["password"])
	config.DBName, config.Net, config.Addr = strings.TrimPrefix(u.Path, "/"), "tcp", net.JoinHostPort(host, cmp.Or(u.Port(), "3306"))
	if socket := cmp.Or(parameters["socket"], parameters["unixsocket"], parameters["localsocket"]); socket != "" {
		config.Net, config.Addr = "unix", socket
	}
	config.AllowCleartextPasswords = parameters["allowcleartextpasswords"] == "true"
	if config.Timeout, err = parseTimeout(query); err != nil {
		return nil, err
	}
	return config, configureTLS(config, host, parameters)
}

func parseTimeout(query url.Values) (time.Duration, error) {
	for name, unit := range map[string]string{"timeout": "s", "connect_timeout": "s", "connect-timeout": "s", "connectTimeout": "ms"} {
		if value := query.Get(name); value != "" {
			if _, err := strconv.Atoi(value); err == nil {
				value += unit
			}
			timeout, err := time.ParseDuration(value)
			if err != nil {
				return 0, fmt.Errorf("%s is not a duration", name)
			}
			return timeout, nil
		}
	}
	return 0, nil
}
