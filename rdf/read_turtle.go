package rdf

import (
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// clause is a statement, a pair of square brackets or a list that is being
// read. A stack of them, unlike recursion, can pause after every triple.
type clause struct {
	subject, predicate Term
	closer             byte
	wants              expectation
}

type expectation uint8

const (
	aPredicate expectation = iota
	aPredicateOrEnd
	anObject
	aSeparator
)

// step reads on in Turtle or TriG, and fills s if that completes a statement.
func (r *Reader) step(s *Statement) {
	if len(r.open) == 0 {
		r.startStatement()
		return
	}
	c := &r.open[len(r.open)-1]
	switch {
	case c.wants == anObject:
		r.skipSpace()
		c.wants = aSeparator
		*s = Statement{Subject: c.subject, Predicate: c.predicate, Graph: r.graph, Line: r.line}
		s.Object = r.object()
	case c.closer == ')':
		*s = Statement{c.subject, IRI(Rest), IRI(Nil), r.graph, r.line}
		if !r.close(c) {
			s.Object = r.anonymous()
			c.subject, c.wants = s.Object, anObject
		}
	case c.wants != aPredicate && r.close(c):
	case c.wants != aSeparator:
		c.predicate, c.wants = r.predicate(), anObject
	case r.accept(','):
		c.wants = anObject
	case r.skipSpace() == ';':
		for r.accept(';') {
			c.wants = aPredicateOrEnd
		}
	default:
		r.expected(`",", ";" or "` + string(c.closer) + `"`)
	}
}

// close ends the innermost clause, if its end is next. The last statement of a
// graph needs no full stop.
func (r *Reader) close(c *clause) bool {
	closed := r.accept(c.closer) || c.closer == '.' && r.inGraph && r.peek(0) == '}'
	if closed {
		r.open = r.open[:len(r.open)-1]
	}
	return closed
}

func (r *Reader) startStatement() {
	switch c := r.skipSpace(); {
	case c == endOfInput && r.inGraph:
		r.expected(`"}"`)
	case c == endOfInput:
		r.stop(io.EOF)
	case c == '}' && r.inGraph:
		r.at, r.inGraph, r.graph = r.at+1, false, Term{}
	case c == '@' && !r.inGraph:
		if word := r.languageToken(); !r.directive(word) {
			r.failBefore("@"+word, "expected @prefix or @base")
		}
		r.require('.')
	case !r.startGraph(Term{}):
		r.subject()
	}
}

func (r *Reader) startGraph(name Term) bool {
	if !r.graphs || r.inGraph || !r.accept('{') {
		return false
	}
	r.inGraph, r.graph = true, name
	return true
}

// subject reads what starts a statement, a named graph or a directive without "@".
func (r *Reader) subject() {
	isList := r.skipSpace() == '('
	r.open = append(r.open, clause{closer: '.'})
	subject, word := r.node()
	r.open[0].subject = subject
	switch {
	case subject.IsZero():
		r.open = r.open[:0]
		r.keyword(word)
	case isList:
	case len(r.open) > 1: // what is in the brackets is a statement already
		r.open[0].wants = aPredicateOrEnd
	case r.startGraph(subject):
		r.open = r.open[:0]
	}
}

func (r *Reader) keyword(word string) {
	switch lower := strings.ToLower(word); {
	case !r.inGraph && r.directive(lower):
	case !r.inGraph && r.graphs && lower == "graph":
		isList := r.skipSpace() == '('
		if name, _ := r.node(); name.IsZero() || isList || len(r.open) > 0 || !r.startGraph(name) {
			r.expected(`a graph's name and "{"`)
		}
	default:
		r.notA("a subject", word)
	}
}

func (r *Reader) predicate() Term {
	predicate, word := r.name()
	if word == "a" {
		return IRI(Type)
	} else if predicate.IsZero() {
		r.notA("a predicate", word)
	}
	return predicate
}

func (r *Reader) object() Term {
	if c := r.peek(0); c == '"' || c == '\'' {
		return r.literal()
	} else if r.seesNumber() {
		return r.number()
	}
	object, word := r.node()
	if word == "true" || word == "false" {
		return Typed(word, Boolean)
	} else if object.IsZero() {
		r.notA("an object", word)
	}
	return object
}

// node reads an IRI or a blank node, or else a word. Of brackets with
// something in them it reads only the first, and opens a clause for the rest.
func (r *Reader) node() (node Term, word string) {
	switch {
	case r.skipSpace() == '_':
		return r.labelled(), ""
	case r.accept('['):
		if node = r.anonymous(); !r.accept(']') {
			r.nest(clause{subject: node, closer: ']'})
		}
		return node, ""
	case r.accept('('):
		if r.accept(')') {
			return IRI(Nil), ""
		}
		node = r.anonymous()
		r.nest(clause{node, IRI(First), ')', anObject})
		return node, ""
	}
	return r.name()
}

func (r *Reader) nest(c clause) {
	if len(r.open) > maxNesting {
		r.fail("brackets are nested more than 1,000 deep")
	}
	r.open = append(r.open, c)
}

func (r *Reader) anonymous() Term {
	r.blanks++
	return BlankNode(anonymousLabel + strconv.Itoa(r.blanks))
}

// directive reads what follows word, if that is "base" or "prefix".
func (r *Reader) directive(word string) bool {
	switch word {
	case "base":
		r.base = r.namespace()
	case "prefix":
		r.skipSpace()
		name, isPrefix := r.word()
		if !isPrefix {
			r.expected(`a prefix that ends in ":"`)
			break
		}
		r.at++
		const overhead = 64 // of an entry in the map
		if old, declared := r.namespaces[name]; declared {
			r.prefixesSize -= len(name) + len(old) + overhead
		}
		r.namespaces[name] = r.namespace()
		if r.prefixesSize += len(name) + len(r.namespaces[name]) + overhead; r.prefixesSize > maxPrefixesSize {
			r.fail("the prefixes take more than 16 MiB together")
		}
	default:
		return false
	}
	return true
}

func (r *Reader) namespace() string {
	if r.skipSpace() != '<' {
		r.expected("an IRI in angle brackets")
		return ""
	}
	iri := r.iri()
	if len(iri) > maxNamespaceSize {
		r.fail("a base or namespace is longer than 64 KiB")
	}
	return iri
}

func sortedPrefixes(namespaces map[string]string) (list []Prefix) {
	for _, name := range slices.Sorted(maps.Keys(namespaces)) {
		list = append(list, Prefix{name, namespaces[name]})
	}
	return list
}
