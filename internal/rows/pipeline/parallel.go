package pipeline

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
)

// chunksPerUnit is how far a unit may run ahead of the output.
const chunksPerUnit = 16

// unit is a stretch of the output: some rows of a pass, or the end of a table.
type unit struct {
	pass       *passRun
	rowsBefore int64
	// rows is given the worker's own connection, if it has one.
	rows   func(scanner source.RangeScanner, each func(cell.Row) error) error
	chunks chan *chunk

	ends *tableRun
}

// queue hands units to the workers, and their chunks in order to the writer.
// Workers take units in the same order, so the one that the writer waits for
// is always in hand.
type queue struct {
	*run
	ordered, todo chan *unit
	spare         chan *chunk
}

// runParallel gives each worker a connection of its own if it may and can.
func (r *run) runParallel(ctx context.Context, mayConnect bool) error {
	var joined []source.RangeScanner
	shared, canShare := r.snapshot.(source.Shared)
	if canShare && mayConnect {
		joined = joinAll(ctx, shared, r.Jobs)
	}
	for _, scanner := range joined {
		defer scanner.Close()
	}
	scanners := joined
	if len(joined) == 0 { // the workers only encode
		scanners = make([]source.RangeScanner, r.Jobs)
	}
	depth := len(scanners) + 2
	q := &queue{run: r, ordered: make(chan *unit, depth), todo: make(chan *unit, depth), spare: make(chan *chunk, depth*chunksPerUnit)}
	var s scheduler = &splitter{q, shared}
	if len(joined) == 0 {
		s = newBatcher(q)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return q.writeInOrder(ctx) })
	for _, scanner := range scanners {
		group.Go(func() error { return q.work(ctx, scanner) })
	}
	group.Go(func() error {
		defer close(q.ordered)
		defer close(q.todo)
		return r.schedule(ctx, s)
	})
	return group.Wait()
}

func (q *queue) submit(ctx context.Context, u *unit) error {
	u.chunks = make(chan *chunk, chunksPerUnit)
	if err := send(ctx, q.ordered, u); err != nil {
		return err
	}
	return send(ctx, q.todo, u)
}

func (q *queue) endTable(ctx context.Context, t *tableRun) error {
	return send(ctx, q.ordered, &unit{ends: t})
}

func (q *queue) work(ctx context.Context, scanner source.RangeScanner) error {
	w := q.newWorker()
	for u := range q.todo {
		w.emit = func(c *chunk) (*chunk, error) { return q.handOver(ctx, u, c) }
		if err := w.encode(u.pass, u.rowsBefore, func(each func(cell.Row) error) error { return u.rows(scanner, each) }); err != nil {
			return err // with the unit left open, so that the writer cannot take it for whole
		}
		close(u.chunks)
	}
	return nil
}

func (q *queue) handOver(ctx context.Context, u *unit, c *chunk) (*chunk, error) {
	if len(c.bytes) > hugeBytes {
		c.written = make(chan struct{})
		err := send(ctx, u.chunks, c)
		if err == nil {
			_, err = receive(ctx, c.written)
		}
		if err != nil {
			return nil, err
		}
		c.written = nil
		return c, nil
	}
	if err := send(ctx, u.chunks, c); err != nil {
		return nil, err
	}
	select {
	case spare := <-q.spare:
		return spare, nil
	default:
		return &chunk{}, nil
	}
}

func (q *queue) writeInOrder(ctx context.Context) error {
	for u := range q.ordered {
		if u.ends != nil {
			if err := q.finish(u.ends); err != nil {
				return err
			}
		} else if err := q.writeUnit(ctx, u); err != nil {
			return err
		}
	}
	return nil
}

func (q *queue) writeUnit(ctx context.Context, u *unit) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case c, more := <-u.chunks:
			if !more {
				return nil
			}
			if err := q.write(u.pass, c); err != nil {
				return err
			}
			q.release(c)
		}
	}
}

func (q *queue) release(c *chunk) {
	if c.written != nil {
		close(c.written)
	} else if cap(c.bytes) <= hugeBytes {
		select {
		case q.spare <- c:
		default:
		}
	}
}

func send[T any](ctx context.Context, to chan<- T, item T) error {
	select {
	case to <- item:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func receive[T any](ctx context.Context, from <-chan T) (item T, err error) {
	select {
	case item = <-from:
		return item, nil
	case <-ctx.Done():
		return item, ctx.Err()
	}
}
