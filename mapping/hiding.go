package mapping

import (
	"slices"

	"github.com/rdb2owl/rdb2owl/schema"
)

// mustExport refuses a use of columns that would give away one that is left out.
func (t *Table) mustExport(use Word, what string, columns ...*schema.Column) error {
	for _, c := range columns {
		if !t.exports(c) {
			return use.Errorf("%s would reveal %s, which is left out: export the column, or do without it here", what, t.Describe(c))
		}
	}
	return nil
}

// dropRevealingColumns leaves out what would give away hidden values, as a
// full-text index would. A column that goes is hidden in its turn.
func (b *builder) dropRevealingColumns() {
	var owners map[*schema.Column]*schema.Table
	for again := true; again; {
		again = false
		for _, t := range b.Tables {
			for _, c := range slices.Clone(t.columns) {
				if len(c.Reveals) > 0 && owners == nil {
					owners = columnOwners(b.Database)
				}
				if hidden := b.hiddenAmong(t, c.Reveals, owners); hidden != "" {
					b.warn(t.Describe(c), "left out, as it would reveal "+hidden)
					b.omit(t.Describe(c), "it would reveal "+hidden)
					t.columns, again = slices.DeleteFunc(t.columns, func(other *schema.Column) bool { return other == c }), true
				}
			}
		}
	}
	b.Tables = slices.DeleteFunc(b.Tables, func(t *Table) bool {
		emptied := len(t.columns) == 0 && len(t.Source.Columns) > 0
		if emptied {
			b.omit(t.Name(), "every column is left out")
			delete(b.tables, t.Source)
		}
		return emptied
	})
}

func columnOwners(db *schema.Database) map[*schema.Column]*schema.Table {
	owners := map[*schema.Column]*schema.Table{}
	for _, t := range db.Tables {
		for _, c := range t.Columns {
			owners[c] = t
		}
	}
	return owners
}

// hiddenAmong names the first of the columns that t must not show, or returns "".
func (b *builder) hiddenAmong(t *Table, columns []*schema.Column, owners map[*schema.Column]*schema.Table) string {
	for _, c := range columns {
		source := owners[c]
		switch other := b.tables[source]; {
		case source == nil, other == nil && b.selection.tableOmission(source) == viewNotAskedFor:
		case other == nil || !other.exports(c):
			return source.QualifiedName() + "." + c.Name + ", which is hidden"
		case other.Where != "" && t.Where == "":
			return other.Describe(c) + " in the rows that its where leaves out"
		}
	}
	return ""
}
