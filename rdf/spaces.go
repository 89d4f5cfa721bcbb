package rdf

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync/atomic"
	"unicode"
	"unicode/utf8"
)

// An IRI may hold a no-break or a wide space, but several readers take one for
// the IRI's end. So it is escaped where the syntax allows, and noted elsewhere.

func (s Shape) mayHaveSpaces() bool { return s.Kind == Named && !s.Whole && !s.Encoded }

// findSpace returns the place of the first such space in text, or -1.
func findSpace(text []byte) (at int, space rune) {
	for at+8 <= len(text) && binary.LittleEndian.Uint64(text[at:])&0x8080808080808080 == 0 {
		at += 8
	}
	for ; at < len(text); at++ {
		if text[at] >= 0xC2 { // starts a character beyond ASCII
			if r, _ := utf8.DecodeRune(text[at:]); unicode.IsSpace(r) || r == '\uFEFF' {
				return at, r
			}
		}
	}
	return -1, 0
}

func appendSpacesEscaped(dst, text []byte) []byte {
	for {
		at, r := findSpace(text)
		if at < 0 {
			return append(dst, text...)
		}
		dst = append(append(dst, text[:at]...), '\\', 'u', upperHex[r>>12], upperHex[r>>8&15], upperHex[r>>4&15], upperHex[r&15])
		text = text[at+utf8.RuneLen(r):]
	}
}

func escapeSpaces(iri string) string {
	if at, _ := findSpace([]byte(iri)); at < 0 {
		return iri
	}
	return string(appendSpacesEscaped(nil, []byte(iri)))
}

// spaceWatch keeps the least IRI that has such a space. The first would depend
// on which goroutine is quicker.
type spaceWatch struct{ least atomic.Pointer[string] }

func (w *spaceWatch) look(start string, rest []byte) {
	if at, _ := findSpace(rest); at >= 0 {
		w.keep(start + string(rest[:min(len(rest), at+100)]))
	}
}

func (w *spaceWatch) keep(iri string) {
	for {
		if least := w.least.Load(); least != nil && *least <= iri || w.least.CompareAndSwap(least, &iri) {
			return
		}
	}
}

func (w *spaceWatch) see(iri string) string {
	w.look("", []byte(iri))
	return iri
}

// watching returns escape, which may be nil, made to look at the IRIs of a shape.
func (w *spaceWatch) watching(s Shape, escape func(dst, text []byte) []byte) func(dst, text []byte) []byte {
	if w.see(s.Start); !s.mayHaveSpaces() {
		return escape
	}
	return func(dst, text []byte) []byte {
		if w.look(s.Start, text); escape != nil {
			return escape(dst, text)
		}
		return append(dst, text...)
	}
}

// Warnings tells of anything written so far that is right, but that common
// readers of the format get wrong.
func (w *Writer) Warnings() []string {
	iri := w.spaces.least.Load()
	if iri == nil {
		return nil
	}
	shown := []rune(escapeSpaces(*iri))
	if len(shown) > 200 {
		shown = slices.Concat(shown[:100], []rune("…"), shown[len(shown)-100:])
	}
	return []string{fmt.Sprintf("IRIs such as <%s> hold a wide or no-break space, and some readers of %s refuse them or drop their "+
		"statements in silence: use turtle, trig, ntriples or nquads, which can escape it", string(shown), w.format)}
}
