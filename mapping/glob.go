package mapping

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"github.com/rdb2owl/rdb2owl/schema"
)

// glob is a pattern over "table" or "table.column". As names may hold dots,
// each dot in it is tried as the one before the column.
type glob string

func validateGlobs(patterns []string) error {
	for _, pattern := range patterns {
		if _, err := path.Match(pattern, ""); err != nil {
			return fmt.Errorf("the pattern %q is malformed: put a backslash before a [ that is part of a name", pattern)
		}
	}
	return nil
}

func matchName(pattern, name string) bool {
	// A slash is special to path.Match, and no name holds NUL.
	matched, _ := path.Match(strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(name, "/", "\x00"))
	return matched || pattern == name
}

func (g glob) matchesTable(t *schema.Table) bool {
	if matchName(string(g), t.Name) {
		return true
	}
	for schemaName, table := range g.cuts {
		if schemaName != "*" && matchName(schemaName, cmp.Or(t.Schema, "public")) && table.matchesName(t.Name) {
			return true
		}
	}
	return false
}

func (g glob) matchesName(name string) bool { return matchName(string(g), name) }

func (g glob) matchesColumn(t *schema.Table, column string) bool {
	for table, rest := range g.cuts {
		if rest.matchesName(column) && glob(table).matchesTable(t) {
			return true
		}
	}
	return false
}

// mayMatchWithin reports whether g matches t, or could match a column of it.
func (g glob) mayMatchWithin(t *schema.Table) bool {
	for table := range g.cuts {
		if glob(table).matchesTable(t) {
			return true
		}
	}
	return g.matchesTable(t)
}

// names reports whether g spells out the name of t, alone or before a column.
func (g glob) names(t *schema.Table) bool {
	for _, name := range []string{t.Name, cmp.Or(t.Schema, "public") + "." + t.Name} {
		if string(g) == name || strings.HasPrefix(string(g), name+".") {
			return true
		}
	}
	return false
}

// cuts yields the two sides of each dot.
func (g glob) cuts(yield func(before string, after glob) bool) {
	for i := range len(g) {
		if g[i] == '.' && !yield(string(g[:i]), g[i+1:]) {
			return
		}
	}
}
