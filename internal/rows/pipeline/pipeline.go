// Package pipeline moves a snapshot's rows through encoders to writers.
//
// With one job, a row is encoded as it is read. With more, the work is cut
// into units that are encoded side by side and written in order, so the bytes
// are the same. Memory is bounded by the units in flight.
package pipeline

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/distinct"
	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/owlgen"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// MaxJobs bounds Config.Jobs.
const MaxJobs = 64

// Config says where the rows go.
type Config struct {
	// Jobs is how many encoders work at once. Zero means two, over one connection.
	Jobs int
	// WriterFor is asked for a table's writer some time before anything is written to it.
	WriterFor func(*mapping.Table) (*rdf.Writer, error)
	// TableDone is called, in the plan's order, when a table is written.
	TableDone func(TableResult) error
	// Progress, if set, is told of each batch of rows that is written.
	Progress func(table *mapping.Table, rows int64)
	// Statements, if set, counts the statements that may be made more than once.
	Statements *distinct.Counter
}

// TableResult is what became of a table.
type TableResult struct {
	Table *mapping.Table
	Rows  int64
	// Individuals counts the rows that the table names itself: not those of a
	// join table, nor those that are also a row of its superclass.
	Individuals int64
	Warnings    []mapping.Warning
	// Unique counts the statements that Config.Statements was not given.
	Unique int64
}

const (
	chunkBytes = 256 << 10
	// hugeBytes is the size from which a row is never in flight with another.
	hugeBytes = 4 << 20
)

type run struct {
	Config
	plan     *mapping.Plan
	snapshot source.Snapshot
	keys     *keySets
}

type tableRun struct {
	table  *mapping.Table
	writer *rdf.Writer
	passes []*passRun
}

type passRun struct {
	*encode.Program
	owner *tableRun
	tally encode.Tally
}

// chunk is the output of some consecutive rows.
type chunk struct {
	bytes []byte
	tally encode.Tally
	// written, if set, is closed when the chunk is out: its worker waits for that.
	written chan struct{}
}

// scheduler decides who reads and encodes. Its methods are called in the order of the output.
type scheduler interface {
	pass(ctx context.Context, p *passRun) error
	endTable(ctx context.Context, t *tableRun) error
}

// Run writes the rows of every table in the plan.
func Run(ctx context.Context, snapshot source.Snapshot, plan *mapping.Plan, config Config) error {
	r := &run{Config: config, plan: plan, snapshot: snapshot, keys: newKeySets(snapshot)}
	// The default overlaps reading with encoding, which costs the database
	// nothing. More connections would, so they must be asked for.
	if r.Jobs == 0 {
		r.Jobs = min(runtime.GOMAXPROCS(0), 2)
	}
	if r.Jobs > 1 {
		return r.runParallel(ctx, config.Jobs > 1)
	}
	return r.schedule(ctx, &serial{r, r.newWorker()})
}

func (r *run) schedule(ctx context.Context, s scheduler) error {
	for _, table := range r.plan.Tables {
		t, err := r.prepare(ctx, table)
		if err != nil {
			return err
		}
		for _, p := range t.passes {
			if err := s.pass(ctx, p); err != nil {
				return err
			}
		}
		if err := s.endTable(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) prepare(ctx context.Context, table *mapping.Table) (*tableRun, error) {
	writer, err := r.WriterFor(table)
	if err != nil {
		return nil, err
	}
	t := &tableRun{table: table, writer: writer}
	passes := table.Passes(func(link *mapping.Link) bool {
		if err == nil {
			err = ReadError(link.Parent, r.keys.load(ctx, link))
		}
		return err == nil && r.keys.of(link) != nil
	})
	if err != nil {
		return nil, err
	}
	for _, pass := range passes {
		program, err := encode.Compile(r.plan, pass, writer, r.keys.of)
		if err != nil {
			return nil, err
		}
		t.passes = append(t.passes, &passRun{Program: program, owner: t})
	}
	return t, nil
}

// write is the one way out, and is never called by two goroutines at once.
func (r *run) write(p *passRun, c *chunk) error {
	p.tally.Add(&c.tally)
	for _, statement := range c.tally.Repeatable {
		if err := r.Statements.Add(statement); err != nil {
			return err
		}
	}
	if r.Progress != nil && p.Pass.Main {
		r.Progress(p.owner.table, c.tally.Rows)
	}
	return p.owner.writer.WriteBlocks(c.bytes)
}

func (r *run) finish(t *tableRun) error {
	result := TableResult{Table: t.table, Rows: t.passes[0].tally.Rows, Individuals: t.passes[0].tally.Individuals}
	var declarations []rdf.Description
	for _, p := range t.passes {
		warnings, withRaw := p.Findings(&p.tally)
		result.Warnings, result.Unique = append(result.Warnings, warnings...), result.Unique+p.tally.Unique
		for _, property := range withRaw {
			if !slices.ContainsFunc(declarations, func(d rdf.Description) bool { return d.Subject == property.Raw }) {
				d := owlgen.RawProperty(t.table, property)
				declarations, result.Unique = append(declarations, d), result.Unique+d.Triples()
			}
		}
	}
	if err := t.writer.Describe(declarations); err != nil {
		return err
	}
	return r.TableDone(result)
}

// ReadError names the table in an error from its source.
func ReadError(table *mapping.Table, err error) error {
	if own, ok := errors.AsType[ownError](err); ok {
		return own.error
	}
	if err == nil {
		return nil
	}
	if table.Where != "" {
		return fmt.Errorf("reading %s where %s: %w", table.Name(), table.Where, err)
	}
	return fmt.Errorf("reading %s: %w", table.Name(), err)
}

// ownError marks an error that only passes through a scan.
type ownError struct{ error }

// worker encodes rows into chunks.
type worker struct {
	encoder encode.Encoder
	// emit takes a full chunk, and returns an empty one to go on with.
	emit    func(*chunk) (*chunk, error)
	current *chunk
}

func (r *run) newWorker() *worker {
	w := &worker{current: &chunk{}}
	w.encoder.Census = r.Statements != nil
	return w
}

func (w *worker) row(row cell.Row) error {
	err := w.encoder.Row(row)
	if err == nil && len(w.encoder.Out.Bytes) >= chunkBytes {
		err = w.flush()
	}
	if err != nil {
		return ownError{err}
	}
	return nil
}

func (w *worker) flush() error {
	w.current.bytes, w.current.tally = w.encoder.Out.Bytes, w.encoder.Tally
	next, err := w.emit(w.current)
	if err != nil {
		return err
	}
	w.current, w.encoder.Out.Bytes, w.encoder.Tally = next, next.bytes[:0], encode.Tally{Repeatable: next.tally.Repeatable[:0]}
	return nil
}

// encode runs rows, which calls its argument for each row, to the last chunk.
func (w *worker) encode(p *passRun, rowsBefore int64, rows func(each func(cell.Row) error) error) error {
	w.encoder.Start(p.Program, rowsBefore)
	if err := rows(w.row); err != nil {
		return ReadError(p.owner.table, err)
	}
	return w.flush()
}

// serial does everything in the calling goroutine.
type serial struct {
	*run
	worker *worker
}

func (s *serial) pass(ctx context.Context, p *passRun) error {
	s.worker.emit = func(c *chunk) (*chunk, error) { return c, s.write(p, c) }
	return s.worker.encode(p, 0, func(each func(cell.Row) error) error { return s.snapshot.Scan(ctx, &p.Pass.Scan, each) })
}

func (s *serial) endTable(_ context.Context, t *tableRun) error { return s.finish(t) }
