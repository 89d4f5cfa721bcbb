// Package encode turns the rows of one pass into statements.
//
// All that is the same for every row is compiled into a [Program]. An
// [Encoder] then only reads cells and appends, and allocates nothing per row.
package encode

import (
	"fmt"

	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// KeySet holds the integers that a reference may have.
type KeySet interface{ Contains(key int64) bool }

// Program is a pass, compiled for one writer. Encoders may share it.
type Program struct {
	Pass   *mapping.Pass
	Claims []Claim
	// Verify, if set before any row, makes encoders keep the evidence for --verify.
	Verify Verification

	options    *mapping.Options
	writer     *rdf.Writer
	subject    reference
	classes    []*arc
	conditions []condition
	rules      []rule
	hasKeys    bool
	statements []statement
	values     *valueForms
	list       *listForms
}

// node is a shape of subject.
type node struct {
	form  *rdf.Form
	start string
}

type name struct {
	mapping.Name
	as node
	by *arc
	// dotsAround marks the parts that would leave a . or .. segment if they were empty.
	dotsAround []bool
}

type reference struct {
	fields []int
	names  []name
	keys   KeySet
	// expected is set where the parent's rows were left out on purpose.
	expected bool
}

type statement struct {
	*mapping.Property
	fields   []int
	field    int // the first of them
	contents int // the field of a large object
	// column is a copy of Type, to spare the row path a look-up.
	column schema.Type
	claim  int // its place in Claims, or 0

	literals  [schema.Geometry + 1]*arc
	resources [resourceKinds]*arc
	object    *arc // IRIObject, ListObject
	emptyList *arc
	target    reference
	rawText   *arc
	rawBytes  *arc

	plain      bool // a literal that is written as it is read
	convert    bool // the literal is of another kind than the column
	midnight   bool // a date is written as a dateTime
	mayBeEmpty bool // a value can be whole without any statement
}

type compiler struct {
	*Program
	keys func(*mapping.Link) KeySet
	err  error
	// unchecked is the predicate of the statement being compiled, until it has been rendered once.
	unchecked string
}

// Compiler lets passes that go to one writer share what they have in common. The zero value is ready.
type Compiler struct {
	writer *rdf.Writer
	values *valueForms
}

// Compile prepares a pass. It asks keys for the set of each reference with Lookup.
func Compile(plan *mapping.Plan, pass *mapping.Pass, writer *rdf.Writer, keys func(*mapping.Link) KeySet) (*Program, error) {
	return new(Compiler).Compile(plan, pass, writer, keys)
}

// Compile is the function of that name, for one of several passes of a plan.
func (shared *Compiler) Compile(plan *mapping.Plan, pass *mapping.Pass, writer *rdf.Writer, keys func(*mapping.Link) KeySet) (*Program, error) {
	if shared.writer != writer {
		*shared = Compiler{writer: writer}
	}
	c := compiler{Program: &Program{Pass: pass, options: &plan.Options, writer: writer, values: shared.values}, keys: keys}
	c.subject = c.reference(pass.Subject, nil)
	for i, class := range []string{pass.Table.Class, pass.Table.AlsoClass} {
		if pass.Main && class != "" {
			c.classes = append(c.classes, c.arc(rdf.Type, rdf.Shape{Start: class, Whole: true}, i > 0))
		}
	}
	c.statements = make([]statement, len(pass.Statements))
	for i, s := range pass.Statements {
		if c.statement(&c.statements[i], s); c.err != nil {
			return nil, fmt.Errorf("column %s: %w", pass.Table.Describe(s.Columns...), c.err)
		}
	}
	shared.values = c.values
	c.computedClasses()
	c.claims()
	c.rules = compileRules(pass)
	return c.Program, c.err
}

func (c *compiler) statement(s *statement, from mapping.Statement) {
	p := from.Property
	s.Property, s.fields, s.field, c.unchecked = p, from.Fields, from.Fields[0], p.IRI
	s.contents, s.mayBeEmpty = from.Contents, p.Object == mapping.ElementsObject || p.Object == mapping.TranslationsObject
	if p.Type != nil {
		s.column = *p.Type
	}
	repeats := p.Foreign || !p.Functional
	switch p.Object {
	case mapping.LiteralObject, mapping.ElementsObject, mapping.TemplateObject, mapping.TranslationsObject:
		c.literal(s, repeats)
	case mapping.ValueObject, mapping.TupleObject:
		for kind, start := range resourceStarts {
			s.resources[kind] = c.arc(p.IRI, rdf.Shape{Start: start, Encoded: true}, repeats)
		}
		c.valueForms()
	case mapping.LinkObject:
		s.target = c.reference(from.Target, p)
	case mapping.IRIObject:
		s.object = c.arc(p.IRI, rdf.Shape{}, repeats)
	case mapping.ListObject:
		listShape := listShape
		if c.options.NameByContent {
			listShape = rdf.Shape{Start: c.options.Base + ".well-known/genid/" + listShape.Start}
		}
		s.object, s.emptyList = c.arc(p.IRI, listShape, repeats), c.arc(p.IRI, nilShape, repeats)
		c.literals(s, rdf.First, true)
		c.list = &listForms{c.node(listShape), c.arc(rdf.Rest, listShape, true), c.arc(rdf.Rest, nilShape, true)}
	}
	if p.Raw != "" {
		s.rawText, s.rawBytes = c.arc(p.Raw, literalShape(rdf.String), true), c.arc(p.Raw, literalShape(rdf.HexBinary), true)
	}
}

// reference compiles the names of a subject, or, given a property, of its objects.
func (c *compiler) reference(from mapping.Reference, p *mapping.Property) reference {
	r := reference{fields: from.Fields, expected: from.Link != nil && from.Link.Parent.Filtered()}
	if from.Lookup {
		r.keys = c.keys(from.Link)
	}
	for _, n := range from.Names {
		shape := rdf.Shape{Start: n.Parts[0].Text}
		if n.Blank {
			shape.Kind = rdf.Blank
		}
		compiled := name{Name: n, as: c.node(shape), dotsAround: dotsAround(n.Pattern)}
		if p != nil {
			compiled.by = c.arc(p.IRI, shape, p.Foreign || !p.Functional)
		}
		r.names = append(r.names, compiled)
	}
	return r
}

func (c *compiler) node(shape rdf.Shape) node { return node{c.writer.Subject(shape), shape.Start} }

func literalShape(datatype string) rdf.Shape { return rdf.Shape{Kind: rdf.Literal, Datatype: datatype} }
