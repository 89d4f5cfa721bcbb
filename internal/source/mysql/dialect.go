package mysql

import (
	"strings"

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

func (*snapshot) Stored(_ *schema.Column, ref string) string { return "CAST(" + ref + " AS BINARY)" }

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

func (*snapshot) Address(*schema.Table) []string { return nil }

// ByValue sorts by the first few columns, and by one digest of the others: the
// server's sort buffer must hold several rows' terms.
func (s *snapshot) ByValue(columns []*schema.Column) []string {
	const mostTerms = 4
	var terms, others []string
	for i, c := range columns {
		if i < mostTerms {
			terms = append(terms, s.exactOrder(c))
		} else {
			others = append(others, "QUOTE("+s.exactOrder(c)+")")
		}
	}
	if len(others) > 0 {
		terms = append(terms, digest("CONCAT("+strings.Join(others, ", ")+")"))
	}
	return terms
}

// exactOrder sorts by bytes, since a collation ties values that differ, and by
// digest where a sort would look at only the start of a value.
func (s *snapshot) exactOrder(c *schema.Column) string {
	const longestSorted = 250 // characters within max_sort_length's default
	name := s.Quote(c.Name)
	switch {
	case c.Kind == schema.Float: // as text, a FLOAT has only six digits
		return name + " + 0e0"
	case c.Kind.Numeric() || c.Kind.Temporal() || c.Kind == schema.Boolean:
		return name
	case c.Length > 0 && c.Length <= longestSorted:
		return "CAST(" + name + " AS BINARY)"
	}
	return digest(name)
}

func digest(value string) string { return "SHA2(CAST(" + value + " AS BINARY), 256)" }
