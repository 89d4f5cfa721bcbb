//go:build unix

package main

import (
	"embed"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

//go:embed sql
var scripts embed.FS

func (b *bench) mainScript(rows int) string {
	script, _ := scripts.ReadFile("sql/" + string(b.engine) + ".sql") // each engine has one
	setRows := map[scratch.Engine]string{scratch.SQLite: ".parameter set :rows %d\n", scratch.Postgres: "\\set rows %d\n", scratch.MySQL: "SET @rows = %d;\n"}
	return fmt.Sprintf(setRows[b.engine], rows) + string(script)
}

func rowCount(n int) string { return humanize.Comma(int64(n)) + " rows" }

func (b *bench) main() error {
	err := b.withData(b.mainScript(b.rows/10), func(db *scratch.DB) error {
		return b.compare(b.export(rowCount(b.rows/10), db), floor(db, "item"))
	})
	if err != nil {
		return err
	}
	return b.withData(b.mainScript(b.rows), func(db *scratch.DB) error {
		turtle, oneJob := b.export("Turtle", db), b.export("--jobs 1", db, "--jobs", "1")
		toFile := func(name string) contender { return b.export(name, db, "-o", filepath.Join(b.dir, name)) }
		for _, pair := range [][2]contender{
			{b.export(rowCount(b.rows), db), floor(db, "item")},
			{b.export("N-Triples", db, "--format", "ntriples"), turtle},
			{b.export("default jobs", db), oneJob},
			{b.export("--jobs 2", db, "--jobs", "2"), oneJob},
			{toFile("out.ttl.gz"), floor(db, "item")},
			{toFile("out.ttl.zst"), floor(db, "item")},
		} {
			if err := b.compare(pair[0], pair[1]); err != nil {
				return err
			}
		}
		return nil
	})
}

// dialect is what the generated scripts need of each engine. A series has the column i.
type dialect struct{ series, digest, uuidType, uuid, bigText, hugeCell, analyze string }

var dialects = map[scratch.Engine]dialect{
	scratch.SQLite: {
		"(SELECT value AS i FROM generate_series(1, %d)) s", "printf('%016x', i * 2654435761 % 4294967296 * 2147483647)",
		"TEXT", "printf('%08x-0000-4000-8000-%012x', i * 2654435761 % 4294967296, i)", "TEXT", "printf('%.50000000c', 'x')", "",
	},
	scratch.Postgres: {
		"generate_series(1, %d) i", "left(md5(i::text), 16)", "uuid", "md5(i::text)::uuid", "text", "repeat('x', 50000000)", "VACUUM ANALYZE;",
	},
	scratch.MySQL: { // a statement may make a value of at most max_allowed_packet, 16 MiB by default
		"(SELECT seq AS i FROM seq_1_to_%d) s", "LEFT(MD5(i), 16)", "CHAR(36)",
		"INSERT(INSERT(INSERT(INSERT(MD5(i), 9, 0, '-'), 14, 0, '-'), 19, 0, '-'), 24, 0, '-')",
		"LONGTEXT", "REPEAT('x', LEAST(50000000, @@max_allowed_packet - 1000))", "ANALYZE TABLE t;",
	},
}

func (d dialect) table(definition, values string, rows int) string {
	return "CREATE TABLE t (" + definition + "); INSERT INTO t SELECT " + values + " FROM " + fmt.Sprintf(d.series, rows) + ";" + d.analyze
}

func (b *bench) shapes() error {
	d, rows := dialects[b.engine], b.rows/4
	const payload = ", name VARCHAR(40), qty INTEGER"
	payloadValues := ", " + d.digest + ", i % 1000"
	var wide, wideValues string
	for n := range 199 {
		wide += fmt.Sprintf(", c%d %s", n, []string{"INTEGER", "VARCHAR(16)"}[n%2])
		wideValues += ", " + []string{"i", d.digest}[n%2]
	}
	textParent := "CREATE TABLE p (id VARCHAR(16) PRIMARY KEY); INSERT INTO p SELECT " + d.digest + " FROM " + fmt.Sprintf(d.series, 1000) + ";"
	tiny, tinyNames := b.manyTables(3000, 3, true)
	for _, shape := range []struct {
		name, script string
		floors       func(*scratch.DB) []contender
	}{
		{"integer keys, 3 columns", d.table("id INTEGER PRIMARY KEY"+payload, "i"+payloadValues, rows), asStored},
		{"text keys, random", d.table("id VARCHAR(16) NOT NULL PRIMARY KEY"+payload, d.digest+payloadValues, rows), alsoOrderedBy("id")},
		{"UUID keys, random", d.table("id "+d.uuidType+" NOT NULL PRIMARY KEY"+payload, d.uuid+payloadValues, rows), alsoOrderedBy("id")},
		{"composite keys", d.table("a INTEGER NOT NULL, b INTEGER NOT NULL"+payload+", PRIMARY KEY (a, b)", "i - i % 100, i % 100"+payloadValues, rows), alsoOrderedBy("a, b")},
		{"references to text keys", textParent + d.table("id INTEGER PRIMARY KEY"+payload+", FOREIGN KEY (name) REFERENCES p (id)",
			"i, "+strings.NewReplacer("(i", "((1 + i % 1000)", " i ", " (1 + i % 1000) ").Replace(d.digest)+", i % 1000", rows), asStored},
		{"no key", d.table("id INTEGER"+payload, "i"+payloadValues, rows), asStored},
		{"200 columns", d.table("id INTEGER PRIMARY KEY"+wide, "i"+wideValues, rows/10), asStored},
		{"3,000 tiny tables", tiny, func(db *scratch.DB) []contender { return tinyFloors(db, tinyNames) }},
		{"50 MB cells", d.table("id INTEGER PRIMARY KEY, body "+d.bigText, "i, "+d.hugeCell, 8), asStored},
	} {
		if !strings.Contains(shape.name, b.only) {
			continue
		}
		err := b.withData(shape.script, func(db *scratch.DB) error {
			for _, other := range shape.floors(db) {
				if err := b.compare(b.export(shape.name, db), other); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func asStored(db *scratch.DB) []contender { return []contender{floor(db, "t")} }

// alsoOrderedBy adds a dump in key order, which an export cannot do without.
func alsoOrderedBy(key string) func(*scratch.DB) []contender {
	return func(db *scratch.DB) []contender {
		rows := "t ORDER BY " + key
		if db.Engine == scratch.Postgres {
			rows = "(SELECT * FROM " + rows + ")"
		}
		ordered := floor(db, rows)
		ordered.name += ", ordered"
		return append(asStored(db), ordered)
	}
}

// tinyFloors adds for SQLite what any export must ask: each table's columns and references, and its rows with their parents.
func tinyFloors(db *scratch.DB, tables []string) []contender {
	floors := []contender{floor(db, tables...)}
	if db.Engine != scratch.SQLite {
		return floors
	}
	queries := []string{"BEGIN", "SELECT * FROM sqlite_schema"}
	for n, t := range tables {
		queries = append(queries, "PRAGMA table_xinfo("+t+")", "PRAGMA foreign_key_list("+t+")",
			"SELECT r.id, r.up, r.c0, p.id FROM "+t+" r LEFT JOIN "+tables[max(n-1, 0)]+" p ON p.id = r.up ORDER BY r.id")
	}
	return append(floors, inLinkedSQLite("its queries", db, strings.Join(queries, ";")))
}

// manyTables makes tables that each refer to the one before.
func (b *bench) manyTables(tables, columns int, withRows bool) (script string, names []string) {
	var s strings.Builder
	if b.engine == scratch.SQLite {
		s.WriteString("PRAGMA synchronous = OFF;\n")
	}
	for n := range tables {
		names = append(names, fmt.Sprintf("t%d", n))
		fmt.Fprintf(&s, "CREATE TABLE t%d (id INTEGER PRIMARY KEY, up INTEGER", n)
		for c := range columns - 2 {
			fmt.Fprintf(&s, ", c%d VARCHAR(20)", c)
		}
		fmt.Fprintf(&s, ", FOREIGN KEY (up) REFERENCES t%d (id));\n", max(n-1, 0))
		if withRows {
			fmt.Fprintf(&s, "INSERT INTO t%d (id, up, c0) VALUES (1, 1, 'a'), (2, 1, 'b');\n", n)
		}
	}
	return s.String(), names
}

func (b *bench) ontology() error {
	half, _ := b.manyTables(1000, 20, false)
	whole, _ := b.manyTables(2000, 20, false)
	return b.withData(half, func(small *scratch.DB) error {
		return b.withData(whole, func(large *scratch.DB) error {
			return b.compare(b.export("ontology of 2,000 tables", large, "--only", "ontology"), b.export("1,000 tables", small, "--only", "ontology"))
		})
	})
}
