package rdf

// nTriples writes N-Triples, or N-Quads if there is a graph.
type nTriples struct {
	lineSyntax
	lineEnd string
}

func newNTriples(d Document) syntax {
	if d.Graph != "" {
		return &nTriples{lineEnd: " " + bracketed(d.Graph) + " .\n"}
	}
	return &nTriples{lineEnd: " .\n"}
}

func (*nTriples) header() string { return "" }
func (*nTriples) footer() string { return "" }

func (*nTriples) subject(s Shape) Form {
	f := fullNode(s)
	f.head = f.open
	return f
}

func (n *nTriples) arc(predicate string, object Shape) (Form, error) {
	f := fullNode(object)
	if object.Kind == Literal {
		f = quotedLiteral(object, bracketed, appendQuoted)
	}
	f.head = " " + bracketed(predicate) + " " + f.open
	f.tail, f.layout = f.tail+n.lineEnd, onePerLine
	return f, nil
}
