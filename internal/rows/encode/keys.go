package encode

import (
	"math"

	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

type resourceKind uint8

const (
	numberResource resourceKind = iota
	textResource
	tupleResource
	timeResource
	bytesResource
	resourceKinds
)

var resourceStarts = [resourceKinds]string{
	datauri.Namespace + string(datauri.Number), datauri.Namespace + string(datauri.Text), datauri.Namespace + string(datauri.Tuple),
	mapping.TimeResources, mapping.BytesResources,
}

// keyValue is a cell as a value resource sees it.
type keyValue struct {
	kind resourceKind
	text []byte
	fits bool
	// nameless is set if no URI could tell the value from every other.
	nameless bool
}

var (
	exactNumber       = schema.Type{Kind: schema.Decimal}
	zeroAndOne        = [2][]byte{[]byte("0"), []byte("1")}
	signedInfinity    = []byte("-Infinity")
	notANumberAsAText = []byte("NaN")
)

func (e *Encoder) readKey(t *schema.Type, c *cell.Cell) keyValue {
	if c.Class == cell.Float || c.Class == cell.Float32 {
		if math.IsNaN(c.Float) || math.IsInf(c.Float, 0) {
			return e.readNonFinite(t, c)
		}
		if t.Kind == schema.Dynamic { // SQLite compares a float with an integer by all its digits
			t = &exactNumber
		}
	}
	v := e.reader.Read(t, c)
	key := keyValue{kind: textResource, text: v.Text, fits: v.Fits}
	switch {
	case c.Class == cell.Blob:
		key.kind = bytesResource
	case v.Kind == schema.Binary: // text that txt: cannot hold
		key.nameless = true
	case v.Kind == schema.Boolean:
		key.kind, key.text = numberResource, zeroAndOne[c.Int]
	case v.Kind.Numeric(), !v.Fits && c.IsNumber() && !t.Kind.Temporal():
		key.kind = numberResource
	case v.Kind.Temporal():
		key.kind = timeResource
	case t.Loose && t.Kind != schema.Text && (string(v.Text) == "Inf" || string(v.Text) == "-Inf"):
		key.nameless = t.Kind != schema.Dynamic || t.Mixed // the float has this URI
	}
	return key
}

// readNonFinite spells a float that is no number as its database does.
func (e *Encoder) readNonFinite(t *schema.Type, c *cell.Cell) keyValue {
	key := keyValue{kind: textResource, text: signedInfinity, fits: t.Kind == schema.Float || t.Kind == schema.Dynamic}
	switch {
	case t.Loose:
		key.text, key.nameless = e.reader.Stored(c).Text, t.Kind == schema.Text
	case math.IsNaN(c.Float):
		key.text = notANumberAsAText
	case c.Float > 0:
		key.text = signedInfinity[1:]
	}
	return key
}

// appendLocal appends what follows the start of the resource's IRI. readKey
// has checked the text, so neither function can fail.
func (k *keyValue) appendLocal(dst []byte) []byte {
	if k.kind == numberResource {
		dst, _ = datauri.AppendNumber(dst, k.text)
	} else {
		dst, _ = datauri.AppendText(dst, k.text)
	}
	return dst
}

func (e *Encoder) value(i int, s *statement, c *cell.Cell) {
	key := e.readKey(&s.column, c)
	switch {
	case !s.InverseFunctional && (key.nameless || !key.fits):
		e.raw(i, e.reader.Stored(c), Misfit)
		return
	case key.nameless:
		e.raw(i, e.reader.Stored(c), NoKeyValue)
		return
	case !key.fits:
		e.fault(i, MisfitKey)
	}
	v := value{statement: i, kind: key.kind, date: key.kind == timeResource && s.column.Kind == schema.Date}
	v.local.from = len(e.kept)
	e.kept = key.appendLocal(e.kept)
	v.local.to = len(e.kept)
	if key.kind == numberResource && c.Class != cell.Integer {
		e.kept, _ = datauri.AppendDecimal(e.kept, key.text)
		v.literal = span{v.local.to, len(e.kept)}
	} else {
		v.literal = e.keep(key.text)
	}
	e.add(s.resources[v.kind], e.at(v.local))
	e.values = append(e.values, v)
}

// tuple writes nothing if a part is NULL: SQL allows two rows (1, NULL), and
// one tuple would merge them.
func (e *Encoder) tuple(i int, s *statement, row cell.Row) {
	if !s.NullsNotDistinct && !complete(row, s.fields) {
		return
	}
	literal := e.keep(nil)
	e.kept = append(e.kept, datauri.Tuple...)
	for k, field := range s.fields {
		if k > 0 {
			e.kept = append(e.kept, datauri.Separator...)
		}
		c, t := &row[field], &s.Columns[k].Type
		if c.Class == cell.Null {
			continue
		}
		key := e.readKey(t, c)
		// In a tuple, bytes are the text of their hex digits, which a text could be too.
		if mark := strayMark(t, c); key.nameless || mark == "@hex" || mark == "@text" && t.Kind == schema.Binary {
			e.fault(i, NoTuple)
			return
		}
		tag := datauri.Text
		if key.kind == numberResource {
			tag = datauri.Number
		}
		e.kept = key.appendLocal(append(e.kept, tag...))
	}
	literal.to = len(e.kept)
	v := value{statement: i, kind: tupleResource, literal: literal, local: span{literal.from + len(datauri.Tuple), literal.to}}
	e.add(s.resources[tupleResource], e.at(v.local))
	e.values = append(e.values, v)
}
