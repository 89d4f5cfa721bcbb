// Package rdb2owl exports a PostgreSQL, MySQL, MariaDB or SQLite database as
// RDF with an OWL ontology in which the keys work: key values are resources
// with one URI each, so keys can be inverse-functional properties.
//
// [Export] writes a database. [Inspect] tells what an export would do.
//
// A source is the path of an SQLite file, or an address such as
// postgres://user@host/db or mysql://user@host/db. It is only ever read, and
// no error holds its password.
package rdb2owl

import (
	"context"
	"io"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// Part is a half of an export.
type Part string

// The parts.
const (
	Ontology Part = "ontology"
	Data     Part = "data"
)

// Options shape an export. The zero value writes everything as Turtle.
type Options struct {
	Mapping mapping.Options

	// Format rdf.Functional implies the profile mapping.DL, unless RL is chosen.
	Format rdf.Format
	Graph  string // for N-Quads, TriG and JSON-LD
	Only   Part
	// Strict turns any warning into [ErrWarnings].
	Strict bool

	// Password replaces any that the source gives.
	Password string
	// ConnectTimeout, if zero, is the source's own, or else 15 seconds.
	ConnectTimeout time.Duration
	// AllowRowSecurity accepts the rows that PostgreSQL's policies let the role see.
	AllowRowSecurity bool

	// Jobs is how many encoders work at once, on PostgreSQL each with a
	// connection of its own. Zero means two, over one connection. The output is the same for any number.
	Jobs int
	// Progress, if set, is called now and then, one call at a time, with the
	// rows written so far and an estimate of all.
	Progress func(table string, rows, estimate int64)
}

// Report is what an export did.
type Report struct {
	Tables   int
	Rows     int64
	Warnings []mapping.Warning
}

// ErrWarnings is the failure of a strict export. The report lists the warnings.
var ErrWarnings = export.ErrWarnings

// Export writes the database to w, from one snapshot and in bounded memory.
// An unchanged database gives the same bytes. After an error, what w has
// received is incomplete.
func Export(ctx context.Context, source string, w io.Writer, options Options) (Report, error) {
	output := options.output()
	resolved, err := output.Resolve(options.Mapping)
	if err != nil {
		return Report{}, err
	}
	job, err := export.Open(ctx, source, options.connection(), resolved)
	if err != nil {
		return Report{}, err
	}
	defer job.Close()
	report, err := job.Write(ctx, w, output)
	return Report(report), err
}

// Inspect returns the plan that Export would start from. It reads no rows, so
// it does not check declared keys.
func Inspect(ctx context.Context, source string, options Options) (*mapping.Plan, error) {
	output := options.output()
	resolved, err := output.Resolve(options.Mapping)
	if err != nil {
		return nil, err
	}
	return export.Inspect(ctx, source, options.connection(), resolved)
}

func (o Options) output() export.Output {
	return export.Output{Format: o.Format, Graph: o.Graph, Only: string(o.Only), Strict: o.Strict, Jobs: o.Jobs, Progress: o.Progress}
}

func (o Options) connection() source.Options {
	return source.Options{Password: o.Password, ConnectTimeout: o.ConnectTimeout, AllowRowSecurity: o.AllowRowSecurity}
}
