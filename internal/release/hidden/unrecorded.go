package hidden

import (
	"context"
	"errors"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/release/patch"
	"github.com/rdb2owl/rdb2owl/rdf"
)

var errFound = errors.New("found")

// unrecorded reports whether nothing says what the release left out, as for one of an earlier version.
func (s Scope) unrecorded() bool {
	if s.HasOntology() {
		return s.Columns == nil
	}
	return len(s.Omitted.Rules) == 0
}

// DeletesHidden reports whether the changes that lead to an unrecorded release delete what it may have
// left out on purpose: a row, or anything that a mapping made. Suspect finds its tables and columns.
func (s Scope) DeletesHidden(ctx context.Context, changes *patch.Changes) (bool, error) {
	if !s.unrecorded() || changes.Deleted == 0 {
		return false, nil
	}
	return found(changes.Each(ctx, func(change patch.Change) error {
		if change.Op != patch.Delete {
			return nil
		}
		_, property, _ := change.Terms()
		file := changes.Tables[change.Table].Before[0]
		mayBeJoinRow := file.Class == "" && !strings.HasPrefix(string(property[1:]), s.Base)
		if !file.Inferred && (string(property) == "<"+rdf.Type+">" || mayBeJoinRow || !s.HasOntology()) {
			return errFound
		}
		return nil
	}))
}

// PatchMayShow reports whether the release has a patch from a version that withheld none,
// which deletes a property that is gone and that next may leave out.
func (s Scope) PatchMayShow(ctx context.Context, next Scope) bool {
	if s.Patch == nil || s.Patch.Deleted == 0 || s.Patches || !s.HasOntology() || len(next.Omitted.Tables)+len(next.Omitted.Columns) == 0 {
		return false
	}
	shows, _ := found(patch.Read(ctx, s.Release, func(op patch.Op, statement rdf.Statement) error { // a damaged one is replaced anyway
		if property := statement.Predicate.Value(); op == patch.Delete && strings.HasPrefix(property, s.Base) && s.mayHaveHidden("", property) {
			return errFound
		}
		return nil
	}))
	return shows
}

func found(err error) (bool, error) {
	if errors.Is(err, errFound) {
		return true, nil
	}
	return false, err
}
