package infer

import (
	"context"
	"fmt"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/infer/premise"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// form is what the reasoner makes of a premise.Form.
type form struct {
	shape     *store.Shape
	predicate rules.Predicate
	class     bool
	// classVaries is set for rdf:type with a class that comes from the row.
	classVaries bool
}

// unknown is the predicate of a class that comes from a row, and that no axiom names.
const unknown rules.Predicate = -1

func (r *Reasoner) formOf(f *premise.Form) *form {
	if f.Number < len(r.forms) && r.forms[f.Number] != nil {
		return r.forms[f.Number]
	}
	return r.newForm(f)
}

func (r *Reasoner) newForm(f *premise.Form) *form {
	made, iri := &form{shape: r.terms.Shape(f.Shape, 0), class: f.Predicate == rdf.Type && f.Shape.Kind == rdf.Named}, f.Predicate
	r.forms = append(r.forms, make([]*form, max(f.Number+1-len(r.forms), 0))...)
	if r.forms[f.Number], made.classVaries = made, made.class && !f.Shape.Whole; iri == "" || made.classVaries {
		return made
	}
	if made.class {
		iri = f.Shape.Start
	}
	if made.predicate = r.set.Named(iri, made.class); r.inBook(made.predicate) {
		if r.book[made.predicate].stated = true; !r.set.InRows(made.predicate) {
			panic(fmt.Sprintf("the mapping did not tell of <%s>", iri)) // rules that need it were left out
		}
	}
	warning := mapping.Warning{Subject: r.set.Show(rdf.IRI(iri)), Text: "the rows state axioms with it, and --infer follows only those of files: " +
		"export those triples to a file first, and add that with --infer"}
	if rules.AxiomTerms[iri] && !slices.Contains(r.warnings, warning) {
		r.warnings = append(r.warnings, warning)
	}
	return made
}

// eachPremise calls use for each recorded triple. For a known class, the object is the subject again.
func (r *Reasoner) eachPremise(ctx context.Context, reading premise.Reading, use func(p rules.Predicate, subject, object *node, t *premise.Triple) error) error {
	var subject, object node
	return r.spool.Each(ctx, reading, func(t *premise.Triple) error {
		if t.NewSubject {
			subject.reset(r.scoped(r.formOf(t.Subject).shape, t.Position), t.SubjectText)
		}
		f := r.formOf(t.Arc)
		if f.class && !f.classVaries {
			return use(f.predicate, &subject, &subject, t)
		}
		if object.reset(r.scoped(f.shape, t.Position), t.ObjectText); !f.class {
			return use(f.predicate, &subject, &object, t)
		}
		p, found := r.set.Find(f.shape.Start+string(t.ObjectText), true)
		if !found {
			return use(unknown, &subject, &object, t)
		} else if r.inBook(p) {
			r.book[p].stated = true
		}
		return use(p, &subject, &subject, t)
	})
}

// reading wants the statements that may have some predicates, and expects their terms to be sought.
func (r *Reasoner) reading(wanted func(rules.Predicate) bool) premise.Reading {
	return premise.Reading{Preview: r.expect, Wants: func(stated *premise.Form) bool {
		f := r.formOf(stated)
		return f.classVaries || wanted(f.predicate)
	}}
}

// expect tells the terms of those that may soon be sought.
func (r *Reasoner) expect(entries []premise.Entry) {
	for i := range entries {
		r.terms.Expect(r.formOf(entries[i].Form).shape, entries[i].Text)
	}
	r.terms.Prefetch()
}

func (r *Reasoner) scoped(shape *store.Shape, at premise.Position) *store.Shape {
	if shape.Kind != rdf.Blank || !r.options.Apart {
		return shape
	}
	return r.terms.Shape(shape.Shape, r.spool.ExportAt(at))
}
