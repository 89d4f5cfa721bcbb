package infer

import (
	"context"

	"github.com/rdb2owl/rdb2owl/internal/infer/premise"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// engine is the state of one try to reason to the end.
type engine struct {
	book  rulebook
	facts *store.Facts
	// joined is the last fact whose joins are done.
	joined store.ID
	batch  batch
	// caughtUp is set once no join is postponed any more.
	caughtUp bool

	causes    []*consequence
	ofRows    []*closure // by predicate
	ofFiles   []*closure
	ofJoins   map[*rules.Rule]*closure
	constants map[rdf.Term]*node

	merger
	// clashes counts by predicate the contradictions that were kept, and unkept those that were not.
	clashes, unkept map[rules.Predicate]int64
	// found counts them all, but for the slips in the files.
	found int64

	subject, object node // of a join's conclusion
	pairs           *store.Shape
	key             []byte
	collector
}

func (r *Reasoner) newEngine(book rulebook, isolated *store.Column) *engine {
	e := &engine{
		book: book, facts: store.NewFacts(&r.terms, len(book)), merger: merger{isolated: isolated},
		ofRows: make([]*closure, len(book)), ofFiles: make([]*closure, len(book)), ofJoins: map[*rules.Rule]*closure{}, constants: map[rdf.Term]*node{},
		clashes: map[rules.Predicate]int64{}, unkept: map[rules.Predicate]int64{}, pairs: r.terms.Shape(rdf.Shape{Kind: rdf.Blank}, scopeOfPairs),
	}
	for p := range book {
		e.facts.Declare(int32(p), r.set.Symbols[p].Class, book[p].byObject)
	}
	return e
}

func (r *Reasoner) stated(p rules.Predicate, from source) *closure {
	known := r.ofRows
	if from == fromFiles {
		known = r.ofFiles
	}
	if known[p] == nil {
		known[p] = r.closureOf(p, from, nil)
	}
	return known[p]
}

func (r *Reasoner) concluded(join *rules.Rule) *closure {
	c := r.ofJoins[join]
	if c == nil {
		c = r.closureOf(join.Head, fromJoin, join)
		r.ofJoins[join] = c
	}
	return c
}

// run keeps the facts that joins need, and all that those give.
func (r *Reasoner) run(ctx context.Context) error {
	for i, a := range r.set.Assertions {
		if r.book[a.Predicate].leadsToKept {
			r.keep(r.stated(a.Predicate, fromFiles), r.nodeOf(a.Subject), r.nodeOf(a.Object), [2]uint32{uint32(i)})
			if err := r.drain(ctx); err != nil {
				return err
			}
		}
	}
	waiting := 0
	err := r.eachPremise(ctx, r.reading(r.leadsToKept), func(p rules.Predicate, subject, object *node, t *premise.Triple) error {
		if !r.leadsToKept(p) {
			return nil
		}
		r.keep(r.stated(p, fromRows), subject, object, positionAsPremises(t.Position))
		if waiting++; waiting%batchSize != 0 {
			return nil
		}
		return r.drain(ctx) // soon, while the rows' facts are in the cache
	})
	if err == nil {
		err = r.catchUp(ctx)
	}
	if err != nil {
		return err
	}
	return r.checkMergedRows(ctx)
}

func (r *Reasoner) leadsToKept(p rules.Predicate) bool { return r.inBook(p) && r.book[p].leadsToKept }

func (r *Reasoner) inBook(p rules.Predicate) bool { return uint(p) < uint(len(r.book)) }

func positionAsPremises(p premise.Position) [2]uint32 { return [2]uint32{uint32(p), uint32(p >> 32)} }

func premisesAsPosition(p [2]uint32) premise.Position {
	return premise.Position(p[0]) | premise.Position(p[1])<<32
}

// mostClashesKept is the number of one axiom's contradictions up to which each is counted only once.
const mostClashesKept = 100_000

// keep adds the kept facts of a closure.
func (r *Reasoner) keep(c *closure, subject, object *node, premises [2]uint32) {
	for _, k := range c.kept {
		if k.old = k.above != nil && k.above.old; k.old {
			continue
		}
		isClash := r.book[k.predicate].clash
		if isClash && r.clashes[k.predicate] >= int64(max(mostClashesKept, r.options.MaxClashes)) {
			r.countClash(k, subject, object)
			continue
		}
		isNew := r.facts.Add(store.Fact{
			Predicate: int32(k.predicate), Subject: r.termOf(k.subject.of(subject, object)), Object: r.termOf(k.object.of(subject, object)),
			Cause: k.cause, Premises: premises,
		})
		switch {
		case isNew && isClash:
			r.clashes[k.predicate]++
			if !r.isSlipInFiles(r.facts.Fact(r.facts.Last())) {
				r.found++
			}
		case isNew:
			k.count++
		case k == c.first: // then the branches have been tried too
			return
		default:
			k.old = true
		}
	}
	if c.hasTests() {
		r.eachBranch(c, true, subject, object, func(inner *closure) { r.keep(inner, subject, object, premises) })
	}
}
