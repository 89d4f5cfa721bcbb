package encode

import (
	"fmt"

	"github.com/rdb2owl/rdb2owl/internal/distinct"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Cause is a reason for a warning.
type Cause int

// The causes.
const (
	Misfit     Cause = iota // the value went to @raw
	MisfitKey               // the key's resource is that of the stored value
	NoKeyValue              // the value went to @raw, and the row has no resource for this key
	NoTuple
	Orphan
	causes
)

// subjectStatement stands for the reference that gives a join table its subject.
const subjectStatement = -1

// Tally counts what an Encoder met in some rows of one pass.
type Tally struct {
	Rows int64
	// Individuals counts the rows that have a name from their own table.
	Individuals int64
	// With Census: the statements that no export makes twice, and the others.
	Unique     int64
	Repeatable []distinct.Fingerprint

	faults []faultCount // by statement and cause; nil until there is one
}

type faultCount struct {
	rows    int64
	example string
}

func (e *Encoder) fault(statement int, cause Cause) {
	if e.Tally.faults == nil {
		e.Tally.faults = make([]faultCount, (len(e.program.statements)+1)*int(causes))
	}
	f := &e.Tally.faults[(statement+1)*int(causes)+int(cause)]
	if f.rows++; f.rows == 1 {
		f.example = e.rowName()
	}
}

// Add counts in the rows that follow, but for their Repeatable statements.
func (t *Tally) Add(later *Tally) {
	t.Rows, t.Individuals, t.Unique = t.Rows+later.Rows, t.Individuals+later.Individuals, t.Unique+later.Unique
	if t.faults == nil {
		t.faults = later.faults
		return
	}
	for i, f := range later.faults {
		if t.faults[i].rows == 0 {
			t.faults[i].example = f.example
		}
		t.faults[i].rows += f.rows
	}
}

// Findings returns one warning for each cause in t, and the properties whose
// @raw twin was used.
func (p *Program) Findings(t *Tally) (warnings []mapping.Warning, withRaw []*mapping.Property) {
	table := p.Pass.Table
	for i, f := range t.faults {
		if f.rows == 0 {
			continue
		}
		statement, cause := i/int(causes)-1, Cause(i%int(causes))
		var property *mapping.Property
		if statement == subjectStatement {
			property = &mapping.Property{Columns: table.Join.Columns, Link: table.Join}
		} else {
			property = p.statements[statement].Property
		}
		if cause == Misfit || cause == NoKeyValue {
			withRaw = append(withRaw, property)
		}
		warnings = append(warnings, mapping.Warning{
			Subject: table.Describe(property.Columns...), Text: explain(cause, property), Count: f.rows, Example: f.example,
		})
	}
	return warnings, withRaw
}

func explain(cause Cause, p *mapping.Property) string {
	raw := p.Label + "@raw"
	switch cause {
	case Misfit:
		return fmt.Sprintf("values that are not a valid %s went to %s", expectation(p), raw)
	case MisfitKey:
		return fmt.Sprintf("keys that are not a valid %s have the resource of what was stored", expectation(p))
	case NoKeyValue:
		return "keys that no value URI can name safely went to " + raw
	case NoTuple:
		return "keys with a part that no value URI can name safely have no tuple"
	default:
		return "references to no row of " + p.Link.Parent.Name() + " have no link"
	}
}

func expectation(p *mapping.Property) string {
	c := p.Columns[0]
	switch {
	case p.Object == mapping.IRIObject:
		return "absolute IRI"
	case p.Object == mapping.ElementsObject || p.Object == mapping.ListObject:
		return "array of such elements"
	case p.UnixSeconds:
		return "count of seconds since 1970"
	case len(c.Labels) > 0 && p.Kind == c.Kind:
		return "label of the enum"
	}
	return kindNames[p.Kind]
}

var kindNames = map[schema.Kind]string{
	schema.Dynamic: "text", schema.Text: "text", schema.Integer: "integer", schema.Decimal: "decimal", schema.Float: "double",
	schema.Boolean: "boolean", schema.Date: "date", schema.DateTime: "timestamp", schema.Instant: "timestamp",
	schema.Time: "time of day", schema.Duration: "xsd:duration", schema.Binary: "binary value", schema.JSON: "JSON text",
	schema.Geometry: "geometry",
}
