//go:build unix

package integration

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl"
	"github.com/rdb2owl/rdb2owl/internal/scratch"
	"github.com/rdb2owl/rdb2owl/owlgen"
)

// plantedFault changes an export in Turtle, and adds the same fault to the functional syntax.
type plantedFault struct{ old, planted, broken, axiom string }

func wantCaught(t *testing.T, source string, faults []plantedFault, flags ...string) {
	t.Helper()
	data, ontology := export(t, source, flags...), export(t, source, append(flags, "--format", "ofn")...)
	wantEqual(t, "Konclude, without a fault", konclude(t, ontology), "consistent")
	documents := []string{data}
	for _, fault := range faults {
		wantIn(t, data, fault.old)
		documents = append(documents, strings.Replace(data, fault.old, fault.planted, 1))
		if fault.axiom != "" {
			wantEqual(t, "Konclude, with "+fault.axiom, konclude(t, ontology, fault.axiom), "inconsistent")
		}
	}
	reports := validate(t, run(t, append([]string{"shapes", source, "--base", base}, flags...)...).ok(t).stdout, documents...)
	wantEqual(t, "SHACL, without a fault", reports[0], "conforms")
	for i, fault := range faults {
		wantEqual(t, "SHACL, with "+fault.planted, reports[i+1], fault.broken)
	}
}

func literalOf(column, text, datatype string) string {
	return fmt.Sprintf(`DataPropertyAssertion(<t#%s> ex:row "%s"^^xsd:%s)`, column, text, datatype)
}

func TestRulesCatchPlantedFaults(t *testing.T) {
	t.Parallel()
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		exact := map[scratch.Engine]string{scratch.MySQL: "COLLATE utf8mb4_nopad_bin"}[engine]
		source := newDB(t, engine, `CREATE TABLE t (id int PRIMARY KEY CHECK (id < 100), stars int CHECK (stars BETWEEN 1 AND 5),
			price decimal(5,2) CHECK (price > 0), size varchar(5) `+exact+` CHECK (size IN ('S', 'M')), name varchar(9) CHECK (length(name) <= 3 AND name <> ''),
			step int CHECK (step <> 0), starts date, ends date, parent int, CHECK (ends >= starts), CHECK (parent < id));
			INSERT INTO t VALUES (7, 5, 0.5, 'S', 'abc', 1, '2020-01-02', '2020-01-03', 6)`).Address
		wantCaught(t, source, []plantedFault{
			{"t:stars 5", "t:stars 6", "MaxInclusive", literalOf("stars", "6", "integer")},
			{"t:price 0.5", "t:price 0.0", "MinExclusive", literalOf("price", "0", "decimal")},
			{`t:size "S"`, `t:size "s"`, "In", literalOf("size", "s", "string")},
			{`"abc"`, `"abcd"`, "MaxLength", literalOf("name", "abcd", "string")},
			{`"abc"`, `""`, "MinLength", literalOf("name", "", "string")},
			{"rdf:value 7", "rdf:value 100", "MaxExclusive",
				`ObjectPropertyAssertion(<t#id> ex:row num:101) DataPropertyAssertion(r2o:value num:101 "101"^^xsd:integer)`},
			{"t:step 1", "t:step 0", "Not", ""}, // Konclude passes over a complement
			{"2020-01-03", "2020-01-01", "LessThanOrEquals", ""},
			{"t:parent 6", "t:parent 7", "Or", ""},
		})
	})
}

func TestABrokenConstraintGivesNoAxiom(t *testing.T) {
	t.Parallel()
	const rows = "INSERT INTO t VALUES (1, 3, 1), (2, 6, 1), (3, 7, 1);"
	const table = "CREATE TABLE t (id int PRIMARY KEY, stars int CHECK (stars BETWEEN 1 AND 5), n int CHECK (n > 0));"
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		source := newDB(t, engine, map[scratch.Engine]string{
			scratch.SQLite: table + "PRAGMA ignore_check_constraints = ON;" + rows,
			scratch.MySQL:  table + "SET check_constraint_checks = 0;" + rows,
			scratch.Postgres: "CREATE TABLE t (id int PRIMARY KEY, stars int, n int);" + rows +
				"ALTER TABLE t ADD CHECK (stars BETWEEN 1 AND 5) NOT VALID, ADD CHECK (n > 0) NOT VALID",
		}[engine]).Address
		wantIn(t, run(t, "inspect", source).ok(t).stdout, "at least 1; at most 5 (if the rows bear it out)")
		wantExport(t, source, `
-- lacks: ? xsd:minInclusive ?
-- lacks: ? xsd:maxInclusive ?
-- count 1: ? xsd:minExclusive ?
-- warns: t.stars: values do not keep to CHECK
-- warns: (2 rows, such as stars = 6)`)
		wantNotIn(t, run(t, "shapes", source).ok(t).stdout, "Inclusive")
		plan, err := rdb2owl.Inspect(t.Context(), source, rdb2owl.Options{})
		check(t, err)
		for section := range owlgen.Ontology(plan) { // nobody has read the rows for this plan
			wantNotIn(t, fmt.Sprint(section), "clusive")
		}
		kept := tempFile(t, "c.yaml", `tables: {t: {where: "id = 1"}}`)
		wantExport(t, source, "-- count 1: ? xsd:maxInclusive ?", "--config", kept)
	})
}

func TestTheStreamCatchesACatalogThatIsWrong(t *testing.T) {
	t.Parallel()
	source := newDB(t, scratch.Postgres, `CREATE TABLE t (id int PRIMARY KEY, stars int); INSERT INTO t VALUES (1, 5), (2, 6);
		ALTER TABLE t ADD CHECK (stars <= 5) NOT VALID; UPDATE pg_constraint SET convalidated = true WHERE conrelid = 't'::regclass`).Address
	for _, jobs := range []string{"1", "2"} {
		run(t, "export", source, "--jobs", jobs).fails(t, 1, "t.stars", "<t/id=2>", "6 breaks CHECK (stars <= 5)", "--exclude")
	}
}

func TestConstraintsOnHiddenColumnsShowNowhere(t *testing.T) {
	t.Parallel()
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		source := newDB(t, engine, `CREATE TABLE t (id int PRIMARY KEY, n int, pay int CHECK (pay < 98765),
			CHECK (n > 12345 AND pay > 98765 - 9), CHECK (n < pay), CHECK (pay IS NULL OR n <> 98765))`).Address
		for _, verb := range []string{"export", "shapes", "inspect"} {
			text := run(t, verb, source, "--exclude", "t.pay").ok(t).stdout
			wantIn(t, text, "12345")
			wantNotIn(t, strings.Replace(text, "t.pay", "", 1), "98765", "pay")
		}
	})
}

func TestRulesFollowTheOptions(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, `CREATE TABLE t (id INTEGER PRIMARY KEY, seen INT CHECK (seen > 0), n INT CHECK (n < 5), m INT CHECK (m > 9),
		word TEXT CHECK (word IN ('a'))); INSERT INTO t VALUES (1, 86400, 4, 10, 'a')`).Address
	config := tempFile(t, "c.yaml", `{prefixes: {ex: "http://e.org/"}, tables: {t: {columns: {
		seen: {as: unix-seconds}, word: {language: en}, n: {property: "ex:p"}, m: {property: "ex:p"}}}}}`)
	_, reasons := inspectRules(t, source, "--config", config)
	wantEqual(t, "reshaped columns", strings.Count(reasons["t"], "another form"), 2)
	wantNotIn(t, export(t, source, "--config", config), "rdfs:Datatype") // ex:p is not ours to limit
	wantCaught(t, source, []plantedFault{{old: "ex:p 4", planted: "ex:p 7", broken: "Or"}}, "--config", config)
}

// The database itself decides which values a random constraint admits. An
// unsound rule then stops the export, or is dropped with a warning.
func TestRandomConstraintsAdmitWhatTheDatabaseDoes(t *testing.T) {
	t.Parallel()
	numbers := strings.Fields("0 1 -1 2 5 0.1 -0.1 0.5 2.5 1e0 1e-1 16777217 9007199254740993 0.30000000000000004")
	texts := []string{"''", "' '", "'a'", "'A'", "'a '", "'á'", "'ab'", "'éé'", "'1'", "'01'", "'ss'", "'ß'"}
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		types := map[scratch.Engine][2]string{
			scratch.Postgres: {"int|bigint|numeric|numeric(4,1)|real|float8", "text|char(3)|varchar(3)"},
			scratch.MySQL: {"int|bigint|decimal(30,20)|float|double|double(5,1)|tinyint(1)",
				"varchar(3) CHARSET utf8mb4|varchar(2) COLLATE utf8mb4_bin|char(3) COLLATE utf8mb4_bin|text COLLATE latin1_nopad_bin"},
			scratch.SQLite: {"INT|DECIMAL|REAL|BOOLEAN", "TEXT|CHAR(3) COLLATE NOCASE|TEXT COLLATE RTRIM|UUID"},
		}[engine]
		insert := map[scratch.Engine]string{
			scratch.Postgres: "DO $$BEGIN INSERT INTO %s (c%d) VALUES (%s); EXCEPTION WHEN OTHERS THEN END$$;",
			scratch.MySQL:    "BEGIN NOT ATOMIC DECLARE CONTINUE HANDLER FOR SQLEXCEPTION BEGIN END; INSERT INTO %s (c%d) VALUES (%s); END//",
			scratch.SQLite:   "INSERT OR IGNORE INTO %s (c%d) VALUES (%s);",
		}[engine]
		odd := map[scratch.Engine][]string{scratch.Postgres: {"'NaN'", "'Infinity'", "'-0'"}, scratch.SQLite: {"'f'", "9e999", "-9e999", "x'31'"}}[engine]
		random := rand.New(rand.NewPCG(1, 2))
		tables, rows, end := "", "BEGIN;", "COMMIT;"
		if engine == scratch.MySQL {
			tables, rows, end = "SET NAMES utf8mb4;", "BEGIN;\nDELIMITER //\n", "COMMIT//"
		}
		for family, constants := range [][]string{numbers, texts} {
			for i, sqlType := range strings.Split(types[family], "|") {
				table := fmt.Sprintf("t%d_%d", family, i)
				var columns []string
				for k := range 12 {
					name := fmt.Sprint("c", k)
					columns = append(columns, fmt.Sprintf("%s %s CHECK (%s)", name, sqlType, randomCondition(random, name, constants, family == 1)))
					for _, value := range append(constants, odd...) {
						rows += fmt.Sprintf(insert, table, k, value)
					}
				}
				tables += "CREATE TABLE " + table + " (" + strings.Join(columns, ", ") + ");"
			}
		}
		source := newDB(t, engine, tables+rows+end).Address
		for _, values := range []string{"keys", "all"} {
			r := run(t, "export", source, "--values", values).ok(t)
			wantNotIn(t, r.stderr, "CHECK")
			if stated := strings.Count(r.stdout, "rdfs:Datatype"); stated < 30 {
				t.Errorf("only %d rules were put to the test", stated)
			}
		}
	})
}

func randomCondition(random *rand.Rand, column string, constants []string, isText bool) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	left := column
	if isText && random.IntN(2) == 0 {
		left, constants = pick("length", "octet_length")+"("+column+")", []string{"0", "1", "2", "3", "4"}
	}
	a, b := pick(constants...), pick(constants...)
	compared := left + pick(" < ", " <= ", " > ", " >= ", " = ", " <> ") + a
	return pick(compared, "NOT ("+compared+")", column+" IS NULL OR "+compared, left+" BETWEEN "+a+" AND "+b,
		left+pick(" IN (", " NOT IN (")+a+", "+b+")", left+" = "+a+" OR "+b+" = "+left)
}
