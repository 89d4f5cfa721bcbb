package publish

import (
	"context"
	"errors"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/release/directory"
	"github.com/rdb2owl/rdb2owl/internal/release/hidden"
	"github.com/rdb2owl/rdb2owl/internal/release/patch"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// writePatch adds the patch, if one is wanted. Where there can be no right one, or it would
// show what the draft hides, it warns and adds none: the chain then has a gap, which readers can see.
func (s *site) writePatch(ctx context.Context, d *draft) ([]mapping.Warning, error) {
	losses := hidden.Suspect(s.ledger.ScopeOf(d.previous), d.scope())
	if d.previous.Name == "" || !d.options.Patches && len(losses) == 0 {
		return nil, nil
	}
	options := patch.Options{TempDir: d.Dir}
	if d.Inferred == nil { // a derived fact may have any term
		options.Owners = ownersOf(d.plan)
	}
	changes, err := patch.Compare(ctx, d.previous, &d.Release, options)
	var doubtful bool
	if err == nil {
		defer changes.Close()
		losses, err = losses.Confirm(ctx, changes, d.scope())
	}
	if err == nil && d.options.Patches {
		doubtful, err = d.scope().DeletesHidden(ctx, changes)
	}
	switch {
	case err != nil && !errors.Is(err, directory.ErrDamaged):
		return nil, err
	case len(losses) > 0:
		return s.warnOfHiding(d, losses)
	case !d.options.Patches:
		return nil, nil
	case err != nil:
		return withoutPatch(err.Error()), nil
	case doubtful:
		return withoutPatch("nothing records what the restored release left out, and a patch might show hidden data as deletions"), nil
	case changes.BlankNodes:
		return withoutPatch("it or the last one has lists with blank nodes, which a store could not find to delete"), nil
	}
	d.Patch = &directory.Patch{Path: directory.PatchFile, Added: changes.Added, Deleted: changes.Deleted}
	return nil, d.write(ctx, directory.PatchFile, func(w io.Writer) error { return changes.Write(ctx, w) })
}

func withoutPatch(cause string) []mapping.Warning {
	return []mapping.Warning{{Subject: directory.PatchFile, Text: "this release has no patch, so its readers must load it whole: " + cause}}
}

// ownersOf names, for each of our own terms that only one table uses, that table.
func ownersOf(plan *mapping.Plan) map[string]patch.Owner {
	if plan == nil {
		return nil
	}
	owners, shared, users := map[string]patch.Owner{}, map[string]bool{}, map[string]*mapping.Table{}
	use := func(term string, t *mapping.Table, own bool) {
		if user, used := users[term]; !own || used && user != t {
			shared[term] = true
		}
		// Rows that take their names from another table may have the same.
		users[term], owners[term] = t, patch.Owner{Table: directory.StoredText(t.Name()), ByRow: t.Class != "" && t.Superclass == nil}
	}
	anyClass := false // a column could give a row the class of any table
	for _, t := range plan.Tables {
		for _, p := range t.Properties {
			use(p.IRI, t, !p.Foreign)
			use(p.SharedKey, t, false)
			anyClass = anyClass || p.IRI == rdf.Type
		}
	}
	for _, t := range plan.Tables {
		use(t.Class, t, !anyClass)
		use(t.AlsoClass, t, false)
		for _, computed := range t.ClassWhen {
			use(computed.Class, t, false)
		}
	}
	for term := range shared {
		delete(owners, term)
	}
	return owners
}
