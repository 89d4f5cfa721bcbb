package infer

import (
	"context"
	"encoding/binary"

	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
)

// batchSize is how many premises, or tries, are taken together, so that their waits for memory overlap.
const batchSize = 32

// batch has the rules to try on some facts, and for each the list of the fact's partners.
type batch struct {
	tries    []try
	partners []store.List
}

// try is a rule for one fact, with its partners after one fact and up to another.
type try struct {
	*trigger
	own, after, through store.ID
}

func (b *batch) add(t try, partners store.List) {
	if partners.First != 0 || t.Kind != rules.Join {
		b.tries, b.partners = append(b.tries, t), append(b.partners, partners)
	}
}

// drain joins each new fact with those before it.
func (r *Reasoner) drain(ctx context.Context) error {
	for r.joined < r.facts.Last() && !r.memory.Full() {
		for r.joined < r.facts.Last() && len(r.batch.tries) < batchSize {
			r.joined++
			r.enlist(r.joined)
		}
		if err := r.tryBatch(ctx); err != nil {
			return err
		}
	}
	if r.memory.Full() {
		return r.outOfMemory()
	}
	return r.tick(ctx)
}

func (r *Reasoner) enlist(id store.ID) {
	f := r.facts.Fact(id)
	if r.ticks++; !f.Live() {
		f.MarkUntried()
		return
	}
	for i, joins := 0, r.book[f.Predicate].joins; i < len(joins); i++ {
		if t := &joins[i]; !r.postpones(t, id) {
			r.batch.add(try{t, id, 0, id}, r.partnersOf(t, f))
		}
	}
}

// tryBatch empties the batch. A merge within it leaves the lists of partners good enough:
// whatever it changes is added again as a new fact, which then has a turn of its own.
func (r *Reasoner) tryBatch(ctx context.Context) error {
	tries, partners := r.batch.tries, r.batch.partners
	r.batch.tries, r.batch.partners = tries[:0], partners[:0]
	r.facts.Prefetch(partners)
	for i, t := range tries {
		if f := r.facts.Fact(t.own); f.Live() {
			r.join(t, partners[i], nil)
		} else if t.Kind == rules.Merge {
			f.MarkUntried()
		}
		if len(r.pending) > 0 && (i+1 == len(tries) || tries[i+1].own != t.own) {
			r.mergePending()
		}
		if err := r.tick(ctx); err != nil {
			return err
		}
	}
	return nil
}

// partnersOf returns an empty list for any rule but a Join.
func (r *Reasoner) partnersOf(t *trigger, f *store.Fact) store.List {
	if t.Kind != rules.Join || t.sparesOwn && r.causes[f.Cause].rule == t.Rule {
		return store.List{}
	}
	first := r.facts.Newest(int32(t.other.Predicate), t.otherEnd, r.facts.Individual(f.At(t.ownEnd)))
	return store.List{First: first, End: t.otherEnd, Leads: t.leads}
}

// join makes a try. What it concludes is kept, or else written to out.
func (r *Reasoner) join(one try, partners store.List, out *output) {
	t, id := one.trigger, one.own
	f := r.facts.Fact(id)
	first, second := ends(t.own)
	switch t.Kind {
	case rules.Join:
		for at := partners.First; at > one.after && !r.memory.Full(); {
			partner := r.facts.Fact(at)
			if at <= one.through && partner.Live() && (!t.sparesOther || r.causes[partner.Cause].rule != t.Rule) {
				r.conclude(t, id, at, out)
			}
			at = partner.Older(partners.End)
			r.ticks++
		}
	case rules.Twin:
		x, y := r.facts.Individual(f.At(first)), r.facts.Individual(f.At(second))
		if t.other.Inverse {
			x, y = y, x
		}
		if partner := r.facts.Find(int32(t.other.Predicate), x, y); partner != 0 && partner <= one.through {
			r.conclude(t, id, partner, out)
		}
	case rules.Loop:
		if r.facts.Individual(f.Subject) == r.facts.Individual(f.Object) {
			r.conclude(t, id, id, out)
		}
	case rules.Same:
		r.equate(t, id, id)
	case rules.Merge:
		// Each older value that was tried was compared with the one before it, so one that can be compared is enough.
		const mostTries = 16
		for at, tries := f.Older(first), 0; at != 0 && tries < mostTries; at = r.facts.Fact(at).Older(first) {
			if r.facts.Fact(at).Untried() {
				continue
			}
			if tries++; r.equate(t, id, at) {
				break
			}
		}
	}
}

// variables returns x, y and z, as the premises of a rule name them.
func (r *Reasoner) variables(rule *rules.Rule, premises [2]uint32) (terms [3]store.Term) {
	left, right, rightAtom := r.facts.Fact(store.ID(premises[0])), r.facts.Fact(store.ID(premises[1])), rule.Right
	if rule.Kind == rules.Merge {
		rightAtom = rule.Left
	}
	x, y := ends(rule.Left)
	_, z := ends(rightAtom)
	return [...]store.Term{left.At(x), left.At(y), right.At(z)}
}

func (r *Reasoner) conclude(t *trigger, own, partner store.ID, out *output) {
	premises := [2]uint32{uint32(own), uint32(partner)}
	if t.onRight {
		premises = [2]uint32{uint32(partner), uint32(own)}
	}
	terms := r.variables(t.Rule, premises)
	subject, object := r.subject.resetTo(terms[t.Subject]), &r.object
	if t.Object == rules.Pair {
		var pair [8]byte
		binary.BigEndian.PutUint64(pair[:], uint64(r.facts.Individual(terms[rules.X]))<<32|uint64(r.facts.Individual(terms[rules.Z])))
		object.resetTo(r.terms.Add(r.pairs, pair[:]))
	} else {
		object.resetTo(terms[t.Object])
	}
	if t.engine != r.engine {
		t.engine, t.head = r.engine, r.concluded(t.Rule)
	}
	if out != nil {
		out.passing(t.head, subject, object)
	} else {
		r.keep(t.head, subject, object, premises)
	}
}
