package shard

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/publish"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// assembler joins the shards' parts into the tables' files, without unpacking them.
type assembler struct {
	*coordinator
	checks  *export.Assembly
	results []*result
	parts   []part // those still to come
	joiner  *output.Joiner
}

// text is a part's statements, compressed.
type text struct {
	stream *io.SectionReader
	size   int64 // once unpacked
}

func (c *coordinator) assemble(ctx context.Context, results []*result, files publish.DataFiles) (export.RowsSummary, error) {
	a := &assembler{
		coordinator: c, checks: c.job.NewAssembly(c.publication.Output, files.WorkDir), results: results, parts: c.plan.Parts,
		joiner: output.NewJoiner(c.plan.Compress),
	}
	defer a.checks.Close()
	var statements, links []*io.SectionReader
	for _, r := range results {
		statements, links = append(statements, r.read(r.Statements)), append(links, r.read(r.Links))
	}
	a.checks.AddRuns(statements, links)
	for index := range c.job.Plan.Tables {
		if err := a.addTable(ctx, index, files); err != nil {
			return export.RowsSummary{}, err
		}
	}
	return a.checks.Conclude(ctx)
}

func (a *assembler) addTable(ctx context.Context, index int, files publish.DataFiles) error {
	table := a.job.Plan.Tables[index]
	var declarations bytes.Buffer
	writer, err := rdf.NewPiece(&declarations, a.plan.Format, publish.Document(a.job, a.plan.Graph, table))
	if err == nil {
		err = a.checks.Begin(index, writer)
	}
	if err != nil {
		return err
	}
	texts, warnings, err := a.takeParts(index)
	if err != nil {
		return err
	}
	result, err := a.checks.End()
	if err != nil {
		return err
	}
	warnings = append(warnings, writer.Warnings()...)
	for _, text := range warnings[:min(len(warnings), 1)] { // one writer would tell only of the first
		result.Warnings = append(result.Warnings, mapping.Warning{Subject: table.Name(), Text: text})
	}
	return files.Add(result, func(out io.Writer) error { return a.join(ctx, out, writer, texts, declarations.String()) })
}

// takeParts hands the table's findings to the checks, and returns its texts.
func (a *assembler) takeParts(table int) (texts []text, warnings []string, err error) {
	for ; len(a.parts) > 0 && a.parts[0].Table == table; a.parts = a.parts[1:] {
		part := a.parts[0]
		r := a.results[part.Shard]
		done := r.Parts[0]
		r.Parts = r.Parts[1:]
		findings, err := r.findings(done)
		if err == nil {
			err = a.checks.AddPart(part.Part, findings, r.read(done.Keys))
		}
		if err != nil {
			return nil, nil, fmt.Errorf("shard %d: %w", part.Shard, err)
		}
		texts, warnings = append(texts, text{r.read(done.Text), done.TextBytes}), append(warnings, done.Warnings...)
	}
	return slices.DeleteFunc(texts, func(t text) bool { return t.size == 0 }), warnings, nil
}

func (a *assembler) join(ctx context.Context, out io.Writer, writer *rdf.Writer, texts []text, declarations string) error {
	before, separator, footer := writer.Frame()
	a.joiner.Start(out)
	for _, t := range texts {
		if err := cmp.Or(a.joiner.Text(before), a.joiner.Stream(t.stream, t.size), ctx.Err()); err != nil {
			return err
		}
		before = separator
	}
	if len(texts) > 0 && declarations == "" {
		before = ""
	}
	return cmp.Or(a.joiner.Text(before+declarations+footer), a.joiner.Close())
}
