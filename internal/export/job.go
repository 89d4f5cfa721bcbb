// Package export joins the parts: it opens a source, plans, checks the plan
// against the data, and writes a document.
package export

import (
	"context"

	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Job is an open snapshot, with a plan that its data bears out.
type Job struct {
	Snapshot source.Snapshot
	Plan     *mapping.Plan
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

func (j *Job) plan(ctx context.Context, options mapping.Options) (err error) {
	if j.Plan, err = mapping.Build(j.Snapshot.Catalog(), options); err != nil {
		return err
	}
	if err := j.checkDeclaredKeys(ctx); err != nil {
		return err
	}
	retyped, err := j.probeKeys(ctx)
	if retyped && err == nil {
		j.Plan, err = mapping.Build(j.Snapshot.Catalog(), options)
	}
	return err
}

// Close ends the snapshot.
func (j *Job) Close() { j.Snapshot.Close() }
