//go:build unix

package integration

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// A caseFile is SQL for the engine that its folder names. Its comments hold
// expectations (has, lacks, count N, warns), and these directives:
//
//	-- flags: ARGS      for the export, quoted as in a shell
//	-- config: YAML     a configuration, on one line
//	-- encoding: NAME   of a PostgreSQL database
//	-- or-fails: TEXT   exit code 1, with TEXT in the message, is right as well
//	-- needs: WORDS     what the server must be: a least major version, mariadb or mysql
//
// A case also needs each extension that it creates.
type caseFile struct {
	script            string
	flags, needs      []string
	encoding, orFails string
}

var (
	directive = regexp.MustCompile(`(?m)^-- (flags|config|encoding|or-fails|needs): (.*)$`)
	extension = regexp.MustCompile(`CREATE EXTENSION (\w+)`)
	shellWord = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`)
	quotation = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
)

func readCase(t *testing.T, path string) caseFile {
	c := caseFile{script: readFile(t, path)}
	for _, line := range directive.FindAllStringSubmatch(c.script, -1) {
		switch argument := line[2]; line[1] {
		case "flags":
			for _, word := range shellWord.FindAllString(argument, -1) {
				c.flags = append(c.flags, quotation.ReplaceAllString(word, "$1$2"))
			}
		case "config":
			c.flags = append(c.flags, "--config", tempFile(t, "case.yaml", argument))
		case "encoding":
			c.encoding = argument
		case "or-fails":
			c.orFails = argument
		case "needs":
			c.needs = append(c.needs, strings.Fields(strings.ToLower(argument))...)
		}
	}
	for _, created := range extension.FindAllStringSubmatch(c.script, -1) {
		c.needs = append(c.needs, created[1])
	}
	return c
}

// caseServer is one version of an engine.
type caseServer struct {
	*scratch.DB
	product    string
	major      int
	extensions []string
}

func (s caseServer) name() string { return s.product + strconv.Itoa(s.major) }

// caseServers starts with the server that all tests use.
func caseServers(engine scratch.Engine) ([]caseServer, error) {
	if engine == scratch.SQLite {
		return []caseServer{{DB: scratch.Server(engine)}}, nil
	}
	var found []caseServer
	for _, db := range append([]*scratch.DB{scratch.Server(engine)}, engine.OtherVersions()...) {
		answer, err := db.Run(map[scratch.Engine]string{
			scratch.Postgres: "SHOW server_version; SELECT name FROM pg_available_extensions", scratch.MySQL: "SELECT version()",
		}[engine])
		if err != nil {
			return nil, err
		}
		lines := strings.Split(answer, "\n")
		server := caseServer{DB: db, product: string(engine), extensions: lines[1:]}
		server.major, _ = strconv.Atoi(regexp.MustCompile(`^\d+`).FindString(answer))
		if strings.Contains(lines[0], "MariaDB") {
			server.product = "mariadb"
		}
		found = append(found, server)
	}
	return found, nil
}

// ableServers returns those that meet the case's needs. There is at least one.
func (c caseFile) ableServers(t *testing.T, all []caseServer) []caseServer {
	able := slices.DeleteFunc(slices.Clone(all), func(s caseServer) bool {
		return slices.ContainsFunc(c.needs, func(need string) bool {
			if least, err := strconv.Atoi(need); err == nil {
				return s.major < least
			}
			return need != s.product && !slices.Contains(s.extensions, need)
		})
	})
	if len(able) == 0 {
		skip(t, "needs a server with "+strings.Join(c.needs, " and ")+" in "+all[0].Engine.Variable()+"_VERSIONS")
	}
	return able
}

// load returns the address of a new database that holds the case.
func (c caseFile) load(t *testing.T, server caseServer) string {
	if server.Engine == scratch.SQLite {
		return newSQLite(t, c.script).Address
	}
	return newDBOn(t, server.DB, c.encoding, c.script).Address
}

func newDBOn(t *testing.T, server *scratch.DB, encoding, script string) database {
	t.Helper()
	db, err := scratch.NewOn(server, encoding)
	check(t, err)
	t.Cleanup(func() { check(t, db.Drop()) })
	database{db, t}.exec(script)
	return database{db, t}
}

// export checks the expectations. It returns no graph if the export failed as the case allows.
func (c caseFile) export(t *testing.T, source string) (ntriples string, g graph) {
	t.Helper()
	r := run(t, append([]string{"export", source, "--base", base, "--format", "ntriples", "--verify", "--jobs", "1"}, c.flags...)...)
	if c.orFails != "" && r.code == 1 {
		wantIn(t, r.stderr, c.orFails)
		return "", nil
	}
	g = parseNTriples(t, r.ok(t).stdout)
	g.expect(t, c.script, r.stderr)
	g.wantSound(t)
	return r.stdout, g
}
