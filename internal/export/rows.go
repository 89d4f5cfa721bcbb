package export

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/rows/check"
	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/internal/rows/pipeline"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/owlgen"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Destination says where the rows go.
type Destination struct {
	// WriterFor is asked for a table's writer some time before anything is written to it.
	WriterFor func(*mapping.Table) (*rdf.Writer, error)
	// TableDone is called, in the plan's order, when a table is written.
	TableDone func(TableResult) error
	// CountStatements makes the summary count the different statements.
	CountStatements bool
	// TempDir, if set, is where that count and --verify keep their temporary files.
	TempDir string
}

// TableResult is what became of a table.
type TableResult struct {
	Table *mapping.Table
	Rows  int64
	// Individuals counts the rows that the table names itself: not those of a
	// join table, nor those that are also a row of its superclass.
	Individuals int64
	Warnings    []mapping.Warning
}

// RowsSummary is what is known only when all tables are written.
type RowsSummary struct {
	Statements int64
	Warnings   []mapping.Warning
}

type rowRun struct {
	*Job
	Destination
	jobs       int
	progress   func(*mapping.Table, int64)
	keys       *keySets
	statements extsort.Sorter
	summary    RowsSummary
	compiler   encode.Compiler
	// declaredBytes is set once the terms for bytes in a key of another type are written.
	declaredBytes bool

	// suspects are the passes whose keys must be looked at again, which needs the snapshot.
	suspects []*passRun
	// collided is set once the export is sure to fail.
	collided atomic.Bool
	verifier *verifier // nil without --verify
}

type tableRun struct {
	index  int // in the plan
	table  *mapping.Table
	writer *rdf.Writer
	passes []*passRun
}

func (j *Job) newRun(output Output, to Destination) *rowRun {
	r := &rowRun{Job: j, Destination: to, jobs: output.Jobs, progress: j.progress(output.Progress), keys: newKeySets(j.Snapshot)}
	if r.statements.Dir = to.TempDir; output.Verify {
		r.verifier = newVerifier(j.Plan, to.TempDir)
	}
	return r
}

func (r *rowRun) close() {
	if r.statements.Close(); r.verifier != nil {
		r.verifier.links.Sorter.Close()
	}
}

// WriteRows writes the rows of every table in the plan, and checks them.
func (j *Job) WriteRows(ctx context.Context, output Output, to Destination) (RowsSummary, error) {
	if j.R2RML != nil {
		return j.writeMapped(ctx, output, to)
	}
	r := j.newRun(output, to)
	defer r.close()
	if err := pipeline.Run(ctx, j.Snapshot, output.Jobs, r.schedule); err != nil {
		return RowsSummary{}, err
	}
	return r.conclude(ctx)
}

// conclude makes the checks that need all rows, or the snapshot to themselves.
func (r *rowRun) conclude(ctx context.Context) (RowsSummary, error) {
	if err := r.examineSuspects(ctx); err != nil {
		return RowsSummary{}, err
	}
	if r.verifier != nil {
		if err := r.verify(ctx); err != nil {
			return RowsSummary{}, err
		}
	}
	repeatable, err := r.statements.CountDistinct()
	r.summary.Statements += repeatable
	return r.summary, err
}

// smallRows is the size up to which a table's cost is in its queries, not its rows.
const smallRows = 200

func (r *rowRun) schedule(ctx context.Context, s pipeline.Scheduler) error {
	for next := 0; next < len(r.Plan.Tables) && !r.collided.Load(); {
		group, err := r.prepareGroup(ctx, next)
		if err != nil {
			return err
		}
		next += len(group)
		for _, t := range group {
			for _, p := range t.passes {
				if err := r.schedulePass(ctx, s, p); err != nil {
					return err
				}
			}
			if err := s.Then(ctx, func() error { return r.finish(t) }); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *rowRun) schedulePass(ctx context.Context, s pipeline.Scheduler, p *passRun) error {
	pass := p.pipelinePass()
	short, err := r.findShortcut(ctx, p.Pass)
	if err != nil {
		return err
	}
	if short != nil {
		pass.Read = short.scan
	}
	return s.Pass(ctx, pass)
}

// prepareGroup prepares one large table, or several small ones that the source may read together.
func (r *rowRun) prepareGroup(ctx context.Context, first int) (group []*tableRun, err error) {
	const mostTables = 250
	var expected []*schema.Scan
	for i := first; i < min(first+mostTables, len(r.Plan.Tables)); i++ {
		source := r.Plan.Tables[i].Source
		small := source.EstimatedRows <= smallRows && !source.View
		if !small && i > first {
			break
		}
		t, err := r.prepare(ctx, i)
		if err != nil {
			return nil, err
		}
		if group = append(group, t); !small {
			return group, nil
		}
		for _, p := range t.passes {
			expected = append(expected, &p.Pass.Scan)
		}
	}
	_, readElsewhere := r.Snapshot.(source.Shared)
	if prefetcher, ok := r.Snapshot.(source.Prefetcher); ok && (!readElsewhere || r.jobs <= 1) {
		prefetcher.Expect(expected)
	}
	return group, nil
}

func (r *rowRun) prepare(ctx context.Context, index int) (*tableRun, error) {
	table := r.Plan.Tables[index]
	writer, err := r.WriterFor(table)
	if err != nil {
		return nil, err
	}
	passes := table.Passes(r.keys.chooser(ctx, table, &err))
	if err != nil {
		return nil, err
	}
	return r.compile(index, passes, writer)
}

func (r *rowRun) compile(index int, passes []*mapping.Pass, writer *rdf.Writer) (*tableRun, error) {
	t := &tableRun{index: index, table: r.Plan.Tables[index], writer: writer}
	for _, pass := range passes {
		program, err := r.compiler.Compile(r.Plan, pass, writer, r.keys.of)
		if err != nil {
			return nil, err
		}
		p := &passRun{Program: program, run: r, owner: t, unique: check.NewUnique(len(program.Claims), false)}
		if r.verifier != nil {
			p.Verify, p.written = r.verifier.parents, make([]int64, len(pass.Statements)+len(pass.Conditions))
		}
		t.passes = append(t.passes, p)
	}
	return t, nil
}

// finish is called when the table's rows are written.
func (r *rowRun) finish(t *tableRun) error {
	result := TableResult{Table: t.table, Rows: t.passes[0].tally.Rows, Individuals: t.passes[0].tally.Individuals}
	var declarations []rdf.Description
	for _, p := range t.passes {
		r.judge(p, p.unique.Finish())
		warnings, withRaw := p.Findings(&p.tally)
		result.Warnings = append(result.Warnings, warnings...)
		r.summary.Statements += p.tally.Unique
		if p.tally.StrayBytes && !r.declaredBytes {
			declarations, r.declaredBytes = append(declarations, owlgen.StrayBytes(r.Plan)...), true
		}
		for _, property := range withRaw {
			if !slices.ContainsFunc(declarations, func(d rdf.Description) bool { return d.Subject == property.Raw }) {
				declarations = append(declarations, owlgen.RawProperty(t.table, property))
			}
		}
	}
	for _, d := range declarations {
		r.summary.Statements += d.Triples()
	}
	if r.verifier != nil {
		r.verifier.record(t)
	}
	if err := t.writer.Describe(declarations); err != nil {
		return err
	}
	return r.TableDone(result)
}

func reading(table *mapping.Table) string {
	if table.Where != "" {
		return table.Name() + " where " + table.Where
	}
	return table.Name()
}

// ReadError names the table in an error from its source.
func ReadError(table *mapping.Table, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("reading %s: %w", reading(table), err)
}
