package encode

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/cell"
	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/lexical"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Encoder encodes rows, one goroutine at a time. The zero value is ready for Start.
type Encoder struct {
	Tally    Tally
	Evidence Evidence
	// Census makes the tally count statements exactly.
	Census bool
	// Spill, if set, takes the output in the midst of a huge text.
	Spill func() error

	out      *rdf.Buffer
	program  *Program
	position int64
	added    int64 // statements
	reader   lexical.Reader
	err      error

	row     *name  // how the current row is named
	rowText []byte // and what follows the start of its name

	// The open block, which is begun only when it gets a statement.
	subject     node
	subjectText []byte
	begun       bool

	text           []byte   // scratch for one object
	kept           []byte   // what the blocks after the row's will need
	lent           [][]byte // the same, where it is too large to copy
	values         []value
	elements       []element
	lists          []list
	key            []byte
	translated     []translation
	arcsByLanguage map[*statement]map[string]*arc
	// sharedParts has the kind of each part of the row's shared tuples.
	sharedParts []ValueKind
}

// span is a part of Encoder.kept, which may move as it grows.
type span struct{ from, to int }

// lentSpan is the from of a span whose to is a place in Encoder.lent.
const lentSpan = -1

func (e *Encoder) keep(text []byte) span {
	e.kept = append(e.kept, text...)
	return span{len(e.kept) - len(text), len(e.kept)}
}

func (e *Encoder) at(s span) []byte {
	if s.from == lentSpan {
		return e.lent[s.to]
	}
	return e.kept[s.from:s.to]
}

// Start prepares to append to out the rows of p that follow the first rowsBefore.
func (e *Encoder) Start(p *Program, out *rdf.Buffer, rowsBefore int64) {
	if e.program != nil && cap(e.key) < scratchBytes { // the table has more than a few rows
		e.takeOwnRoom()
	}
	e.program, e.out, e.position, e.err = p, out, rowsBefore, nil
	e.out.Bind(p.writer)
	e.out.Spill = e.Spill
	e.ResetEvidence()
}

const scratchBytes = 256

// takeOwnRoom gives what each row overwrites whole cache lines. A small buffer
// could share one with something that the other encoders keep reading.
func (e *Encoder) takeOwnRoom() {
	for _, scratch := range []*[]byte{&e.rowText, &e.text, &e.kept, &e.key} {
		*scratch = make([]byte, 0, scratchBytes)
	}
	e.values, e.reader = make([]value, 0, 8), lexical.NewReader(scratchBytes)
}

// Row appends a row's statements.
func (e *Encoder) Row(row cell.Row) error {
	p := e.program
	e.position++
	e.Tally.Rows++
	e.kept, e.lent, e.values, e.elements, e.lists = e.kept[:0], nil, e.values[:0], e.elements[:0], e.lists[:0]
	e.sharedParts = e.sharedParts[:0]
	if named, err := e.nameRow(row); !named {
		return err
	}
	if len(p.rules) > 0 {
		if err := e.checkRules(row); err != nil {
			return err
		}
	}
	if len(p.classes) > 0 {
		e.out.Gap()
	}
	e.open(e.row.as, e.rowText)
	for _, class := range p.classes {
		e.add(class, nil)
	}
	if p.conditions != nil {
		e.classify(subjectStatement, row)
	}
	if s := e.statements(row); s != nil {
		return e.explain(s.Columns)
	}
	if p.hasKeys {
		e.claimLiterals(row)
	}
	e.close()
	for i := range e.values {
		if e.describe(&e.values[i]); e.err != nil {
			return e.explain(p.statements[e.values[i].statement].Columns)
		}
	}
	if p.conditions != nil {
		e.classifyValues(row)
	}
	for _, l := range e.lists {
		if e.writeList(l); e.err != nil {
			return e.explain(p.statements[l.statement].Columns)
		}
	}
	return nil
}

// statements adds what the row says of itself. If one fails, it returns that.
func (e *Encoder) statements(row cell.Row) (failed *statement) {
	all := e.program.statements
	for i := range all {
		s, before := &all[i], e.added
		c := &row[s.field]
		if !s.plain || c.Class == cell.Null {
			e.statement(i, s, row)
		} else if v := e.reader.Read(&s.column, c); v.Fits { // most are plain, so they go the shortest way
			e.add(s.literals[v.Kind], v.Text)
		} else {
			e.raw(i, v, IllTyped)
		}
		if e.err != nil {
			return s
		}
		if e.program.Verify != nil && (e.added > before || s.mayBeEmpty && c.Class != cell.Null) {
			e.Evidence.Written[i]++
		}
	}
	return nil
}

// nameRow finds the row's subject. Only a row of a join table may have none.
func (e *Encoder) nameRow(row cell.Row) (named bool, err error) {
	p, t := e.program, e.program.Pass.Table
	var orphan bool
	if e.row, e.rowText, orphan = e.resolve(e.rowText[:0], &p.subject, row); e.row == nil {
		if t.Join == nil {
			e.err = errRequired
			return false, e.explain(nullAmong(p.subject.names[len(p.subject.names)-1], row))
		}
		if orphan || !complete(row, p.subject.fields) {
			e.fault(subjectStatement, Orphan)
		}
		return false, nil
	}
	if e.row.Table == t {
		e.Tally.Individuals++
	}
	if p.Claims != nil {
		e.claimName(nameClaim, &p.subject, e.row, e.rowText)
	}
	if p.Verify != nil && t.Join != nil {
		e.mention(t.Join.Parent, e.row, e.rowText, true, subjectStatement)
	} else if p.Verify != nil && p.Pass.Main {
		e.mention(t, e.row, e.rowText, false, subjectStatement)
	}
	return true, nil
}

func nullAmong(n name, row cell.Row) (columns []*schema.Column) {
	for i, field := range n.Fields {
		if row[field].Class == cell.Null && n.Parts[i].Column != nil {
			columns = append(columns, n.Parts[i].Column)
		}
	}
	return columns
}

func (e *Encoder) statement(i int, s *statement, row cell.Row) {
	c := &row[s.field]
	switch {
	case s.Required && !s.NullsNotDistinct && !complete(row, s.fields):
		e.err = errRequired
	case s.Object == mapping.LinkObject:
		e.link(i, s, row)
	case s.Object == mapping.TupleObject:
		e.tuple(i, s, row)
	case s.Object == mapping.TemplateObject:
		e.label(s, row)
	case c.Class == cell.Null:
	case s.Object == mapping.ValueObject:
		e.value(i, s, c)
	case s.column.LargeObject && row[s.contents].Class == cell.Null:
		e.raw(i, e.reader.Stored(c), NoLargeObject)
	case s.column.LargeObject:
		e.literal(i, s, &row[s.contents])
	case s.Object == mapping.TranslationsObject:
		e.translations(i, s, c)
	case s.Object == mapping.LiteralObject:
		e.literal(i, s, c)
	case s.Object == mapping.IRIObject:
		e.iri(i, s, c)
	default:
		e.array(i, s, c)
	}
}

func (e *Encoder) link(i int, s *statement, row cell.Row) {
	var target *name
	var orphan bool
	if target, e.text, orphan = e.resolve(e.text[:0], &s.target, row); target != nil {
		if e.add(target.by, e.text); s.claim != 0 {
			e.claimName(s.claim, &s.target, target, e.text)
		}
		if e.program.Verify != nil {
			e.mention(s.Link.Parent, target, e.text, true, i)
		}
	} else if orphan || e.program.Pass.Table.Join != nil && !complete(row, s.target.fields) { // nothing else keeps a join table's row
		e.fault(i, Orphan)
	}
}

func (e *Encoder) open(subject node, text []byte) { e.subject, e.subjectText = subject, text }

func (e *Encoder) add(a *arc, text []byte) {
	rendered := a.rendered.Load()
	if rendered == nil {
		var err error
		if rendered, err = a.render(e.program.writer); err != nil {
			e.err = err
			return
		}
	}
	if !e.begun {
		e.out.Begin(e.subject.form, e.subjectText)
		e.begun = true
	}
	if err := e.out.Add(rendered.form, text); err != nil {
		e.err = err
	}
	e.added++
	if e.Census {
		e.count(rendered, text)
	}
}

func (e *Encoder) close() {
	if e.begun {
		e.out.End()
		e.begun = false
	}
}

func (e *Encoder) count(a *renderedArc, text []byte) {
	if a.identity == "" {
		e.Tally.Unique++
		return
	}
	e.key = appendOrDigest(append(appendOrDigest(append(e.key[:0], e.subject.start...), e.subjectText), a.identity...), text)
	e.Tally.Repeatable = append(e.Tally.Repeatable, extsort.FingerprintOf(e.key))
}

func (e *Encoder) explain(columns []*schema.Column) error {
	e.begun = false
	return fmt.Errorf("column %s, in %s: %w", e.program.Pass.Table.Describe(columns...), e.rowName(), e.err)
}

// rowName shows the current row to a user.
func (e *Encoder) rowName() string {
	switch {
	case e.row == nil:
		return "a row of " + e.program.Pass.Table.Name()
	case e.row.Blank:
		return "row " + strconv.FormatInt(e.position, 10)
	}
	const longest = 200
	text := strings.TrimPrefix(e.row.as.start, e.program.options.Base) + string(e.rowText[:min(len(e.rowText), longest)])
	return "<" + strings.ToValidUTF8(text, "") + ">"
}
