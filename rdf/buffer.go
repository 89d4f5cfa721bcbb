package rdf

import (
	"cmp"
	"hash/maphash"

	"github.com/rdb2owl/rdb2owl/internal/tap"
)

// Shape is what all the terms in one position have in common.
type Shape struct {
	Kind Kind
	// Start is the fixed start of an IRI or a blank node's label.
	Start string
	// Whole says that Start is the whole term: the text is always empty.
	Whole bool
	// Encoded says that the rest of an IRI has only A-Z a-z 0-9 - . _ ~ + :
	// and percent-escapes, so that it may be written as a prefixed name.
	Encoded  bool
	Datatype string
	Language string // instead of a Datatype
	// AnyForm says that the text need not be canonical: a literal may have any
	// lexical form, and an IRI any segments. Such a term is never abbreviated.
	AnyForm bool
}

// Form is a subject, or a predicate with its object, compiled for one Writer.
type Form struct {
	predicate predicateKey
	lead      string                        // before the subject, in syntaxes that repeat it
	head      string                        // all that precedes the text
	open      string                        // the end of head that belongs to the object
	escape    func(dst, text []byte) []byte // nil if the text is safe as it is
	tail      string
	literal   bool
	layout    layout
	// unescaped, if set, has bytes of which escape copies any text, after prefix.
	unescaped *plainBytes
	prefix    string
	plain     *plainForm
	// inPieces renders a huge text, if escape must see a text whole.
	inPieces *Form
	source   tap.Form
}

func (s Shape) tapped(predicate string) tap.Form {
	return tap.Form{
		Predicate: predicate, Start: s.Start, Datatype: s.Datatype, Language: s.Language,
		Kind: uint8(s.Kind), Whole: s.Whole, Encoded: s.Encoded, AnyForm: s.AnyForm,
	}
}

// predicateKey is quick to tell from another, although predicates start alike.
type predicateKey struct {
	hash uint64
	iri  string
}

var keySeed = maphash.MakeSeed()

func keyOf(predicate string) predicateKey {
	return predicateKey{maphash.String(keySeed, predicate), predicate}
}

// layout is how much of adding a statement Buffer.Add can do by itself.
type layout uint8

const (
	bySyntax   layout = iota
	onePerLine        // all of it, in the document's own graph
	listed            // all of it, as Turtle lists a subject's predicates and their objects
)

func (f *Form) appendAfter(dst []byte, head string, text []byte) []byte {
	dst = append(dst, head...)
	if f.escape == nil {
		dst = append(dst, text...)
	} else {
		dst = f.escape(dst, text)
	}
	return f.appendTail(dst)
}

func (f *Form) appendTail(dst []byte) []byte {
	switch len(f.tail) { // the usual tails are too short to be worth a copy
	case 0:
		return dst
	case 1:
		return append(dst, f.tail[0])
	}
	return append(dst, f.tail...)
}

// Buffer collects blocks of statements. A block is a call of Begin, one or
// more of Add, and one of End. The zero Buffer is ready for Bind.
type Buffer struct {
	// Bytes holds the blocks so far. Between blocks it may be taken or replaced.
	Bytes []byte
	// Spill, if set, is called within a block to take and empty Bytes, so that a huge
	// text is never copied whole. A subject's text must then last until End.
	Spill func() error
	// Listener is for inference. Nothing outside this module can be one.
	Listener tap.Listener

	writer  *Writer
	syntax  syntax
	block   blockSyntax
	graphs  graphSyntax
	subject []byte
	graph   []byte // as the syntax writes it; empty for the document's own
	last    *Form
	json    jsonBlock

	lent     *lentSubject // in the place of subject
	spillErr error
}

// Bind makes b write in the syntax of w.
func (b *Buffer) Bind(w *Writer) {
	b.writer, b.syntax, b.spillErr = w, w.syntax, nil
	b.graphs, _ = w.syntax.(graphSyntax)
	b.block, _ = w.syntax.(blockSyntax)
}

// Begin starts a block about a subject.
func (b *Buffer) Begin(subject *Form, text []byte) {
	b.graph = b.graph[:0]
	b.begin(subject, text)
}

func (b *Buffer) begin(subject *Form, text []byte) {
	if b.last = nil; b.Listener != nil {
		b.Listener.Subject(&subject.source, text)
	}
	b.syntax.begin(b, subject, text)
}

// BeginIn is Begin for a block in a graph, which is given as an IRI, or as a
// blank node's label with "_:". An empty one is the graph of the Document. It
// fails only if the format cannot name a graph.
func (b *Buffer) BeginIn(graph []byte, subject *Form, text []byte) error {
	if len(graph) == 0 || string(graph) == b.writer.graph {
		b.Begin(subject, text)
		return nil
	}
	if !b.writer.format.HasGraphs() {
		return errNoGraphs(b.writer.format)
	}
	b.graphs.enter(b, graph)
	b.begin(subject, text)
	return nil
}

// Add makes a statement about the subject. It fails only if the syntax cannot
// hold the text, or if Spill has failed.
func (b *Buffer) Add(arc *Form, text []byte) error {
	last := b.last
	if b.last = arc; b.Listener != nil {
		b.Listener.Statement(&arc.source, text)
	}
	if len(text) >= hugeText || b.lent != nil {
		return b.addHuge(last, arc, text)
	}
	// The usual cases are here, where they cost no further call.
	skip := 0
	switch {
	case arc.layout == listed:
		skip = b.listAfter(last, arc)
	case arc.layout == onePerLine && len(b.graph) == 0:
		if arc.lead != "" {
			b.Bytes = append(b.Bytes, arc.lead...)
		}
		b.Bytes = append(b.Bytes, b.subject...)
	default:
		return cmp.Or(b.block.add(b, last, arc, text), b.spillErr)
	}
	if end := arc.plain.put(b.Bytes, skip, text); end != 0 {
		b.Bytes = b.Bytes[:end]
	} else {
		b.Bytes = arc.appendAfter(b.Bytes, arc.head[skip:], text)
	}
	return b.spillErr // from Begin
}

// listAfter returns how much of an arc's head is not to be written.
func (b *Buffer) listAfter(last, arc *Form) (skip int) {
	switch {
	case last == nil:
		return len(nextPredicate) - 1
	case last.predicate != arc.predicate:
		return 0
	}
	b.Bytes = append(b.Bytes, ", "...)
	return len(arc.head) - len(arc.open)
}

// End ends the block.
func (b *Buffer) End() {
	if b.syntax.end(b); b.lent != nil {
		b.lent = nil
	}
}

// Gap sets the next block apart, in syntaxes that are meant to be read.
func (b *Buffer) Gap() { b.Bytes = b.syntax.gap(b.Bytes) }

// syntax is one way to write statements. Its methods change nothing in it.
type syntax interface {
	header() string
	footer() string
	subject(Shape) Form
	arc(predicate string, object Shape) (Form, error)
	begin(b *Buffer, subject *Form, text []byte)
	end(b *Buffer)
	gap(dst []byte) []byte
}

// blockSyntax adds the statements that a Form's layout leaves to it.
type blockSyntax interface {
	add(b *Buffer, last, arc *Form, text []byte) error
}

// graphSyntax is a syntax in which a block can have a graph of its own.
type graphSyntax interface {
	// enter sets b.graph, and writes what must precede the block.
	enter(b *Buffer, graph []byte)
}

// describer is a syntax with a way of its own to write descriptions. For any
// other they are flattened into blocks.
type describer interface {
	describe(dst []byte, descriptions []Description) ([]byte, error)
}

// lineSyntax is the block structure of syntaxes with one statement a line.
type lineSyntax struct{}

func (lineSyntax) begin(b *Buffer, subject *Form, text []byte) { b.keepSubject(subject, text) }

func (lineSyntax) end(*Buffer) {}

func (lineSyntax) gap(dst []byte) []byte { return dst }
