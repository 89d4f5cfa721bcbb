//go:build unix

package integration

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestTyposAreErrorsWithTheNearestMatch(t *testing.T) {
	for yaml, want := range map[string][]string{
		"tabels: {}":                       {":1: ", `"tables"`},
		"tables:\n  lone: {}":              {":2: ", `"loan"`},
		"tables:\n  loan:\n    colums: {}": {":3: ", `"columns"`},
		"tables:\n  loan:\n    columns:\n      cardpin: {skip: true}":                                  {":4: ", `"card_pin"`},
		"tables:\n  loan:\n    columns:\n      card_pin: {skp: true}":                                  {":4: ", `"skip"`},
		"tables:\n  loan:\n    columns:\n      card_pin: {skip: ture}":                                 {":4: ", "true or false"},
		"tables:\n  loan:\n    columns:\n      card_pin: {skip: }":                                     {":4: ", "missing"},
		"tables:\n  loan:\n    columns:\n      card_pin: skip":                                         {":4: ", "{skip: true}"},
		"tables:\n  loan:\n    where:":                                                                 {":3: ", "missing"},
		"tables:\n  loan:\n    where: !returned AND 1":                                                 {":3: ", "quotes"},
		"tables:\n  loan: {skip: true}\n  loan: {}":                                                    {":3: ", "already on line 2"},
		"tables:\n  loan: {keys: [book_id, number]}":                                                   {":2: ", "[[a, b]]"},
		"tables:\n  loan: {label: \"{dy}\"}":                                                           {":2: ", `"day"`},
		"prefixes: {foaf: \"http://xmlns.com/foaf/0.1/\"}\ntables: {author: {class: \"faof:Person\"}}": {":2: ", `"foaf"`},
		"views: true\n---\ntables: {loan: {skip: true}}":                                               {":2: ", "second YAML document"},
		"\nprofile: ld":      {":2: ", "full, dl, rl"},
		"\n\nbase: nonsense": {":3: ", "absolute IRI"},
		"\n":                 {"empty"},
		"jobs: many":         {":1: ", "whole number"},
		"unlisted: skp":      {":1: ", `"skip"`},
		"version: 2":         {":1: ", "upgrade"},
		"a: b\n\tc: d":       {"not valid YAML"},
		"# caf\xe9":          {":1: ", "UTF-8"},
		"unlisted: fail\ntables: {author: {columns: {id: , name: }}}": {":2: ", "author.born is not listed"},
	} {
		path := tempFile(t, "c.yaml", yaml)
		r := run(t, "export", example, "--config", path)
		r.fails(t, 1, append(want, path)...)
		wantEqual(t, "the output", r.stdout, "")
	}
	run(t, "export", example, "--config", tempFile(t, "c.yaml", "unlisted: fail")).fails(t, 1, "author is not listed")
	run(t, "export", example, "--config", "absent.yaml").fails(t, 1, "absent.yaml")
}

func TestAConfigReadsTheSameHoweverItWasSaved(t *testing.T) {
	source := newSQLite(t, `CREATE TABLE "on" (id INTEGER PRIMARY KEY, "no" TEXT, "null" TEXT, "2020" TEXT, "é" TEXT, "1e3" TEXT);
		INSERT INTO "on" VALUES (1, 'SECRET', 'SECRET', 'SECRET', 'SECRET', 'kept')`).Address
	const yaml = "tables:\n  on:\n    keys: [[1e3]]\n    columns:\n      no: &hide {skip: yes}\n      null: *hide\n      2020: {<<: *hide}\n      é: {skip: True}\n"
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		text, err := unicode.UTF16(order, bom).NewEncoder().String(yaml)
		check(t, err)
		return text
	}
	want := export(t, source, "--config", tempFile(t, "c.yaml", yaml))
	wantIn(t, want, "txt:kept")
	wantNotIn(t, want, "SECRET")
	for name, saved := range map[string]string{
		"BOM": "\uFEFF" + yaml, "CRLF": strings.ReplaceAll(yaml, "\n", "\r\n"),
		"UTF-16LE": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 without a mark": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"no-break spaces":       strings.NewReplacer("  ", "\u00a0 ", "keys: ", "keys:\u00a0").Replace(yaml),
		"stray spaces":          strings.NewReplacer("\n", " \t\u00a0\n\t\n", ": ", "  :   ").Replace(yaml),
	} {
		wantEqual(t, name, export(t, source, "--config", tempFile(t, "c.yaml", saved)), want)
	}
}

func TestAConfigIsBounded(t *testing.T) {
	bomb := "tables:\n  t0: &a0 {skip: true}\n"
	for n := 1; n < 12; n++ {
		bomb += fmt.Sprintf("  t%d: &a%[1]d {<<: [%s]}\n", n, strings.Repeat(fmt.Sprintf("*a%d,", n-1), 10))
	}
	many := strings.Repeat
	for _, c := range []struct{ yaml, want string }{
		{many("# padding\n", 7_000_000), "at most 64 MiB"},
		{many("#\n", 1_000_001), "1,000,000 lines"},
		{"exclude: [" + many("a,", 4_000_000) + "]", "1,000,000 keys"},
		{`exclude: [" #",` + many("a,", 4_000_000) + "]", "1,000,000 keys"},
		{"exclude: [ #\u2028" + many("a,", 4_000_000) + "]", "1,000,000 keys"},
		{"exclude: [" + many("a,", 100_001) + "]", "100,000 items"},
		{"tables: {" + many("a,", 100_001) + "}", "100,000 entries"},
		{"exclude: [&a " + many("a", 1<<20) + many(",*a", 99) + "]", "aliases"},
		{"%TAG !e! tag:x\n---\nviews: true", "%TAG"},
		{"exclude: " + many("[", 20_000), "depth"},
		{bomb, "aliases"},
		{"tables: &a {<<: *a}", "c.yaml:1"},
	} {
		run(t, "export", example, "--config", tempFile(t, "c.yaml", c.yaml)).fails(t, 1, "c.yaml", c.want)
	}
	run(t, "export", example, "--exclude", many("*.", 1000)).fails(t, 2, "64 dots")
}

func TestAnUnusedConfigIsMentioned(t *testing.T) {
	dir := filepath.Dir(tempFile(t, "rdb2owl.yaml", "exclude: [loan]"))
	writeFile(t, filepath.Join(dir, "data.db"), readFile(t, example))
	for _, line := range []string{"export -q", "inspect", "shapes", "r2rml", "init -o -", "publish site", "publish site --log-format json"} {
		words := strings.Fields(line)
		for flag, mentions := range map[string]int{"--views": 1, "--config=rdb2owl.yaml": 0} {
			c := command(append([]string{words[0], "data.db", "--base", base, flag}, words[1:]...)...)
			c.Dir = dir
			wantEqual(t, line+" "+flag, strings.Count(runCommand(t, c).stderr, "not using rdb2owl.yaml"), mentions)
		}
	}
}

func TestFlagsWinAndPathsFollowTheFile(t *testing.T) {
	config := tempFile(t, "c.yaml", "source: data.db\noutput: out.nt\nbase: http://file.example/\nprofile: dl\nexclude: [loan]\nonly: data")
	dir := filepath.Dir(config)
	writeFile(t, filepath.Join(dir, "data.db"), readFile(t, example))
	run(t, "export", "--config", config).ok(t)
	wantIn(t, readFile(t, filepath.Join(dir, "out.nt")), "<http://file.example/book/id=1> <", "urn:rdb2owl:value")
	out := run(t, "export", "--config", config, "-o", "-", "--base", base, "--profile", "full", "--exclude", "copy").ok(t).stdout
	wantIn(t, out, "@base <"+base+">", "rdf:value")
	wantNotIn(t, out, "<loan/", "<copy/", "owl:Class")
}

func TestVariablesAreExpandedInTheSourceOnly(t *testing.T) {
	config := tempFile(t, "c.yaml", "source: ${SHOP}\nontology: {title: \"${SHOP}\"}")
	wantIn(t, runWith(t, []string{"SHOP=" + example}, "export", "--config", config).ok(t).stdout, "<book/id=1>", `"${SHOP}"`)
	run(t, "export", "--config", config).fails(t, 1, "c.yaml:1", "SHOP")
	run(t, "export", example, "--config", config).ok(t)
}

func TestTheExampleConfig(t *testing.T) {
	wantExport(t, example, `
		has: <books/AUS-1> <https://schema.org/author> <authors/1>
		has: <authors/1> a <https://schema.org/Person>
		lacks: <loan#card_pin> ? ?`, "--config", "../examples/library.yaml", "--strict")
}
