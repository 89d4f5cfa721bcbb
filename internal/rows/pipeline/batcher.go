package pipeline

import (
	"context"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
)

// A batch fills up at either limit. The text's is also the most that is copied of one row.
const (
	batchCells = 8192
	batchBytes = 128 << 10
)

// batcher feeds the workers from one connection, for engines that cannot share a snapshot.
type batcher struct {
	*queue
	free chan *batch
}

// batch is a copy of some rows.
type batch struct {
	_     apart
	cells []cell.Cell
	bytes []byte // never grows, as the cells point into it
	_     apart
}

func newBatcher(q *queue) *batcher {
	b := &batcher{q, make(chan *batch, cap(q.ordered)+2)}
	for range cap(b.free) {
		b.free <- &batch{bytes: make([]byte, 0, batchBytes)}
	}
	return b
}

// batching is the state of one pass.
type batching struct {
	_ apart
	*batcher
	pass    *Pass
	current *batch
	width   int
	sent    int64 // rows
	_       apart
}

func (b *batcher) Pass(ctx context.Context, p *Pass) error {
	s := &batching{batcher: b, pass: p}
	if err := p.scan(ctx, b.snapshot, func(row cell.Row) error { return s.add(ctx, row) }); err != nil {
		return p.explain(err)
	}
	return s.flush(ctx)
}

func (s *batching) add(ctx context.Context, row cell.Row) (err error) {
	size := 0
	for i := range row {
		if row[i].HasBytes() {
			size += len(row[i].Bytes)
		}
	}
	if b := s.current; b != nil && (len(b.cells) >= batchCells || len(b.bytes)+size > batchBytes) {
		if err := s.flush(ctx); err != nil {
			return err
		}
	}
	if size > batchBytes {
		return s.lend(ctx, row)
	}
	if s.current == nil {
		if s.current, err = receive(ctx, s.free); err != nil {
			return err
		}
	}
	s.current.add(row)
	s.width = len(row)
	return nil
}

func (b *batch) add(row cell.Row) {
	first := len(b.cells)
	if first > batchCells/16 && cap(b.cells) < batchCells { // not a small table, so it will fill up
		b.cells = slices.Grow(b.cells, batchCells)
	}
	b.cells = append(b.cells, row...)
	for i := range row { // not the copy, whose reading would wait for the core that had it last
		if c := &row[i]; c.HasBytes() {
			start := len(b.bytes)
			b.bytes = append(b.bytes, c.Bytes...)
			b.cells[first+i].Bytes = b.bytes[start:len(b.bytes):len(b.bytes)]
		}
	}
}

func (s *batching) flush(ctx context.Context) error {
	b, width := s.current, s.width
	if b == nil {
		return nil
	}
	u := &unit{pass: s.pass, rowsBefore: s.sent, rows: func(_ source.RangeScanner, each func(cell.Row) error) error {
		for rest := b.cells; len(rest) > 0; rest = rest[width:] {
			if err := each(rest[:width]); err != nil {
				return err
			}
		}
		b.cells, b.bytes = b.cells[:0], b.bytes[:0]
		s.free <- b
		return nil
	}}
	s.current, s.sent = nil, s.sent+int64(len(b.cells)/width)
	return s.submit(ctx, u)
}

// lend has a large row encoded where it lies, and waits until that is done.
func (s *batching) lend(ctx context.Context, row cell.Row) error {
	// Whoever takes the token first decides: the row is gone once we return.
	token, done := make(chan struct{}, 1), make(chan struct{})
	token <- struct{}{}
	u := &unit{pass: s.pass, rowsBefore: s.sent, rows: func(_ source.RangeScanner, each func(cell.Row) error) error {
		if _, err := receive(ctx, token); err != nil {
			return err
		}
		defer close(done)
		return each(row)
	}}
	s.sent++
	err := s.submit(ctx, u)
	if err == nil {
		_, err = receive(ctx, done)
	}
	select {
	case <-token:
	case <-done:
	}
	return err
}
