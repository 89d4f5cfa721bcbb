package rdf

import "strconv"

// Kind is a kind of RDF term.
type Kind uint8

// The kinds of term. Nested and List occur only inside a Description.
const (
	Named Kind = iota
	Blank
	Literal
	Nested
	List
)

// Term is a node of a Statement or a Description. Named, blank and literal
// terms may be compared with ==. The zero Term stands for the default graph.
type Term struct {
	kind     Kind
	value    string
	datatype string
	language string
	*parts
}

// parts is what an anonymous term consists of.
type parts struct {
	properties []Property
	items      []Term
}

var noParts = &parts{}

// Kind returns the kind of term.
func (t Term) Kind() Kind { return t.kind }

// Value returns an IRI, a blank node's label without "_:", or a literal's text.
func (t Term) Value() string { return t.value }

// Datatype returns a literal's datatype, which is [LangString] if it has a language.
func (t Term) Datatype() string { return t.datatype }

// Language returns a literal's language tag as it was written, if it has one.
func (t Term) Language() string { return t.language }

// IsZero reports whether t is the zero Term.
func (t Term) IsZero() bool { return t.parts == nil }

// IRI returns a named term.
func IRI(iri string) Term { return Term{kind: Named, value: iri, parts: noParts} }

// BlankNode returns the blank node with a label, which is given without "_:".
func BlankNode(label string) Term { return Term{kind: Blank, value: label, parts: noParts} }

// IRIs returns a named term for each IRI.
func IRIs(iris ...string) []Term {
	terms := make([]Term, len(iris))
	for i, iri := range iris {
		terms[i] = IRI(iri)
	}
	return terms
}

// Typed returns a literal.
func Typed(lexical, datatype string) Term {
	return Term{kind: Literal, value: lexical, datatype: datatype, parts: noParts}
}

// Tagged returns a literal in a language.
func Tagged(text, language string) Term {
	return Term{kind: Literal, value: text, datatype: LangString, language: language, parts: noParts}
}

// Text returns an xsd:string literal.
func Text(text string) Term { return Typed(text, String) }

// Texts returns an xsd:string literal for each text.
func Texts(texts []string) []Term {
	terms := make([]Term, len(texts))
	for i, text := range texts {
		terms[i] = Text(text)
	}
	return terms
}

// Int returns an xsd:integer literal.
func Int(n int64) Term { return Typed(strconv.FormatInt(n, 10), Integer) }

// Node returns an anonymous node with properties.
func Node(properties ...Property) Term {
	return Term{kind: Nested, parts: &parts{properties: properties}}
}

// ListOf returns an rdf:List.
func ListOf(items ...Term) Term { return Term{kind: List, parts: &parts{items: items}} }

// Property is a predicate with its objects. Without objects it says nothing.
type Property struct {
	Predicate string
	Objects   []Term
}

// Has returns a Property.
func Has(predicate string, objects ...Term) Property { return Property{predicate, objects} }

// A returns the rdf:type Property for classes.
func A(classes ...string) Property { return Has(Type, IRIs(classes...)...) }

// Description is what is said of one subject.
type Description struct {
	Heading    string // starts a section, in syntaxes that have comments
	Subject    string // empty for an anonymous one
	Properties []Property
}

// About returns a Description.
func About(subject string, properties ...Property) Description {
	return Description{Subject: subject, Properties: properties}
}

// Add says one more thing.
func (d *Description) Add(predicate string, objects ...Term) {
	d.Properties = append(d.Properties, Has(predicate, objects...))
}

// Triples counts the statements that d makes.
func (d *Description) Triples() int64 { return countTriples(d.Properties) }

func countTriples(properties []Property) (n int64) {
	for _, p := range properties {
		for _, object := range p.Objects {
			n += 1 + object.innerTriples()
		}
	}
	return n
}

func (t Term) innerTriples() int64 {
	if t.IsZero() {
		return 0
	}
	n := countTriples(t.properties)
	for _, item := range t.items {
		n += 2 + item.innerTriples()
	}
	return n
}

func objectsOf(properties []Property, predicate string) (objects []Term) {
	for _, p := range properties {
		if p.Predicate == predicate {
			objects = append(objects, p.Objects...)
		}
	}
	return objects
}
