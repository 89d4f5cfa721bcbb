package rdf

import (
	"bytes"
	"fmt"
	"strings"
)

const (
	indent        = "    "
	nextPredicate = " ;\n" + indent
)

// turtle writes Turtle, or TriG if there is a graph.
type turtle struct {
	Document
	names      prefixes
	graphStart string
}

func newTurtle(d Document, _ *spaceWatch) syntax {
	t := &turtle{Document: d, names: indexPrefixes(d.Prefixes)}
	if d.Graph != "" {
		t.graphStart = "\n" + escapedIRI(d.Graph) + " {\n"
	}
	return t
}

func (t *turtle) header() string {
	var s strings.Builder
	if _, used := relativeTo(t.Base, t.Base+"x"); used {
		fmt.Fprintf(&s, "@base %s .\n", escapedIRI(t.Base))
	}
	for _, p := range t.Prefixes {
		fmt.Fprintf(&s, "@prefix %s: %s .\n", p.Name, escapedIRI(p.Namespace))
	}
	return s.String() + t.graphStart
}

func (t *turtle) footer() string {
	if t.Graph != "" {
		return "}\n"
	}
	return ""
}

// appendName renders an IRI as briefly as it can be read.
func (t *turtle) appendName(dst []byte, iri string) []byte {
	if prefix, local, ok := t.names.split(iri); ok && plainName(local) {
		return append(append(append(dst, prefix...), ':'), local...)
	}
	if rest, ok := relativeTo(t.Base, iri); ok && !HasDotSegment([]byte(iri)) {
		iri = rest
	}
	return append(append(append(dst, '<'), escapeSpaces(iri)...), '>')
}

func (t *turtle) name(iri string) string { return string(t.appendName(make([]byte, 0, 128), iri)) }

func (t *turtle) appendVerb(dst []byte, predicate string) []byte {
	if predicate == Type {
		return append(dst, 'a')
	}
	return t.appendName(dst, predicate)
}

func (t *turtle) term(s Shape) Form {
	switch {
	case s.Kind == Literal:
		return t.literal(s)
	case s.Kind == Blank:
		return escapedNode(s)
	case s.Whole:
		return Form{open: t.name(s.Start)}
	case s.AnyForm:
		return escapedNode(s)
	}
	if name, local, ok := t.names.split(s.Start); ok && s.Encoded && startsLocalName(local) {
		prefix := name + ":" + local
		return Form{escape: t.prefixedName(prefix, escapeSpaces(s.Start)), unescaped: plainInLocalName, prefix: prefix, inPieces: new(escapedNode(s))}
	}
	if rest, ok := relativeTo(t.Base, s.Start); ok {
		s.Start = rest
	}
	return escapedNode(s)
}

// startsLocalName reports whether encoded text may follow start in a prefixed name.
func startsLocalName(start string) bool {
	return start == "" || plainName(strings.ReplaceAll(start, ":", "_"))
}

func (t *turtle) prefixedName(prefix, namespace string) func(dst, local []byte) []byte {
	return func(dst, local []byte) []byte {
		switch {
		case len(local) == 0:
		// Turtle can escape a dot at either end too, but common parsers misread that.
		case local[0] == '.' || local[len(local)-1] == '.', t.NoEscapes && (local[0] == '-' || bytes.ContainsAny(local, "+~")):
			return append(append(append(append(dst, '<'), namespace...), local...), '>')
		case local[0] == '-':
			return appendLocalName(append(append(dst, prefix...), '\\'), local)
		}
		return appendLocalName(append(dst, prefix...), local)
	}
}

// literal leaves numbers and booleans bare where Turtle gives them their type.
func (t *turtle) literal(s Shape) Form {
	quoted := quotedLiteral(s, t.name, appendQuoted)
	if s.AnyForm {
		return quoted
	}
	switch s.Datatype {
	case Integer, Boolean:
		return Form{}
	case Decimal, Double: // "5" would be an integer, and NaN and INF are no tokens
		return bareWithPoint(quoted)
	}
	return quoted
}

func bareWithPoint(quoted Form) Form {
	return Form{inPieces: &quoted, escape: func(dst, text []byte) []byte {
		if bytes.IndexByte(text, '.') >= 0 {
			return append(dst, text...)
		}
		return quoted.appendAfter(dst, quoted.open, text)
	}}
}

func (t *turtle) subject(s Shape) Form {
	f := t.term(s)
	f.head = f.open
	return f
}

func (t *turtle) arc(predicate string, object Shape) (Form, error) {
	f := t.term(object)
	verb := t.appendVerb(make([]byte, 0, 128), predicate)
	f.head, f.layout = nextPredicate+string(verb)+" "+f.open, listed
	return f, nil
}

func (*turtle) begin(b *Buffer, subject *Form, text []byte) {
	b.put(subject, subject.head, text)
}

// enter leaves the document's graph, as graphs do not nest, and end opens it again.
func (t *turtle) enter(b *Buffer, graph []byte) {
	b.graph = appendGraph(b.graph[:0], graph)
	b.Bytes = append(append(append(b.Bytes, t.footer()...), b.graph...), " { "...)
}

func (t *turtle) end(b *Buffer) {
	if len(b.graph) == 0 {
		b.Bytes = append(b.Bytes, " .\n"...)
	} else {
		b.Bytes = append(append(b.Bytes, " . }\n"...), t.graphStart...)
	}
}

func (*turtle) gap(dst []byte) []byte { return append(dst, '\n') }

func (t *turtle) describe(dst []byte, descriptions []Description) ([]byte, error) {
	for _, d := range descriptions {
		dst = appendHeading(dst, d.Heading)
		if len(d.Properties) == 0 {
			continue
		}
		if dst = append(dst, '\n'); d.Subject == "" {
			dst = append(dst, "[]"...)
		} else {
			dst = t.appendName(dst, d.Subject)
		}
		dst = append(t.appendProperties(append(dst, ' '), d.Properties, true), " .\n"...)
	}
	return dst, nil
}

func appendHeading(dst []byte, heading string) []byte {
	if heading == "" {
		return dst
	}
	return append(dst, "\n# "+oneLine(heading)+"\n"...)
}

// appendProperties gives each outer property a line, and each of several
// anonymous objects too.
func (t *turtle) appendProperties(dst []byte, properties []Property, outer bool) []byte {
	separator := ""
	for _, p := range properties {
		if len(p.Objects) == 0 {
			continue
		}
		dst = t.appendVerb(append(dst, separator...), p.Predicate)
		space := " "
		if outer && len(p.Objects) > 1 && p.Objects[len(p.Objects)-1].kind == Nested {
			space = "\n" + indent + indent
		}
		for i, object := range p.Objects {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = t.appendTerm(append(dst, space...), object)
		}
		if separator = " ; "; outer {
			separator = nextPredicate
		}
	}
	return dst
}

func (t *turtle) appendTerm(dst []byte, term Term) []byte {
	switch term.kind {
	case Nested:
		return append(t.appendProperties(append(dst, "[ "...), term.properties, false), " ]"...)
	case List:
		dst = append(dst, '(')
		for _, item := range term.items {
			dst = t.appendTerm(append(dst, ' '), item)
		}
		return append(dst, " )"...)
	case Literal:
		f := t.literal(term.literalShape())
		return f.appendAfter(dst, f.open, []byte(term.value))
	case Blank:
		return append(append(dst, "_:"...), portableLabel(term.value)...)
	default:
		return t.appendName(dst, term.value)
	}
}
