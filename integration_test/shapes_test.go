//go:build unix

package integration

import (
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

func TestShapesCheckTheValuesOfKeys(t *testing.T) {
	t.Parallel()
	source := newDB(t, scratch.Postgres, `CREATE TYPE size AS ENUM ('s', 'm');
		CREATE TABLE t (id int PRIMARY KEY, z size UNIQUE, d date UNIQUE, n numeric UNIQUE, word text, flag bool, other size);
		INSERT INTO t VALUES (7, 's', '2020-01-02', 2.5, 'w', true, 'm')`).Address
	keys := []plantedFault{
		{old: "rdf:value 7", planted: `rdf:value "7"`, broken: "Datatype"},
		{old: `rdf:value "s"`, planted: `rdf:value "xl"`, broken: "In"},
		{old: `rdf:value "2020-01-02"`, planted: `rdf:value "soon"`, broken: "Pattern"},
		{old: "rdf:value 2.5", planted: `rdf:value "x"`, broken: "Or"},
	}
	wantCaught(t, source, keys)
	wantCaught(t, source, append(keys,
		plantedFault{old: `rdf:value "w"`, planted: "rdf:value 3", broken: "Datatype"},
		plantedFault{old: "rdf:value 1 ", planted: "rdf:value 2 ", broken: "In"},
		plantedFault{old: `rdf:value "m"`, planted: `rdf:value "xl"`, broken: "In"},
	), "--values", "all")

	loose := newSQLite(t, "CREATE TABLE t (id INT PRIMARY KEY, odd INT UNIQUE); INSERT INTO t VALUES (7, 'n/a')").Address
	wantCaught(t, loose, keys[:1])
}

func TestAnExportConformsToItsShapes(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, `CREATE TABLE person (id INTEGER PRIMARY KEY, name TEXT NOT NULL, bio TEXT);
		CREATE TABLE staff (id INTEGER PRIMARY KEY REFERENCES person, desk TEXT NOT NULL);
		CREATE TABLE boss (id INTEGER PRIMARY KEY REFERENCES staff); CREATE TABLE guest (person INT UNIQUE REFERENCES person);
		CREATE TABLE pair (a TEXT NOT NULL, b INT NOT NULL, UNIQUE (a, b)); CREATE TABLE bare (a NOT NULL, b NOT NULL, UNIQUE (a, b));
		INSERT INTO person VALUES (1, 'Ann', 'colour'), (2, 'Bob', NULL); INSERT INTO staff VALUES (1, 'A'), (2, 'B');
		INSERT INTO boss VALUES (2); INSERT INTO guest VALUES (NULL);
		INSERT INTO pair VALUES ('a' || char(0), 1), ('b', x'00'), ('c', 1); INSERT INTO bare VALUES (x'31', 1), ('31', 1)`).Address
	config := tempFile(t, "c.yaml", `{prefixes: {sh: "http://schema.org/"}, tables: {
		person: {where: "id = 1", class: "sh:Person", columns: {bio: {language: en-GB}}},
		staff: {subclass_of: person}, boss: {subclass_of: staff}, guest: {subclass_of: person}}}`)
	wantCaught(t, source, []plantedFault{
		{old: `person:name "Ann" ;`, broken: "Or"},
		{old: `staff:desk "B"`, planted: `staff:desk "B", "C"`, broken: "MaxCount"},
		{old: "@en-GB", planted: "@de", broken: "LanguageIn"},
	}, "--config", config)
}

func TestOddUsesOfTermsStayInTheProfile(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, `CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL, about TEXT, author INT REFERENCES t, terms TEXT);
		INSERT INTO t VALUES (1, 'x', 'y', 1, 'http://e.org/free')`).Address
	config := tempFile(t, "c.yaml", `{ontology: {title: Things, description: All of them, creator: The archive, license: "http://e.org/open"},
		tables: {t: {references: [{columns: [author], table: t, property: "dcterms:creator"}], columns: {
		name: {property: "dcterms:title"}, about: {property: "dcterms:description"}, terms: {property: "dcterms:license", as: iri}}}}}`)
	wantIn(t, export(t, source, "--config", config), `dcterms:title "Things"`)
	wantIn(t, export(t, source, "--config", config, "--profile", "dl"), `"Things"`, `"All of them"`, "The archive", "http://e.org/open")
	profiles := newProfileBatch(t)
	profiles.addExports(t, source, "--config", config)
	profiles.addExports(t, newSQLite(t, "CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (x'00')").Address) // it needs r2o:hex
	profiles.check(t)
}
