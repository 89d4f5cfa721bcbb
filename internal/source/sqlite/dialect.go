package sqlite

import (
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

func (*snapshot) Quote(name string) string { return sqltext.Quote(name, "`") } // "name" could be taken for a string

func (s *snapshot) Table(t *schema.Table) string { return s.Quote(t.Name) }

func (*snapshot) Value(_ *schema.Column, ref string) string { return ref }

func (*snapshot) Sortable(c *schema.Column, ref string) string {
	if !builtInCollation(c) {
		return ref + " COLLATE BINARY"
	}
	return ref
}

// Equal uses the parent's collation, as the left operand's wins, and the
// parent's affinity, as the + removes the child's.
func (s *snapshot) Equal(parent, _ *schema.Column, parentRef, childRef string) string {
	return s.Sortable(parent, parentRef) + " = +" + childRef
}

func (s *snapshot) StoredOrder(t *schema.Table) []string {
	if rowid := s.rowids[t]; rowid != "" {
		return []string{rowid}
	}
	var terms []string
	for _, c := range t.Columns {
		terms = append(terms, s.Quote(c.Name)+" COLLATE BINARY", "typeof("+s.Quote(c.Name)+")")
	}
	return terms
}
