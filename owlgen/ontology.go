// Package owlgen states a plan's axioms, in their RDF form.
package owlgen

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const (
	class              = rdf.OWL + "Class"
	objectProperty     = rdf.OWL + "ObjectProperty"
	datatypeProperty   = rdf.OWL + "DatatypeProperty"
	annotationProperty = rdf.OWL + "AnnotationProperty"
	functional         = rdf.OWL + "FunctionalProperty"
	inverseFunctional  = rdf.OWL + "InverseFunctionalProperty"
	subClassOf         = rdf.RDFS + "subClassOf"
	domain             = rdf.RDFS + "domain"
	rangeOf            = rdf.RDFS + "range"
)

// Ontology yields the ontology of a plan in sections: its header with the terms
// that it borrows, and then each table.
func Ontology(plan *mapping.Plan) iter.Seq[[]rdf.Description] {
	return func(yield func([]rdf.Description) bool) {
		borrowed := borrowedTerms(plan)
		if !yield(slices.Concat(header(plan, borrowed), section("Values", valueTerms(plan)), section("Borrowed terms", borrowed))) {
			return
		}
		for _, t := range plan.Tables {
			if t.Class != "" && !yield(describeTable(t, plan.Options.Profile)) {
				return
			}
		}
	}
}

func describeTable(t *mapping.Table, profile mapping.Profile) []rdf.Description {
	descriptions := append(make([]rdf.Description, 0, 1+len(t.Properties)), describeClass(t, profile))
	for _, p := range t.Properties {
		if !p.Foreign {
			descriptions = append(descriptions, describeProperty(t, p, profile))
		}
	}
	return section(t.Name(), descriptions)
}

// RawProperty declares the property for values that do not fit p. It goes with
// the data that uses it, so that the ontology depends on the schema alone.
func RawProperty(t *mapping.Table, p *mapping.Property) rdf.Description {
	return rdf.About(p.Raw, rdf.A(datatypeProperty), note(rdf.Label, p.Label+" (as stored)"), rdf.Has(domain, rdf.IRI(t.Class)))
}

func section(heading string, descriptions []rdf.Description) []rdf.Description {
	if len(descriptions) > 0 {
		descriptions[0].Heading = clean(heading)
	}
	return descriptions
}

// note is an annotation, which says nothing if its text is empty.
func note(predicate, text string) rdf.Property {
	if text == "" {
		return rdf.Has(predicate)
	}
	return rdf.Has(predicate, rdf.Text(clean(text)))
}

// clean replaces what a name or comment may hold but a literal may not.
func clean(text string) string {
	return strings.Map(func(r rune) rune {
		if r == 0 || r == 0xFFFE || r == 0xFFFF {
			return '\uFFFD'
		}
		return r
	}, strings.ToValidUTF8(text, "\uFFFD"))
}

func header(plan *mapping.Plan, borrowed []rdf.Description) []rdf.Description {
	meta := plan.Options.Metadata
	ontology := rdf.About(plan.Options.Base, rdf.A(rdf.OWL+"Ontology"),
		note(rdf.Label, cmp.Or(meta.Title, plan.Database.Name)), note(rdf.OWL+"versionInfo", meta.Version))
	// In OWL 2 DL a term that the rows use cannot annotate as well, so a comment says it instead.
	comments := map[string]string{
		rdf.DCTerms + "description": meta.Description, rdf.DCTerms + "creator": "Creator: " + meta.Creator, rdf.DCTerms + "license": "License: " + meta.License,
	}
	var declarations []rdf.Description
	for _, p := range Metadata(meta) {
		if plan.Options.Profile != mapping.Full && slices.ContainsFunc(borrowed, func(d rdf.Description) bool { return d.Subject == p.Predicate }) {
			p = note(rdf.Comment, comments[p.Predicate]) // the title is the label already
		} else {
			declarations = append(declarations, rdf.About(p.Predicate, rdf.A(annotationProperty)))
		}
		ontology.Properties = append(ontology.Properties, p)
	}
	return append([]rdf.Description{ontology}, declarations...)
}

// Metadata states what is given of meta in Dublin Core.
func Metadata(meta mapping.Metadata) []rdf.Property {
	terms := []rdf.Property{
		note(rdf.DCTerms+"title", meta.Title), note(rdf.DCTerms+"description", meta.Description), note(rdf.DCTerms+"creator", meta.Creator),
	}
	if meta.License != "" {
		terms = append(terms, rdf.Has(rdf.DCTerms+"license", rdf.IRI(meta.License)))
	}
	return slices.DeleteFunc(terms, func(p rdf.Property) bool { return len(p.Objects) == 0 })
}

// borrowedTerms declares other people's terms, and says no more of them than
// OWL needs to read the data.
func borrowedTerms(plan *mapping.Plan) []rdf.Description {
	var descriptions []rdf.Description
	types := map[string][]string{}
	declare := func(iri string, as ...string) {
		if iri == "" || rdf.IsAnnotation(iri) {
			return
		}
		if known, seen := types[iri]; !seen {
			descriptions, types[iri] = append(descriptions, rdf.About(iri)), as
		} else if !slices.Equal(known, as) { // it has literals and resources
			types[iri] = []string{rdf.RDF + "Property"}
		}
	}
	for _, t := range plan.Tables {
		declare(t.AlsoClass, class)
		for _, computed := range t.ClassWhen {
			declare(computed.Class, class)
		}
		for _, p := range t.Properties {
			declare(p.SharedKey, objectProperty, inverseFunctional)
			if p.Foreign {
				declare(p.IRI, propertyType(p))
			}
		}
	}
	for i, d := range descriptions {
		descriptions[i].Properties = []rdf.Property{rdf.A(types[d.Subject]...)}
	}
	return descriptions
}

func propertyType(p *mapping.Property) string {
	if p.HasLiterals() {
		return datatypeProperty
	}
	return objectProperty
}

func describeClass(t *mapping.Table, profile mapping.Profile) rdf.Description {
	d := rdf.About(t.Class, rdf.A(class), note(rdf.Label, t.Name()), note(rdf.Comment, t.Source.Comment))
	var supers []rdf.Term
	if t.Superclass != nil {
		supers = append(supers, rdf.IRI(t.Superclass.Parent.Class))
	}
	if t.AlsoClass != "" {
		supers = append(supers, rdf.IRI(t.AlsoClass))
	}
	for _, p := range t.Properties {
		if p.Required && profile != mapping.RL && !rdf.IsAnnotation(p.IRI) {
			supers = append(supers, rdf.Node(restriction(p.IRI, "minCardinality", rdf.Int(1))...))
		}
	}
	d.Add(subClassOf, supers...)
	for _, key := range t.Keys {
		if key.HasKey != nil {
			d.Add(rdf.OWL+"hasKey", rdf.ListOf(rdf.IRIs(key.HasKey...)...))
		}
	}
	return d
}

func restriction(property, constraint string, value rdf.Term) []rdf.Property {
	return []rdf.Property{rdf.A(rdf.OWL + "Restriction"), rdf.Has(rdf.OWL+"onProperty", rdf.IRI(property)), rdf.Has(rdf.OWL+constraint, value)}
}

func describeProperty(t *mapping.Table, p *mapping.Property, profile mapping.Profile) rdf.Description {
	types := []string{propertyType(p)}
	if p.Functional {
		types = append(types, functional)
	}
	if p.InverseFunctional {
		types = append(types, inverseFunctional)
	}
	d := rdf.About(p.IRI, rdf.A(types...), note(rdf.Label, p.Label), note(rdf.Comment, p.Comment), rdf.Has(domain, rdf.IRI(t.Class)))
	switch {
	case p.Link != nil:
		d.Add(rangeOf, rdf.IRI(p.Link.Parent.Class))
	case p.Object == mapping.ListObject:
		d.Add(rangeOf, rdf.IRI(rdf.RDF+"List"))
	case len(p.OneOf) > 0 && profile != mapping.RL:
		d.Add(rangeOf, oneOf(rdf.Texts(p.OneOf)...))
	case (p.Language != "" || p.Object == mapping.TranslationsObject) && profile == mapping.Full: // OWL 2's datatype map lacks it
		d.Add(rangeOf, rdf.IRI(rdf.RDF+"langString"))
	case p.Datatype != "":
		d.Add(rangeOf, rdf.IRI(p.Datatype))
	}
	if ranges := limitedRanges(t, p, profile); ranges != nil {
		d.Add(rangeOf, ranges...)
	}
	if p.SharedKey != "" {
		d.Add(rdf.RDFS+"subPropertyOf", rdf.IRI(p.SharedKey))
	}
	return d
}
