package rdf

import "bytes"

// nTriples writes N-Triples, or N-Quads if there is a graph.
type nTriples struct {
	lineSyntax
	lineEnd string
}

func newNTriples(d Document, _ *spaceWatch) syntax {
	if d.Graph != "" {
		return &nTriples{lineEnd: " " + escapedIRI(d.Graph) + " .\n"}
	}
	return &nTriples{lineEnd: " .\n"}
}

func (*nTriples) header() string { return "" }
func (*nTriples) footer() string { return "" }

func (*nTriples) subject(s Shape) Form {
	f := escapedNode(s)
	f.head = f.open
	return f
}

func (n *nTriples) arc(predicate string, object Shape) (Form, error) {
	f := escapedNode(object)
	if object.Kind == Literal {
		f = quotedLiteral(object, escapedIRI, appendQuoted)
	}
	f.head = " " + escapedIRI(predicate) + " " + f.open
	f.tail, f.layout = f.tail+n.lineEnd, onePerLine
	return f, nil
}

func (*nTriples) enter(b *Buffer, graph []byte) {
	b.graph = append(appendGraph(append(b.graph[:0], ' '), graph), " .\n"...)
}

// add writes a statement in the block's own graph.
func (n *nTriples) add(b *Buffer, _, arc *Form, text []byte) error {
	b.putSubject(0)
	b.put(arc, arc.head, text)
	b.Bytes = append(bytes.TrimSuffix(b.Bytes, []byte(n.lineEnd)), b.graph...)
	return nil
}
