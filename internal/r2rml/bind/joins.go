package bind

import (
	"context"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
	"github.com/rdb2owl/rdb2owl/schema"
)

// mostInOneScan bounds the tables of a scan, well within what any engine can join and plan.
const mostInOneScan = 8

// join is a reference with its columns found.
type join struct {
	*r2rml.Reference
	child, parent   *table
	children, parents []*schema.Column // of the child and of the parent, in pairs
}

// findJoin returns nil after a fault, also one in the parent.
func (p *partBuilder) findJoin(ctx context.Context, t *r2rml.TriplesMap, reference *r2rml.Reference) *join {
	j := &join{Reference: reference, child: p.table, parent: p.tables[reference.Parent]}
	for _, condition := range reference.Joins {
		j.children = append(j.children, p.columnOf(t, condition.Child))
		if j.parent != nil {
			j.parents = append(j.parents, p.columnOf(reference.Parent, condition.Parent))
		}
	}
	switch {
	case j.parent == nil || j.Parent.Subject == nil || slices.Contains(j.children, nil) || slices.Contains(j.parents, nil):
		return nil
	case len(j.Joins) == 0 && j.parent != j.child && j.parent.effective != j.child.effective:
		p.faults.Add(j.At, "the parent triples map has another logical table, so the reference needs rr:joinCondition")
		return nil
	case len(j.Joins) > 0 && !j.comparesAlike() && p.engine != r2rml.SQLite: // which can compare anything
		if _, err := p.define(ctx, j.jointQuery(p.engine)); err != nil {
			p.faults.Add(j.At, "the join cannot be run: %v", err)
		}
	}
	return j
}

func (j *join) jointQuery(engine r2rml.Engine) string {
	conditions := make([]string, len(j.children))
	for i, c := range j.children {
		conditions[i] = "child." + engine.Quote(c.Name) + " = parent." + engine.Quote(j.parents[i].Name)
	}
	return "SELECT 1 AS one FROM " + engine.From(j.child.Table) + " child, " + engine.From(j.parent.Table) + " parent WHERE " + strings.Join(conditions, " AND ")
}

// place finds the cheapest way to the parent's subject that gives the joint
// query's triples, and returns the pass that has it.
func (p *partBuilder) place(j *join) (*passBuilder, Statement) {
	pass, s := p.passes[0], Statement{Reference: j.Reference}
	var fieldOf func(*schema.Column) schema.Field
	switch {
	case len(j.Joins) == 0:
		fieldOf = func(c *schema.Column) schema.Field { return schema.Field{Column: j.child.Column(c.Name)} }
	case p.childSpellsParent(j):
		fieldOf = func(c *schema.Column) schema.Field { return schema.Field{Column: j.children[slices.Index(j.parents, c)]} }
		for _, c := range j.children {
			s.Needs = append(s.Needs, pass.field(schema.Field{Column: c}))
		}
	default:
		var relation int
		if pass, relation = p.joined(j); !pass.Scan.From[relation].Plain {
			s.Needs = []int{pass.field(schema.Field{Relation: relation, Column: j.parents[0]})}
		}
		fieldOf = func(c *schema.Column) schema.Field { return schema.Field{Relation: relation, Column: c} }
	}
	s.Object = pass.term(j.Parent, j.Parent.Subject, fieldOf)
	return pass, s
}

// joined returns a pass with the join among its relations. One that cannot
// repeat a row goes into the main pass, as an outer join.
func (p *partBuilder) joined(j *join) (*passBuilder, int) {
	for _, pass := range p.passes {
		for i, r := range pass.Scan.From {
			if i > 0 && r.Table == j.parent.Table && slices.Equal(r.ChildColumns, j.children) && slices.Equal(r.Columns, j.parents) {
				return pass, i
			}
		}
	}
	pass, relation := p.passes[0], schema.Relation{Table: j.parent.Table, ChildColumns: j.children, Columns: j.parents}
	if !j.toOne() || len(pass.Scan.From) == mostInOneScan {
		pass, relation.Plain = p.newPass(), true
		p.passes = append(p.passes, pass)
	}
	pass.Scan.From = append(pass.Scan.From, relation)
	return pass, len(pass.Scan.From) - 1
}

// comparesAlike reports whether SQL's = on each pair is the equality of the parent's keys.
func (j *join) comparesAlike() bool {
	return slices.EqualFunc(j.children, j.parents, func(child, parent *schema.Column) bool { return child.Equality != "" && child.Equality == parent.Equality })
}

func (j *join) toOne() bool {
	return j.comparesAlike() && slices.ContainsFunc(j.parent.Keys, func(key *schema.Key) bool {
		return key.Doubt == "" && !key.OwnCollation && !slices.ContainsFunc(key.Columns, func(c *schema.Column) bool { return !slices.Contains(j.parents, c) })
	})
}

// childSpellsParent reports whether the database vouches that the join finds a
// row for each child, with the very values of which its subject is made.
func (p *partBuilder) childSpellsParent(j *join) bool {
	if !j.toOne() || j.parent.Partial || slices.ContainsFunc(j.parents, func(c *schema.Column) bool { return !c.Exact || c.Padded }) {
		return false
	}
	for _, part := range j.Parent.Subject.Template.Parts {
		if !slices.Contains(j.parents, p.columnOf(j.Parent, part.Column)) {
			return false
		}
	}
	return slices.ContainsFunc(j.child.ForeignKeys, func(k *schema.ForeignKey) bool {
		return k.Enforced && !k.Lenient && !k.Several && k.Parent == j.parent.Table &&
			slices.Equal(k.Columns, j.children) && slices.Equal(k.ParentColumns, j.parents)
	})
}
