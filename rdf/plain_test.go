package rdf

import (
	"io"
	"strings"
	"testing"
)

// Each byte at each place of texts of each length, and heads and tails around their limits.
func TestPlainTermsAreWrittenAsAnyOther(t *testing.T) {
	const ns = "http://example.org/"
	shapes := []Shape{
		{Kind: Literal, Datatype: String}, {Kind: Literal, Datatype: Decimal}, {Kind: Literal, Datatype: Integer}, {Kind: Blank, Start: "b"},
		{Start: ns + "row/"}, {Start: ns, Encoded: true}, {Start: ns + "n:", Encoded: true},
	}
	for _, format := range Formats() {
		w, err := NewWriter(io.Discard, format, Document{Prefixes: []Prefix{{"ex", ns}}})
		if err != nil {
			t.Fatal(err)
		}
		same := func(f *Form, text string) (isPlain bool) {
			for _, skip := range []int{0, len(f.head) - len(f.open)} {
				room := append(make([]byte, 0, 1+plainRoom), '.')
				end := f.plain.put(room, skip, []byte(text))
				if want := "." + string(f.appendAfter(nil, f.head[skip:], []byte(text))); end != 0 && string(room[:end]) != want {
					t.Fatalf("%s: got %q, want %q", format, room[:end], want)
				}
				isPlain = end != 0
			}
			return isPlain
		}
		plainOnes := 0
		for _, shape := range shapes {
			arc, _ := w.Arc(ns+"p", shape)
			for _, length := range []int{0, 1, 2, 3, 4, 6, 7, 8, 15, 16, mostPlainText - 1, mostPlainText} {
				digits := strings.Repeat("1234567", 10)[:length]
				if same(w.Subject(shape), digits); same(arc, digits) {
					plainOnes++
				}
				for at := range min(length, 16) + 1 {
					for c := range 256 {
						same(arc, digits[:length-at]+string([]byte{byte(c)})+digits[length-at:])
					}
				}
			}
		}
		for length := range 2 * mostHead {
			long := ns + "x/" + strings.Repeat("abcdefg", 40)[:length]
			for _, shape := range []Shape{{Start: long}, {Kind: Literal, Datatype: long}} {
				arc, _ := w.Arc(ns+"p", shape)
				same(arc, strings.Repeat("7", mostPlainText))
			}
		}
		if plainOnes == 0 && format != RDFXML {
			t.Errorf("%s has no plain terms", format)
		}
	}
}
