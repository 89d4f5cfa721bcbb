package infer

import (
	"context"

	"github.com/rdb2owl/rdb2owl/internal/infer/premise"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/internal/infer/value"
	"github.com/rdb2owl/rdb2owl/rdf"
)

type merger struct {
	// pending waits for a fact's joins to end, since a merge changes the lists that they walk.
	pending []proposal
	// resources has the value resource among a group's names, by its individual.
	resources store.Column
	// isolated marks the names that an earlier try merged into a contradiction.
	isolated *store.Column
	// clashing marks merged names in the contradictions that were not kept.
	clashing store.Column
}

type proposal struct {
	trigger      *trigger
	own, partner store.ID
}

// sides returns the two terms that a Merge or Same rule makes one.
func (r *Reasoner) sides(rule *rules.Rule, premises [2]uint32) (a, b store.Term) {
	terms := r.variables(rule, premises)
	if rule.Kind == rules.Same {
		return terms[rules.X], terms[rules.Y]
	}
	return terms[rules.Y], terms[rules.Z]
}

// equate reports whether it could tell if two terms can be one.
func (r *Reasoner) equate(t *trigger, own, partner store.ID) (decided bool) {
	a, b := r.sides(t.Rule, [2]uint32{uint32(own), uint32(partner)})
	if r.facts.Individual(a) == r.facts.Individual(b) {
		return true
	}
	if r.isLiteral(a) || r.isLiteral(b) {
		equal := r.valueOfGroup(a).Equal(r.valueOfGroup(b))
		if equal == value.No {
			r.conclude(t, own, partner, nil)
		}
		return equal == value.No
	}
	if r.isolated.Get(a)|r.isolated.Get(b) != 0 {
		return false
	}
	r.pending = append(r.pending, proposal{t, own, partner})
	return true
}

func (r *Reasoner) isLiteral(t store.Term) bool {
	shape, _ := r.terms.Text(t)
	return shape.Kind == rdf.Literal
}

// valued returns the literal or the value resource that a term is, or else 0.
func (r *Reasoner) valued(t store.Term) store.Term {
	if r.facts.IsMerged(t) {
		return store.Term(r.resources.Get(r.facts.Individual(t)))
	}
	if shape, text := r.terms.Text(t); shape.Value(text) == (value.Value{}) {
		return 0
	}
	return t
}

func (r *Reasoner) valueOfGroup(t store.Term) value.Value {
	if t = r.valued(t); t == 0 {
		return value.Value{}
	}
	shape, text := r.terms.Text(t)
	return shape.Value(text)
}

func (r *Reasoner) mergePending() {
	for _, p := range r.pending {
		premises := [2]uint32{uint32(p.own), uint32(p.partner)}
		a, b := r.sides(p.trigger.Rule, premises)
		if r.facts.Individual(a) == r.facts.Individual(b) {
			continue
		}
		valueA, valueB := r.valued(a), r.valued(b)
		if valueA != 0 && valueB != 0 || p.trigger.OfValues {
			r.conclude(p.trigger, p.own, p.partner, nil)
			continue
		}
		cause := r.concluded(p.trigger.Rule).first
		cause.count++
		if r.facts.Merge(store.Fact{Subject: a, Object: b, Cause: cause.cause, Premises: premises}); valueA|valueB != 0 {
			r.resources.Set(&r.memory, r.facts.Individual(a), uint32(valueA|valueB))
		}
	}
	r.pending = r.pending[:0]
}

func (r *Reasoner) isDormant(p rules.Predicate) bool { return r.inBook(p) && r.book[p].dormant != "" }

// checkMergedRows wakes the export's own functional properties for the groups
// that have two rows of one table. Elsewhere the checks have proved them.
func (r *Reasoner) checkMergedRows(ctx context.Context) error {
	for merges := int64(0); r.facts.Merges() > merges; {
		merges = r.facts.Merges()
		suspects, err := r.groupsWithTwoRowsOfATable(ctx)
		if err != nil || suspects == nil {
			return err
		}
		earlier := r.found
		err = r.eachPremise(ctx, r.reading(r.isDormant), func(p rules.Predicate, subject, object *node, t *premise.Triple) error {
			if !r.isDormant(p) || !r.isMerged(subject) || suspects.Get(subject.term) == 0 {
				return nil
			}
			before := r.found
			r.keep(&closure{kept: []*consequence{r.stated(p, fromRows).first}}, subject, object, positionAsPremises(t.Position))
			err := r.drain(ctx)
			if r.found > before { // one column is enough to show that the row is another
				suspects.Set(&r.memory, subject.term, 0)
			}
			return err
		})
		if err != nil || r.found > earlier { // further merges would rest on that
			return err
		}
	}
	return nil
}

// groupsWithTwoRowsOfATable marks their names, or returns nil. It may mark too many if rows of over 32 tables merge.
func (r *Reasoner) groupsWithTwoRowsOfATable(ctx context.Context) (suspects *store.Column, err error) {
	var ofName, ofGroup store.Column // a bit for each table
	var scratch store.Memory
	bits, tables := make([]uint32, len(r.book)), map[string]uint32{}
	err = r.eachPremise(ctx, r.reading(r.isDormant), func(p rules.Predicate, subject, _ *node, _ *premise.Triple) error {
		if !r.isDormant(p) || !r.isMerged(subject) {
			return nil
		}
		if table := r.book[p].dormant; bits[p] == 0 {
			if tables[table] == 0 {
				tables[table] = 1 << (len(tables) % 32)
			}
			bits[p] = tables[table]
		}
		name, group := subject.term, r.facts.Individual(subject.term)
		if ofName.Get(name)&bits[p] != 0 {
			return nil
		}
		if ofGroup.Get(group)&bits[p] != 0 && (suspects == nil || suspects.Get(name) == 0) {
			if suspects == nil {
				suspects = &store.Column{}
			}
			for other := range r.facts.Names(name) {
				suspects.Set(&scratch, other, 1)
			}
		}
		ofName.Set(&scratch, name, ofName.Get(name)|bits[p])
		ofGroup.Set(&scratch, group, ofGroup.Get(group)|bits[p])
		return nil
	})
	return suspects, err
}
