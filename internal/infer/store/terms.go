package store

import (
	"encoding/binary"
	"strconv"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/infer/value"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// Term is the number of an IRI, a blank node or a literal as it is written. The first is 1.
type Term uint32

// Shape is what many terms have in common, so that only the rest of each is held.
type Shape struct {
	rdf.Shape
	// Scope tells apart the blank nodes of different documents. It is 0 for those of the output.
	Scope  int
	Number int
	// Variant tells apart the shapes that give one term the same text.
	Variant byte
	// start comes before a text, to make what only equal terms share.
	start string
	terms int // that were added with it
}

// AppendKey appends what a term shares with no other, whichever shape it is given in.
func (s *Shape) AppendKey(dst, text []byte) []byte { return append(append(dst, s.start...), text...) }

// Value returns the value of a literal or a value resource, or else the zero Value.
func (s *Shape) Value(text []byte) value.Value {
	switch {
	case s.Kind == rdf.Literal:
		return value.OfLiteral(string(text), s.Datatype, s.Language)
	case s.Kind == rdf.Named && value.MayStart(s.Start):
		return value.OfResource(s.Start + string(text))
	}
	return value.Value{}
}

// Term returns a term in full.
func (s *Shape) Term(text []byte) rdf.Term {
	switch {
	case s.Kind == rdf.Named:
		return rdf.IRI(s.Start + string(text))
	case s.Kind == rdf.Blank:
		return rdf.BlankNode(s.Start + string(text))
	case s.Language != "":
		return rdf.Tagged(string(text), s.Language)
	}
	return rdf.Typed(string(text), s.Datatype)
}

type shapeKey struct {
	rdf.Shape
	scope int
}

// Terms numbers terms. The zero value needs a Memory.
type Terms struct {
	Memory *Memory

	shapes  []*Shape
	byShape map[shapeKey]*Shape

	places sequence[place]
	blocks [][]byte
	index  table
	key    []byte
	bytes  int64
	// expected has the hashes of terms that may soon be sought.
	expected []uint64
	// canonical leads from a literal to another with its value, unless it is the one that stands for all.
	canonical Column
	// standIns is set once any term stands for another, as a value or by a merge.
	standIns bool
}

type place struct{ block, offset uint32 }

// Shape returns the one Shape that is like this.
func (t *Terms) Shape(shape rdf.Shape, scope int) *Shape {
	found := t.byShape[shapeKey{shape, scope}]
	if found != nil {
		return found
	}
	found = &Shape{Shape: shape, Scope: scope, Number: len(t.shapes)}
	for i, flag := range [...]bool{shape.Whole, shape.Encoded, shape.AnyForm} {
		if flag {
			found.Variant |= 1 << i
		}
	}
	switch {
	case shape.Kind == rdf.Named:
		found.start = "<" + shape.Start
	case shape.Kind == rdf.Blank:
		found.start = "_" + strconv.Itoa(scope) + ":" + shape.Start
	case shape.Language != "":
		found.start = "@" + shape.Language + `"`
	default:
		found.start = "^" + shape.Datatype + `"`
	}
	if t.byShape == nil {
		t.byShape = map[shapeKey]*Shape{}
	}
	t.shapes, t.byShape[shapeKey{shape, scope}] = append(t.shapes, found), found
	t.Memory.Used += int64(256 + 2*len(found.start))
	return found
}

// ShapeAt returns the shape with a number.
func (t *Terms) ShapeAt(number int) *Shape { return t.shapes[number] }

// Last returns the newest term.
func (t *Terms) Last() Term { return Term(t.places.last) }

// Bytes returns the terms' share of the memory.
func (t *Terms) Bytes() int64 { return t.bytes }

// Find returns 0 for a term that was never added.
func (t *Terms) Find(shape *Shape, text []byte) Term {
	found, _ := t.find(shape, text)
	return found
}

// hash leaves the term's key in t.key.
func (t *Terms) hash(shape *Shape, text []byte) uint64 {
	t.key = shape.AppendKey(t.key[:0], text)
	return xxh3.Hash(t.key)
}

func (t *Terms) find(shape *Shape, text []byte) (_ Term, hash uint64) {
	hash = t.hash(shape, text)
	return Term(t.index.find(hash, func(n uint32) bool {
		other, rest := t.Text(Term(n))
		split := len(other.start)
		return split+len(rest) == len(t.key) && string(t.key[split:]) == string(rest) && (other == shape || string(t.key[:split]) == other.start)
	})), hash
}

// Add returns a term's number, which it gives it if need be.
func (t *Terms) Add(shape *Shape, text []byte) Term {
	before := t.Memory.Used
	term, isNew := t.add(shape, text)
	if isNew && shape.Kind == rdf.Literal && (shape.Datatype != rdf.String || shape.Language != "") {
		lexical, datatype := shape.Value(text).Canonical()
		if datatype != shape.Datatype || lexical != string(text) {
			canonical, _ := t.add(t.Shape(rdf.Shape{Kind: rdf.Literal, Datatype: datatype, AnyForm: true}, 0), []byte(lexical))
			t.canonical.Set(t.Memory, term, uint32(canonical))
			t.standIns = true
		}
	}
	t.bytes += t.Memory.Used - before
	return term
}

func (t *Terms) add(shape *Shape, text []byte) (_ Term, isNew bool) {
	const blockSize = 256 << 10
	term, hash := t.find(shape, text)
	if term != 0 {
		return term, false
	}
	last := len(t.blocks) - 1
	if size := len(text) + 2*binary.MaxVarintLen32; last < 0 || len(t.blocks[last])+size > cap(t.blocks[last]) {
		t.blocks, last = append(t.blocks, allocate[byte](t.Memory, max(size, blockSize))[:0]), last+1
	}
	n := t.places.add(t.Memory, place{uint32(last), uint32(len(t.blocks[last]))})
	t.blocks[last] = append(binary.AppendUvarint(binary.AppendUvarint(t.blocks[last], uint64(shape.Number)), uint64(len(text))), text...)
	t.index.add(t.Memory, hash, n)
	shape.terms++
	return Term(n), true
}

// Text returns a term as it was first added. The text must not be changed.
func (t *Terms) Text(term Term) (*Shape, []byte) {
	at := t.places.at(uint32(term))
	record := t.blocks[at.block][at.offset:]
	if record[0]|record[1] < 0x80 {
		return t.shapes[record[0]], record[2 : 2+int(record[1])]
	}
	shape, n := binary.Uvarint(record)
	size, m := binary.Uvarint(record[n:])
	return t.shapes[shape], record[n+m:][:size]
}
