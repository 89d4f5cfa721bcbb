package r2rml

import (
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func readText(content io.Reader) (*Mapping, error) {
	g, m := newGraph(), &Mapping{}
	err := g.load("m.ttl", content)
	if err == nil {
		m.interpret(g)
	}
	return m, err
}

func example(t testing.TB) string {
	text, err := os.ReadFile("../../examples/library.r2rml.ttl")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestUTF16IsReadByItsMark(t *testing.T) {
	text, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(example(t))
	if m, err := readText(strings.NewReader(text)); err != nil || len(m.Faults) > 0 || len(m.TriplesMaps) != 2 {
		t.Errorf("got %d triples maps, %v and %v", len(m.TriplesMaps), err, m.Faults)
	}
}

type endlessComment struct{}

func (endlessComment) Read(p []byte) (int, error) { return copy(p, strings.Repeat("#", len(p))), nil }

func TestAnEndlessFileIsRefused(t *testing.T) {
	if _, err := readText(endlessComment{}); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestLanguageTags(t *testing.T) {
	for want, tags := range map[bool]string{
		true:  "en EN-us pt-BR zh-Hant-TW zh-yue es-419 de-CH-1901 en-a-bbb-x-c x-own i-klingon",
		false: "english e en_US en- en--us en-a 12 de-419-DE \u212Ao",
	} {
		for tag := range strings.FieldsSeq(tags) {
			if ValidLanguage([]byte(tag)) != want {
				t.Errorf("%s: want %t", tag, want)
			}
		}
	}
}

// A mapping without faults must be whole, as nothing later checks that.
func FuzzRead(f *testing.F) {
	f.Add(example(f))
	f.Add(`@prefix : <http://www.w3.org/ns/r2rml#> . <a> :logicalTable <a> ; :subjectMap <a> ; :predicateObjectMap <a> ; :objectMap <a> ; :parentTriplesMap <a> .`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := readText(strings.NewReader(text))
		if m.NamedGraph(); err != nil || len(m.Faults) > 0 {
			return
		}
		for _, each := range m.TriplesMaps {
			if each.Table == nil || each.Subject == nil {
				t.Errorf("%s lacks a part, and has no fault", each.At)
			}
		}
	})
}

func FuzzTemplate(f *testing.F) {
	for _, seed := range []string{`a{b}c`, `\{\\{"x\}"}`, `{`, `{a{b}}`, `\`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if template, err := parseTemplate(text, Place{}); err == nil && template.String() != text {
			t.Errorf("%q comes back as %q", text, template)
		}
	})
}
