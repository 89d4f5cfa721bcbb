// Package export joins the parts: it opens a source, plans, checks the plan
// against the data, and writes a document.
package export

import (
	"context"

	"github.com/rdb2owl/rdb2owl/internal/r2rml/bind"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Job is an open snapshot, with a plan that its data bears out.
type Job struct {
	Snapshot source.Snapshot
	Plan     *mapping.Plan
	// R2RML, if set, is the mapping that gives the rows. Plan is then only an outline of it.
	R2RML *bind.Plan

	notKeys [][]int // as in Settled
}

// Catalog reads a database's catalog, and no rows.
func Catalog(ctx context.Context, address string, connection source.Options) (*schema.Database, error) {
	snapshot, err := connect.Open(ctx, address, connection)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	return snapshot.Catalog(), nil
}

// Inspect plans from the catalog alone.
func Inspect(ctx context.Context, address string, connection source.Options, options mapping.Options) (*mapping.Plan, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	db, err := Catalog(ctx, address, connection)
	if err != nil {
		return nil, err
	}
	return mapping.Build(db, options)
}

// Open starts a job. Close it when done.
func Open(ctx context.Context, address string, connection source.Options, options mapping.Options) (*Job, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	connection.Reads = options.Selector()
	snapshot, err := connect.Open(ctx, address, connection)
	if err != nil {
		return nil, err
	}
	j := &Job{Snapshot: snapshot}
	if err := j.plan(ctx, options); err != nil {
		j.Close()
		return nil, err
	}
	return j, nil
}

func (j *Job) plan(ctx context.Context, options mapping.Options) error {
	build := func() (err error) {
		j.Plan, err = mapping.Build(j.Snapshot.Catalog(), options)
		return err
	}
	if err := build(); err != nil {
		return err
	}
	if err := j.settle(ctx, build); err != nil {
		return err
	}
	return j.probeRules(ctx)
}

// settle reads ahead what the catalog leaves in doubt about keys. Each probe
// notes in the catalog what it finds, and the plan is then made anew.
func (j *Job) settle(ctx context.Context, replan func() error) error {
	for _, probe := range []func(context.Context) (bool, error){j.probeDoubtedKeys, j.probeDeclaredKeys, j.probeSpellings, j.probeNulls} {
		found, err := probe(ctx)
		if found && err == nil {
			err = replan()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Close ends the snapshot.
func (j *Job) Close() { j.Snapshot.Close() }
