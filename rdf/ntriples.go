package rdf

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

// begin keeps a huge subject just where the first line needs it, which saves a
// copy. Such a subject names a value, so as much again is about to follow.
func (n *nTriples) begin(b *Buffer, subject *Form, text []byte) {
	if len(text) < hugeText {
		n.lineSyntax.begin(b, subject, text)
		return
	}
	b.reserve(2 * subject.sizeWith(text))
	b.subject = subject.appendAfter(b.Bytes[len(b.Bytes):], subject.head, text)
}

func (*nTriples) end(b *Buffer) {
	if len(b.subject) >= hugeText { // it may be part of b.Bytes
		b.subject = nil
	}
}

func (*nTriples) enter(b *Buffer, graph []byte) {
	b.graph = append(appendGraph(append(b.graph[:0], ' '), graph), " .\n"...)
}

// add writes a statement in the block's own graph.
func (n *nTriples) add(b *Buffer, _, arc *Form, text []byte) error {
	b.Bytes = arc.appendAfter(append(b.Bytes, b.subject...), arc.head, text)
	b.Bytes = append(b.Bytes[:len(b.Bytes)-len(n.lineEnd)], b.graph...)
	return nil
}
