package push

import (
	"context"

	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// batchBytes keeps a request well within the 1 MiB that nginx allows by default.
const batchBytes = 512 << 10

// batch gathers the triples of one request.
type batch struct {
	size  int
	graph string
	check func(rdf.Statement) error
	send  func(ctx context.Context, update []byte) error

	operation sparql.Operation
	count     int
	text      []byte
	line      []byte
}

// newBatch returns a batch that goes straight into a graph.
func (r *run) newBatch(graph string) *batch {
	return &batch{size: r.BatchSize, graph: graph, check: r.Client.Check, send: func(ctx context.Context, update []byte) error {
		r.Requests++
		return r.update(ctx, update)
	}}
}

// add sends what has been gathered if s cannot join it. So the order of deleting and inserting is kept.
func (b *batch) add(ctx context.Context, operation sparql.Operation, s rdf.Statement) error {
	if err := b.check(s); err != nil {
		return err
	}
	b.line = sparql.AppendTriple(b.line[:0], s)
	if operation != b.operation || b.count == b.size || len(b.text)+len(b.line) > batchBytes {
		if err := b.flush(ctx); err != nil {
			return err
		}
	}
	if b.count == 0 {
		before, _ := operation.Around(b.graph)
		b.operation, b.text = operation, []byte(before) // anew, as the HTTP client may still read the last
	}
	b.text = append(b.text, b.line...)
	b.count++
	return nil
}

func (b *batch) flush(ctx context.Context) error {
	if b.count == 0 {
		return nil
	}
	_, after := b.operation.Around(b.graph)
	b.count = 0
	return b.send(ctx, append(b.text, after...))
}

func (r *run) progress(part string, sent, estimate int64) {
	if r.Progress != nil && sent%256 == 0 {
		r.Progress(part, sent, estimate)
	}
}
