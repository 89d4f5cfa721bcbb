package export

import (
	"context"
	"fmt"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// probeRules reads, in one scan of each table, the columns of the rules that
// the database does not vouch for. The plan does without those that rows break.
func (j *Job) probeRules(ctx context.Context) error {
	for _, t := range j.Plan.Tables {
		doubted := slices.DeleteFunc(slices.Clone(t.Rules), func(r *mapping.Rule) bool { return !r.Doubted })
		if len(doubted) == 0 {
			continue
		}
		probe := encode.NewProbe(doubted, nil)
		if err := j.Snapshot.Scan(ctx, t.ScanOf(probe.Columns), probe.Row); err != nil {
			return ReadError(t, err)
		}
		var broken []*mapping.Rule
		for i, r := range doubted {
			breach := probe.Breaches[i]
			if breach.Rows == 0 || slices.ContainsFunc(broken, r.SharesConstraint) {
				continue
			}
			broken = append(broken, r)
			j.Plan.Warnings = append(j.Plan.Warnings, mapping.Warning{
				Subject: t.Describe(r.Property.Columns...), Count: breach.Rows, Example: breach.Example,
				Text: fmt.Sprintf("values do not keep to CHECK (%.200s), so the constraint gives no axiom and no shape", r.SQL),
			})
		}
		t.Settle(broken)
	}
	return nil
}

// ProbeKeyTypes finds the keys whose values all fit their columns' types, so
// that shapes can ask for those types.
func (j *Job) ProbeKeyTypes(ctx context.Context) error {
	for _, t := range j.Plan.Tables {
		if len(t.LooseKeys) == 0 {
			continue
		}
		probe := encode.NewProbe(nil, t.LooseKeys)
		if err := j.Snapshot.Scan(ctx, t.ScanOf(probe.Columns), probe.Row); err != nil {
			return ReadError(t, err)
		}
		var loose []*mapping.Property
		for i, key := range t.LooseKeys {
			if probe.Misfits[i] {
				loose = append(loose, key)
			}
		}
		t.LooseKeys = loose
	}
	return nil
}
