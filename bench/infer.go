//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// units form a tree with 21 under each, so that an employee works in about four. Every hundredth is a laboratory.
const units = 10_000

const employeesOntology = `@base <http://example.org/> . @prefix : <http://example.org/terms#> .
	@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
	<unit#ref-parent> rdfs:subPropertyOf :partOf . :partOf a owl:TransitiveProperty .
	<employee#ref-unit> rdfs:subPropertyOf :worksIn . :worksIn owl:propertyChainAxiom (:worksIn :partOf) .
	[ owl:onProperty <unit#kind> ; owl:hasValue "lab" ] rdfs:subClassOf :Lab .
	[ owl:intersectionOf (<employee> [ owl:onProperty :worksIn ; owl:someValuesFrom :Lab ]) ] rdfs:subClassOf :Researcher .`

// The same for gringo and for SQLite. Both are spared the names: they get the keys as integers.
const (
	employeesRules = `partOf(U,V) :- parent(U,V). partOf(U,W) :- parent(U,V), partOf(V,W).
		worksIn(E,U) :- unit(E,U). worksIn(E,V) :- worksIn(E,U), partOf(U,V).
		researcher(E) :- employee(E), worksIn(E,U), lab(U).
	`
	employeesJoins = `ATTACH ':memory:' AS m;
		CREATE TABLE m.part_of (a INTEGER, b INTEGER, PRIMARY KEY (a, b)) WITHOUT ROWID;
		CREATE TABLE m.works_in (a INTEGER, b INTEGER, PRIMARY KEY (a, b)) WITHOUT ROWID;
		CREATE TABLE m.researcher (a INTEGER PRIMARY KEY);
		INSERT INTO part_of WITH RECURSIVE r(a, b) AS (
			SELECT id, parent FROM unit WHERE parent NOT NULL UNION SELECT a, parent FROM r JOIN unit ON id = b WHERE parent NOT NULL) SELECT * FROM r;
		INSERT INTO works_in SELECT id, unit FROM employee;
		INSERT OR IGNORE INTO works_in SELECT id, b FROM employee JOIN part_of ON a = unit;
		INSERT OR IGNORE INTO researcher SELECT a FROM works_in JOIN unit ON unit.id = b JOIN employee ON employee.id = a WHERE kind = 'lab';`
)

// infer has half as many employees as -rows says. With -only employees it spares the other engines and NPD.
func (b *bench) infer() error {
	if err := b.employees(b.rows / 2); err != nil || b.only == "employees" || b.engine != scratch.Postgres {
		return err
	}
	return b.withNPD(func(db *scratch.DB) error {
		flags := []string{"--r2rml", npdDir + "/npd.r2rml.ttl", "--bad-values", "repair", "--format", "ntriples"}
		return b.compare(b.export("NPD with npd.owl", db, append(flags, "--infer", npdDir+"/npd.owl")...), b.export("its export", db, flags...))
	})
}

func (b *bench) file(name, content string) (string, error) {
	path := filepath.Join(b.dir, name)
	return path, os.WriteFile(path, []byte(content), 0o600)
}

func (b *bench) employees(rows int) error {
	series := func(n int) string { return fmt.Sprintf(dialects[b.engine].series, n) }
	script := fmt.Sprintf(`
		CREATE TABLE unit (id INTEGER PRIMARY KEY, kind VARCHAR(9), parent INTEGER, FOREIGN KEY (parent) REFERENCES unit (id));
		CREATE TABLE employee (id INTEGER PRIMARY KEY, name VARCHAR(16), unit INTEGER, FOREIGN KEY (unit) REFERENCES unit (id));
		INSERT INTO unit SELECT i, CASE WHEN i %% 100 = 7 THEN 'lab' ELSE 'office' END, NULLIF((i + 19 - (i + 19) %% 21) / 21, 0) FROM %s;
		INSERT INTO employee SELECT i, %s, 1 + i %% %d * 7919 %% %[3]d FROM %s;`, series(units), dialects[b.engine].digest, units, series(rows))
	ontology, err := b.file("employees.ttl", employeesOntology)
	if err != nil {
		return err
	}
	return b.withData(script, func(db *scratch.DB) error {
		plain := b.export("its export", db, "--base", "http://example.org/")
		ours := b.export("employees, "+rowCount(rows), db, "--base", "http://example.org/", "--infer", ontology)
		if err := b.compare(ours, plain); err != nil || b.engine != scratch.SQLite || b.only == "employees" {
			return err
		}
		if err := b.compare(inLinkedSQLite("the joins alone, in SQLite", db, employeesJoins), plain); err != nil {
			return err
		}
		if _, err := exec.LookPath("gringo"); err != nil {
			fmt.Println("gringo is not installed")
			return nil
		}
		program, err := b.gringoProgram(rows)
		if err != nil {
			return err
		}
		return b.compare(ours, contender{"gringo", func() *exec.Cmd { return exec.Command("gringo", "--text", program) }})
	})
}

func (b *bench) gringoProgram(rows int) (string, error) {
	file, err := os.Create(filepath.Join(b.dir, "employees.lp"))
	if err != nil {
		return "", err
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	fmt.Fprint(out, employeesRules)
	for i := 2; i <= units; i++ {
		if fmt.Fprintf(out, "parent(%d,%d).\n", i, (i+19)/21); i%100 == 7 {
			fmt.Fprintf(out, "lab(%d).\n", i)
		}
	}
	for i := 1; i <= rows; i++ {
		fmt.Fprintf(out, "employee(%d). unit(%[1]d,%d).\n", i, 1+i%units*7919%units)
	}
	return file.Name(), out.Flush()
}
