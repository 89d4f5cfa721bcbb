package mapping

import (
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// delimiters are always percent-encoded in a value, so they mark where it ends.
const delimiters = ":/?#!$&'()*+,;="

// parseTemplate reads text with {column} in it. {{ and }} stand for braces.
func (b *builder) parseTemplate(t *Table, template Word, what string) (Pattern, error) {
	var pattern Pattern
	for rest := template.Text; rest != ""; {
		switch {
		case strings.HasPrefix(rest, "{{") || strings.HasPrefix(rest, "}}"):
			pattern.Tail, rest = pattern.Tail+rest[:1], rest[2:]
		case rest[0] == '{' && strings.Contains(rest, "}"):
			name, after, _ := strings.Cut(rest[1:], "}")
			c, err := findColumn(t.Source, Word{name, template.At})
			if err != nil {
				return Pattern{}, err
			}
			pattern.Parts, pattern.Tail, rest = append(pattern.Parts, Part{pattern.Tail, c, b.readType(t, c)}), "", after
		case rest[0] == '{' || rest[0] == '}':
			return Pattern{}, template.Errorf("%s has an unmatched %c: write it twice to mean the character", what, rest[0])
		default:
			pattern.Tail, rest = pattern.Tail+rest[:1], rest[1:]
		}
	}
	if len(pattern.Parts) == 0 {
		return Pattern{}, template.Errorf("%s names no column: write one as {name}", what)
	}
	return pattern, t.mustExport(template, what, pattern.columns()...)
}

// customPattern reads a table's iri option, which must give each row an IRI of its own.
func (b *builder) customPattern(t *Table) (Pattern, error) {
	template := t.options.IRI
	pattern, err := b.parseTemplate(t, template, "the iri")
	if err != nil {
		return pattern, err
	}
	if !slices.ContainsFunc(t.Keys, func(key *Key) bool { return subset(key.Columns, pattern.columns()) }) {
		return pattern, template.Errorf("the iri must cover a key of %s, or two rows could share it: add a key's columns, or declare one under keys", t.Name())
	}
	for _, part := range pattern.Parts[1:] {
		if !strings.ContainsAny(part.Text, delimiters) {
			return pattern, template.Errorf("the iri could be the same for two rows, as a value may itself hold %q: "+
				"put one of / ; , = between the columns", part.Text)
		}
	}
	start := &pattern.Parts[0].Text
	if head, _, _ := strings.Cut(*start, "/"); strings.Contains(head, ":") {
		if *start, err = b.terms.expand(Word{*start, template.At}); err != nil {
			return pattern, err
		}
	} else if strings.HasPrefix(*start, "/") {
		return pattern, template.Errorf("the iri goes after the base, so it must not start with a slash")
	} else {
		*start = b.Options.Base + *start
	}
	_, afterScheme, hasHost := strings.Cut(*start, "://")
	sample := []byte(strings.ReplaceAll(pattern.outline(), wildcard, "x"))
	if !rdf.ValidIRI(sample) || rdf.HasDotSegment(sample) || hasHost && !strings.ContainsAny(afterScheme, "/?#") {
		return pattern, template.Errorf("the iri does not give valid IRIs with the values after the host, as in %s", sample)
	}
	pattern.Custom = true
	return pattern, nil
}

// wildcard stands for a value in a pattern's outline.
const wildcard = "\x00"

func (p Pattern) outline() string {
	var s strings.Builder
	for _, part := range p.Parts {
		s.WriteString(part.Text + wildcard)
	}
	return s.String() + p.Tail
}

// checkNaming refuses an iri option that could name a row like anything else.
func (b *builder) checkNaming(t *Table) error {
	if !t.options.IRI.given() {
		return nil
	}
	own := t.Naming[0].outline()
	if reserved(own) || strings.HasPrefix(own, datauri.Namespace) {
		return t.options.IRI.Errorf("the iri is in a namespace that is not ours to use")
	}
	for _, other := range b.Tables {
		outlines := []string{b.Options.Base, other.Class}
		for i, pattern := range other.Naming {
			if other != t || i > 0 {
				outlines = append(outlines, pattern.outline())
			}
		}
		for _, p := range other.Properties {
			outlines = append(outlines, p.IRI)
		}
		for _, outline := range outlines {
			if overlap(own, outline) {
				return t.options.IRI.Errorf("the iri could give a row the name %s, which belongs to %s",
					strings.ReplaceAll(outline, wildcard, "…"), other.Name())
			}
		}
	}
	return nil
}

// overlap reports whether two outlines could give the same IRI.
func overlap(a, b string) bool {
	for {
		endA, endB := strings.IndexAny(a, delimiters), strings.IndexAny(b, delimiters)
		if endA < 0 || endB < 0 {
			return endA == endB && segmentsOverlap(a, b)
		}
		if a[endA] != b[endB] || !segmentsOverlap(a[:endA], b[:endB]) {
			return false
		}
		a, b = a[endA+1:], b[endB+1:]
	}
}

func segmentsOverlap(a, b string) bool {
	startA, endA, openA := strings.Cut(a, wildcard)
	startB, endB, openB := strings.Cut(b, wildcard)
	switch {
	case openA && openB:
		return (strings.HasPrefix(startA, startB) || strings.HasPrefix(startB, startA)) &&
			(strings.HasSuffix(endA, endB) || strings.HasSuffix(endB, endA))
	case openA:
		return strings.HasPrefix(b, startA) && strings.HasSuffix(b[len(startA):], endA)
	case openB:
		return segmentsOverlap(b, a)
	}
	return a == b
}
