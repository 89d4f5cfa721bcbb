package infer

import (
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rdb2owl/rdb2owl/internal/bug"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
	"github.com/rdb2owl/rdb2owl/internal/infer/store"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// isPlain is true of a kept predicate whose facts can be written just as they are.
func (o *output) isPlain(p rules.Predicate) bool {
	return o.book[p].kept && o.set.Symbols[p].Written && !o.book[p].stated && o.facts.Merges() == 0
}

// plainKept writes those facts, which are most of a large closure. Workers
// take the runs of facts in turn, and write in turn, so their number does not show.
func (o *output) plainKept(ctx context.Context) error {
	const runLength, mostWorkers = 2048, 4
	plain := make([]bool, len(o.book))
	for p := range plain {
		plain[p] = o.isPlain(rules.Predicate(p))
	}
	if !slices.Contains(plain, true) {
		return nil
	}
	workers := min(runtime.GOMAXPROCS(0), mostWorkers)
	turns := make([]chan struct{}, workers)
	for i := range turns {
		turns[i] = make(chan struct{}, 1)
	}
	turns[0] <- struct{}{}
	group, ctx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() (err error) {
			defer bug.Recover(&err)
			p, hasTurn, room := o.newPrinter(o.writer), false, make([]plainFact, runLength)
			p.awaitTurn = func() error {
				if !hasTurn {
					select {
					case <-turns[worker]:
						hasTurn = true
					case <-ctx.Done():
					}
				}
				return context.Cause(ctx)
			}
			for first := int64(worker)*runLength + 1; first <= int64(o.facts.Last()); first += int64(workers) * runLength {
				lostBlank := o.printRun(&p, room, plain, store.ID(first), min(store.ID(first+runLength-1), o.facts.Last()))
				if err := p.finish(); err != nil {
					return err
				}
				o.LostBlank = o.LostBlank || lostBlank
				o.unique, o.printed, p.printed, hasTurn = o.unique+p.printed, o.printed+p.printed, 0, false
				turns[(worker+1)%workers] <- struct{}{}
			}
			return nil
		})
	}
	return group.Wait()
}

// plainFact has a fact's terms as text.
type plainFact struct {
	predicate       rules.Predicate
	subject, object termText
}

// printRun first looks up all texts, in a loop short enough for its waits for memory to overlap.
func (o *output) printRun(p *printer, room []plainFact, plain []bool, first, last store.ID) (lostBlank bool) {
	facts, run := o.facts, room[:0]
	var subject store.Term
	var subjectText termText
	for id := first; id <= last; id++ {
		f := facts.Fact(id)
		if !plain[f.Predicate] {
			continue
		}
		if f.Subject != subject {
			subject = f.Subject
			subjectText.shape, subjectText.text = facts.Text(subject)
		}
		run = run[:len(run)+1]
		to := &run[len(run)-1]
		to.predicate, to.subject = rules.Predicate(f.Predicate), subjectText
		to.object.shape, to.object.text = facts.Text(f.Object)
	}
	for i := range run {
		switch f := &run[i]; {
		case f.subject.shape.Kind == rdf.Literal:
		case f.subject.shape.Scope == 0 && f.object.shape.Scope == 0:
			p.print(f.predicate, &f.subject, &f.object)
		default:
			lostBlank = lostBlank || max(f.subject.shape.Scope, f.object.shape.Scope) > 0
		}
	}
	return lostBlank
}
