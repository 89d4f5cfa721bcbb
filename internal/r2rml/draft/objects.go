package draft

import (
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
	"github.com/rdb2owl/rdb2owl/internal/r2rml/generate"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// pair is a predicate-object map.
type pair struct {
	// note says how it falls short of our own export.
	note      string
	predicate string
	// objects has the lines of each object map.
	objects [][]string
}

func (d *drafter) pairsOf(r *rows) (pairs []pair) {
	for _, p := range r.Properties {
		each := pair{predicate: p.IRI}
		if p.Link != nil {
			switch each.objects = d.references(r, p.Link); {
			case d.engine == r2rml.PostgreSQL && comparesByZone(p.Link):
				each.note = d.warn(r, "is matched in the database's time zone, so a join that runs in another may find other rows", p.Columns...)
			case comparesOtherwise(r.Table, p.Link):
				each.note = d.warn(r, "is matched by a collation of the key's own, so a join in R2RML may find other rows", p.Columns...)
			}
		} else {
			var object string
			object, each.note = d.object(r, p)
			each.objects = [][]string{{object}}
		}
		pairs = append(pairs, each)
	}
	for _, computed := range r.ClassWhen {
		if computed.Of != nil {
			pairs = append(pairs, pair{note: "A literal cannot have a class, so the values of " + computed.Of.Label + " are not given <" + computed.Class + ">."})
			continue
		}
		class := r.compute("class", "CASE WHEN "+computed.Condition+endOfComment(computed.Condition)+" THEN "+sqltext.Quote(computed.Class, "'")+" END")
		pairs = append(pairs, pair{predicate: rdf.Type, objects: [][]string{{column(class) + " ; rr:termType rr:IRI"}}})
	}
	return pairs
}

// endOfComment is what must follow a user's SQL that may end in a comment.
func endOfComment(sql string) string {
	if strings.Contains(sql, "--") || strings.Contains(sql, "#") {
		return "\n"
	}
	return ""
}

func (d *drafter) references(r *rows, link *mapping.Link) (objects [][]string) {
	j := r.join(link, d.rowsOf(link.Parent))
	for _, n := range j.parent.namingsFor(link) {
		lines := []string{"rr:parentTriplesMap " + j.parent.mapName(n)}
		for i := range j.children {
			lines = append(lines, "rr:joinCondition [ rr:child "+quoted(delimited(j.children[i]))+" ; rr:parent "+quoted(delimited(j.parents[i]))+" ]")
		}
		objects = append(objects, lines)
	}
	return objects
}

func (d *drafter) object(r *rows, p *mapping.Property) (object, note string) {
	const literal = " ; rr:termType rr:Literal"
	switch c := p.Columns[0]; {
	case p.Object == mapping.TupleObject:
		var pattern mapping.Pattern
		for i, c := range p.Columns {
			pattern.Parts = append(pattern.Parts, mapping.Part{Text: ", "[:2*min(i, 1)], Column: c, Type: &c.Type})
		}
		return template(r.template(pattern)) + literal, "R2RML cannot make the value URI of a tuple, so this is a plain literal."
	case p.Object == mapping.TemplateObject:
		if slices.ContainsFunc(p.Columns, func(c *schema.Column) bool { return !c.NotNull }) {
			note = "R2RML gives no label at all to a row with NULL in one of these columns."
		}
		return template(r.template(p.Template)) + literal, note
	case p.Object == mapping.IRIObject:
		return column(r.column(c)) + " ; rr:termType rr:IRI", ""
	case p.Object == mapping.ElementsObject || p.Object == mapping.ListObject:
		return column(r.column(c)), "R2RML cannot take an array apart, so this is a plain literal of the whole."
	case p.UnixSeconds || p.Type.Counts != "":
		return column(r.column(c)), "R2RML cannot read a number as a time, so this is a plain literal of what is stored."
	case p.Type.Encoding != "":
		return column(r.column(c)), "R2RML cannot read the stored bytes as " + p.Type.Encoding + ", so this is a plain literal of what the database gives."
	case p.Object == mapping.ValueObject:
		return d.literal(r, p, d.plan.Options.Profile.Datatype(p.Kind)), "R2RML cannot make a value URI, so this is a plain literal."
	}
	return d.literal(r, p, p.Datatype), ""
}

func (d *drafter) literal(r *rows, p *mapping.Property, datatype string) string {
	c := p.Columns[0]
	name, suffix := r.value(c, p.Type, p.Pad)
	if c.Kind == schema.Date && datatype == rdf.DateTime {
		suffix = "T00:00:00"
	}
	object := column(name)
	if suffix != "" {
		object = template(r2rml.Template{Parts: []r2rml.Part{{Column: r2rml.ColumnName{Text: name}}}, Tail: suffix})
	}
	// Other engines cannot know what we make of an interval, or of a small integer.
	guessed := c.Kind == schema.Duration || c.Kind == schema.Boolean && d.engine != r2rml.PostgreSQL
	switch {
	case p.Language != "":
		return object + " ; rr:language " + quoted(p.Language)
	case datatype != "" && (datatype != generate.NaturalDatatype(c.Kind) || suffix != "" || guessed):
		return object + " ; rr:datatype " + d.name(datatype)
	}
	return object
}

func quoted(text string) string { return rdf.Text(text).String() }

func column(name string) string { return "rr:column " + quoted(delimited(name)) }

func template(t r2rml.Template) string {
	t.Parts = slices.Clone(t.Parts)
	for i := range t.Parts {
		t.Parts[i].Column.Text = delimited(t.Parts[i].Column.Text)
	}
	return "rr:template " + quoted(t.String())
}
