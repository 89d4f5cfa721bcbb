//go:build unix

package integration

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// A case is SQL for the engine that its folder names, with its expectations in comments.
func TestCases(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("testdata/cases/*/*.sql")
	profiles := newProfileBatch(t)
	for _, path := range paths {
		engine := scratch.Engine(filepath.Base(filepath.Dir(path)))
		t.Run(string(engine)+"/"+filepath.Base(path), func(t *testing.T) {
			script := readFile(t, path)
			source := newDB(t, engine, script).Address
			var flags []string
			for _, line := range rule.FindAllStringSubmatch(script, -1) {
				if line[1] == "flags" {
					flags = append(flags, strings.Fields(line[2])...)
				}
			}
			g, turtle := wantExport(t, source, script, flags...), export(t, source, flags...)
			for _, jobs := range []string{"1", "3"} {
				wantEqual(t, "the bytes with --jobs "+jobs, export(t, source, append(flags, "--jobs", jobs)...), turtle)
			}
			exportGraph(t, source, append(flags, "--profile", "dl")...).wantSound(t)
			profiles.addExports(t, source, flags...)
			t.Run("turtle", func(t *testing.T) {
				needPrograms(t, "serdi")
				wantSameGraph(t, "Turtle", parseTurtle(t, turtle), g)
			})
			t.Run("reasoner", func(t *testing.T) {
				wantEqual(t, "Konclude", konclude(t, export(t, source, append(flags, "--format", "ofn")...)), "consistent")
				if !strings.Contains(script, "--mapping direct") {
					described := export(t, source, append(flags, "--format", "ofn", "--values", "all", "--describe-values")...)
					wantEqual(t, "Konclude, with all values described", konclude(t, described), "consistent")
				}
			})
		})
	}
	profiles.check(t)
}

// wantExport checks an export against expectations, and that it is sound.
func wantExport(t *testing.T, source, rules string, flags ...string) graph {
	t.Helper()
	r := run(t, append([]string{"export", source, "--base", base, "--format", "ntriples"}, flags...)...).ok(t)
	g := parseNTriples(t, r.stdout)
	g.expect(t, rules, r.stderr)
	g.wantSound(t)
	return g
}

func TestTheProfileCheckCanFail(t *testing.T) {
	t.Parallel()
	full := tempFile(t, "full.ttl", export(t, example))
	dlAsRL := tempFile(t, "dl.rl.ttl", export(t, example, "--profile", "dl"))
	for path, report := range loadOWL(t, full, dlAsRL) {
		if report.fault == "none" {
			t.Errorf("%s passed for a profile that it is not in", path)
		}
	}
}

func TestTheExampleAgreesWithItsSQL(t *testing.T) {
	rebuilt := newSQLite(t, readFile(t, "../examples/library.sql"))
	const definitions = "SELECT sql FROM sqlite_schema WHERE sql IS NOT NULL"
	stored := database{&scratch.DB{Engine: scratch.SQLite, Address: tempFile(t, "copy.db", readFile(t, example))}, t}
	wantEqual(t, "the schema", stored.query(definitions), rebuilt.query(definitions))
	wantEqual(t, "the rows", export(t, example, "--only", "data"), export(t, rebuilt.Address, "--only", "data"))
}
