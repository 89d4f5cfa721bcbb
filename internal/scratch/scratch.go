// Package scratch makes throw-away databases for the tests and the benchmark.
package scratch

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Engine is a kind of database.
type Engine string

// The engines. MySQL stands for MariaDB too.
const (
	SQLite   Engine = "sqlite"
	Postgres Engine = "postgres"
	MySQL    Engine = "mysql"
)

// Engines lists them all.
var Engines = []Engine{SQLite, Postgres, MySQL}

// Variable names the environment variable that holds a server's URL.
func (e Engine) Variable() string { return "RDB2OWL_TEST_" + strings.ToUpper(string(e)) }

// OtherVersions returns the servers whose URLs, with spaces between them, are
// in the engine's variable with _VERSIONS added.
func (e Engine) OtherVersions() []*DB {
	var servers []*DB
	for address := range strings.FieldsSeq(os.Getenv(e.Variable() + "_VERSIONS")) {
		servers = append(servers, &DB{Engine: e, Address: address})
	}
	return servers
}

// Client names the engine's own command-line client.
func (e Engine) Client() string {
	if _, err := exec.LookPath("mariadb"); e == MySQL && err != nil {
		return "mysql"
	}
	return map[Engine]string{SQLite: "sqlite3", Postgres: "psql", MySQL: "mariadb"}[e]
}

// DB is a database that nothing else uses.
type DB struct {
	Engine Engine
	Name   string
	// Address is what rdb2owl takes as SOURCE.
	Address string
	server  *DB
}

// Server returns the database that the engine's variable names.
func Server(engine Engine) *DB { return &DB{Engine: engine, Address: os.Getenv(engine.Variable())} }

// New makes an empty database: on the engine's server, or as a file in dir.
func New(engine Engine, dir string) (*DB, error) {
	if engine == SQLite {
		name := newName()
		return &DB{Engine: engine, Name: name, Address: filepath.Join(dir, name+".db")}, nil
	}
	return NewOn(Server(engine), "")
}

func newName() string { return "rdb2owl_" + strings.ToLower(rand.Text()[:12]) }

// NewOn makes an empty database on a server. The encoding is for PostgreSQL, and is UTF-8 if empty.
func NewOn(server *DB, encoding string) (*DB, error) {
	engine := server.Engine
	db := &DB{Engine: engine, Name: newName(), server: server}
	address, err := url.Parse(server.Address)
	if err != nil || address.Host == "" {
		return nil, fmt.Errorf("%s must hold the URL of a server", engine.Variable())
	}
	address.Path = "/" + db.Name
	db.Address = address.String()
	options := map[Engine]string{Postgres: " TEMPLATE template0 ENCODING 'UTF8'", MySQL: " CHARACTER SET utf8mb4"}
	if encoding != "" {
		options[Postgres] = " TEMPLATE template0 LC_COLLATE 'C' LC_CTYPE 'C' ENCODING '" + encoding + "'"
	}
	_, err = server.Run("CREATE DATABASE " + db.Name + options[engine])
	return db, err
}

// Drop removes the database.
func (db *DB) Drop() (err error) {
	switch db.Engine {
	case Postgres:
		// Version 12 has no WITH (FORCE).
		_, err = db.server.Run(fmt.Sprintf("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '%s'; DROP DATABASE %[1]s", db.Name))
	case MySQL:
		_, err = db.server.Run("SET foreign_key_checks = 0; DROP DATABASE " + db.Name)
	default:
		err = os.RemoveAll(db.Address)
	}
	return err
}

// Command returns the engine's client, connected to the database.
func (db *DB) Command(args ...string) *exec.Cmd {
	if db.Engine != MySQL {
		return exec.Command(db.Engine.Client(), append([]string{db.Address}, args...)...)
	}
	address, _ := url.Parse(db.Address) // New has checked it
	command := exec.Command(db.Engine.Client(), append([]string{
		"--default-character-set=utf8mb4", "--protocol=tcp", "--max-allowed-packet=1G",
		"-h", address.Hostname(), "-P", cmp.Or(address.Port(), "3306"), "-u", address.User.Username(), "-D", address.Path[1:],
	}, args...)...)
	if password, ok := address.User.Password(); ok {
		command.Env = append(os.Environ(), "MYSQL_PWD="+password)
	}
	return command
}

// Run gives a script to the client, and returns its rows with a tab between fields.
func (db *DB) Run(script string) (string, error) {
	command := db.Command(map[Engine][]string{
		SQLite: {"-bail", "-tabs"}, Postgres: {"-XqAt", "-F", "\t", "-v", "ON_ERROR_STOP=1"}, MySQL: {"-NB"},
	}[db.Engine]...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(script), &stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %.2000s", command.Args[0], err, stderr.Bytes()[max(stderr.Len()-2000, 0):])
	}
	return strings.TrimSuffix(string(out), "\n"), nil
}
