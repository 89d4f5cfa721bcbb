// Package sqltext spells a scan as SQL, in any of the engines' dialects.
package sqltext

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/schema"
)

// Dialect is what differs between engines. Each ref is SQL that names the column.
type Dialect interface {
	Quote(name string) string
	Table(t *schema.Table) string
	// Value is what to select to read a column.
	Value(c *schema.Column, ref string) string
	// Stored is what to select to read a column's bytes as they are stored.
	Stored(c *schema.Column, ref string) string
	// Sortable is what to order or group by.
	Sortable(c *schema.Column, ref string) string
	// Equal compares as a foreign key from child to parent would.
	Equal(parent, child *schema.Column, parentRef, childRef string) string
	// Address lists terms that say where a row is stored, if the table has any.
	Address(t *schema.Table) []string
	// ByValue lists terms to order by, with ties only between rows that are alike
	// in the columns. They stay within the engine's limits for any number of columns.
	ByValue(columns []*schema.Column) []string
}

// Query is a scan being spelled.
type Query struct {
	dialect Dialect
	scan    *schema.Scan
	// inner lists the terms that each subquery must pass on.
	inner [][]string
}

// New returns the query for a scan.
func New(dialect Dialect, scan *schema.Scan) *Query {
	return &Query{dialect: dialect, scan: scan, inner: make([][]string, len(scan.From))}
}

// Ref returns the SQL that names a field.
func (q *Query) Ref(f schema.Field) string {
	alias := "r" + strconv.Itoa(f.Relation) + "."
	var term string
	switch {
	case f.Condition != "":
		term = "CASE WHEN " + enclose(f.Condition) + " THEN 1 END"
	case f.Column == nil:
		return alias + "n"
	default:
		term = q.dialect.Quote(f.Column.Name)
	}
	if !q.isSubquery(f.Relation) {
		return alias + term
	}
	terms := &q.inner[f.Relation]
	if !slices.Contains(*terms, term) {
		*terms = append(*terms, term)
	}
	return alias + "c" + strconv.Itoa(slices.Index(*terms, term))
}

// Select returns the statement, limited to rows that meet the conditions.
func (q *Query) Select(conditions ...string) string {
	values, order := q.terms(q.scan.Fields, q.dialect.Value), q.terms(q.scan.Order, q.dialect.Sortable)
	ending := clause(" ORDER BY ", order, ", ")
	if q.scan.Duplicate {
		values = q.terms(q.scan.Fields, q.dialect.Sortable)
		for _, value := range values {
			conditions = append(conditions, value+" IS NOT NULL")
		}
		ending = clause(" GROUP BY ", values, ", ") + " HAVING COUNT(*) > 1 LIMIT 1"
	}
	if q.scan.Count {
		values = []string{"COUNT(*)"}
		for _, f := range q.scan.Fields {
			values = append(values, "COUNT("+q.Ref(f)+")")
		}
	}
	if len(values) == 0 {
		values = []string{"NULL"}
	}
	return "SELECT " + strings.Join(values, ", ") + q.from() + clause(" WHERE ", conditions, " AND ") + ending
}

func (q *Query) terms(fields []schema.Field, spell func(*schema.Column, string) string) []string {
	terms := make([]string, len(fields))
	for i, f := range fields {
		if terms[i] = q.Ref(f); f.Stored {
			terms[i] = q.dialect.Stored(f.Column, terms[i])
		} else if f.Column != nil {
			terms[i] = spell(f.Column, terms[i])
		}
	}
	return terms
}

func (q *Query) from() string {
	// The conditions come first, as they add to what the subqueries select.
	on := make([][]string, len(q.scan.From))
	for i, r := range q.scan.From {
		for k, parent := range r.Columns {
			child := r.ChildColumns[k]
			parentRef, childRef := q.Ref(schema.Field{Relation: i, Column: parent}), q.Ref(schema.Field{Relation: r.Child, Column: child})
			if r.Plain {
				on[i] = append(on[i], childRef+" = "+parentRef)
			} else {
				on[i] = append(on[i], q.dialect.Equal(parent, child, parentRef, childRef))
			}
		}
	}
	var sql strings.Builder
	for i, r := range q.scan.From {
		keyword := " LEFT JOIN "
		if i == 0 {
			keyword = " FROM "
		} else if r.Plain {
			keyword = " JOIN "
		}
		sql.WriteString(keyword + q.relation(i) + " r" + strconv.Itoa(i) + clause(" ON ", on[i], " AND "))
	}
	return sql.String()
}

// A subquery keeps a user's condition from seeing the other tables' columns.
func (q *Query) isSubquery(i int) bool {
	r := q.scan.From[i]
	return r.Numbered || r.Where != "" || slices.ContainsFunc(q.scan.Fields, func(f schema.Field) bool { return f.Relation == i && f.Condition != "" })
}

// enclose puts a user's SQL in brackets. The line break ends any comment in it.
func enclose(sql string) string { return "(" + sql + "\n)" }

func (q *Query) relation(i int) string {
	r := q.scan.From[i]
	switch {
	case r.Table.Query != "":
		return enclose(r.Table.Query)
	case !q.isSubquery(i):
		return q.dialect.Table(r.Table)
	}
	columns := []string{"1 AS n"}
	if r.Numbered {
		columns[0] = "ROW_NUMBER() OVER (" + q.window(r) + ") AS n"
	}
	for k, term := range q.inner[i] {
		columns = append(columns, term+" AS c"+strconv.Itoa(k))
	}
	sql := "(SELECT " + strings.Join(columns, ", ") + " FROM " + q.dialect.Table(r.Table)
	if r.Where != "" {
		sql += " WHERE " + enclose(r.Where)
	}
	return sql + ")"
}

// window orders a relation's rows the same way in every query of a snapshot,
// with ties only between rows that are alike.
func (q *Query) window(r schema.Relation) string {
	last := q.dialect.Address(r.Table)
	if len(last) == 0 {
		last = q.dialect.ByValue(slices.DeleteFunc(slices.Clone(r.Table.Columns), func(c *schema.Column) bool {
			return c.Unreadable || slices.Contains(r.NumberedBy, c)
		}))
	}
	first := q.dialect.ByValue(r.NumberedBy)
	if r.AmongEqual {
		return clause("PARTITION BY ", first, ", ") + clause(" ORDER BY ", last, ", ")
	}
	return clause("ORDER BY ", append(first, last...), ", ")
}

func clause(keyword string, terms []string, separator string) string {
	if len(terms) == 0 {
		return ""
	}
	return keyword + strings.Join(terms, separator)
}

// Quote encloses a name in marks, and doubles those within it.
func Quote(name, mark string) string { return mark + strings.ReplaceAll(name, mark, mark+mark) + mark }
