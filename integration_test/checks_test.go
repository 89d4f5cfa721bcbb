//go:build unix

package integration

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// These tests make a catalog lie, as a damaged index or a careless load does.

var liars = []scratch.Engine{scratch.SQLite, scratch.Postgres}

// callUnique makes the catalog call the plain index "lie" unique.
var callUnique = map[scratch.Engine]string{
	scratch.SQLite:   "PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'CREATE INDEX', 'CREATE UNIQUE INDEX') WHERE name = 'lie';",
	scratch.Postgres: "UPDATE pg_index SET indisunique = true WHERE indexrelid = 'lie'::regclass;",
}

func TestACollisionNamesItsRowsAndItsRemedy(t *testing.T) {
	t.Parallel()
	eachEngine(t, liars, func(t *testing.T, engine scratch.Engine) {
		for _, c := range []struct {
			name, script, key string
			flags, message    []string
			after             string
		}{
			{
				"row IRI", `CREATE TABLE t (k TEXT NOT NULL, n INT); INSERT INTO t VALUES ('a', 1), ('h', 2), ('h', 3); CREATE INDEX lie ON t (k);`, `"k"`, nil,
				[]string{"t.k is not a key", "(n = 2)", "(n = 3)", "<t/k=h>"}, "count 3: ? a <t>",
			},
			{
				"second key", `CREATE TABLE t (id INT PRIMARY KEY, k TEXT); INSERT INTO t VALUES (1, 'h'), (2, 'a'), (3, 'h'); CREATE INDEX lie ON t (k);`, `"k"`, nil,
				[]string{"t.k is not a key", "<t/id=1> and <t/id=3>", `k = "h"`}, "lacks: <t#k> a owl:InverseFunctionalProperty\ncount 2: ? <t#k> \"h\"",
			},
			{
				"tuple", `CREATE TABLE t (id INT PRIMARY KEY, a INT, b TEXT); INSERT INTO t VALUES (1, 10, 'x'), (2, 10, NULL), (3, 10, NULL), (4, 10, 'x');
				CREATE INDEX lie ON t (a, b);`, `"a", "b"`, nil,
				[]string{"t.(a, b) is not a key", "<t/id=1> and <t/id=4>"}, "lacks: ? <t#key-a;b> ?",
			},
			{
				"hasKey", `CREATE TABLE t (id INT PRIMARY KEY, k INT); INSERT INTO t VALUES (1, 5), (2, 5); CREATE INDEX lie ON t (k);`, `"k"`, []string{"--mapping", "direct"},
				[]string{"t.k is not a key", "<t/id=1> and <t/id=2>"}, "count 1: <t> owl:hasKey ?",
			},
		} {
			t.Run(c.name, func(t *testing.T) {
				source := newDB(t, engine, c.script+callUnique[engine]).Address
				remedy := `tables: {"t": {not_keys: [[` + c.key + `]]}}`
				for _, jobs := range []string{"1", "3"} {
					run(t, append([]string{"export", source, "--jobs", jobs}, c.flags...)...).fails(t, 1, append(c.message, remedy)...)
				}
				wantExport(t, source, c.after, append(configFlags(t, remedy), c.flags...)...)
			})
		}
	})
}

// The parent's key is hidden, so only the child can show that it is none.
func TestASecondValueOfAFunctionalProperty(t *testing.T) {
	t.Parallel()
	source := newDB(t, scratch.Postgres, `CREATE TABLE p (id INT PRIMARY KEY, k TEXT); INSERT INTO p VALUES (1, 'SECRET'), (2, 'SECRET'); CREATE INDEX lie ON p (k);
		CREATE TABLE c (id INT PRIMARY KEY, k VARCHAR(9) COLLATE "POSIX"); INSERT INTO c VALUES (7, 'SECRET');`+callUnique[scratch.Postgres]+
		"UPDATE pg_index SET indimmediate = false WHERE indexrelid = 'lie'::regclass;").Address
	const yaml = "exclude: ['*.k']\ntables: {c: {references: [{columns: [k], table: p, to: [k]}]}}"
	r := run(t, append([]string{"export", source, "--base", base, "--format", "ntriples"}, configFlags(t, yaml)...)...)
	if r.code == 0 { // a source may doubt such an index, and that is right too
		parseNTriples(t, r.stdout).expect(t, "lacks: <c#ref-k> a owl:FunctionalProperty", "")
		return
	}
	r.fails(t, 1, "p.k is not a key", "<c/id=7>", "two values")
	wantNotIn(t, r.stderr, "SECRET")
}

func TestANullInARequiredColumn(t *testing.T) {
	t.Parallel()
	lie := map[scratch.Engine]string{
		scratch.SQLite:   "PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'v INT', 'v INT NOT NULL') WHERE name = 't';",
		scratch.Postgres: "UPDATE pg_attribute SET attnotnull = true WHERE attrelid = 't'::regclass AND attname = 'v';",
	}
	eachEngine(t, liars, func(t *testing.T, engine scratch.Engine) {
		keyed := newDB(t, engine, "CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES (1, 1), (2, NULL);"+lie[engine])
		run(t, "export", keyed.Address).fails(t, 1, "t.v", "<t/id=2>", "NULL")
		// Here the row would have no name, and so could not be written at all.
		naming := newDB(t, engine, "CREATE TABLE t (v INT UNIQUE, n INT); INSERT INTO t VALUES (1, 1), (NULL, 2);"+lie[engine])
		for _, jobs := range []string{"1", "2"} {
			run(t, "export", naming.Address, "--jobs", jobs).fails(t, 1, "t.v", "NULL")
		}
	})
}

func TestKeysBeyondMemory(t *testing.T) {
	t.Parallel()
	const rows = 280_000
	db := newSQLite(t, "CREATE TABLE t (id INTEGER PRIMARY KEY, k INT); INSERT INTO t SELECT i, i FROM "+series(scratch.SQLite, rows)+
		"; CREATE INDEX lie ON t (k); CREATE TABLE r (id INTEGER PRIMARY KEY, k INT UNIQUE); INSERT INTO r SELECT id, id * 7919 % 280001 FROM t;")
	noRoom := []string{"TMPDIR=" + filepath.Join(t.TempDir(), "absent")}
	args := func(table string, more ...string) []string {
		return append([]string{"export", db.Address, "--include", table, "-o", "/dev/null"}, more...)
	}
	wantEqual(t, "rising keys without room", runWith(t, noRoom, args("t", "--strict")...).ok(t).stderr, "")
	wantIn(t, runWith(t, noRoom, args("r")...).ok(t).stderr, "r: the check that no two rows share a key was not made", "TMPDIR")
	wantEqual(t, "--strict without room", runWith(t, noRoom, args("r", "--strict")...).code, 1)

	// By the last row, the first keys are long forgotten.
	db.exec(fmt.Sprintf("UPDATE t SET k = 3 WHERE id = %d;", rows) + callUnique[scratch.SQLite])
	run(t, args("t")...).fails(t, 1, "t.k is not a key", "<t/id=3> and <t/id=280000>")
}

func TestVerifyComparesWithTheDatabasesCounts(t *testing.T) {
	t.Parallel()
	// The function counts its calls in advisory locks, which outlast a savepoint.
	db := newDB(t, scratch.Postgres, `CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1), (2);
		CREATE FUNCTION readings() RETURNS int LANGUAGE plpgsql VOLATILE AS $$
			DECLARE n int := (SELECT count(*) + 1 FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid());
			BEGIN PERFORM pg_advisory_lock(n); RETURN n; END $$;
		CREATE VIEW fewer_rows AS SELECT id FROM t WHERE readings() <= 3;
		CREATE VIEW fewer_values AS SELECT id, nullif(readings(), 4) AS v FROM t;`)
	for view, message := range map[string]string{
		"fewer_rows":   "counts 1 row in fewer_rows, but the export has 2",
		"fewer_values": "counts 1 value in fewer_values.v, but the export has 2",
	} {
		args := []string{"export", db.Address, "--views", "--include", view}
		run(t, args...).ok(t)
		run(t, append(args, "--verify")...).fails(t, 1, message)
	}
}

func TestVerifyFindsWhatADamagedIndexHides(t *testing.T) {
	t.Parallel()
	// A partial index that passes for a whole one: reading in its order misses a row.
	db := newSQLite(t, `CREATE TABLE t (k TEXT NOT NULL, v TEXT); INSERT INTO t VALUES ('a', 'x'), ('b', 'y'); CREATE INDEX other ON t (v);
		CREATE UNIQUE INDEX lie ON t (k) WHERE k < 'b';
		PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = 'CREATE UNIQUE INDEX lie ON t (k)' WHERE name = 'lie';`)
	run(t, "export", db.Address, "--verify").fails(t, 1, "counts 2 rows in t, but the export has 1")
}

func TestVerifyFindsALinkToNoRow(t *testing.T) {
	t.Parallel()
	db := newDB(t, scratch.Postgres, `CREATE TABLE p (id INT PRIMARY KEY); INSERT INTO p VALUES (1); CREATE TABLE other (id INT PRIMARY KEY); INSERT INTO other VALUES (9);
		CREATE TABLE c (id INT PRIMARY KEY, o INT REFERENCES other, p INT REFERENCES p);
		SET session_replication_role = replica; INSERT INTO c VALUES (1, 9, 1), (2, 9, 9);`)
	run(t, "export", db.Address, "--verify").fails(t, 1, "<c/id=2>", "c.p links to a row that p does not have")
	site := filepath.Join(t.TempDir(), "site")
	run(t, "publish", db.Address, site, "--base", base, "--verify").fails(t, 1, "c.p")
	if strings.Contains(listDir(t, site), "current") {
		t.Error("it was published all the same")
	}
}
