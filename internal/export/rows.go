package export

import (
	"context"
	"fmt"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/internal/rows/pipeline"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/owlgen"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// Destination says where the rows go.
type Destination struct {
	// WriterFor is asked for a table's writer some time before anything is written to it.
	WriterFor func(*mapping.Table) (*rdf.Writer, error)
	// TableDone is called, in the plan's order, when a table is written.
	TableDone func(TableResult) error
	// CountStatements makes the summary count the different statements.
	CountStatements bool
	// TempDir, if set, is where that count keeps its temporary files.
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
	progress   func(*mapping.Table, int64)
	keys       *keySets
	statements *extsort.Sorter
	unique     int64
}

type tableRun struct {
	table  *mapping.Table
	writer *rdf.Writer
	passes []*passRun
}

type passRun struct {
	*encode.Program
	run   *rowRun
	owner *tableRun
	tally encode.Tally
}

// WriteRows writes the rows of every table in the plan, and checks them.
func (j *Job) WriteRows(ctx context.Context, output Output, to Destination) (summary RowsSummary, err error) {
	r := &rowRun{Job: j, Destination: to, progress: j.progress(output.Progress), keys: newKeySets(j.Snapshot), statements: &extsort.Sorter{Dir: to.TempDir}}
	defer r.statements.Close()
	if err := pipeline.Run(ctx, j.Snapshot, output.Jobs, r.schedule); err != nil {
		return summary, err
	}
	summary.Statements, err = r.statements.CountDistinct()
	summary.Statements += r.unique
	return summary, err
}

func (r *rowRun) schedule(ctx context.Context, s pipeline.Scheduler) error {
	for _, table := range r.Plan.Tables {
		t, err := r.prepare(ctx, table)
		if err != nil {
			return err
		}
		for _, p := range t.passes {
			pass := &pipeline.Pass{Name: reading(table), Scan: &p.Pass.Scan, Splittable: p.Pass.Splittable, NewEncoder: p.newEncoder}
			if err := s.Pass(ctx, pass); err != nil {
				return err
			}
		}
		if err := s.Then(ctx, func() error { return r.finish(t) }); err != nil {
			return err
		}
	}
	return nil
}

func (r *rowRun) prepare(ctx context.Context, table *mapping.Table) (*tableRun, error) {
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
		program, err := encode.Compile(r.Plan, pass, writer, r.keys.of)
		if err != nil {
			return nil, err
		}
		t.passes = append(t.passes, &passRun{Program: program, run: r, owner: t})
	}
	return t, nil
}

type passEncoder struct {
	encode.Encoder
	pass *passRun
}

func (p *passRun) newEncoder() pipeline.Encoder {
	return &passEncoder{encode.Encoder{Census: p.run.CountStatements}, p}
}

func (e *passEncoder) Start(out *rdf.Buffer, rowsBefore int64) {
	e.Encoder.Start(e.pass.Program, out, rowsBefore)
}

func (e *passEncoder) Cut() func([]byte) error {
	tally := e.Tally
	e.Tally = encode.Tally{}
	return func(blocks []byte) error { return e.pass.write(&tally, blocks) }
}

func (p *passRun) write(tally *encode.Tally, blocks []byte) error {
	p.tally.Add(tally)
	if err := p.run.statements.AddFingerprints(tally.Repeatable); err != nil {
		return err
	}
	if p.run.progress != nil && p.Pass.Main {
		p.run.progress(p.owner.table, tally.Rows)
	}
	return p.owner.writer.WriteBlocks(blocks)
}

func (r *rowRun) finish(t *tableRun) error {
	result := TableResult{Table: t.table, Rows: t.passes[0].tally.Rows, Individuals: t.passes[0].tally.Individuals}
	var declarations []rdf.Description
	for _, p := range t.passes {
		warnings, withRaw := p.Findings(&p.tally)
		result.Warnings, r.unique = append(result.Warnings, warnings...), r.unique+p.tally.Unique
		for _, property := range withRaw {
			if !slices.ContainsFunc(declarations, func(d rdf.Description) bool { return d.Subject == property.Raw }) {
				d := owlgen.RawProperty(t.table, property)
				declarations, r.unique = append(declarations, d), r.unique+d.Triples()
			}
		}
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
