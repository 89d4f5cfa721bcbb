package rdf

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
)

// escapes holds the replacement of each byte that needs one.
type escapes [256]string

func (e *escapes) append(dst, text []byte) []byte {
	start := 0
	for i, c := range text {
		if e[c] != "" {
			dst = append(append(dst, text[start:i]...), e[c]...)
			start = i + 1
		}
	}
	return append(dst, text[start:]...)
}

func (e *escapes) apply(text string) string { return string(e.append(nil, []byte(text))) }

// quoteEscapes suits the strings of Turtle, N-Triples and JSON alike.
var quoteEscapes = func() *escapes {
	var e escapes
	for c := range 0x20 {
		e[c] = fmt.Sprintf(`\u%04X`, c)
	}
	e['"'], e['\\'], e['\n'], e['\r'], e['\t'] = `\"`, `\\`, `\n`, `\r`, `\t`
	return &e
}()

// ones and highs have the lowest and the highest bit of each byte.
const ones, highs = 0x0101010101010101, 0x8080808080808080

// appendQuoted is quoteEscapes.append, but passes over harmless text eight
// bytes at a time.
func appendQuoted(dst, text []byte) []byte {
	safe := 0
	for safe < len(text) && len(text) >= 8 {
		at := min(safe, len(text)-8)
		word := binary.LittleEndian.Uint64(text[at:])
		// Subtracting sets the high bit of an ASCII byte that was too small.
		if ((word-ones*' ')|((word^(ones*'"'))-ones)|((word^(ones*'\\'))-ones))&^word&highs != 0 {
			break
		}
		safe = at + 8
	}
	if safe == len(text) {
		return append(dst, text...)
	}
	return quoteEscapes.append(append(dst, text[:safe]...), text[safe:])
}

// appendLocalName puts a backslash before each + and ~, and looks at eight bytes at a time.
func appendLocalName(dst, text []byte) []byte {
	dst = slices.Grow(dst, 2*len(text))
	room, at, end := dst[:cap(dst)], 0, len(dst)
	for at+8 <= len(text) {
		word := binary.LittleEndian.Uint64(text[at : at+8])
		binary.LittleEndian.PutUint64(room[end:end+8], word)
		plus, tilde := word^(ones*'+'), word^(ones*'~')
		if found := ((plus-ones)&^plus | (tilde-ones)&^tilde) & highs; found == 0 {
			at, end = at+8, end+8
		} else {
			safe := bits.TrailingZeros64(found) / 8
			room[end+safe], room[end+safe+1] = '\\', text[at+safe]
			at, end = at+safe+1, end+safe+2
		}
	}
	for _, c := range text[at:] {
		if c == '+' || c == '~' {
			room[end] = '\\'
			end++
		}
		room[end] = c
		end++
	}
	return room[:end]
}

// needsEscaping reports whether a literal of this shape can hold any character.
func needsEscaping(s Shape) bool {
	switch s.Datatype {
	case Integer, Decimal, Double, Boolean, DateTime, HexBinary, XSD + "date", XSD + "time", XSD + "duration":
		return s.AnyForm
	}
	return true
}

// quotedLiteral is the form that Turtle, N-Triples and the functional syntax share.
func quotedLiteral(s Shape, name func(iri string) string, escape func(dst, text []byte) []byte) Form {
	f := Form{open: `"`, tail: `"`}
	if needsEscaping(s) {
		f.escape, f.unescaped = escape, plainInText
	}
	if s.Language != "" {
		f.tail += "@" + s.Language
	} else if s.Datatype != String {
		f.tail += "^^" + name(s.Datatype)
	}
	return f
}

// fullNode is a named or blank node, not abbreviated.
func fullNode(s Shape) Form {
	if s.Kind == Blank {
		return Form{open: "_:" + s.Start}
	}
	return Form{open: "<" + s.Start, tail: ">"}
}

// escapedNode is fullNode for the syntaxes that have \u escapes in IRIs.
func escapedNode(s Shape) Form {
	if s.Kind == Blank {
		return fullNode(s)
	}
	f := Form{open: "<" + escapeSpaces(s.Start), tail: ">"}
	if s.mayHaveSpaces() {
		f.escape, f.unescaped = appendSpacesEscaped, plainInText
	}
	return f
}

func bracketed(iri string) string { return "<" + iri + ">" }

func escapedIRI(iri string) string { return bracketed(escapeSpaces(iri)) }

// appendGraph renders a graph's name, as BeginIn takes it, for N-Quads and TriG.
func appendGraph(dst, graph []byte) []byte {
	if graph[0] == '_' {
		return append(dst, graph...)
	}
	return append(appendSpacesEscaped(append(dst, '<'), graph), '>')
}

// oneLine makes text safe for a comment that ends with the line.
func oneLine(text string) string { return quoteEscapes.apply(text) }
