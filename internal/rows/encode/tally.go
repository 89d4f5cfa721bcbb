package encode

import (
	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/mapping"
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
	Repeatable []extsort.Fingerprint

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
