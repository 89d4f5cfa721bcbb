package publish

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/describe/shapes"
	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/version"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/owlgen"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const (
	dataDir      = "data"
	ontologyFile = "ontology.ttl"
	shapesFile   = "shapes.ttl"
	voidFile     = "void.ttl"
	pageFile     = "index.html"
	sumsFile     = "SHA256SUMS"
)

// draft is a release being built.
type draft struct {
	dir      string
	plan     *mapping.Plan
	options  Options
	manifest manifest
	rows     map[*mapping.Table]int64
	// individuals counts rows, but not those that are also a row of a superclass.
	individuals int64

	previous     release
	previousSums map[string]string
	unchanged    int // files that the previous release has too
	open         *stagedFile
}

// draft writes the files that depend only on the database. It returns a draft even with an error.
func (s *site) draft(ctx context.Context, job *export.Job, o Options, previous release, started time.Time) (*draft, error) {
	plan := job.Plan
	d := &draft{
		dir: s.path(stagingDir), plan: plan, options: o, rows: map[*mapping.Table]int64{}, previous: previous, previousSums: map[string]string{},
		manifest: manifest{
			FormatVersion: formatVersion, Program: programName, ProgramVersion: version.String(), Created: started.UTC().Truncate(time.Second),
			Base: plan.Options.Base, Database: plan.Database.Name, Engine: plan.Database.Engine, Profile: plan.Options.Profile,
			Format: o.Output.Format, Warnings: append([]mapping.Warning{}, plan.Warnings...), Terms: termsOf(plan),
		},
	}
	for _, file := range previous.manifest.Files {
		d.previousSums[file.Path] = file.SHA256
	}
	if err := checkTerms(previous.manifest, d.manifest); err != nil && !o.Force {
		return d, err
	}
	const privateUntilWhole = 0o700
	err := os.Mkdir(d.dir, privateUntilWhole)
	if err == nil {
		err = makeDirs(filepath.Join(d.dir, dataDir))
	}
	if err != nil {
		return d, output.WriteError(s.dir, err)
	}
	if err := d.write(ontologyFile, d.writeOntology); err != nil {
		return d, err
	}
	if err := d.write(shapesFile, func(w io.Writer) error { return shapes.Write(w, plan, rdf.Turtle) }); err != nil {
		return d, err
	}
	return d, d.writeData(ctx, job)
}

func (d *draft) report() export.Report {
	return export.Report{Tables: len(d.plan.Tables), Rows: d.manifest.Rows, Warnings: d.manifest.Warnings}
}

func (d *draft) write(path string, content func(io.Writer) error) error {
	file := d.newFile(path, output.NewCompressor(output.None))
	if err := content(file); err != nil {
		file.abandon()
		return err
	}
	return file.close()
}

func (d *draft) writeOntology(w io.Writer) error {
	counted := func(yield func([]rdf.Description) bool) {
		for section := range owlgen.Ontology(d.plan) {
			for _, description := range section {
				d.manifest.Triples += description.Triples()
			}
			if !yield(section) {
				return
			}
		}
	}
	return export.WriteDescriptions(w, rdf.Turtle, export.Document(d.plan, "", d.plan.Tables...), counted)
}

func (d *draft) writeData(ctx context.Context, job *export.Job) error {
	type tableFile struct {
		*stagedFile
		writer *rdf.Writer
	}
	var mu sync.Mutex // files are prepared in one goroutine and finished in another
	files := map[*mapping.Table]tableFile{}
	o, stems, compressor := d.options, fileStems(d.plan.Tables), output.NewCompressor(d.options.Compress)

	summary, err := job.WriteRows(ctx, o.Output, export.Destination{
		CountStatements: true, TempDir: d.dir,
		WriterFor: func(t *mapping.Table) (*rdf.Writer, error) {
			file := d.newFile(dataDir+"/"+stems[t]+o.Output.Format.Extension()+o.Compress.Extension(), compressor)
			document := export.Document(d.plan, o.Output.Graph, t)
			document.NoEscapes = true // these files are for other people's triple stores
			writer, err := rdf.NewWriter(file, o.Output.Format, document)
			mu.Lock()
			defer mu.Unlock()
			files[t] = tableFile{file, writer}
			return writer, err
		},
		TableDone: func(result export.TableResult) error {
			mu.Lock()
			file := files[result.Table]
			delete(files, result.Table)
			mu.Unlock()
			d.record(result)
			file.entry.Table, file.entry.Rows = result.Table.Name(), &result.Rows
			if err := file.writer.Close(); err != nil {
				return err
			}
			return file.close()
		},
	})
	if d.open != nil {
		d.open.abandon()
	}
	d.manifest.Triples, d.manifest.Warnings = d.manifest.Triples+summary.Statements, append(d.manifest.Warnings, summary.Warnings...)
	return err
}

func (d *draft) record(result export.TableResult) {
	m := &d.manifest
	m.Rows, m.Warnings = m.Rows+result.Rows, append(m.Warnings, result.Warnings...)
	d.rows[result.Table] = result.Rows
	d.individuals += result.Individuals
}

// differs reports whether the draft is worth a release. So is one that would
// only mend the current release, or record a new warning.
func (d *draft) differs() bool {
	old := d.previous.manifest
	generated := []string{voidFile, pageFile}
	if d.unchanged != len(d.manifest.Files) || len(old.Files) != d.unchanged+len(generated) || len(old.Warnings) != len(d.manifest.Warnings) {
		return true
	}
	_, err := os.Stat(filepath.Join(d.previous.dir, sumsFile))
	return err != nil || slices.ContainsFunc(d.manifest.Warnings, func(w mapping.Warning) bool { return !old.had(w) }) ||
		slices.ContainsFunc(generated, func(name string) bool { return !isIntact(filepath.Join(d.previous.dir, name), d.previousSums[name]) })
}

// finish writes the files that describe the others.
func (d *draft) finish(ctx context.Context) error {
	for _, file := range []struct {
		path    string
		content func(io.Writer) error
	}{{voidFile, d.writeVoID}, {pageFile, d.writePage}, {manifestFile, d.writeManifest}, {sumsFile, d.writeSums}} {
		if err := d.write(file.path, file.content); err != nil {
			return err
		}
	}
	if err := output.SyncDir(filepath.Join(d.dir, dataDir)); err != nil {
		return output.WriteError(d.options.Dir, err)
	}
	return ctx.Err()
}

func (d *draft) writeManifest(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(d.manifest)
}

func (d *draft) writeSums(w io.Writer) error {
	for _, file := range d.manifest.Files {
		if _, err := fmt.Fprintf(w, "%s  %s\n", file.SHA256, file.Path); err != nil {
			return err
		}
	}
	return nil
}
