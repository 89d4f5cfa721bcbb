package encode

import (
	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/internal/cell"
	"github.com/rdb2owl/rdb2owl/internal/lexical"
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
	if c.Class == cell.Integer && s.column.Kind == schema.Integer && s.Kind == schema.Integer {
		e.addValue(s, e.keepInteger(i, c.Int))
		return
	}
	key := e.readValue(s, c)
	switch {
	case s.SharedKey != "" && key.nameless:
		e.raw(i, e.reader.Stored(c), NotShared)
		return
	case !s.InverseFunctional && (key.nameless || !key.fits):
		e.raw(i, e.reader.Stored(c), IllTyped)
		return
	case key.nameless:
		e.raw(i, e.reader.Stored(c), NoKeyValue)
		return
	case !key.fits:
		e.illTypedKey(i, c)
	}
	v := value{statement: i, kind: key.kind, date: key.kind == timeResource && s.Kind == schema.Date}
	v.local, v.literal = e.keepValue(key, c.Class == cell.Integer && s.Kind == s.column.Kind)
	e.addValue(s, v)
}

// keepInteger is the short way for the usual key. Its digits end its IRI too, unless the last is 0.
func (e *Encoder) keepInteger(statement int, n int64) value {
	start := len(e.kept)
	e.kept = lexical.AppendInteger(e.kept, n)
	digits := span{start, len(e.kept)}
	v := value{statement: statement, kind: numberResource, local: digits, literal: digits}
	if n%10 == 0 {
		e.kept = withExponent(append(e.kept, e.kept[start:]...), n)
		v.local = span{digits.to, len(e.kept)}
	}
	return v
}

// withExponent turns the digits of n, which end dst, into what datauri.AppendNumber would give.
func withExponent(dst []byte, n int64) []byte {
	zeros := 0
	for n != 0 && dst[len(dst)-1-zeros] == '0' {
		zeros++
	}
	if zeros == 0 {
		return dst
	}
	return lexical.AppendInteger(append(dst[:len(dst)-zeros], 'e', '+'), int64(zeros))
}

func (e *Encoder) addValue(s *statement, v value) {
	if e.add(s.resources[v.kind], e.at(v.local)); s.claim != 0 {
		e.key = appendClaim(e.key[:0], v.kind, e.at(v.literal))
		e.Evidence.Keys[s.claim].See(s.claim, e.key)
	}
	e.values = append(e.values, v)
}

func (e *Encoder) keepValue(key keyValue, plainDigits bool) (local, literal span) {
	if len(key.text) >= hugeText && key.kind != numberResource {
		return e.keepHuge(key)
	}
	local.from = len(e.kept)
	e.kept = key.appendLocal(e.kept)
	local.to = len(e.kept)
	if key.kind == numberResource && !plainDigits {
		e.kept, _ = datauri.AppendDecimal(e.kept, key.text)
		return local, span{local.to, len(e.kept)}
	}
	return local, e.keep(key.text)
}

// appendClaim renders a resource by its literal, of which it has exactly one. Unlike
// the IRIs num:9 and num:1e+1, literals rise as the keys do.
func appendClaim(dst []byte, kind resourceKind, literal []byte) []byte {
	return append(append(append(dst, byte(kind)), literal...), 0)
}

// tuple writes nothing if a part is NULL: SQL allows two rows (1, NULL), and
// one tuple would merge them.
func (e *Encoder) tuple(i int, s *statement, row cell.Row) {
	if (!s.NullsNotDistinct || s.SharedKey != "") && !complete(row, s.fields) {
		if s.NullsNotDistinct {
			e.fault(i, NullNotShared)
		}
		return
	}
	literal, firstPart := e.keep(nil), len(e.sharedParts)
	e.key, e.kept = e.key[:0], append(e.kept, datauri.Tuple...)
	for k, field := range s.fields {
		if k > 0 {
			e.kept = append(e.kept, datauri.Separator...)
		}
		if c, t := &row[field], s.Types[k]; c.Class == cell.Integer && t.Kind == schema.Integer && t.Encoding == "" && s.SharedKey == "" {
			e.integerPart(c.Int)
		} else if !e.part(s, k, c) {
			e.fault(i, s.withoutTuple())
			return
		}
	}
	literal.to = len(e.kept)
	e.Evidence.Keys[s.claim].See(s.claim, e.key)
	v := value{statement: i, kind: tupleResource, literal: literal, local: span{literal.from + len(datauri.Tuple), literal.to}, firstPart: firstPart}
	e.add(s.resources[tupleResource], e.at(v.local))
	e.values = append(e.values, v)
}

// integerPart is the short way for the usual part of a tuple.
func (e *Encoder) integerPart(n int64) {
	start := len(e.kept) + len(datauri.Number)
	kept := lexical.AppendInteger(append(e.kept, datauri.Number...), n)
	e.key = appendClaim(e.key, numberResource, kept[start:])
	e.kept = withExponent(kept, n)
}

// part reports whether a tuple can hold the cell.
func (e *Encoder) part(s *statement, k int, c *cell.Cell) bool {
	if c.Class == cell.Null {
		e.key = appendClaim(e.key, resourceKinds, nil)
		return true
	}
	key, t := e.readPart(s, k, c), s.Types[k]
	// In a tuple, bytes are the text of their hex digits, which a text could be too.
	if mark := strayMark(t, c); key.nameless || mark == "@hex" || mark == "@text" && t.Kind == schema.Binary {
		return false
	}
	e.noteSharedPart(s, key)
	tag, kind, text := datauri.Text, textResource, key.text
	if key.kind == numberResource {
		e.text, _ = datauri.AppendDecimal(e.text[:0], key.text)
		tag, kind, text = datauri.Number, numberResource, e.text
	}
	e.key = appendClaim(e.key, kind, text)
	e.kept = key.appendLocal(append(e.kept, tag...))
	return true
}
