//go:build unix

package integration

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl"
	exporter "github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/publish"
	"github.com/rdb2owl/rdb2owl/internal/scratch"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// The TestJobs tests call the library in this process, so that -race sees it.

// manyUnits has tables that are cut into several ranges and batches, and rows too large for either.
func manyUnits(t *testing.T, engine scratch.Engine) database {
	rows, padding, huge := " FROM "+series(engine, 5000)+";", "", "repeat('x', 5000000)"
	for n := range 38 {
		padding += fmt.Sprintf(", c%d INTEGER", n)
	}
	key, misfit, long, analyze := "CONCAT('k', i)", "'2020-01-02'", "TEXT", ""
	switch engine {
	case scratch.SQLite:
		key, misfit, huge = "'k' || i", "iif(i % 1000 = 0, 'never', '2020-01-02')", "printf('%.5000000c', 'x')"
	case scratch.Postgres:
		misfit, analyze = "CASE WHEN i % 1000 = 0 THEN date 'infinity' END", "ANALYZE"
	default:
		long = "LONGTEXT"
	}
	return newDB(t, engine, `
		CREATE TABLE a (k VARCHAR(9) NOT NULL PRIMARY KEY, d DATE`+padding+`); INSERT INTO a (k, d) SELECT `+key+`, `+misfit+rows+`
		CREATE TABLE b (x INTEGER NOT NULL, y INTEGER NOT NULL, k VARCHAR(9)`+padding+`, PRIMARY KEY (x, y), FOREIGN KEY (k) REFERENCES a (k));
		INSERT INTO b (x, y, k) SELECT i % 7, i, `+key+rows+`
		CREATE TABLE c (n INTEGER); INSERT INTO c SELECT i`+rows+`
		CREATE TABLE d (id INTEGER PRIMARY KEY, body `+long+`); INSERT INTO d VALUES (1, 'a'), (2, `+huge+`), (3, `+huge+`), (4, 'b');`+analyze)
}

func TestJobsGiveTheSameBytes(t *testing.T) {
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		source := manyUnits(t, engine).Address
		outcome := func(jobs int) string {
			digest, progress := sha256.New(), int64(0)
			report, err := rdb2owl.Export(t.Context(), source, digest, rdb2owl.Options{
				Jobs: jobs, Format: rdf.JSONLD, Progress: func(_ string, rows, _ int64) { progress = rows },
			})
			check(t, err)
			wantEqual(t, "rows", fmt.Sprint(report.Rows, progress), "15004 15004")
			return fmt.Sprintf("%x %v", digest.Sum(nil), report)
		}
		want := outcome(1)
		for _, jobs := range []int{0, 5} {
			wantEqual(t, fmt.Sprint(jobs, " jobs"), outcome(jobs), want)
		}
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestJobsStopOnErrorsAndCancellation(t *testing.T) {
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		source := manyUnits(t, engine).Address
		for _, limit := range []int{100_000, 4_000_000} {
			for _, want := range []error{io.ErrShortWrite, context.Canceled} {
				ctx, cancel := context.WithCancel(t.Context())
				written := 0
				_, err := rdb2owl.Export(ctx, source, writerFunc(func(p []byte) (int, error) {
					if written += len(p); written > limit && errors.Is(want, io.ErrShortWrite) {
						return 0, want
					} else if written > limit {
						cancel()
					}
					return len(p), nil
				}), rdb2owl.Options{Jobs: 3})
				if cancel(); !errors.Is(err, want) {
					t.Errorf("after %d bytes: got %v, want %v", limit, err, want)
				}
			}
		}
	})
}

func TestJobsPublish(t *testing.T) {
	options := publish.Options{
		Source: manyUnits(t, scratch.SQLite).Address, Mapping: mapping.Options{Base: base}, Dir: t.TempDir(), Compress: output.Zstd, Keep: 1,
	}
	for jobs, changes := range []bool{true, false, false} {
		options.Output = exporter.Output{Jobs: jobs + 1}
		check(t, options.Resolve())
		result, err := publish.Run(t.Context(), options)
		check(t, err)
		wantEqual(t, "changed", result.Changed, changes)
	}
}

func TestJobsUseMoreConnectionsIfTheyMay(t *testing.T) {
	db := manyUnits(t, scratch.Postgres)
	source := reader(t, db, secret, "SELECT ON a, b, c, d").String()
	sessions := func() string {
		return db.query("SELECT count(*) FROM pg_stat_activity WHERE usename = '" + db.Name + "'")
	}
	want := export(t, source, "--format", "ntriples")
	for limit, connections := range map[string]string{"-1": "4", "2": "2", "1": "1"} {
		db.exec("ALTER ROLE " + db.Name + " CONNECTION LIMIT " + limit)
		waitFor(t, "earlier sessions to end", func() bool { return sessions() == "0" })
		running := stall(t, source, "--jobs", "3")
		waitFor(t, connections+" connections", func() bool { return sessions() == connections })
		wantEqual(t, "the export", running.finish(t).ok(t).stdout, want)
	}
}

func TestSparseKeysAreJoinedInsteadOfHeld(t *testing.T) {
	db := newSQLite(t, `CREATE TABLE p (id INTEGER PRIMARY KEY); INSERT INTO p SELECT 2 * i FROM `+series(scratch.SQLite, 600_000)+`;
		CREATE TABLE c (id INTEGER PRIMARY KEY, p INT REFERENCES p); INSERT INTO c VALUES (1, 1200000), (2, 3)`)
	r := run(t, "export", db.Address, "--only", "data").ok(t)
	wantEqual(t, "links", strings.Count(r.stdout, "c:ref-p "), 1)
	wantIn(t, r.stdout[:2000], "c:ref-p <p/id=1200000>")
	wantIn(t, r.stderr, "<c/id=2>")
}

// The first rows' parents are looked up in memory. From the first miss on, a join finds them.
func TestTextKeysAreLookedUpUntilOneMisses(t *testing.T) {
	t.Parallel()
	eachEngine(t, []scratch.Engine{scratch.SQLite, scratch.MySQL}, func(t *testing.T, engine scratch.Engine) {
		text, before, after := "TEXT COLLATE NOCASE", "", ""
		if engine == scratch.MySQL {
			text, before, after = "VARCHAR(9) COLLATE utf8mb4_general_ci", "SET foreign_key_checks = 0;", "ANALYZE TABLE p, c;"
		}
		db := newDB(t, engine, before+`CREATE TABLE p (k `+text+` NOT NULL PRIMARY KEY); INSERT INTO p VALUES ('a'), ('b');
			CREATE TABLE c (id INTEGER PRIMARY KEY, x `+text+`, y `+text+`, FOREIGN KEY (x) REFERENCES p (k), FOREIGN KEY (y) REFERENCES p (k));
			INSERT INTO c SELECT i, 'a', CASE WHEN i % 2 = 0 THEN 'b' END FROM `+series(engine, 1000)+";"+after)
		wantExport(t, db.Address, "count 1000: ? <c#ref-x> <p/k=a>\ncount 500: ? <c#ref-y> <p/k=b>")
		db.exec(before + "UPDATE c SET y = 'B' WHERE id = 600; UPDATE c SET x = 'none' WHERE id = 601")
		wantExport(t, db.Address, `
			count 1000: ? a <c>
			count 999: ? <c#ref-x> <p/k=a>
			count 500: ? <c#ref-y> <p/k=b>
			warns: c.x`)
	})
}
