//go:build unix

package integration

import (
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

func TestComputedClasses(t *testing.T) {
	t.Parallel()
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		source := newDB(t, engine, `CREATE TABLE town (id VARCHAR(9) PRIMARY KEY, age INTEGER); INSERT INTO town VALUES ('x', 900);
			CREATE TABLE person (id INTEGER PRIMARY KEY, age INTEGER, town VARCHAR(9), FOREIGN KEY (town) REFERENCES town (id));
			INSERT INTO person VALUES (1, 17, 'x'), (3, 18, 'x'), (6, NULL, NULL);`).Address
		flags := configFlags(t, `tables: {person: {class_when: {"ex:Adult": "age >= 18 -- not the town's"}, columns: {id: {class_when: {"ex:Triple": "id % 3 = 0"}}}}}`)
		const rules = `
			count 1: ? a ex:Adult
			has: <person/id=3> a ex:Adult
			count 2: ? a ex:Triple
			has: num:6 a ex:Triple
			has: ex:Adult a owl:Class`
		wantExport(t, source, rules, flags...)
		wantExport(t, source, rules+"\nlacks: ? <person#age> ?", append(flags, "--exclude", "person.age", "--jobs", "2")...)

		try := func(yaml string) result {
			return run(t, append([]string{"export", source}, configFlags(t, yaml)...)...)
		}
		try(`tables: {person: {columns: {age: {class_when: {"ex:Big": "age > 9"}}}}}`).fails(t, 1, "person.age are literals", "--values all")
		try(`tables: {person: {class_when: {"ex:Odd": "no_such_column > 9"}}}`).fails(t, 1, "person", "no_such_column")
		for _, condition := range []string{"age = max(age)", "rank() OVER (ORDER BY age) = 1"} {
			got := try(`tables: {person: {class_when: {"ex:Oldest": "` + condition + `"}}}`)
			got.fails(t, 1, "class_when of person", "Oldest", "WHERE")
			wantEqual(t, "output", got.stdout, "")
		}
		wantExport(t, source, "count 1: ? a ex:Oldest\nhas: <person/id=3> a ex:Oldest\ncount 3: ? a <person>",
			configFlags(t, `tables: {person: {class_when: {"ex:Oldest": "age = (SELECT max(age) FROM person)"}}}`)...)
	})
}

func TestACompositeSharedKey(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, `CREATE TABLE a (id INTEGER PRIMARY KEY, land TEXT, number INT, UNIQUE (land, number)); INSERT INTO a VALUES (1, 'fr', 7);
		CREATE TABLE b (id INTEGER PRIMARY KEY, number INT, land TEXT, UNIQUE (number, land)); INSERT INTO b VALUES (5, 7, 'fr');`).Address
	const shared = `{shared_keys: [{columns: [land, number], property: "ex:passport"}]}`
	wantExport(t, source, `
		has: <a#key-land;number> rdfs:subPropertyOf ex:passport
		has: <b#key-land;number> rdfs:subPropertyOf ex:passport
		has: ex:passport a owl:InverseFunctionalProperty
		has: <a/id=1> <a#key-land;number> tpl:txt:fr%00num:7
		has: <b/id=5> <b#key-land;number> tpl:txt:fr%00num:7`, configFlags(t, "tables: {a: "+shared+", b: "+shared+"}")...)
}

func TestATemplateNeverGivesADotSegment(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, `CREATE TABLE t (k TEXT NOT NULL PRIMARY KEY); INSERT INTO t VALUES (''), ('.'), ('..'), ('a');`).Address
	for template, empty := range map[string]string{"x/.{k}": "<x/.@empty>", "x/{k}../y": "<x/@empty../y>", "x/{k}": "<x/>"} {
		g := wantExport(t, source, "count 4: ? a <t>\nhas: "+empty+" a <t>", configFlags(t, `tables: {t: {iri: "`+template+`"}}`)...)
		for _, s := range g.match("? a <t>") {
			wantNotIn(t, strings.Replace(s[0], ">", "/", 1), "/./", "/../")
		}
	}
}
