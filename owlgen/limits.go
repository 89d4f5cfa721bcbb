package owlgen

import (
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// limitedRanges states a property's rules as further ranges. Those of an object
// property are about the literals of its value resources.
func limitedRanges(t *mapping.Table, p *mapping.Property, profile mapping.Profile) []rdf.Term {
	if profile == mapping.RL { // it has only plain datatypes
		return nil
	}
	ranges := dataRanges(t.Limits(p))
	if p.Object == mapping.ValueObject {
		for i, dataRange := range ranges {
			ranges[i] = rdf.Node(restriction(profile.ValueProperty(), "allValuesFrom", dataRange)...)
		}
	}
	return ranges
}

func dataRanges(limits mapping.Limits) (ranges []rdf.Term) {
	if len(limits.Facets) > 0 {
		ranges = append(ranges, withinFacets(limits))
	}
	if len(limits.OneOf) > 0 {
		ranges = append(ranges, oneOf(limits.OneOf.Terms()...))
	}
	if len(limits.NoneOf) > 0 {
		ranges = append(ranges, datatype(rdf.Has(rdf.OWL+"datatypeComplementOf", oneOf(limits.NoneOf.Terms()...))))
	}
	return ranges
}

func withinFacets(limits mapping.Limits) rdf.Term {
	facets := make([]rdf.Term, len(limits.Facets))
	for i, facet := range limits.Facets {
		facets[i] = rdf.Node(rdf.Has(rdf.XSD+facet.Name, facet.Term()))
	}
	within := datatype(rdf.Has(rdf.OWL+"onDatatype", rdf.IRI(limits.Datatype)), rdf.Has(rdf.OWL+"withRestrictions", rdf.ListOf(facets...)))
	switch {
	case limits.OrNaN:
		return unionOf(within, oneOf(rdf.Typed("NaN", rdf.Double)))
	case limits.OrText:
		return unionOf(within, rdf.IRI(rdf.String))
	}
	return within
}

func datatype(properties ...rdf.Property) rdf.Term {
	return rdf.Node(append([]rdf.Property{rdf.A(rdf.RDFS + "Datatype")}, properties...)...)
}

func oneOf(literals ...rdf.Term) rdf.Term {
	return datatype(rdf.Has(rdf.OWL+"oneOf", rdf.ListOf(literals...)))
}

func unionOf(ranges ...rdf.Term) rdf.Term {
	return datatype(rdf.Has(rdf.OWL+"unionOf", rdf.ListOf(ranges...)))
}
