package mysql

import (
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

// columnInfo is what the SQL needs to know beyond the plain catalog.
type columnInfo struct {
	dataType           string
	charset, collation string
}

func (*snapshot) Quote(name string) string { return sqltext.Quote(name, "`") }

func (s *snapshot) Table(t *schema.Table) string { return s.Quote(t.Name) }

func (s *snapshot) Value(c *schema.Column, ref string) string {
	switch {
	case s.columns[c].dataType == "bit":
		return "CAST(" + ref + " AS UNSIGNED)"
	case c.Kind != schema.Geometry:
		return ref
	case s.mariaDB:
		return "CONCAT('SRID=', ST_SRID(" + ref + "), ';', ST_AsText(" + ref + "))"
	}
	// MySQL would put the latitude first in a geographic system.
	return "CONCAT('SRID=', ST_SRID(" + ref + "), ';', ST_AsText(" + ref + ", 'axis-order=long-lat'))"
}

func (*snapshot) Sortable(_ *schema.Column, ref string) string { return ref }

func (s *snapshot) Equal(parent, child *schema.Column, parentRef, childRef string) string {
	p, c := s.columns[parent], s.columns[child]
	switch {
	case p.collation != "" && p.collation != c.collation:
		childRef = "CONVERT(" + childRef + " USING " + s.Quote(p.charset) + ") COLLATE " + s.Quote(p.collation)
	case parent.Kind.Numeric() && c.collation != "": // alone, = would match 'abc' with 0
		return parentRef + " = " + childRef + " AND " + childRef + ` REGEXP '^-?[0-9]+([.][0-9]+)?$'`
	}
	return parentRef + " = " + childRef
}

// StoredOrder has no row address to go by. It sorts by bytes, since a
// collation ties rows that differ, and by digest where a sort would look at
// only the start of a value.
func (s *snapshot) StoredOrder(t *schema.Table) []string {
	const longestSorted = 250 // characters within max_sort_length's default
	terms := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		switch terms[i] = s.Quote(c.Name); {
		case c.Kind.Numeric() || c.Kind.Temporal() || c.Kind == schema.Boolean:
		case c.Length > 0 && c.Length <= longestSorted:
			terms[i] = "CAST(" + terms[i] + " AS BINARY)"
		default:
			terms[i] = "SHA2(CAST(" + terms[i] + " AS BINARY), 256)"
		}
	}
	return terms
}
