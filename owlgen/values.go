package owlgen

import (
	"slices"

	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// valueTerms declares the terms that describe value resources, as far as the
// plan can use them.
func valueTerms(plan *mapping.Plan) []rdf.Description {
	var values, times, dates, bytes bool
	for _, t := range plan.Tables {
		for _, p := range t.Properties {
			values = values || p.Object == mapping.ValueObject || p.Object == mapping.TupleObject
			if p.Object == mapping.ValueObject {
				times = times || p.Kind.Temporal()
				dates = dates || p.Kind == schema.Date
				bytes = bytes || expectsBytes(p)
			}
		}
	}
	if !values {
		return nil
	}
	profile, described := plan.Options.Profile, plan.Options.DescribeValues
	terms := []rdf.Description{rdf.About(profile.ValueProperty(), rdf.A(datatypeProperty, functional))}
	for _, identifier := range []struct {
		iri  string
		used bool
	}{
		{mapping.ISO8601, times}, {mapping.EpochSeconds, dates && described}, {mapping.YearMonthDay, dates && described}, {mapping.Hex, bytes},
	} {
		if identifier.used {
			terms = append(terms, identifierProperty(identifier.iri))
		}
	}
	if described {
		terms = append(terms, valueClasses(profile)...)
	}
	return terms
}

func identifierProperty(iri string) rdf.Description {
	return rdf.About(iri, rdf.A(objectProperty, functional, inverseFunctional))
}

func expectsBytes(p *mapping.Property) bool {
	return p.Object == mapping.ValueObject && (p.Kind == schema.Binary || p.Kind == schema.Dynamic)
}

// StrayBytes declares what a blob needs in a key of another type, unless the
// ontology has it. Like a [RawProperty], it goes with the data that uses it.
func StrayBytes(plan *mapping.Plan) []rdf.Description {
	if slices.ContainsFunc(plan.Tables, func(t *mapping.Table) bool { return slices.ContainsFunc(t.Properties, expectsBytes) }) {
		return nil
	}
	return []rdf.Description{identifierProperty(mapping.Hex)}
}

func valueClasses(profile mapping.Profile) []rdf.Description {
	const disjointWith = rdf.OWL + "disjointWith"
	number := rdf.Has(subClassOf, rdf.IRI(mapping.NumberClass))
	classes := []rdf.Description{
		rdf.About(mapping.NumberClass, rdf.A(class), rdf.Has(disjointWith, rdf.IRIs(mapping.TextClass, mapping.TupleClass)...)),
		rdf.About(mapping.TextClass, rdf.A(class), rdf.Has(disjointWith, rdf.IRI(mapping.TupleClass))),
		rdf.About(mapping.TupleClass, rdf.A(class)),
		rdf.About(mapping.OddClass, rdf.A(class), number, rdf.Has(disjointWith, rdf.IRI(mapping.EvenClass))),
		rdf.About(mapping.EvenClass, rdf.A(class), number),
	}
	whole := restriction(profile.ValueProperty(), "someValuesFrom", rdf.IRI(rdf.Integer))
	if profile == mapping.RL { // RL allows only the half of the definition that classifies
		return append(classes, rdf.About(mapping.IntegerClass, rdf.A(class)),
			rdf.About("", append(whole, rdf.Has(subClassOf, rdf.IRI(mapping.IntegerClass)))...))
	}
	return append(classes, rdf.About(mapping.IntegerClass, rdf.A(class), rdf.Has(rdf.OWL+"equivalentClass", rdf.Node(whole...))))
}
