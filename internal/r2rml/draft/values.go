package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// value returns the column, and the text after it, that give a value as our own
// export spells it when it reads c as some type.
func (r *rows) value(c *schema.Column, as *schema.Type, pad bool) (name, suffix string) {
	name = r.column(c)
	ref := r.engine.Quote(name)
	switch {
	case c.Verbatim && r.engine != r2rml.MySQL, c.Padded && !pad && r.engine == r2rml.PostgreSQL:
		return r.compute(name+"_text", "CAST("+ref+" AS text)"), ""
	case c.Padded && pad && r.engine == r2rml.MySQL:
		return r.compute(name+"_padded", fmt.Sprintf("RPAD(%s, %d, ' ')", ref, c.Length)), ""
	case c.Kind == schema.Boolean && as.Kind == schema.Integer && r.engine == r2rml.MySQL:
		return r.compute(name+"_number", "CAST("+ref+" AS SIGNED)"), ""
	case c.Kind == schema.Boolean && as.Kind == schema.Integer:
		return r.compute(name+"_number", "CAST("+ref+" AS integer)"), ""
	case c.Kind == schema.Instant && as.Kind == schema.Instant && r.engine == r2rml.MySQL: // it comes in UTC, without saying so
		return name, "Z"
	}
	return name, ""
}

func (r *rows) template(pattern mapping.Pattern) (template r2rml.Template) {
	for _, part := range pattern.Parts {
		var name, suffix string
		if part.Column == nil {
			name = r.rowNumber()
		} else {
			name, suffix = r.value(part.Column, part.Type, pattern.Pad)
		}
		template.Parts = append(template.Parts, r2rml.Part{Text: template.Tail + part.Text, Column: r2rml.ColumnName{Text: name}})
		template.Tail = suffix
	}
	template.Tail += pattern.Tail
	return template
}

// join makes SQL's = compare as the link does, where the two are known to differ.
func (r *rows) join(link *mapping.Link, parent *rows) *join {
	j := &join{parent: parent}
	for i, c := range link.Columns {
		p := link.ParentColumns[i]
		childName, parentName := r.column(c), parent.column(p)
		switch {
		case r.engine == r2rml.SQLite && collation(c) != collation(p):
			childName = r.compute(childName+"_key", r.engine.Quote(childName)+" COLLATE "+collation(p))
		case r.engine == r2rml.PostgreSQL && !comparesAsKey(c, p):
			childName = r.compute(childName+"_key", asKeyOf(p, r.engine.Quote(childName)))
			parentName = parent.compute(parentName+"_key", asKeyOf(p, r.engine.Quote(parentName)))
		}
		j.children, j.parents = append(j.children, childName), append(j.parents, parentName)
	}
	return j
}

// comparesAsKey reports whether PostgreSQL's = on two columns is that of a foreign key between them.
func comparesAsKey(child, parent *schema.Column) bool {
	if parent.Kind == schema.Text {
		return child.Equality == parent.Equality && !isCitext(parent)
	}
	return child.Kind == parent.Kind || child.Kind.Numeric() && parent.Kind.Numeric() || child.Kind.Temporal() && parent.Kind.Temporal()
}

func isCitext(c *schema.Column) bool { return strings.Contains(c.Equality, "citext") }

// asKeyOf makes text of a value on PostgreSQL, to be compared as a parent's key is.
func asKeyOf(parent *schema.Column, ref string) string {
	text := "CAST(" + ref + " AS text)"
	if isCitext(parent) {
		text = "LOWER(" + text + ")"
	} else if parent.Padded {
		text = "RTRIM(" + text + ")"
	}
	// A string type names its collation only if that holds different bytes equal.
	if _, collation, named := strings.Cut(parent.Equality, " "); named && parent.Kind == schema.Text {
		return text + " COLLATE " + collation
	}
	return text + ` COLLATE "C"`
}

// comparesOtherwise reports whether a link goes by an index's own collation, which the catalog does not name.
func comparesOtherwise(t *mapping.Table, link *mapping.Link) bool {
	return slices.ContainsFunc(link.Parent.Source.Keys, func(k *schema.Key) bool { return k.OwnCollation && slices.Equal(k.Columns, link.ParentColumns) }) ||
		slices.ContainsFunc(t.Source.ForeignKeys, func(k *schema.ForeignKey) bool { return k.Lenient && slices.Equal(k.Columns, link.Columns) })
}

// comparesByZone reports whether a link matches a timestamp that has a zone with one that has none.
func comparesByZone(link *mapping.Link) bool {
	return !slices.EqualFunc(link.Columns, link.ParentColumns, func(child, parent *schema.Column) bool {
		return (child.Kind == schema.Instant) == (parent.Kind == schema.Instant)
	})
}

// collation returns an SQLite column's, if it is one that every program has.
func collation(c *schema.Column) string {
	if _, name, _ := strings.Cut(c.Equality, " "); name == "NOCASE" || name == "RTRIM" {
		return name
	}
	return "BINARY"
}

// rowsOf returns a table's rows with their namings.
func (d *drafter) rowsOf(t *mapping.Table) *rows {
	if r := d.rows[t]; r != nil {
		return r
	}
	r := &rows{Table: t, engine: d.engine}
	d.rows[t] = r
	link := t.Superclass
	if t.Join != nil {
		link = t.Join
	}
	if link != nil {
		r.above = r.join(link, d.rowsOf(link.Parent))
		for _, n := range r.above.parent.namingsFor(link) {
			r.namings = append(r.namings, &naming{n.pattern, n.depth + 1, n.template})
		}
		if t.Join != nil || alwaysLeads(t, link) {
			return r
		}
	}
	for _, pattern := range t.Naming {
		r.namings = append(r.namings, &naming{pattern: pattern, template: r.template(pattern)})
	}
	return r
}

// namingsFor leaves out the namings that no row can have which a link leads to.
func (r *rows) namingsFor(link *mapping.Link) []*naming {
	for i, n := range r.namings {
		unknown := func(part mapping.Part) bool { return !slices.Contains(link.ParentColumns, part.Column) }
		if n.depth == 0 && !slices.ContainsFunc(n.pattern.Parts, unknown) {
			return r.namings[:i+1]
		}
	}
	return r.namings
}

// alwaysLeads reports whether the database vouches that each row of t has its parent.
func alwaysLeads(t *mapping.Table, link *mapping.Link) bool {
	return !link.Parent.Filtered() && !slices.ContainsFunc(link.Columns, func(c *schema.Column) bool { return !c.NotNull }) &&
		slices.ContainsFunc(t.Source.ForeignKeys, func(k *schema.ForeignKey) bool {
			return k.Enforced && k.Parent == link.Parent.Source && slices.Equal(k.Columns, link.Columns)
		})
}
