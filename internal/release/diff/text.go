package diff

import (
	"bufio"
	"fmt"
	"io"
	"net/url"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/rdb2owl/rdb2owl/internal/text/plain"
)

// Differs reports whether the data or the ontology changed.
func (s *Summary) Differs() bool { return s.Added+s.Deleted > 0 || s.OntologyChanged }

type printer struct {
	*Summary
	out *bufio.Writer
}

func (p printer) line(format string, args ...any) {
	_, _ = p.out.WriteString(plain.Line(fmt.Sprintf(format, args...)) + "\n") // an error stays for Flush
}

func (s *Summary) write(w io.Writer) error {
	p := printer{s, bufio.NewWriter(w)}
	if !s.Differs() {
		p.line("%s and %s have the same data and the same ontology.", s.Before.Name, s.After.Name)
		return p.out.Flush()
	}
	ontology := "The ontology is the same."
	if s.OntologyChanged {
		ontology = "The ontology changed."
	} else if !s.After.HasOntology() {
		ontology = "Neither has an ontology."
	}
	p.line("From %s to %s, the data gained %s and lost %s. %s", s.Before.Name, s.After.Name, plain.Count(s.Added, "triple"), humanize.Comma(s.Deleted), ontology)
	if s.Before.Base != s.After.Base {
		p.line("The base changed from %s to %s.", s.Before.Base, s.After.Base)
	}
	for _, t := range s.Tables {
		p.table(t)
	}
	if len(s.Came)+len(s.Went)+len(s.Altered) > 0 {
		p.terms()
	}
	return p.out.Flush()
}

func (p printer) table(t *Table) {
	p.line("")
	if t.InTriples {
		p.line("%s: %s added, %s removed", t.Name, plain.Count(t.Added.Count, "triple"), humanize.Comma(t.Removed.Count))
		return
	}
	p.line("%s: %s added, %s removed, %s changed", t.Name, plain.Count(t.Added.Count, "row"), humanize.Comma(t.Removed.Count), humanize.Comma(t.Changed.Count))
	p.rows("+", t.Added)
	p.rows("-", t.Removed)
	p.rows("~", t.Changed)
}

func (p printer) rows(mark string, rows Rows) {
	for _, row := range rows.Examples {
		text := p.short(row.Subject)
		if row.Object != "" {
			text += " to " + p.short(row.Object)
		}
		var names []string
		for _, property := range row.Properties {
			names = append(names, localName(p.short(property)))
		}
		if names != nil {
			text += " (" + strings.Join(names, ", ") + ")"
		}
		p.line("  %s %s", mark, text)
	}
	if more := rows.Count - int64(len(rows.Examples)); more > 0 {
		p.line("  %s and %s more", mark, humanize.Comma(more))
	}
}

func (p printer) terms() {
	p.line("")
	p.line("Terms: %d came, %d went, %d changed their kind", len(p.Came), len(p.Went), len(p.Altered))
	for _, term := range p.Came {
		p.line("  + %s", p.short(term))
	}
	for _, term := range p.Went {
		p.line("  - %s", p.short(term))
	}
	for _, term := range p.Altered {
		p.line("  ~ %s (from %s to %s)", p.short(term), p.Before.Terms[term], p.After.Terms[term])
	}
}

// short leaves out an IRI's brackets, and the base if both releases have it.
func (p printer) short(iri string) string {
	if iri = strings.Trim(iri, "<>"); p.Before.Base == p.After.Base {
		return strings.TrimPrefix(iri, p.After.Base)
	}
	return iri
}

// localName is a column's name, if the property is one of our own.
func localName(property string) string {
	name := property[strings.LastIndexAny(property, "#/")+1:]
	if decoded, err := url.PathUnescape(name); err == nil && name != "" {
		return decoded
	}
	return property
}
