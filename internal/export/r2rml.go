package export

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
	"github.com/rdb2owl/rdb2owl/internal/r2rml/bind"
	"github.com/rdb2owl/rdb2owl/internal/r2rml/generate"
	"github.com/rdb2owl/rdb2owl/internal/r2rml/summary"
	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// OpenFor starts a job for an output: with its R2RML mapping if it has one, and
// else as Open does. The output must be resolved.
func OpenFor(ctx context.Context, address string, connection source.Options, options mapping.Options, output Output) (*Job, error) {
	if len(output.R2RML) == 0 {
		return Open(ctx, address, connection, options)
	}
	m := r2rml.Read(output.R2RML)
	if graph := m.NamedGraph(); graph != nil && !output.Format.HasGraphs() {
		m.Faults.Add(graph.At, "the mapping has named graphs, which the format %s cannot hold: use nquads, trig or jsonld", output.Format)
	}
	if err := m.Faults.First(); err != nil {
		return nil, err
	}
	reads := bind.Reads(m)
	connection.Reads = func(t *schema.Table) bool { return reads(t.Name) }
	snapshot, err := connect.Open(ctx, address, connection)
	if err != nil {
		return nil, err
	}
	plan, err := bindWithKeys(ctx, m, snapshot, options)
	if err == nil && output.Format == rdf.RDFXML {
		err = checkPredicates(plan, output.Format)
	}
	if err != nil {
		snapshot.Close()
		return nil, err
	}
	return &Job{Snapshot: snapshot, Plan: plan.Outline, R2RML: plan}, nil
}

// bindWithKeys spares a large table its joins to integer keys, as our own export does.
func bindWithKeys(ctx context.Context, m *r2rml.Mapping, snapshot source.Snapshot, options mapping.Options) (*bind.Plan, error) {
	keys := newKeySets(snapshot)
	var failure error
	plan, err := bind.Bind(ctx, m, snapshot, options, func(child, parent *schema.Table, key *schema.Column) encode.KeySet {
		link := &mapping.Link{Parent: &mapping.Table{Source: parent}, ParentColumns: []*schema.Column{key}}
		if failure == nil && child.EstimatedRows > smallRows {
			failure = ReadError(link.Parent, keys.load(ctx, link))
		}
		return keys.of(link)
	})
	if faults, ok := errors.AsType[r2rml.Faults](err); ok {
		err = faults.First()
	}
	return plan, cmp.Or(failure, err)
}

// checkPredicates finds, before any output, one that the format cannot spell.
func checkPredicates(plan *bind.Plan, format rdf.Format) error {
	writer, err := rdf.NewWriter(io.Discard, format, rdf.Document{})
	for _, part := range plan.Parts {
		for _, pass := range part.Passes {
			if err == nil {
				_, err = generate.Compile(pass, writer, generate.Options{})
			}
		}
	}
	return err
}

// InspectR2RML checks the output's mapping against the database, and reads no
// rows. If the mapping is at fault, the error is an [r2rml.Faults] with every fault.
func InspectR2RML(ctx context.Context, address string, connection source.Options, options mapping.Options, output Output) (*summary.Summary, error) {
	m := r2rml.Read(output.R2RML)
	if len(m.TriplesMaps) == 0 {
		return nil, cmp.Or(m.Faults.Err(), errors.New("no R2RML mapping is given"))
	}
	snapshot, err := connect.Open(ctx, address, connection)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	plan, err := bind.Bind(ctx, m, snapshot, options, nil)
	if err != nil {
		return nil, err
	}
	return summary.Of(plan), nil
}
