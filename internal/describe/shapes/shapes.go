// Package shapes states a plan in SHACL Core: the closed-world twin of its ontology.
package shapes

import (
	"io"
	"iter"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

const sh = "http://www.w3.org/ns/shacl#"

// Write writes a node shape for each class.
func Write(out io.Writer, plan *mapping.Plan, format rdf.Format) error {
	document := export.Document(plan, "", plan.Tables...)
	document.Prefixes = slices.Insert(document.Prefixes, 0, rdf.Prefix{Name: "sh", Namespace: sh})
	return export.WriteDescriptions(out, format, document, describe(plan))
}

// use is a predicate on the individuals of one table, or of a table and its subclasses.
type use struct {
	root *mapping.Table
	iri  string
}

func rootOf(t *mapping.Table) *mapping.Table {
	if t.Join != nil {
		t = t.Join.Parent
	}
	for t.Superclass != nil {
		t = t.Superclass.Parent
	}
	return t
}

type builder struct {
	profile mapping.Profile
	uses    map[use][]*mapping.Property
}

func describe(plan *mapping.Plan) iter.Seq[[]rdf.Description] {
	b := builder{plan.Options.Profile, map[use][]*mapping.Property{}}
	properties := map[*mapping.Table][]*mapping.Property{}
	for _, t := range plan.Tables {
		owner := t
		if t.Join != nil {
			owner = t.Join.Parent
		}
		properties[owner] = append(properties[owner], t.Properties...)
		for _, p := range t.Properties {
			b.uses[use{rootOf(t), p.IRI}] = append(b.uses[use{rootOf(t), p.IRI}], p)
		}
	}
	return func(yield func([]rdf.Description) bool) {
		for _, t := range plan.Tables {
			if t.Class != "" && !yield([]rdf.Description{b.nodeShape(t, properties[t])}) {
				return
			}
		}
	}
}

func (b builder) nodeShape(t *mapping.Table, properties []*mapping.Property) rdf.Description {
	shape := rdf.About(t.Class+"@shape", rdf.A(sh+"NodeShape"), rdf.Has(sh+"targetClass", rdf.IRI(t.Class)))
	if !hasBlankRows(t) {
		shape.Properties = append(shape.Properties, nodeKind("IRI"))
	}
	if t.AlsoClass != "" {
		shape.Add(sh+"class", rdf.IRI(t.AlsoClass))
	}
	var constraints []rdf.Term
	for _, p := range properties {
		constraints = append(constraints, b.propertyShapes(p, b.uses[use{rootOf(t), p.IRI}])...)
	}
	shape.Add(sh+"property", constraints...)
	return shape
}

func hasBlankRows(t *mapping.Table) bool {
	return t.Naming[len(t.Naming)-1].Blank || t.Superclass != nil && hasBlankRows(t.Superclass.Parent)
}

// propertyShapes constrains p. Where other columns feed the same predicate, an
// object may be of any of them, and there may be several.
func (b builder) propertyShapes(p *mapping.Property, sharing []*mapping.Property) []rdf.Term {
	constraints := []rdf.Property{path(rdf.IRI(p.IRI))}
	if len(sharing) > 1 {
		var choices []rdf.Term
		for _, other := range sharing {
			choices = append(choices, rdf.Node(b.objectConstraints(other)...))
		}
		constraints = append(constraints, rdf.Has(sh+"or", rdf.ListOf(choices...)))
	} else {
		constraints = append(constraints, b.objectConstraints(p)...)
		if p.Functional {
			constraints = append(constraints, count("maxCount", 1))
		}
	}
	switch {
	case !required(p):
		return []rdf.Term{rdf.Node(constraints...)}
	case !mayMisfit(p):
		return []rdf.Term{rdf.Node(append(constraints, count("minCount", 1))...)}
	}
	either := rdf.Node(rdf.Has(sh+"alternativePath", rdf.ListOf(rdf.IRIs(p.IRI, p.Raw)...)))
	return []rdf.Term{rdf.Node(constraints...), rdf.Node(path(either), count("minCount", 1))}
}

// required asks more than the ontology does of a link: an axiom must be true
// even of an orphan, whereas finding one is what validation is for.
func required(p *mapping.Property) bool {
	if p.Link == nil || p.Required {
		return p.Required
	}
	return p.Functional && !p.Link.Parent.Filtered() && !slices.ContainsFunc(p.Columns, func(c *schema.Column) bool { return !c.NotNull })
}

func mayMisfit(p *mapping.Property) bool {
	c := p.Columns[0]
	if p.InverseFunctional { // a key has a resource even then, unless it is text that no URI can hold
		return p.Raw != "" && (c.Loose || c.Kind == schema.Text)
	}
	alwaysFits := c.Kind == schema.Integer || c.Kind == schema.Float || c.Kind == schema.Binary
	return p.Raw != "" && (c.Loose || p.Kind != c.Kind || !alwaysFits)
}

func (b builder) objectConstraints(p *mapping.Property) []rdf.Property {
	var constraints []rdf.Property
	var inner []rdf.Term
	switch p.Object {
	case mapping.LinkObject:
		constraints = append(constraints, rdf.Has(sh+"class", rdf.IRI(p.Link.Parent.Class)))
	case mapping.ListObject:
		constraints = append(constraints, nodeKind("BlankNodeOrIRI"))
		items := rdf.ListOf(rdf.Node(rdf.Has(sh+"zeroOrMorePath", rdf.IRI(rdf.Rest))), rdf.IRI(rdf.First))
		inner = append(inner, rdf.Node(append([]rdf.Property{path(items)}, literalConstraints(p)...)...))
	case mapping.IRIObject:
		constraints = append(constraints, nodeKind("IRI"))
	case mapping.ValueObject, mapping.TupleObject:
		constraints = append(constraints, nodeKind("IRI"))
		literal := []rdf.Property{path(rdf.IRI(b.profile.ValueProperty())), count("maxCount", 1)}
		if p.Object == mapping.ValueObject {
			literal = append(literal, maxLength(p)...)
		}
		inner = append(inner, rdf.Node(literal...))
	default:
		constraints = literalConstraints(p)
	}
	if p.InverseFunctional {
		inner = append(inner, rdf.Node(path(rdf.Node(rdf.Has(sh+"inversePath", rdf.IRI(p.IRI)))), count("maxCount", 1)))
	}
	return append(constraints, rdf.Has(sh+"property", inner...))
}

func literalConstraints(p *mapping.Property) []rdf.Property {
	var constraints []rdf.Property
	switch {
	case p.Language != "":
		constraints = append(constraints, rdf.Has(sh+"languageIn", rdf.ListOf(rdf.Text(p.Language))))
	case p.Datatype != "":
		constraints = append(constraints, rdf.Has(sh+"datatype", rdf.IRI(p.Datatype)))
	default:
		constraints = append(constraints, nodeKind("Literal"))
	}
	if len(p.OneOf) > 0 {
		constraints = append(constraints, rdf.Has(sh+"in", rdf.ListOf(rdf.Texts(p.OneOf)...)))
	}
	if p.Object == mapping.LiteralObject {
		constraints = append(constraints, maxLength(p)...)
	}
	return constraints
}

func maxLength(p *mapping.Property) []rdf.Property {
	if length := p.Columns[0].Length; length > 0 && p.Kind == schema.Text {
		return []rdf.Property{count("maxLength", length)}
	}
	return nil
}

func path(term rdf.Term) rdf.Property { return rdf.Has(sh+"path", term) }

func nodeKind(kind string) rdf.Property { return rdf.Has(sh+"nodeKind", rdf.IRI(sh+kind)) }

func count(constraint string, n int) rdf.Property { return rdf.Has(sh+constraint, rdf.Int(int64(n))) }
