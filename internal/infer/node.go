package infer

import (
	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/internal/infer/value"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// node is a term in hand, as text or as a number. What else is needed of it is worked out once, when it is asked for.
type node struct {
	termText
	term store.Term

	sought, hashed, valued bool
	hash                   xxh3.Uint128
	value                  value.Value
}

type termText struct {
	shape *store.Shape
	text  []byte
}

func (n *node) reset(shape *store.Shape, text []byte) {
	n.shape, n.text, n.term, n.sought, n.hashed, n.valued = shape, text, 0, false, false, false
}

func (n *node) resetTo(term store.Term) *node {
	if n.term != term {
		n.shape, n.term, n.hashed, n.valued = nil, term, false, false
	}
	return n
}

// The scopes of blank nodes that no output can name.
const (
	scopeOfFiles = -1
	scopeOfPairs = -2
)

func (r *Reasoner) nodeOf(t rdf.Term) *node {
	shape, scope := rdf.Shape{Kind: t.Kind(), AnyForm: true}, 0
	switch {
	case t.Kind() == rdf.Blank:
		scope = scopeOfFiles
	case t.Language() != "":
		shape.Language = t.Language()
	default:
		shape.Datatype = t.Datatype()
	}
	return &node{termText: termText{r.terms.Shape(shape, scope), []byte(t.Value())}}
}

func (r *Reasoner) withText(n *node) *node {
	if n.shape == nil {
		n.shape, n.text = r.terms.Text(n.term)
	}
	return n
}

func (r *Reasoner) termOf(n *node) store.Term {
	if n.term == 0 {
		n.term = r.terms.Add(n.shape, n.text)
	}
	return n.term
}

// isMerged does not add the node to the terms.
func (r *Reasoner) isMerged(n *node) bool {
	if r.facts.Merges() == 0 {
		return false
	}
	if n.term == 0 && !n.sought && n.shape.Kind != rdf.Literal {
		n.term, n.sought = r.terms.Find(n.shape, n.text), true
	}
	return r.facts.IsMerged(n.term)
}

func (r *Reasoner) valueOf(n *node) value.Value {
	if !n.valued {
		n.value, n.valued = r.withText(n).shape.Value(n.text), true
	}
	return n.value
}

func (r *Reasoner) hashOf(n *node) xxh3.Uint128 {
	if !n.hashed {
		r.key = r.withText(n).shape.AppendKey(r.key[:0], n.text)
		n.hash, n.hashed = xxh3.Hash128(r.key), true
	}
	return n.hash
}
