package push

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/release/folder"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
)

// step is what one graph needs.
type step struct {
	noted  note
	method Method
	reason string // for a full load
	chain  []*folder.Release
}

func (r *run) plan(ctx context.Context) (ontology, data step, err error) {
	if data, err = r.survey(ctx, r.data()); err != nil {
		return ontology, data, err
	}
	if ontology, err = r.survey(ctx, r.ontology()); ontology.method == Patched {
		ontology.method = Loaded
	}
	if err == nil && data.method == Patched {
		err = r.findPatches(ctx, &data)
	}
	return ontology, data, err
}

// survey compares a graph with its note. Patched means that it is ours, and at a known version.
func (r *run) survey(ctx context.Context, c content) (step, error) {
	noted, err := r.readNote(ctx, c.graph)
	if err != nil {
		return step{}, err
	}
	s := step{noted: noted, method: Loaded}
	held, err := r.count(ctx, c.graph)
	disturbed := held != noted.triples && len(noted.approaching) == 0
	switch {
	case err != nil:
	case !noted.ours && held > 0 && !r.Force:
		err = fmt.Errorf("the graph %s holds %s that no push put there: choose another graph, or use --force to empty it",
			c.graph, plain.Count(held, "triple"))
	case !noted.ours:
		s.reason = "this is the first push"
	case noted.version == "":
		s.reason = "the last push did not finish"
	case disturbed && held > 0 && !r.Force:
		err = fmt.Errorf("the graph %s holds %s, but the last push left %s, so something else has changed it: use --force to empty it and load it again",
			c.graph, plain.Count(held, "triple"), plain.Count(noted.triples, "triple"))
	case disturbed:
		s.reason = "something else has changed the graph"
	case noted.version == c.version && len(noted.approaching) == 0:
		s.method = Unchanged
	default:
		s.method = Patched
	}
	return s, err
}

// findPatches settles for a full load unless sound patches lead all the way.
func (r *run) findPatches(ctx context.Context, s *step) error {
	chain, whole := r.holder.Chain(ctx, s.noted.version, r.release)
	s.method = Loaded
	if !whole {
		s.reason = "no chain of patches leads from the store's release to this one"
		return ctx.Err()
	}
	// Patches that were half applied are made good by applying them again, but by nothing else.
	for _, id := range s.noted.approaching {
		if !slices.ContainsFunc(chain, func(link *folder.Release) bool { return link.ID == id }) {
			s.reason = "the last push stopped on its way to a release that has been withdrawn"
			return nil
		}
	}
	for _, link := range chain {
		err := link.CheckSums()
		if err == nil {
			err = link.CheckFile(ctx, link.File(folder.PatchFile))
		}
		if errors.Is(err, folder.ErrDamaged) {
			s.reason = err.Error()
			if len(r.Warnings) == 0 { // the plan is made twice
				r.warn(r.Graphs.Data, "is loaded whole, because %s", s.reason)
			}
			return nil
		} else if err != nil {
			return err
		}
	}
	s.method, s.chain = Patched, chain
	return nil
}
