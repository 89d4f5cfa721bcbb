package infer

import (
	"context"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
)

// A join is quickest if it goes through the larger of its predicates in order, and looks up the
// smaller, which stays in the cache. But the larger may come first, as employees do before their
// units. The smaller one's tries then wait until all rows are in.

// isOutnumbered reports whether a trigger's own facts are far fewer than their partners.
func (r *Reasoner) isOutnumbered(t *trigger) bool {
	return 4*r.facts.Added(int32(t.own.Predicate)) <= r.facts.Added(int32(t.other.Predicate))
}

func (r *Reasoner) postpones(t *trigger, id store.ID) bool {
	if t.postponed == 0 && !r.caughtUp && t.Kind == rules.Join && r.isOutnumbered(t) {
		t.postponed = id
	}
	return t.postponed != 0
}

// overdue is a trigger's share in making up for one that was postponed.
type overdue struct {
	*trigger
	since store.ID
	// turned is set if the postponed one is that of the rule's other premise.
	turned bool
}

// catchUp joins each pair of facts that was left out, once, and all that follows.
func (r *Reasoner) catchUp(ctx context.Context) error {
	if err := r.drain(ctx); err != nil {
		return err
	}
	last, due := r.facts.Last(), r.takePostponed()
	for id := store.ID(1); due != nil && id <= last; id++ {
		if f := r.facts.Fact(id); f.Live() {
			for _, o := range due[f.Predicate] {
				if o.turned {
					r.batch.add(try{o.trigger, id, max(o.since-1, id), last}, r.partnersOf(o.trigger, f))
				} else if id >= o.since {
					r.batch.add(try{o.trigger, id, 0, id}, r.partnersOf(o.trigger, f))
				}
			}
		}
		if len(r.batch.tries) < batchSize && id < last {
			continue
		}
		if err := r.tryBatch(ctx); err != nil {
			return err
		}
		if err := r.drain(ctx); err != nil {
			return err
		}
	}
	return nil
}

// takePostponed ends all postponing, and returns by predicate what is overdue, or nil.
func (r *Reasoner) takePostponed() (due [][]overdue) {
	r.caughtUp = true
	for p := range r.book {
		for i := range r.book[p].joins {
			t := &r.book[p].joins[i]
			if t.postponed == 0 {
				continue
			}
			o := overdue{t, t.postponed, r.isOutnumbered(t)}
			if t.postponed = 0; o.turned {
				others := r.book[t.other.Predicate].joins
				o.trigger = &others[slices.IndexFunc(others, func(other trigger) bool { return other.Rule == t.Rule })]
			}
			if due == nil {
				due = make([][]overdue, len(r.book))
			}
			due[o.own.Predicate] = append(due[o.own.Predicate], o)
		}
	}
	return due
}
