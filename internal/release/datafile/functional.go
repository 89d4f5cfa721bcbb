package datafile

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

// functional is the OWL 2 functional-style syntax, where each axiom is a block.
// Its terms are spelled as Turtle's are, so an axiom is read by putting them in Turtle's order.
type functional struct{ turtle turtle }

func (*functional) headerSize(text []byte, _ bool) int { return sizeThrough(text, "\nOntology(\n") }

func (f *functional) begin(header []byte) (string, error) {
	const declaration = "@prefix %s: <%s> .\n"
	var prefixes []byte
	for name, namespace := range map[string]string{"rdf": rdf.RDF, "rdfs": rdf.RDFS, "owl": rdf.OWL, "xsd": rdf.XSD} {
		prefixes = fmt.Appendf(prefixes, declaration, name, namespace)
	}
	for line := range bytes.Lines(header) {
		if bytes.HasPrefix(line, []byte("Prefix(")) {
			prefixes = fmt.Appendf(prefixes, declaration, between(line, "(", ":="), between(line, "<", ">"))
		}
	}
	_, err := f.turtle.begin(prefixes)
	return ")", err
}

// blockSize ends a block at a line break outside quotes, once it has an axiom.
func (*functional) blockSize(text []byte, _ bool) int {
	opened, quoted := false, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case c == '(':
			opened = true
		case c == '\n' && opened && !quoted:
			return i + 1
		}
	}
	return 0
}

// parts returns the subject, predicate and object of an axiom, or no subject if it knows no such axiom.
func (*functional) parts(block []byte) (subject, predicate, object []byte) {
	name, rest, _ := bytes.Cut(bytes.TrimSpace(block), []byte("("))
	rest = bytes.TrimSuffix(rest, []byte(")"))
	first, others, _ := bytes.Cut(rest, []byte(" "))
	switch string(name) {
	case "ClassAssertion":
		return others, []byte("a"), first
	case "ObjectPropertyAssertion", "DataPropertyAssertion", "AnnotationAssertion":
		subject, object, _ = bytes.Cut(others, []byte(" "))
		return subject, first, object
	case "SameIndividual":
		return first, []byte("<" + rdf.OWL + "sameAs>"), others
	case "DataPropertyDomain":
		return first, []byte("<" + rdf.RDFS + "domain>"), others
	case "Declaration": // of a property for the values that do not fit
		if property, ok := bytes.CutPrefix(rest, []byte("DataProperty(")); ok {
			return bytes.TrimSuffix(property, []byte(")")), []byte("a"), []byte("<" + rdf.OWL + "DatatypeProperty>")
		}
	}
	return nil, nil, nil
}

func (f *functional) subject(dst, block []byte) []byte {
	subject, _, _ := f.parts(block)
	return f.turtle.expand(dst, subject)
}

var lineBreaks = strings.NewReplacer("\n", `\n`, "\r", `\r`)

func (f *functional) parse(blocks []byte, yield func(rdf.Statement) error) error {
	var text []byte
	for size := f.blockSize(blocks, true); size > 0; size = f.blockSize(blocks, true) {
		subject, predicate, object := f.parts(blocks[:size])
		if subject == nil {
			return errLayout
		}
		text = fmt.Appendf(text, "%s %s %s .\n", subject, predicate, lineBreaks.Replace(string(object)))
		blocks = blocks[size:]
	}
	return f.turtle.parse(text, yield)
}
