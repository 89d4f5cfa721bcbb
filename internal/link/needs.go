package link

import (
	"iter"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// need is how much of a table must be known.
type need int

const (
	keysOnly need = iota + 1
	// everyName is for a table whose rows may be linked under another table's
	// keys, so that only their names show two of them to clash.
	everyName
)

type needs map[*schema.Table]need

func (n needs) has(t *mapping.Table) bool { return n[t.Source] != 0 }

func findNeeds(all []*opened) needs {
	n := needs{}
	var tables, naming []*mapping.Table
	for _, in := range all {
		tables = append(tables, in.Plan.Tables...)
	}
	for _, t := range tables {
		if hasSharedKey(t) {
			naming = slices.AppendSeq(naming, lineage(t))
		}
	}
	for _, t := range tables {
		named := slices.Contains(naming, t)
		if named {
			n[t.Source] = max(n[t.Source], keysOnly)
		}
		if named && t.Superclass != nil || slices.ContainsFunc(naming, func(other *mapping.Table) bool { return mayShareNames(t, other) }) {
			for above := range lineage(t) {
				n[above.Source] = max(n[above.Source], keysOnly)
			}
			n[t.Source] = everyName
		}
	}
	return n
}

func hasSharedKey(t *mapping.Table) bool {
	return slices.ContainsFunc(t.Properties, func(p *mapping.Property) bool { return p.SharedKey != "" })
}

// lineage yields a table and then its superclasses.
func lineage(t *mapping.Table) iter.Seq[*mapping.Table] {
	return func(yield func(*mapping.Table) bool) {
		for above := t; yield(above) && above.Superclass != nil; {
			above = above.Superclass.Parent
		}
	}
}

// identity is the same for a table that two inputs export under the same names.
func identity(t *mapping.Table) string { return t.Class + " " + t.Naming[0].String() }

// ownStarts lists how the IRIs start that a table gives its rows.
func ownStarts(t *mapping.Table) []string {
	var starts []string
	for _, pattern := range t.Naming {
		if !pattern.Blank && t.Join == nil {
			starts = append(starts, pattern.Parts[0].Text)
		}
	}
	return starts
}

// mayShareNames is for the templates of an iri, by which two tables can mean the same things.
func mayShareNames(a, b *mapping.Table) bool {
	if a.Join != nil || !a.Naming[0].Custom && !b.Naming[0].Custom || identity(a) == identity(b) {
		return false
	}
	return slices.ContainsFunc(ownStarts(a), func(x string) bool {
		return slices.ContainsFunc(ownStarts(b), func(y string) bool { return strings.HasPrefix(x, y) || strings.HasPrefix(y, x) })
	})
}
