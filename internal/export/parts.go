package export

import (
	"context"
	"errors"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/bug"
	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/rows/check"
	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/internal/rows/pipeline"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// PartFindings is what the checks and the report need of a part, apart from its sorted records.
type PartFindings struct {
	Tally   encode.Tally
	Keys    []check.Keys
	Written []int64
	NoRoom  string
}

// PartsDestination takes what a worker makes. Its functions are called one at a time, apart from WriterFor.
type PartsDestination struct {
	TempDir string
	// WriterFor is asked for each part's writer some time before anything is written to it.
	WriterFor func(*mapping.Table) (*rdf.Writer, error)
	// PartDone is called, in order, when a part is written. keys holds the prints of keys that did not rise.
	PartDone func(writer *rdf.Writer, findings PartFindings, keys *extsort.Sorter) error
	// AllDone is given the records that are checked or counted across tables.
	AllDone func(statements, links *extsort.Sorter) error
}

// WriteParts writes some parts of an export, and leaves the verdicts to an Assembly.
func (j *Job) WriteParts(ctx context.Context, output Output, parts []Part, to PartsDestination) error {
	r := j.newRun(output, Destination{WriterFor: to.WriterFor, CountStatements: true, TempDir: to.TempDir})
	defer r.close()
	err := pipeline.Run(ctx, j.Snapshot, 0, func(ctx context.Context, s pipeline.Scheduler) error {
		for _, part := range parts {
			if err := r.schedulePart(ctx, s, part, to); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	links := new(extsort.Sorter)
	if r.verifier != nil {
		links = &r.verifier.links.Sorter
	}
	return to.AllDone(&r.statements, links)
}

func (r *rowRun) schedulePart(ctx context.Context, s pipeline.Scheduler, part Part, to PartsDestination) error {
	if uint(part.Table) >= uint(len(r.Plan.Tables)) {
		return errOtherPlan
	}
	t, err := r.prepare(ctx, part.Table)
	if err != nil {
		return err
	}
	if uint(part.Pass) >= uint(len(t.passes)) {
		return errOtherPlan
	}
	p := t.passes[part.Pass]
	p.unique.Parts = part.Of
	pass := p.pipelinePass()
	pass.Splittable, pass.Range = false, source.Range{After: part.After, Through: part.Through}
	if err := s.Pass(ctx, pass); err != nil {
		return err
	}
	return s.Then(ctx, func() error {
		defer p.unique.Close()
		findings := PartFindings{Tally: p.tally, Keys: p.unique.Claims, Written: p.written}
		if p.unique.NoRoom != nil {
			findings.NoRoom = p.unique.NoRoom.Error()
		}
		return to.PartDone(t.writer, findings, &p.unique.Sorter)
	})
}

// Assembly puts together what workers found, and makes the checks that one
// process would have made. Call AddRuns; then, for each table in turn, Begin, AddPart for its
// parts in order, and End; and then Conclude.
type Assembly struct {
	run     *rowRun
	current *tableRun
	// counted is told how many of the workers' repeatable statements differ.
	counted chan statementCount
}

type statementCount struct {
	distinct int64
	err      error
}

// NewAssembly returns an Assembly. Close it when done.
func (j *Job) NewAssembly(output Output, tempDir string) *Assembly {
	output.Progress = nil
	return &Assembly{run: j.newRun(output, Destination{TempDir: tempDir})}
}

// Begin starts the table at index. End writes to writer what follows its rows.
func (a *Assembly) Begin(index int, writer *rdf.Writer) (err error) {
	a.current, err = a.run.compile(index, a.run.Plan.Tables[index].Passes(alwaysJoin), writer)
	return err
}

// AddPart takes a part's findings, and the run that its keys were written as.
func (a *Assembly) AddPart(part Part, f PartFindings, keys *io.SectionReader) error {
	p := a.current.passes[part.Pass]
	if len(f.Keys) != len(p.Claims) || len(f.Written) != len(p.written) {
		return errOtherPlan
	}
	if f.NoRoom != "" {
		p.unique.NoRoom = errors.New(f.NoRoom)
	}
	p.unique.Sorter.AddRun(keys)
	return p.take(&findings{f.Tally, encode.Evidence{Keys: f.Keys, Written: f.Written}})
}

// End returns what became of the table.
func (a *Assembly) End() (result TableResult, err error) {
	a.run.TableDone = func(done TableResult) error {
		result = done
		return nil
	}
	err = a.run.finish(a.current)
	return result, err
}

// AddRuns takes, once, the runs that the workers wrote of their statements and links.
// The statements are counted while the tables are joined; closing their files ends that.
func (a *Assembly) AddRuns(statements, links []*io.SectionReader) {
	sorter := extsort.Sorter{Dir: a.run.TempDir}
	for i := range statements {
		if sorter.AddRun(statements[i]); a.run.verifier != nil {
			a.run.verifier.links.Sorter.AddRun(links[i])
		}
	}
	a.counted = make(chan statementCount, 1)
	go func() {
		var count statementCount
		defer func() { a.counted <- count }()
		defer bug.Recover(&count.err)
		defer sorter.Close()
		count.distinct, count.err = sorter.CountDistinct()
	}()
}

// Conclude makes the checks that need all tables.
func (a *Assembly) Conclude(ctx context.Context) (RowsSummary, error) {
	summary, err := a.run.conclude(ctx)
	if err != nil {
		return summary, err
	}
	select {
	case count := <-a.counted:
		summary.Statements += count.distinct
		return summary, count.err
	case <-ctx.Done():
		return summary, ctx.Err()
	}
}

// Close removes any temporary files.
func (a *Assembly) Close() { a.run.close() }
