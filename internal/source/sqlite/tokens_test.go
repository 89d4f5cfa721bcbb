package sqlite

import (
	"slices"
	"testing"

	"github.com/rdb2owl/rdb2owl/schema"
)

const tableWithChecks = `CREATE TABLE "check (" ( -- CHECK (no)
	[check] INT CHECK ([check] > /* ) */ 0) DEFAULT 'CHECK (no)',
	b TEXT CONSTRAINT "b's ""name""" check(b IN ('a)', 'it''s')) CONSTRAINT other NOT NULL,
	CONSTRAINT both CHECK ((b <> '') OR "check" >= -1.5e+3) CHECK (1))`

func TestChecksAreCutFromTheText(t *testing.T) {
	var got []schema.Check
	for _, check := range checksOf(tokenize(tableWithChecks)) {
		got = append(got, *check)
	}
	want := []schema.Check{
		{SQL: "[check] > 0"},
		{Name: `b's "name"`, SQL: "b IN ('a)', 'it''s')"},
		{Name: "both", SQL: `(b <> '') OR "check" >= -1.5e+3`},
		{SQL: "1"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func FuzzTokens(f *testing.F) {
	f.Add(tableWithChecks)
	f.Add("a/**/'b''")
	f.Fuzz(func(t *testing.T, sql string) {
		tokens := tokenize(sql)
		if again := tokenize(spell(tokens)); !slices.EqualFunc(tokens, again, func(a, b token) bool { return a.name() == b.name() }) {
			t.Errorf("%v became %v", tokens, again)
		}
		checksOf(tokens)
	})
}
