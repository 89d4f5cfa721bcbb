package rdf

import (
	"slices"
	"strings"
)

// jsonSeparator starts every block, so that a block need not know whether it
// is the first. The Writer drops the first one.
const jsonSeparator = ","

// jsonLD writes one node object a line. It defines no prefixes: they would
// capture any IRI in the data whose scheme has the same name.
type jsonLD struct {
	Document
	spaces *spaceWatch
}

// jsonBlock is what a node object must remember, as it can have a key only once.
type jsonBlock struct {
	keys       []predicateKey
	valueStart int // negative for a huge value, whose start may have been spilled
	inArray    bool
}

func newJSONLD(d Document, spaces *spaceWatch) syntax { return &jsonLD{d, spaces} }

func (j *jsonLD) header() string {
	s := "{\n"
	if j.Base != "" {
		s += `"@context": {"@vocab": "` + j.Base + "\"},\n"
	}
	if j.Graph != "" {
		s += `"@id": "` + j.Graph + "\",\n"
	}
	return s + `"@graph": [`
}

func (*jsonLD) footer() string { return "\n]}\n" }

// term renders a property or a class.
func (j *jsonLD) term(iri string) string {
	if rest, ok := strings.CutPrefix(iri, j.Base); ok && rest != "" && !strings.ContainsAny(rest, ":@") {
		return rest
	}
	return iri
}

func jsonID(s Shape) string {
	if s.Kind == Blank {
		return `{"@id": "_:` + s.Start
	}
	return `{"@id": "` + s.Start
}

func (j *jsonLD) subject(s Shape) Form {
	return Form{head: jsonSeparator + "\n" + jsonID(s), escape: j.spaces.watching(s, nil), unescaped: plainInText, tail: `"`}
}

func (j *jsonLD) arc(predicate string, object Shape) (Form, error) {
	key := j.term(j.spaces.see(predicate))
	f := Form{open: `{"@value": "`, escape: appendQuoted}
	switch {
	case predicate == Type && object.Kind == Named && object.Whole:
		key, f = "@type", Form{open: `"` + j.term(object.Start), escape: j.spaces.watching(object, nil), tail: `"`}
		f.predicate = keyOf(key) // other objects of rdf:type cannot join its array
	case object.Kind != Literal:
		f = Form{open: jsonID(object), escape: j.spaces.watching(object, nil), tail: `"}`}
	case object.Language != "":
		f.tail = `", "@language": "` + object.Language + `"}`
	case object.Datatype == String:
		f.open, f.tail = `"`, `"`
	default: // never a native number, which a reader would round
		f.tail = `", "@type": "` + j.spaces.see(object.Datatype) + `"}`
	}
	f.head, f.unescaped = `, "`+key+`": `+f.open, plainInText
	return f, nil
}

func (*jsonLD) begin(b *Buffer, subject *Form, text []byte) {
	if b.keepSubject(subject, text); len(b.graph) > 0 { // the first of an array
		b.putSubject(len(jsonSeparator))
	} else {
		b.putSubject(0)
	}
	b.json.keys = b.json.keys[:0]
}

func (j *jsonLD) enter(b *Buffer, graph []byte) {
	j.spaces.look("", graph)
	b.graph = append(b.graph[:0], graph...)
	b.Bytes = append(append(append(b.Bytes, jsonSeparator+"\n"+`{"@id": "`...), graph...), `", "@graph": [`...)
}

func (j *jsonLD) add(b *Buffer, last, arc *Form, text []byte) error {
	if last != nil && last.predicate == arc.predicate && b.json.valueStart >= 0 {
		if !b.json.inArray {
			b.Bytes, b.json.inArray = slices.Insert(b.Bytes, b.json.valueStart, '['), true
		}
		b.Bytes = append(b.Bytes, ", "...)
		b.put(arc, arc.open, text)
		return nil
	}
	j.closeArray(b)
	if slices.Contains(b.json.keys, arc.predicate) { // go on in a second object with the same @id
		b.Bytes, b.json.keys = append(b.Bytes, '}'), b.json.keys[:0]
		b.putSubject(0)
	}
	b.json.keys = append(b.json.keys, arc.predicate)
	b.json.valueStart = len(b.Bytes) + len(arc.head) - len(arc.open)
	if b.put(arc, arc.head, text); len(text) >= hugeText {
		b.json.valueStart = -1
	}
	return nil
}

func (*jsonLD) closeArray(b *Buffer) {
	if b.json.inArray {
		b.Bytes, b.json.inArray = append(b.Bytes, ']'), false
	}
}

func (j *jsonLD) end(b *Buffer) {
	j.closeArray(b)
	if b.Bytes = append(b.Bytes, '}'); len(b.graph) > 0 {
		b.Bytes = append(b.Bytes, "]}"...)
	}
}

func (*jsonLD) gap(dst []byte) []byte { return dst }
