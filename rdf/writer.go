package rdf

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
)

// Document is what a file says before its first statement.
type Document struct {
	Base     string // lets IRIs under it be shortened; may be empty
	Ontology string // names the ontology in the functional syntax; may be empty
	Graph    string // for formats with graphs; empty means the default graph
	Prefixes []Prefix
	// NoEscapes writes an IRI in full where a prefixed name would need a
	// backslash, which Virtuoso takes for part of the IRI.
	NoEscapes bool
}

// Writer writes one document. Subject and Arc may be called at any time from
// any goroutine; the other methods only one at a time.
type Writer struct {
	out     io.Writer
	format  Format
	graph   string
	syntax  syntax
	spaces  spaceWatch
	piece   bool
	started bool
	blanks  int

	statements *statementWriter // a pointer keeps Writer comparable, as it was released
}

// NewWriter returns a Writer. It writes nothing yet, and does not buffer.
func NewWriter(out io.Writer, format Format, document Document) (*Writer, error) {
	info, ok := formats[format]
	if !ok {
		return nil, fmt.Errorf("unknown format %q", format)
	}
	if document.Graph != "" && !info.graphs {
		return nil, errNoGraphs(format)
	}
	w := &Writer{out: out, format: format, graph: document.Graph, statements: &statementWriter{}}
	w.syntax = info.syntax(document, &w.spaces)
	if format == JSONLD {
		w.spaces.see(document.Graph)
	}
	return w, nil
}

func errNoGraphs(format Format) error {
	return fmt.Errorf("the format %s cannot name a graph: use nquads, trig or jsonld", format)
}

// NewPiece returns a Writer of one piece of a document, so that separate
// processes can share the work. Only one piece may call Describe. See [Writer.Frame].
func NewPiece(out io.Writer, format Format, document Document) (*Writer, error) {
	w, err := NewWriter(out, format, document)
	if err == nil {
		w.piece = true
	}
	return w, err
}

// Frame returns what pieces lack. The header, the pieces that are not empty with
// the separator between them, and the footer are the bytes that one Writer gives.
func (w *Writer) Frame() (header, separator, footer string) {
	if w.format == JSONLD {
		separator = jsonSeparator
	}
	return w.syntax.header(), separator, w.syntax.footer()
}

// Subject compiles the form of subjects with this shape.
func (w *Writer) Subject(shape Shape) *Form { return w.subject(shape).forManyTerms() }

func (w *Writer) subject(shape Shape) *Form {
	form := w.syntax.subject(shape)
	form.source = shape.tapped("")
	return &form
}

// Arc compiles the form of statements with this predicate and shape of object.
// It fails if the syntax cannot write the predicate.
func (w *Writer) Arc(predicate string, object Shape) (*Form, error) {
	form, err := w.arc(predicate, object)
	return form.forManyTerms(), err
}

func (w *Writer) arc(predicate string, object Shape) (*Form, error) {
	form, err := w.syntax.arc(predicate, object)
	if form.predicate.iri == "" {
		form.predicate = keyOf(predicate)
	}
	form.literal, form.source = object.Kind == Literal, object.tapped(predicate)
	return &form, err
}

// WriteBlocks writes whole blocks from a Buffer that is bound to w, or what it spills.
func (w *Writer) WriteBlocks(blocks []byte) error {
	if len(blocks) == 0 {
		return nil
	}
	if !w.started {
		if err := w.start(); err != nil {
			return err
		}
		blocks = bytes.TrimPrefix(blocks, []byte(jsonSeparator))
	}
	_, err := w.out.Write(blocks)
	return err
}

// Describe writes descriptions. For the functional syntax they must be OWL 2
// axioms in their RDF form, with every property declared in this call or an earlier one.
func (w *Writer) Describe(descriptions []Description) error {
	if native, ok := w.syntax.(describer); ok {
		text, err := native.describe(make([]byte, 0, min(len(descriptions), 64)*256), descriptions)
		if err != nil {
			return err
		}
		return w.WriteBlocks(text)
	}
	var b Buffer
	b.Bind(w)
	for _, d := range descriptions {
		if len(d.Properties) == 0 {
			continue
		}
		subject := Shape{Start: d.Subject, Whole: true}
		if d.Subject == "" {
			subject = w.newBlank()
		}
		if err := w.flatten(&b, subject, d.Properties); err != nil {
			return fmt.Errorf("%s: %w", d.Subject, err)
		}
		if len(b.Bytes) > 1<<16 {
			if err := w.WriteBlocks(b.Bytes); err != nil {
				return err
			}
			b.Bytes = b.Bytes[:0]
		}
	}
	return w.WriteBlocks(b.Bytes)
}

// Close ends the document. It does not close the underlying writer.
func (w *Writer) Close() error {
	if !w.started {
		if err := w.start(); err != nil {
			return err
		}
	}
	return w.writeFrame(w.syntax.footer())
}

func (w *Writer) start() error {
	w.started = true
	return w.writeFrame(w.syntax.header())
}

func (w *Writer) writeFrame(s string) error {
	if s == "" || w.piece {
		return nil
	}
	_, err := io.WriteString(w.out, s)
	return err
}

func (w *Writer) newBlank() Shape {
	w.blanks++
	return Shape{Kind: Blank, Start: "b" + strconv.Itoa(w.blanks), Whole: true}
}

// flatten writes a block, then one for each anonymous node within it.
func (w *Writer) flatten(b *Buffer, subject Shape, properties []Property) error {
	type node struct {
		shape      Shape
		properties []Property
	}
	for queue := []node{{subject, properties}}; len(queue) > 0; queue = queue[1:] {
		b.Begin(w.subject(queue[0].shape), nil)
		for _, p := range queue[0].properties {
			for _, object := range p.Objects {
				shape, text, inner := object.unfold()
				if inner != nil {
					shape = w.newBlank()
					queue = append(queue, node{shape, inner})
				}
				arc, err := w.arc(p.Predicate, shape)
				if err == nil {
					err = b.Add(arc, []byte(text))
				}
				if err != nil {
					return err
				}
			}
		}
		b.End()
	}
	return nil
}

// unfold returns the shape and text of a plain term, or the properties of an
// anonymous one.
func (t Term) unfold() (shape Shape, text string, inner []Property) {
	switch {
	case t.kind == Literal:
		return t.literalShape(), t.value, nil
	case t.kind == Blank:
		return Shape{Kind: Blank, Start: portableLabel(t.value), Whole: true}, "", nil
	case t.kind == Nested:
		return Shape{}, "", t.properties
	case t.kind == List && len(t.items) > 0:
		return Shape{}, "", []Property{Has(First, t.items[0]), Has(Rest, ListOf(t.items[1:]...))}
	case t.kind == List:
		return Shape{Start: Nil, Whole: true}, "", nil
	}
	return Shape{Start: t.value, Whole: true}, "", nil
}
