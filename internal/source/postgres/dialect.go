package postgres

import (
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

// dialect holds what the SQL needs to know beyond the plain catalog.
type dialect struct {
	relations map[*schema.Table]*relation
	byOID     map[int64]*relation
	columns   map[*schema.Column]*columnInfo
	types     typeCatalog
	spellings map[typeUse]string
	// periods match when they overlap.
	periods map[columnPair]bool
	// casts give the type that a foreign key turns the child into before it compares.
	casts  map[columnPair]string
	server serverFacts
}

type (
	typeUse    struct{ oid, modifier int64 }
	columnPair struct{ parent, child *schema.Column }
)

type columnInfo struct {
	declared       int64  // the type, which may be a domain
	typeName       string // of the base type, quoted
	operatorSchema string // where the type's comparisons are, quoted
	collation      string // quoted; empty if the type has none
	deterministic  bool   // the collation holds only equal bytes equal
	read           func(ref string) string
	wire           wire
	sortable       bool
	splittable     bool // a value's text can bound a range
	enum           bool
	alterable      bool // ALTER TYPE can change how a value is spelled
	finerKey       bool // a unique index tells apart values that the collation holds equal
	stringLike     bool
}

func (c *columnInfo) operator(symbol string) string {
	return " OPERATOR(" + c.operatorSchema + "." + symbol + ") "
}

// operand undoes a domain, which an enum's operators do not take.
func (c *columnInfo) operand(ref string) string {
	if c.enum {
		return ref + "::" + c.typeName
	}
	return ref
}

func newDialect() *dialect {
	return &dialect{
		relations: map[*schema.Table]*relation{}, byOID: map[int64]*relation{}, columns: map[*schema.Column]*columnInfo{},
		spellings: map[typeUse]string{}, periods: map[columnPair]bool{}, casts: map[columnPair]string{},
	}
}

func quote(name string) string { return sqltext.Quote(name, `"`) }

func asText(ref string) string { return ref + `::pg_catalog.text COLLATE pg_catalog."C"` }

func (*dialect) Quote(name string) string { return quote(name) }

func (d *dialect) Table(t *schema.Table) string { return d.relations[t].sqlName() }

func (d *dialect) Value(c *schema.Column, ref string) string {
	switch info := d.columns[c]; {
	case c.Verbatim:
		return asText(ref)
	case info.read != nil:
		return info.read(ref)
	}
	return ref
}

func (*dialect) Stored(c *schema.Column, ref string) string {
	if c.Kind == schema.Binary {
		return ref
	}
	return "pg_catalog.convert_to(" + ref + "::pg_catalog.text, pg_catalog.getdatabaseencoding())"
}

func (d *dialect) Sortable(c *schema.Column, ref string) string {
	if d.columns[c].sortable {
		return ref
	}
	return asText(ref)
}

func (d *dialect) Equal(parent, child *schema.Column, parentRef, childRef string) string {
	p, c := d.columns[parent], d.columns[child]
	isDay := func(k schema.Kind) bool { return k >= schema.Date && k <= schema.Instant }
	switch {
	case d.periods[columnPair{parent, child}]:
		return parentRef + "::" + p.typeName + " OPERATOR(pg_catalog.&&) " + childRef + "::" + c.typeName
	case p.stringLike:
		// The planner takes a unique index for proof of a single match, whatever
		// its collation. It knows of no index on an expression.
		if !p.deterministic && (c.collation != p.collation || c.finerKey) {
			childRef = "(" + concat(childRef+"::pg_catalog.text", "''") + ")"
		}
		if p.finerKey {
			parentRef = "(" + concat(parentRef+"::pg_catalog.text", "''") + ")::" + p.typeName
		}
		childRef += "::" + p.typeName + " COLLATE " + p.collation
	case parent.Kind == schema.Instant && child.Kind != schema.Instant && isDay(child.Kind):
		childRef = d.inUsualZone(childRef)
	case child.Kind == schema.Instant && parent.Kind != schema.Instant && isDay(parent.Kind):
		parentRef = d.inUsualZone(parentRef)
	case p.typeName == c.typeName && p.sortable: // the casts undo domains, which an enum's operator does not take
		parentRef, childRef = parentRef+"::"+p.typeName, childRef+"::"+p.typeName
	case d.casts[columnPair{parent, child}] != "":
		childRef += "::" + d.casts[columnPair{parent, child}]
	case parent.Kind.Numeric() && child.Kind.Numeric() && (parent.Kind == schema.Float) != (child.Kind == schema.Float):
		// As doubles, neighbouring bigints are equal. The CASE keeps the cast from an Infinity, which 12 and 13 refuse.
		const exactly = "::pg_catalog.text::pg_catalog.numeric"
		rounded := parentRef + p.operator("=") + childRef
		return rounded + " AND CASE WHEN " + rounded + " THEN " + parentRef + exactly + p.operator("=") + childRef + exactly + " END"
	case parent.Kind.Numeric() && child.Kind.Numeric(), isDay(parent.Kind) && isDay(child.Kind):
	default:
		return asText(parentRef) + " OPERATOR(pg_catalog.=) " + asText(childRef)
	}
	return parentRef + p.operator("=") + childRef
}

// inUsualZone makes an instant of a date or a timestamp, as a session with the database's own settings would.
func (d *dialect) inUsualZone(ref string) string {
	return "pg_catalog.timezone(" + sqltext.Quote(d.server.zone, "'") + "::pg_catalog.text, " + ref + "::pg_catalog.timestamp)"
}

func (d *dialect) Address(t *schema.Table) []string {
	if r := d.relations[t]; r != nil && (r.lockable() && r.policed() || r.kind == materializedView) {
		return []string{"tableoid", "ctid"}
	}
	return nil
}

func (*dialect) ByValue(columns []*schema.Column) []string {
	if len(columns) == 0 {
		return nil
	}
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = quote(c.Name)
	}
	return []string{asText("ROW(" + strings.Join(names, ", ") + ")")}
}

func (d *dialect) wires(scan *schema.Scan) []wire {
	if scan.Duplicate || scan.Count {
		return nil
	}
	wires := make([]wire, len(scan.Fields))
	for i, f := range scan.Fields {
		switch {
		case f.Column == nil:
			wires[i] = wireInteger
		case f.Stored:
			wires[i] = wireBytes
		case !f.Column.Verbatim:
			wires[i] = d.columns[f.Column].wire
		}
	}
	return wires
}
