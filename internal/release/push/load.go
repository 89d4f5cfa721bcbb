package push

import (
	"context"
	"fmt"

	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
	"github.com/rdb2owl/rdb2owl/rdf"
)

type loaded struct{ sent, held int64 }

// load empties a graph and fills it.
func (r *run) load(ctx context.Context, c content) (l loaded, err error) {
	err = r.updateAll(ctx, r.forgettingState(c.graph)+" ;\n"+r.noting(c.graph, filledBy, "rdb2owl"), emptying(c.graph), r.removingStage())
	if err != nil {
		return l, err
	}
	counter, risky := new(tally), samples{}
	defer counter.close()
	direct, staged := r.newBatch(c.graph), r.newStagedBatch(c.graph)
	err = c.each(ctx, func(s rdf.Statement) error {
		l.sent++
		r.progress(c.part, l.sent, c.estimate)
		if err := counter.add(s); err != nil {
			return err
		}
		if hasBlankNode(s) {
			return staged.add(ctx, sparql.Insert, r.staged(s))
		}
		risky.see(sparql.Insert, s)
		return direct.add(ctx, sparql.Insert, s)
	})
	for _, b := range []*batch{direct, staged} {
		if err == nil {
			err = b.flush(ctx)
		}
	}
	if err == nil {
		err = r.updateAll(ctx, r.removingStage())
	}
	if err != nil {
		return l, err
	}
	different, mergeable, err := counter.total()
	if l.held = different; err != nil || r.DryRun {
		return l, err
	}
	if l.held, err = r.count(ctx, c.graph); err != nil {
		return l, err
	}
	lacking := different - l.held
	if lacking < 0 || lacking > mergeable {
		return l, fmt.Errorf("the store accepted %s for the graph %s, but counts %s there: see its log, and run the push again",
			plain.Count(different, "triple"), c.graph, plain.Count(l.held, "triple"))
	} else if lacking > 0 {
		r.warn(c.graph, "holds %s fewer than were sent, as the store takes some values of one property for the same, such as 1 and 1.0",
			plain.Count(lacking, "triple"))
	}
	if err := r.checkSamples(ctx, c.graph, risky); err != nil {
		return l, err
	}
	return l, r.commit(ctx, c.graph, note{version: c.version, triples: l.held, merged: lacking})
}
