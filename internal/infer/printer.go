package infer

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// printer writes facts, with one block for neighbours that share a subject.
type printer struct {
	symbols *rules.Set
	used    *uses
	writer  *rdf.Writer
	buffer  rdf.Buffer
	printed int64
	err     error
	// awaitTurn, if set, is called before anything is written.
	awaitTurn func() error

	compiled map[arcKey]*rdf.Form
	lastArcs []lastArc // by predicate

	open        *store.Shape
	openForm    *rdf.Form
	subjectText []byte
}

// arcKey has the predicate unknown for a subject, and no shape for a class.
type arcKey struct {
	predicate rules.Predicate
	shape     *store.Shape
}

type lastArc struct {
	shape *store.Shape
	form  *rdf.Form
}

const chunkBytes = 256 << 10

func (r *Reasoner) newPrinter(w *rdf.Writer) printer {
	p := printer{symbols: r.set, used: &r.used, writer: w, compiled: map[arcKey]*rdf.Form{}}
	p.buffer.Bind(w)
	return p
}

func (p *printer) print(predicate rules.Predicate, subject, object *termText) {
	shape, text := object.shape, object.text
	if p.symbols.Symbols[predicate].Class {
		shape, text = nil, nil
	}
	for len(p.lastArcs) <= int(predicate) {
		p.lastArcs = append(p.lastArcs, lastArc{})
	}
	arc := &p.lastArcs[predicate]
	if arc.form == nil || arc.shape != shape {
		*arc = lastArc{shape, p.form(arcKey{predicate, shape})}
	}
	if p.err != nil {
		return
	}
	if p.open != subject.shape || !bytes.Equal(p.subjectText, subject.text) || len(p.buffer.Bytes) >= chunkBytes {
		p.begin(subject)
	}
	if err := p.buffer.Add(arc.form, text); err != nil {
		p.err = fmt.Errorf("a derived fact about %s: %w", p.symbols.Show(subject.shape.Term(subject.text)), err)
	}
	p.printed++
}

func (p *printer) begin(subject *termText) {
	if p.open != nil {
		p.buffer.End()
	}
	if len(p.buffer.Bytes) >= chunkBytes {
		p.flush()
	}
	if p.open != subject.shape {
		p.open, p.openForm = subject.shape, p.form(arcKey{unknown, subject.shape})
	}
	p.subjectText = append(p.subjectText[:0], subject.text...)
	p.buffer.Gap()
	p.buffer.Begin(p.openForm, p.subjectText)
}

func (p *printer) form(key arcKey) *rdf.Form {
	const mostKept = 1 << 14
	form := p.compiled[key]
	if form != nil {
		return form
	}
	var err error
	switch {
	case key.predicate == unknown:
		form = p.writer.Subject(key.shape.Shape)
	case key.shape == nil:
		p.used.add(p.symbols.Symbols[key.predicate].IRI, nil)
		form, err = p.writer.Arc(rdf.Type, rdf.Shape{Start: p.symbols.Symbols[key.predicate].IRI, Whole: true})
	default:
		p.used.add(p.symbols.Symbols[key.predicate].IRI, &key.shape.Shape)
		form, err = p.writer.Arc(p.symbols.Symbols[key.predicate].IRI, key.shape.Shape)
	}
	if len(p.compiled) == mostKept {
		clear(p.compiled)
	}
	p.compiled[key], p.err = form, cmp.Or(p.err, err)
	return form
}

func (p *printer) finish() error {
	if p.open != nil {
		p.buffer.End()
	}
	p.open = nil
	p.flush()
	return p.err
}

func (p *printer) flush() {
	if p.err == nil && p.awaitTurn != nil {
		p.err = p.awaitTurn()
	}
	if p.err == nil {
		p.err = p.writer.WriteBlocks(p.buffer.Bytes)
	}
	p.buffer.Bytes = p.buffer.Bytes[:0]
}
