package mysql

import (
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

type dialect struct {
	server
	*catalog
	// inText is set when the rows will come in the text protocol.
	inText bool
}

func (d dialect) spell(scan *schema.Scan) string {
	if d.mariaDB || d.version >= mysqlWindows {
		return sqltext.New(d, scan).Select()
	}
	return sqltext.New(windowless{d}, scan).Select()
}

func quote(name string) string { return sqltext.Quote(name, "`") }

func convert(value, charset string) string { return "CONVERT(" + value + " USING " + charset + ")" }

// bytesOf does not use CAST, which gives NULL for a value beyond max_allowed_packet.
func bytesOf(value string) string { return convert(value, "binary") }

func digest(value string) string { return "SHA2(" + bytesOf(value) + ", 256)" }

func (dialect) Quote(name string) string { return quote(name) }

func (dialect) Table(t *schema.Table) string { return quote(t.Name) }

func (d dialect) Hint(t *schema.Table) string {
	if stale := d.infos[t].staleIndexes; len(stale) > 0 {
		return " IGNORE INDEX (" + strings.Join(stale, ", ") + ")"
	}
	return ""
}

func (dialect) Stored(_ *schema.Column, ref string) string { return bytesOf(ref) }

func (dialect) Sortable(_ *schema.Column, ref string) string { return ref }

// TieBreak is the same for values that the collation holds equal.
func (d dialect) TieBreak(c *schema.Column, ref string) string {
	switch info := d.columns[c]; {
	case info.long && info.collation != "":
		return digest("WEIGHT_STRING(RTRIM(" + ref + "))")
	case info.long || c.Kind == schema.Geometry || info.dataType == "json":
		return digest(ref)
	}
	return ""
}

func (dialect) Address(*schema.Table) []string { return nil }

// ByValue sorts by the first few columns, and by one digest of the others: the
// server's sort buffer must hold several rows' terms.
func (dialect) ByValue(columns []*schema.Column) []string {
	const mostTerms = 4
	var terms, others []string
	for i, c := range columns {
		if i < mostTerms {
			terms = append(terms, exactOrder(c))
		} else {
			others = append(others, exactOrder(c))
		}
	}
	if len(others) > 0 {
		terms = append(terms, digestOfAll(others))
	}
	return terms
}

func digestOfAll(terms []string) string {
	return digest("CONCAT(QUOTE(" + strings.Join(terms, "), QUOTE(") + "))")
}

// exactOrder sorts by bytes, since a collation ties values that differ, and
// long values by their digest.
func exactOrder(c *schema.Column) string {
	const longestSorted = 250
	name := quote(c.Name)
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

// windowless is the dialect of MySQL 5.7.
type windowless struct{ dialect }

// Number counts in a user variable. The LIMIT makes the server sort the rows
// into a table of their own first, which is then read in that order.
func (windowless) Number(rows sqltext.Numbering) string {
	count, group := "@r2o_n"+strconv.Itoa(rows.Relation), "@r2o_g"+strconv.Itoa(rows.Relation)
	next, order, ownGroup := count+" + 1", rows.Order, "0"
	if len(rows.Partition) > 0 {
		ownGroup = digestOfAll(rows.Partition)
		order = append([]string{rows.Number}, order...)
		next = "IF(" + bytesOf(group) + " = " + bytesOf(rows.Number) + ", " + next + ", SIGN(LENGTH(" + group + " := " + rows.Number + ")))"
	}
	sorted := rows.Select(ownGroup)
	if len(order) > 0 {
		sorted += " ORDER BY " + strings.Join(order, ", ")
	}
	rows.Terms = rows.Names
	rows.From = " FROM (SELECT " + count + " := 0, " + group + " := '') reset STRAIGHT_JOIN (" + sorted + " LIMIT " + allRows + ") sorted"
	return rows.Select("CAST(" + count + " := " + next + " AS SIGNED)")
}
