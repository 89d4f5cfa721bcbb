// Package publish keeps a folder of releases that a static web server can serve.
//
// A release is built out of sight, compared with the current one, checked by
// the guards, and only then named by an atomic rename of the link "current".
package publish

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// Options say what to publish, and where.
type Options struct {
	Source     string
	Connection source.Options
	Mapping    mapping.Options
	Output     export.Output

	Dir      string
	Compress output.Compression
	Keep     int
	// MaxShrink is the share of its rows that a table may lose.
	MaxShrink float64
	Force     bool
	// Timeout, if not zero, bounds the run.
	Timeout     time.Duration
	MetricsFile string
}

// Result is what a run did.
type Result struct {
	Release string // the current one
	Changed bool
	export.Report
	// NewWarnings are those that the last release did not have.
	NewWarnings []mapping.Warning
}

// Resolve checks the options, and fills in what follows from them.
func (o *Options) Resolve() (err error) {
	if o.Mapping, err = o.Output.Resolve(o.Mapping); err != nil {
		return err
	}
	o.Mapping.NameEveryRow = true // a blank node cannot be linked to from another file
	switch {
	case o.Mapping.Base == "":
		return errors.New("publish needs --base, the IRI under which the data will be known: published IRIs cannot be changed later")
	case o.Keep < 1:
		return errors.New("--keep is at least 1")
	case o.Timeout < 0:
		return errors.New("--timeout cannot be negative")
	}
	return suggest.OneOf("--compress", o.Compress, output.Gzip, output.Zstd, output.None)
}

// Run publishes once. The options must be resolved. Whatever happens, current
// is the old release or the new one, whole.
func Run(ctx context.Context, o Options) (result Result, err error) {
	started := time.Now()
	if o.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.Timeout)
		defer cancel()
	}
	site, err := openSite(o.Dir)
	if errors.Is(err, ErrLocked) {
		return result, err // the metrics are the other run's to write
	}
	if err == nil {
		defer site.close()
		result, err = site.publish(ctx, o, started)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("timed out after %s; the current release is unchanged", o.Timeout)
	}
	if o.MetricsFile != "" {
		err = errors.Join(err, writeMetrics(o.MetricsFile, result, err == nil, started))
	}
	return result, err
}

func (s *site) publish(ctx context.Context, o Options, started time.Time) (Result, error) {
	previous, err := s.currentRelease()
	if err != nil && (!o.Force || errors.Is(err, errNotOurs)) {
		return Result{}, err
	}
	job, err := export.Open(ctx, o.Source, o.Connection, o.Mapping)
	if err != nil {
		return Result{}, err
	}
	draft, err := s.draft(ctx, job, o, previous, started)
	job.Close() // the rest needs no snapshot
	result := Result{Release: previous.name, Report: draft.report()}
	result.NewWarnings = slices.DeleteFunc(slices.Clone(result.Warnings), previous.manifest.had)
	if err != nil {
		return result, err
	}
	if o.Output.Strict && len(result.Warnings) > 0 {
		result.NewWarnings = result.Warnings
		return result, export.ErrWarnings
	}
	if !o.Force {
		if err := checkShrinking(previous.manifest, draft.manifest, o.MaxShrink); err != nil {
			return result, err
		}
	}
	if result.Changed = draft.differs(); result.Changed {
		if err := draft.finish(ctx); err != nil {
			return result, err
		}
		if result.Release, err = s.switchTo(started); err != nil {
			return result, err
		}
	}
	return result, s.prune(o.Keep, result.Release)
}
