package rdf

import (
	"fmt"
	"strings"
)

// axiomWriter reads descriptions by the OWL 2 mapping to RDF graphs, backwards.
type axiomWriter struct {
	*functional
	out []byte
	err error
}

var declarations = map[string]string{
	OWL + "Class": "Class", OWL + "ObjectProperty": "ObjectProperty",
	OWL + "DatatypeProperty": "DataProperty", OWL + "AnnotationProperty": "AnnotationProperty",
}

// axiomNames has a * where "Object" or "Data" goes.
var axiomNames = map[string]string{
	OWL + "FunctionalProperty":        "Functional*Property",
	OWL + "InverseFunctionalProperty": "InverseFunctional*Property",
	RDFS + "domain":                   "*PropertyDomain",
	RDFS + "range":                    "*PropertyRange",
	RDFS + "subPropertyOf":            "Sub*PropertyOf",
	RDFS + "subClassOf":               "SubClassOf",
	OWL + "equivalentClass":           "EquivalentClasses",
	OWL + "disjointWith":              "DisjointClasses",
}

func (f *functional) describe(dst []byte, descriptions []Description) ([]byte, error) {
	w := axiomWriter{functional: f, out: dst}
	for _, d := range descriptions {
		for _, class := range objectsOf(d.Properties, Type) {
			if class.value == OWL+"DatatypeProperty" {
				w.isData[d.Subject] = true
			}
		}
	}
	for _, d := range descriptions {
		w.out = appendHeading(w.out, d.Heading)
		if d.Subject == "" && len(d.Properties) > 0 {
			w.generalAxiom(d)
			continue
		}
		for _, p := range d.Properties {
			for _, object := range p.Objects {
				w.statement(d.Subject, p.Predicate, object)
			}
		}
	}
	return w.out, w.err
}

// generalAxiom writes that an anonymous class is a subclass of others.
func (w *axiomWriter) generalAxiom(d Description) {
	for _, super := range objectsOf(d.Properties, RDFS+"subClassOf") {
		w.axiom("SubClassOf", w.expression(Node(d.Properties...)), w.expression(super))
	}
}

func (w *axiomWriter) statement(subject, predicate string, object Term) {
	name := w.name(subject)
	switch {
	case subject == w.Ontology:
		if predicate != Type {
			w.axiom("Annotation", w.name(predicate), w.expression(object))
		}
	case predicate == Type && declarations[object.value] != "":
		w.axiom("Declaration", call(declarations[object.value], name))
	case predicate == Type && axiomNames[object.value] != "":
		w.axiom(w.forProperty(axiomNames[object.value], subject), name)
	case axiomNames[predicate] != "":
		w.axiom(w.forProperty(axiomNames[predicate], subject), name, w.expression(object))
	case predicate == OWL+"hasKey":
		byKind := map[bool][]string{}
		for _, item := range object.items {
			byKind[w.isData[item.value]] = append(byKind[w.isData[item.value]], w.name(item.value))
		}
		w.axiom("HasKey", name, call("", byKind[false]...), call("", byKind[true]...))
	case IsAnnotation(predicate):
		w.axiom("AnnotationAssertion", w.name(predicate), name, w.expression(object))
	default:
		w.err = fmt.Errorf("no OWL axiom says <%s> of <%s>", predicate, subject)
	}
}

func (w *axiomWriter) expression(t Term) string {
	switch t.kind {
	case Literal:
		f := w.literal(Shape{Datatype: t.datatype})
		return string(f.appendAfter(nil, f.open, []byte(t.value)))
	case List:
		items := make([]string, len(t.items))
		for i, item := range t.items {
			items[i] = w.expression(item)
		}
		return strings.Join(items, " ")
	case Nested:
		return w.anonymous(t.properties)
	default:
		return w.name(t.value)
	}
}

func (w *axiomWriter) anonymous(properties []Property) string {
	var on string
	for _, property := range objectsOf(properties, OWL+"onProperty") {
		on = property.value
	}
	for _, p := range properties {
		switch p.Predicate {
		case OWL + "oneOf":
			return call("DataOneOf", w.expression(p.Objects[0]))
		case OWL + "unionOf":
			return call("DataUnionOf", w.expression(p.Objects[0]))
		case OWL + "datatypeComplementOf":
			return call("DataComplementOf", w.expression(p.Objects[0]))
		case OWL + "onDatatype":
			return call("DatatypeRestriction", append([]string{w.expression(p.Objects[0])}, w.facets(properties)...)...)
		case OWL + "allValuesFrom":
			return call(w.forProperty("*AllValuesFrom", on), w.name(on), w.expression(p.Objects[0]))
		case OWL + "minCardinality":
			return call(w.forProperty("*MinCardinality", on), p.Objects[0].value, w.name(on))
		case OWL + "someValuesFrom":
			return call(w.forProperty("*SomeValuesFrom", on), w.name(on), w.expression(p.Objects[0]))
		}
	}
	w.err = fmt.Errorf("an anonymous node is no OWL expression: %v", properties)
	return ""
}

func (w *axiomWriter) facets(restriction []Property) (pairs []string) {
	for _, list := range objectsOf(restriction, OWL+"withRestrictions") {
		for _, item := range list.items {
			for _, facet := range item.properties {
				pairs = append(pairs, w.name(facet.Predicate), w.expression(facet.Objects[0]))
			}
		}
	}
	return pairs
}

func (w *axiomWriter) forProperty(pattern, property string) string {
	if w.isData[property] {
		return strings.Replace(pattern, "*", "Data", 1)
	}
	return strings.Replace(pattern, "*", "Object", 1)
}

func (w *axiomWriter) axiom(name string, arguments ...string) {
	w.out = append(append(w.out, call(name, arguments...)...), '\n')
}

func call(name string, arguments ...string) string {
	return name + "(" + strings.Join(arguments, " ") + ")"
}
