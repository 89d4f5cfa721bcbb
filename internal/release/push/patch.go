package push

import (
	"context"
	"encoding/binary"

	"github.com/rdb2owl/rdb2owl/internal/release/patch"
	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// patch applies a chain of patches. If the store's count then shows that they
// did not have their effect, it leaves r.Method as Loaded.
func (r *run) patch(ctx context.Context, s step) error {
	graph := r.Graphs.Data
	var changes int64
	for _, link := range s.chain {
		r.Patches, changes = append(r.Patches, link.Name), changes+link.Patch.Added+link.Patch.Deleted
	}
	if err := r.updateAll(ctx, r.noting(graph, approaching, r.release.ID)); err != nil {
		return err
	}
	b, risky := r.newBatch(graph), samples{}
	var thinned slots
	for _, link := range s.chain {
		err := patch.Read(ctx, link, func(op patch.Op, statement rdf.Statement) error {
			operation, sent := sparql.Insert, &r.Added
			if op == patch.Delete {
				operation, sent = sparql.Delete, &r.Deleted
				if s.noted.merged > 0 && mayMerge(statement.Object) {
					thinned.add(statement)
				}
			}
			if hasBlankNode(statement) {
				return sparql.ErrBlankNode
			}
			*sent++
			r.progress("patches", r.Added+r.Deleted, changes)
			risky.see(operation, statement)
			return b.add(ctx, operation, statement)
		})
		if err != nil {
			return err
		}
	}
	r.Triples += r.Added - r.Deleted
	if err := r.restore(ctx, b, thinned); err != nil {
		return err
	}
	if err := b.flush(ctx); err != nil || r.DryRun {
		return err
	}
	held, err := r.count(ctx, graph)
	if err != nil {
		return err
	}
	if held != r.Triples {
		r.Method, r.Reason = Loaded, "the patches left "+plain.Count(held, "triple")+" where there should be "+plain.Count(r.Triples, "triple")
		r.warn(graph, "is loaded whole, because %s", r.Reason)
		return nil
	}
	if err := r.checkSamples(ctx, graph, risky); err != nil {
		return err
	}
	return r.commit(ctx, graph, note{version: r.release.ID, triples: held, merged: s.noted.merged})
}

// restore sends again the values that stood beside a deleted one. A store that
// merges 1 and 1.0 has lost both when one was deleted, and its count cannot show that.
func (r *run) restore(ctx context.Context, b *batch, thinned slots) error {
	if thinned == nil {
		return nil
	}
	return r.eachOfData(ctx, func(s rdf.Statement) error {
		if !mayMerge(s.Object) || !thinned.mayHave(s) {
			return nil
		}
		return b.add(ctx, sparql.Insert, s)
	})
}

// slots is a set of subjects with predicates, in fixed memory. It may seem to
// hold a few more than were added, which costs only a needless insertion.
type slots []byte

const slotBits = 1 << 26

func bitOf(s rdf.Statement) uint32 {
	slot := slotOf(s)
	return binary.LittleEndian.Uint32(slot[:]) % slotBits
}

func (set *slots) add(s rdf.Statement) {
	if *set == nil {
		*set = make(slots, slotBits/8)
	}
	bit := bitOf(s)
	(*set)[bit/8] |= 1 << (bit % 8)
}

func (set *slots) mayHave(s rdf.Statement) bool {
	bit := bitOf(s)
	return (*set)[bit/8]&(1<<(bit%8)) != 0
}
