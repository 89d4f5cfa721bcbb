// Package draft writes our own plan as an R2RML mapping, for a person to edit
// or another engine to run.
package draft

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
	"github.com/rdb2owl/rdb2owl/internal/rows/check"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

const indent = "    "

type drafter struct {
	plan   *mapping.Plan
	graph  string
	engine r2rml.Engine
	rows   map[*mapping.Table]*rows
	// prefixes has the name of each namespace, and used those that the text has so far.
	prefixes map[string]string
	used     []rdf.Prefix
	body     strings.Builder
	warnings []mapping.Warning
}

// Write writes the plan, with its triples in a named graph if that is given. It
// warns of what would make a graph that is wrong, and not just poorer.
func Write(w io.Writer, plan *mapping.Plan, graph string) ([]mapping.Warning, error) {
	d := &drafter{
		plan: plan, graph: graph, engine: r2rml.EngineOf(plan.Database), rows: map[*mapping.Table]*rows{},
		prefixes: map[string]string{}, used: []rdf.Prefix{{Name: "rr", Namespace: r2rml.Namespace}},
	}
	prefixes := slices.Concat(plan.Prefixes, []rdf.Prefix{{Name: "geo", Namespace: rdf.Geo}})
	for _, t := range plan.Tables {
		prefixes = append(prefixes, t.Prefix)
	}
	taken := map[string]bool{"rr": true}
	for _, p := range prefixes {
		if !taken[p.Name] && d.prefixes[p.Namespace] == "" {
			taken[p.Name], d.prefixes[p.Namespace] = true, p.Name
		}
	}
	// All pairs come first, as a link adds to what its parent's query must select.
	pairs := make([][]pair, len(plan.Tables))
	for i, t := range plan.Tables {
		pairs[i] = d.pairsOf(d.rowsOf(t))
	}
	for i, t := range plan.Tables {
		for _, n := range d.rows[t].namings {
			d.triplesMap(d.rows[t], n, pairs[i])
		}
	}
	_, err := io.WriteString(check.TextWriter{Writer: w}, d.header()+d.body.String())
	return d.warnings, err
}

func (d *drafter) header() string {
	var s strings.Builder
	fmt.Fprintf(&s, "# An R2RML mapping of the %s database %s, written by rdb2owl.\n", d.plan.Database.Engine, plain.Line(d.plan.Database.Name))
	s.WriteString("# It gives the rows, and no ontology. A value that does not fit its column's type\n# is a data error here, as R2RML has nothing like a @raw property.\n")
	if d.plan.Options.DescribeValues {
		s.WriteString("# R2RML cannot make value URIs, so no value is described.\n")
	}
	if d.plan.Options.PlainWKT {
		s.WriteString("# R2RML cannot say how a geometry is spelled, so run this with --plain-wkt too.\n")
	}
	fmt.Fprintf(&s, "\n@base <%s> .\n", d.plan.Options.Base)
	for _, p := range d.used {
		fmt.Fprintf(&s, "@prefix %s: <%s> .\n", p.Name, p.Namespace)
	}
	return s.String()
}

var plainLocalName = regexp.MustCompile(`^[A-Za-z_][\w-]*$`)

// name spells an IRI, with a prefix if it can.
func (d *drafter) name(iri string) string {
	cut := strings.LastIndexAny(iri, "#/:") + 1
	prefix := rdf.Prefix{Name: d.prefixes[iri[:cut]], Namespace: iri[:cut]}
	if prefix.Name == "" || !plainLocalName.MatchString(iri[cut:]) {
		return "<" + iri + ">"
	}
	if !slices.Contains(d.used, prefix) {
		d.used = append(d.used, prefix)
	}
	return prefix.Name + ":" + iri[cut:]
}

func (r *rows) mapName(n *naming) string {
	name := string(rdf.AppendSegment(nil, []byte(r.Source.Name)))
	if r.Source.Schema != "" {
		name = string(rdf.AppendSegment(nil, []byte(r.Source.Schema))) + "/" + name
	}
	if i := slices.Index(r.namings, n); i > 0 {
		name += fmt.Sprintf("@%d", i+1)
	}
	return "<#" + name + ">"
}

func (d *drafter) line(depth int, text string) {
	d.body.WriteString(strings.Repeat(indent, depth) + text + "\n")
}

func (d *drafter) note(depth int, text string) {
	if text != "" {
		d.line(depth, "# "+plain.Line(text))
	}
}

func (d *drafter) triplesMap(r *rows, n *naming, pairs []pair) {
	d.line(0, "")
	if n != r.namings[0] {
		d.note(0, "The rows of "+r.Name()+" to which no triples map above gives a name.")
	}
	query, subject := r.view(n)
	d.line(0, r.mapName(n)+" a rr:TriplesMap ;")
	d.logicalTable(r, query)
	d.noteNaming(r, n)
	terms := []string{template(subject)}
	if n.pattern.Blank {
		terms = append(terms, "rr:termType rr:BlankNode")
	}
	for _, class := range []string{r.Class, r.AlsoClass} {
		if class != "" {
			terms = append(terms, "rr:class "+d.name(class))
		}
	}
	if d.graph != "" {
		terms = append(terms, "rr:graph "+d.name(d.graph))
	}
	d.line(1, "rr:subjectMap [")
	d.terms(2, terms)
	closing := "]"
	for _, p := range pairs {
		if closing != "" {
			d.line(1, closing+" ;")
		}
		d.note(1, p.note)
		closing = d.pair(p)
	}
	d.line(1, strings.TrimSpace(closing+" ."))
}

// pair writes a predicate-object map but for its last line, which it returns.
func (d *drafter) pair(p pair) (closing string) {
	if p.predicate == "" {
		return ""
	}
	if len(p.objects) == 1 && len(p.objects[0]) == 1 {
		return "rr:predicateObjectMap [ rr:predicate " + d.name(p.predicate) + " ; rr:objectMap [ " + p.objects[0][0] + " ] ]"
	}
	d.line(1, "rr:predicateObjectMap [")
	d.line(2, "rr:predicate "+d.name(p.predicate)+" ;")
	for i, object := range p.objects {
		d.line(2, "rr:objectMap [")
		d.terms(3, object)
		d.line(2, "]"+separator(i, len(p.objects)))
	}
	return "]"
}

func (d *drafter) terms(depth int, terms []string) {
	for i, term := range terms {
		d.line(depth, term+separator(i, len(terms)))
	}
}

func separator(i, n int) string {
	if i < n-1 {
		return " ;"
	}
	return ""
}

var longStringEscapes = strings.NewReplacer(`\`, `\\`, `"""`, `\"\"\"`, "\r", `\r`)

func (d *drafter) logicalTable(r *rows, query []string) {
	if query == nil {
		name := delimited(r.Source.Name)
		if d.engine == r2rml.PostgreSQL {
			name = d.engine.From(r.Source)
		}
		d.line(1, "rr:logicalTable [ rr:tableName "+quoted(name)+" ] ;")
		return
	}
	d.line(1, `rr:logicalTable [ rr:sqlQuery """`)
	for _, line := range query {
		d.line(2, longStringEscapes.Replace(line))
	}
	d.line(1, `""" ] ;`)
}

func (d *drafter) noteNaming(r *rows, n *naming) {
	for _, part := range n.pattern.Parts {
		switch {
		case part.Column == nil && !n.pattern.Blank:
			d.note(1, "These rows have no key. Their numbers need not be those of rdb2owl's own export.")
		case part.Column == nil:
			d.note(1, "These rows have no key, so the query numbers them. Rows that are alike stay apart.")
		case part.Column.Mixed:
			d.note(1, d.warn(r, "holds values of several types, and R2RML gives one IRI to rows whose keys are spelled alike", part.Column))
		case part.Column.Verbatim && d.engine == r2rml.MySQL:
			d.note(1, d.warn(r, "has stored keys that are one text in Unicode, and R2RML gives their rows one IRI", part.Column))
		case part.Type.Encoding != "":
			d.note(1, d.warn(r, "is read as "+part.Type.Encoding+", which R2RML cannot do, so these IRIs may differ from an export's", part.Column))
		}
	}
}

// warn returns the warning as a note for the file.
func (d *drafter) warn(r *rows, text string, columns ...*schema.Column) string {
	warning := mapping.Warning{Subject: r.Describe(columns...), Text: text}
	if !slices.Contains(d.warnings, warning) {
		d.warnings = append(d.warnings, warning)
	}
	return warning.Subject + " " + text + "."
}
