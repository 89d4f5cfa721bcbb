package rdf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

var readable = []struct {
	format     Format
	text, want string
}{
	{Turtle, "\uFEFF@prefix : <x#> .\r\n:a :b '''1\r\n2''' , 2. # end", `<urn:/x#a> <urn:/x#b> "1\r\n2" .|<urn:/x#a> <urn:/x#b> "2"^^<` + Integer + "> ."},
	{Turtle, "_:genid1 <p> [] .", "_:genid_genid1 <urn:/p> _:genid1 ."},
	{TriG, "<g> { <a> <b> <c> } { <a> <b> <d> . } GRAPH _:g { [ <b> <e> ] } [] { <a> <b> <f> ; } <a> <b> <g> .",
		"<urn:/a> <urn:/b> <urn:/c> <urn:/g> .|<urn:/a> <urn:/b> <urn:/d> .|_:genid1 <urn:/b> <urn:/e> _:g .|" +
			"<urn:/a> <urn:/b> <urn:/f> _:genid2 .|<urn:/a> <urn:/b> <urn:/g> ."},
	{NQuads, "_:a<a:p>\"x\"@en-GB<a:g>.\r\n\n<a:s> <a:p> _:o _:g. # c\n<a:\\u00a0> <a:p> _:genid1.",
		`_:a <a:p> "x"@en-GB <a:g> .|<a:s> <a:p> _:o _:g .|<a:\u00A0> <a:p> _:genid1 .`},
}

func TestReading(t *testing.T) {
	for _, c := range readable {
		statements, err := readAll(strings.NewReader(c.text), c.format, "urn:/")
		var got []string
		for _, s := range statements {
			got = append(got, s.String())
		}
		if err != nil || strings.Join(got, "|") != c.want {
			t.Errorf("%q: got %s, %v", c.text, strings.Join(got, "|"), err)
		}
	}
}

var unreadable = []struct {
	format     Format
	text, want string
}{
	{Turtle, "<a:s> <a:p> 1 ;\r\n  <a:é> rr:x .", `line 2, column 9: the prefix "rr:" is not declared`},
	{Turtle, `<a:s> <a:p> "sec"ret" .`, `line 1, column 18: expected ",", ";" or "."`},
	{Turtle, `<a:s> <a:p> secret .`, "line 1, column 13: expected an object"},
	{Turtle, "<a:s> <a:p> '''secret\n\n", "line 3, column 1: the text that starts on line 1"},
	{Turtle, "<a:s> <a:p> <a:secret word> .", "line 1, column 22: an IRI cannot hold a space"},
	{Turtle, "<a:s> <a:p> '" + strings.Repeat("é", 3*windowSize) + "\xff'", fmt.Sprintf("line 1, column %d: the text is not UTF-8", 14+3*windowSize)},
	{Turtle, "<s> <a:p> 1 .", "no base"},
	{Turtle, "\xFF\xFE<\x00", "UTF-16"},
	{Turtle, "<a:g> { }", "expected a predicate"},
	{Turtle, "<a:s> <a:p> " + strings.Repeat("([<a:p>", maxNesting), "nested"},
	{Turtle, "@base <a:" + strings.Repeat("x", maxNamespaceSize) + "> .", "64 KiB"},
	{TriG, "<a:g> { <a:s> <a:p> 1 .", `expected "}"`},
	{TriG, "{ <a:g> { } }", "expected a predicate"},
	{TriG, "{ PREFIX a: <a:> }", "expected a subject"},
	{TriG, "GRAPH () { }", "a graph's name"},
	{TriG, "[ <a:p> 1 ] { }", "expected a predicate"},
	{NTriples, "<a:s> <a:p> <a:o> <a:g> .", `expected "."`},
	{NTriples, "<a:s> <a:p>\n<a:o> .", "the line ends"},
	{NTriples, "<a:s> <a:p> <a:o> . <a:s> <a:p> <a:o> .", "the end of the line"},
	{NQuads, `<a:s> <a:p> "1"^^xsd:int .`, "a datatype"},
}

func TestErrorsSayWhereAndQuoteNothing(t *testing.T) {
	for _, c := range unreadable {
		_, err := readAll(strings.NewReader(c.text), c.format, "")
		if message := fmt.Sprint(err); !strings.Contains(message, c.want) || strings.Contains(message, "sec") || strings.Contains(message, "ret") {
			t.Errorf("%.50q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestLimitsOfSize(t *testing.T) {
	long := strings.Repeat(`a\né`, 1<<20)
	for limit, fits := range map[int]bool{4 << 20: true, 4<<20 - 1: false} {
		r, _ := NewReader(strings.NewReader(`<a:s> <a:p> "`+long+`" .`), NTriples, "")
		r.tokenLimit = limit
		if s, err := r.Read(); (err == nil) != fits || fits && s.Object != Text(strings.Repeat("a\né", 1<<20)) {
			t.Errorf("with a limit of %d: %v", limit, err)
		}
	}
	prefixes := "@base <a:" + strings.Repeat("x", maxNamespaceSize/2) + "> ."
	for i := range 1000 {
		prefixes += fmt.Sprintf("@prefix p%d: <> .", i)
	}
	if _, err := readAll(strings.NewReader(prefixes), Turtle, ""); !strings.Contains(fmt.Sprint(err), "16 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestAFailingInputIsNoEnd(t *testing.T) {
	for _, c := range readable {
		for end := range len(c.text) + 1 {
			input := io.MultiReader(strings.NewReader(c.text[:end]), iotest.ErrReader(io.ErrUnexpectedEOF))
			if _, err := readAll(input, c.format, "urn:/"); !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("%q: got %v", c.text[:end], err)
			}
		}
	}
}

// Whatever is read does not depend on how it arrives, and can be written and read again.
func FuzzReader(f *testing.F) {
	for _, c := range slices.Concat(readable, unreadable) {
		f.Add([]byte(c.text[:min(len(c.text), 300)]))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		const base = "http://example.org/a/"
		for _, format := range []Format{Turtle, TriG, NQuads} {
			statements, err := readAll(bytes.NewReader(text), format, base)
			slowly, slowErr := readAll(iotest.OneByteReader(bytes.NewReader(text)), format, base)
			if !slices.Equal(statements, slowly) || fmt.Sprint(err) != fmt.Sprint(slowErr) {
				t.Fatalf("%s: %v, %v\nbut slowly %v, %v", format, statements, err, slowly, slowErr)
			}
			var out bytes.Buffer
			w, _ := NewWriter(&out, TriG, Document{Base: base, Prefixes: []Prefix{{"a", base + "x#"}}})
			if err := errors.Join(w.Write(statements...), w.Close()); err != nil {
				t.Fatal(err)
			}
			if again, err := readAll(&out, TriG, ""); err != nil || !slices.Equal(canonical(again), canonical(statements)) {
				t.Fatalf("%s: %v came back as %v, %v", format, statements, again, err)
			}
		}
	})
}

func BenchmarkReader(b *testing.B) {
	text := strings.Repeat("<http://example.org/shop/item/id=123456> <http://example.org/shop/item#name> \"A pen, in blue\" .\n", 10000)
	for _, format := range []Format{NTriples, Turtle} {
		b.Run(string(format), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				r, err := NewReader(strings.NewReader(text), format, "")
				for err == nil {
					_, err = r.Read()
				}
			}
		})
	}
}
