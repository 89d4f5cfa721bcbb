//go:build unix

package integration

import (
	"slices"
	"strings"
	"testing"
)

func TestDistinctKeepsTheAxiomsThatGoWithTheRows(t *testing.T) {
	t.Parallel()
	source := newSQLite(t, `CREATE TABLE t (id INTEGER PRIMARY KEY, code INT UNIQUE, day DATE); INSERT INTO t VALUES (1, 1, 'never'), (2, x'00', 'soon');`).Address
	axioms := func(flags ...string) string {
		lines := slices.Sorted(strings.Lines(export(t, source, append(flags, "--format", "ofn")...)))
		return strings.Join(slices.Compact(lines), "")
	}
	got := axioms("--distinct")
	wantIn(t, got, "DataPropertyDomain(<"+base+"t#day@raw>", "InverseFunctionalObjectProperty(r2o:hex)")
	wantEqual(t, "axioms", got, axioms())
}
