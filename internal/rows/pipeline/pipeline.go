// Package pipeline moves a snapshot's rows through encoders, and hands on what
// they write in the order of the rows.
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

	"github.com/rdb2owl/rdb2owl/internal/bug"
	"github.com/rdb2owl/rdb2owl/internal/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// MaxJobs bounds the jobs of a run.
const MaxJobs = 64

// Pass is one scan, with what its rows become.
type Pass struct {
	// Name tells a user what is being read.
	Name string
	Scan *schema.Scan
	// Splittable is set when ranges of Scan.Order[0] may be scanned apart.
	Splittable bool
	// Range limits a pass that is not splittable to some of its rows.
	Range source.Range
	// Read, if set, is a quicker way to the rows of Scan, for a pass that one connection reads whole.
	Read       func(ctx context.Context, scanner source.Scanner, each func(cell.Row) error) error
	NewEncoder func() Encoder
}

// Encoder turns rows into statements. It serves one goroutine.
type Encoder interface {
	// Start prepares to append to out the rows that follow the first
	// rowsBefore. That count starts again in each range of a splittable pass.
	Start(out *rdf.Buffer, rowsBefore int64)
	Row(row cell.Row) error
	// Cut ends a chunk of rows, or of one row if that is huge and out spills. The function
	// that it returns is later given their statements: in the order of the output, and never two at once.
	Cut() (write func(blocks []byte) error)
}

// Scheduler takes work in the order of the output. Between its calls, the
// snapshot is free for other scans.
type Scheduler interface {
	Pass(ctx context.Context, p *Pass) error
	// Then has step called when all that came before is written, and before anything else is.
	Then(ctx context.Context, step func() error) error
}

// Run does the work that schedule hands out. Zero jobs mean two over one connection, if there are cores for them.
func Run(ctx context.Context, snapshot source.Scanner, jobs int, schedule func(context.Context, Scheduler) error) error {
	// The default overlaps reading with encoding, which costs the database
	// nothing. More connections would, so they must be asked for.
	mayConnect := jobs > 1
	if jobs == 0 {
		jobs = min(runtime.GOMAXPROCS(0), 2)
	}
	if jobs > 1 {
		return runParallel(ctx, snapshot, jobs, mayConnect, schedule)
	}
	s := &serial{snapshot: snapshot}
	s.emit = func(c *chunk) (*chunk, error) { return c, c.write(c.bytes) }
	return guarded(func() error { return schedule(ctx, s) })()
}

// guarded turns a panic into an error, which no caller could do for our goroutines.
func guarded(work func() error) func() error {
	return func() (err error) {
		defer bug.Recover(&err)
		return work()
	}
}

// scan reads the pass's rows over one connection.
func (p *Pass) scan(ctx context.Context, scanner source.Scanner, each func(cell.Row) error) error {
	if p.Read != nil {
		return p.Read(ctx, scanner, each)
	}
	if ranged, ok := scanner.(source.RangeScanner); ok {
		return ranged.ScanRange(ctx, p.Scan, p.Range, each)
	}
	return scanner.Scan(ctx, p.Scan, each)
}

// explain names the pass in an error from its source.
func (p *Pass) explain(err error) error {
	if own, ok := errors.AsType[ownError](err); ok {
		return own.error
	}
	if err == nil {
		return nil
	}
	return fmt.Errorf("reading %s: %w", p.Name, err)
}

// ownError marks an error that only passes through a scan.
type ownError struct{ error }

// serial does everything in the calling goroutine.
type serial struct {
	worker
	snapshot source.Scanner
}

func (s *serial) Pass(ctx context.Context, p *Pass) error {
	return s.encode(p, 0, func(each func(cell.Row) error) error { return p.scan(ctx, s.snapshot, each) })
}

func (*serial) Then(_ context.Context, step func() error) error { return step() }
