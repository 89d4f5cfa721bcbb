//go:build unix

package integration

import (
	"regexp"
	"strings"
	"testing"
)

// Each claim is put to Konclude, and to EYE where rules can decide it, beside
// a twin in which the claim must fail.

const people = `
CREATE TABLE person (id INTEGER PRIMARY KEY, ssn TEXT UNIQUE, team INT, shirt INT, born DATE UNIQUE, seen DATETIME UNIQUE, UNIQUE (team, shirt));
INSERT INTO person VALUES (1, '000-00-0001', 10, 7, '2006-08-01', '2006-08-01 00:00:00Z'), (2, '000-00-0002', 1, NULL, NULL, NULL), (3, NULL, 1, NULL, NULL, NULL);`

// facts are statements "S P O" about things outside the export.
type facts []string

func (f facts) turtle() string {
	var text strings.Builder
	for _, fact := range f {
		for _, short := range strings.Fields(fact) {
			text.WriteString(term(short) + " ")
		}
		text.WriteString(".\n")
	}
	return text.String()
}

func (f facts) axioms() []string {
	var axioms []string
	for _, fact := range f {
		s := strings.Fields(fact)
		axioms = append(axioms, "ObjectPropertyAssertion("+term(s[1])+" "+term(s[0])+" "+term(s[2])+")")
	}
	return axioms
}

func wantMerged(t *testing.T, want bool, source, a, b string, given facts, flags ...string) {
	t.Helper()
	byKonclude := entails(t, export(t, source, append(flags, "--format", "ofn")...), "DifferentIndividuals("+term(a)+" "+term(b)+")", given.axioms()...)
	wantEqual(t, "Konclude merges "+a+" and "+b, byKonclude, want)
	inferred := infer(t, export(t, source, append(flags, "--profile", "rl")...), given.turtle())
	wantEqual(t, "EYE merges "+a+" and "+b, len(inferred.match(a+" owl:sameAs "+b)) > 0, want)
}

func TestOneKeyMakesOneIndividual(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, people).Address
	for fact, merges := range map[string]bool{
		"ex:x <person#ssn> txt:000-00-0001":                 true,
		"ex:x <person#ssn> txt:000-00-0009":                 false,
		"ex:x <person#key-team;shirt> tpl:num:1e+1%00num:7": true,
		"ex:x <person#key-team;shirt> tpl:num:7%00num:1e+1": false,
	} {
		wantMerged(t, merges, source, "ex:x", "<person/id=1>", facts{fact})
	}
}

func TestThePapersDates(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, people).Address
	for second, merges := range map[string]bool{"txt:1999-01-01": true, "txt:1999-01-02": false} {
		given := facts{"ex:d1 r2o:iso8601 txt:1999-01-01", "ex:d2 r2o:iso8601 " + second, "ex:r1 <person#born> ex:d1", "ex:r2 <person#born> ex:d2"}
		wantMerged(t, merges, source, "ex:d1", "ex:d2", given)
		wantMerged(t, merges, source, "ex:r1", "ex:r2", given)
	}
	for form, merges := range map[string]bool{
		"r2o:epochSeconds num:11543904e+2": true, "r2o:yearMonthDay tpl:num:2006%00num:8%00num:1": true, "r2o:epochSeconds num:0": false,
	} {
		wantMerged(t, merges, source, "ex:r", "<person/id=1>", facts{"ex:d " + form, "ex:r <person#born> ex:d"}, "--describe-values")
	}
	wantMerged(t, false, source, "r2o:time:2006-08-01", "r2o:time:2006-08-01T00%3A00%3A00Z", nil, "--describe-values")
}

func TestLiteralsMakeRowsDifferent(t *testing.T) {
	t.Parallel()
	ontology := export(t, newSQLite(t, "CREATE TABLE t (id INTEGER PRIMARY KEY); INSERT INTO t VALUES (1), (2)").Address, "--format", "ofn")
	const same = "SameIndividual(<t/id=1> <t/id=2>)"
	wantEqual(t, "provably different", entails(t, ontology, same), true)
	bare := regexp.MustCompile(`(?m)^DataPropertyAssertion\(r2o:value .*$`).ReplaceAllString(ontology, "")
	wantEqual(t, "provably different without the literals", entails(t, bare, same), false)
}

func TestLegalDataNeverMerges(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, people+`CREATE TABLE other (id INTEGER PRIMARY KEY, mail TEXT, gone INT);
		CREATE UNIQUE INDEX live ON other (mail) WHERE gone = 0; INSERT INTO other VALUES (1, 'm', 0), (2, 'm', 1)`).Address
	ontology := export(t, source, "--format", "ofn", "--values", "all")
	const allDifferent = "DifferentIndividuals(<person/id=1> <person/id=2> <person/id=3> <other/id=1> <other/id=2>)"
	wantEqual(t, "all rows different", konclude(t, ontology, allDifferent), "consistent")
	rules := export(t, source, "--profile", "rl", "--values", "all")
	wantEqual(t, "what EYE merges", len(infer(t, rules).match("? owl:sameAs ?")), 0)

	// The same checks do catch each of the unsound mappings.
	nullTuples := facts{"<person/id=2> <person#key-team;shirt> tpl:num:1%00", "<person/id=3> <person#key-team;shirt> tpl:num:1%00"}
	for name, unsound := range map[string]struct {
		axioms []string
		facts  facts
	}{
		"a tuple with NULL": {nullTuples.axioms(), nullTuples},
		"a partial index as a key": {
			[]string{"InverseFunctionalObjectProperty(<other#mail>)"}, facts{"<other#mail> a owl:InverseFunctionalProperty"},
		},
		"one key for two tables": {[]string{"SubObjectPropertyOf(<other#id> <person#id>)"}, facts{"<other#id> rdfs:subPropertyOf <person#id>"}},
	} {
		wantEqual(t, name, konclude(t, ontology, append(unsound.axioms, allDifferent)...), "inconsistent")
		wantEqual(t, name+", by EYE", len(infer(t, rules, unsound.facts.turtle()).match("? owl:sameAs ?")) > 0, true)
	}
}

func TestTheReasonerClassifiesIntegers(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, "CREATE TABLE t (k DECIMAL PRIMARY KEY); INSERT INTO t VALUES (7), (1.5), ('seven')").Address
	for _, profile := range []string{"dl", "rl"} {
		ontology := export(t, source, "--format", "ofn", "--describe-values", "--profile", profile)
		for value, isInteger := range map[string]bool{"num:7": true, "txt:seven": false} {
			wantEqual(t, value+" in "+profile, entails(t, ontology, "ClassAssertion(ObjectComplementOf(r2o:Integer) "+value+")"), isInteger)
		}
		// Konclude 0.7 also finds that a fraction is an integer, so it is asked only this way round.
		if profile == "dl" {
			wantEqual(t, "1.5 as an integer", konclude(t, ontology, "ClassAssertion(r2o:Integer num:15e-1)"), "inconsistent")
		}
		wantEqual(t, "7 as even", konclude(t, ontology, "ClassAssertion(r2o:Even num:7)"), "inconsistent")
	}
	profiles := newProfileBatch(t)
	profiles.addExports(t, example, "--describe-values", "--values", "all")
	profiles.check(t)
}

func TestKoncludeSkipsHasKey(t *testing.T) {
	t.Parallel()
	ontology := export(t, newSQLite(t, people).Address, "--format", "ofn", "--mapping", "direct")
	wantIn(t, ontology, "HasKey(")
	merged := entails(t, ontology, "DifferentIndividuals(ex:x <person/id=1>)", `DataPropertyAssertion(<person#ssn> ex:x "000-00-0001"^^xsd:string)`)
	wantEqual(t, "merged by owl:hasKey", merged, false)
}
