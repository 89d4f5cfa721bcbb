package rdf

import (
	"fmt"
	"strings"
)

// functional writes the OWL 2 functional-style syntax. This file has its
// assertions; axioms.go has the rest.
type functional struct {
	lineSyntax
	Document
	names prefixes
	// isData holds the data properties declared so far. Only describe uses it.
	isData map[string]bool
}

// The syntax has no other escapes: a line break is written as it is.
var functionalEscapes = &escapes{'"': `\"`, '\\': `\\`}

func newFunctional(d Document) syntax {
	return &functional{Document: d, names: indexPrefixes(d.Prefixes), isData: map[string]bool{}}
}

func (f *functional) header() string {
	var s strings.Builder
	for _, p := range f.Prefixes {
		fmt.Fprintf(&s, "Prefix(%s:=<%s>)\n", p.Name, p.Namespace)
	}
	s.WriteString("\nOntology(")
	if f.Ontology != "" {
		s.WriteString(bracketed(f.Ontology))
	}
	return s.String() + "\n"
}

func (*functional) footer() string { return ")\n" }

func (f *functional) name(iri string) string {
	if name, ok := f.names.abbreviate(iri); ok {
		return name
	}
	return bracketed(iri)
}

func (f *functional) literal(s Shape) Form {
	form := quotedLiteral(s, f.name, functionalEscapes.append)
	if s.Datatype == String && s.Language == "" { // spelled out, as some readers take a bare string for rdf:PlainLiteral
		form.tail += "^^" + f.name(String)
	}
	return form
}

func (*functional) subject(s Shape) Form {
	form := fullNode(s)
	form.head = form.open
	return form
}

func (f *functional) arc(predicate string, object Shape) (Form, error) {
	if predicate == Type {
		return Form{lead: "ClassAssertion(" + f.name(object.Start) + " ", tail: ")\n", layout: onePerLine}, nil
	}
	form, axiom := fullNode(object), "ObjectPropertyAssertion("
	if object.Kind == Literal {
		form, axiom = f.literal(object), "DataPropertyAssertion("
	}
	if IsAnnotation(predicate) {
		axiom = "AnnotationAssertion("
	}
	form.lead, form.head = axiom+f.name(predicate)+" ", " "+form.open
	form.tail, form.layout = form.tail+")\n", onePerLine
	return form, nil
}

func (*functional) gap(dst []byte) []byte { return append(dst, '\n') }
