// Package push brings a SPARQL store up to a folder's current release.
//
// No request is taken to be atomic, and any may be the last. So a note in the
// store says what is about to happen to a graph before it does, and what the
// graph holds only after the store has counted it. Every request is safe to repeat.
package push

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/release/folder"
	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// Options say what to push, and where.
type Options struct {
	Dir    string
	Client *sparql.Client
	Graphs Graphs
	// BatchSize is the most triples in a request.
	BatchSize     int
	Force, DryRun bool
	// Progress, if set, is told how many triples of a part have been sent.
	Progress func(part string, triples, estimate int64)
}

// Method is how a graph is brought up to date.
type Method string

// The methods.
const (
	Unchanged Method = "unchanged"
	Patched   Method = "patched"
	Loaded    Method = "loaded"
)

// Result is what a push did, or in a dry run would do.
type Result struct {
	Release string
	Method  Method
	// Reason says why the data is loaded whole.
	Reason  string
	Patches []string
	// OntologyLoaded is set if the ontology's graph is replaced.
	OntologyLoaded bool
	// Added and Deleted count the triples of data that are sent, and Triples those that the graph then holds.
	Added, Deleted, Triples int64
	// Requests counts the updates that carry triples.
	Requests int64
	Warnings []mapping.Warning
}

// ErrBusy says that another push is at work on the graph.
var ErrBusy = errors.New("another push is at work on this graph")

type run struct {
	Options
	Result
	holder  folder.Holder
	release *folder.Release
	// token tells this run from any other, and confirmed is when the note last showed it.
	token     string
	confirmed time.Time
}

// Run pushes.
func Run(ctx context.Context, options Options) (Result, error) {
	r := &run{Options: options, token: rand.Text()}
	defer r.holder.Close()
	defer r.Client.Close()
	err := r.push(ctx)
	return r.Result, err
}

func (r *run) push(ctx context.Context) (err error) {
	if !r.DryRun {
		unlock, err := lock(sparql.Shown(r.Client.UpdateURL), r.Graphs.Data)
		if err != nil {
			return err
		}
		defer unlock()
	}
	if r.release, err = r.holder.Current(ctx, r.Dir); err != nil {
		return err
	}
	r.Release = r.release.Name
	if r.release.GraphMaps {
		return errors.New("the release's R2RML mapping names graphs of its own, and push fills only one: load its files with the store's own loader")
	}
	if err := r.release.Check(ctx); err != nil {
		return err
	}
	ontology, data, err := r.plan(ctx)
	if err == nil && !r.DryRun && (ontology.method != Unchanged || data.method != Unchanged) {
		// Only once a query has shown what an update wrote is it safe to believe that a graph is empty.
		if err = r.claim(ctx); err == nil {
			ontology, data, err = r.plan(ctx)
		}
	}
	if err != nil {
		return err
	}
	r.Method, r.Reason, r.Triples = data.method, data.reason, data.noted.triples
	if r.OntologyLoaded = ontology.method == Loaded; r.OntologyLoaded {
		if _, err := r.load(ctx, r.ontology()); err != nil {
			return err
		}
	}
	if data.method == Patched {
		if err := r.patch(ctx, data); err != nil {
			return err
		}
	}
	if r.Method == Loaded { // perhaps after all
		loaded, err := r.load(ctx, r.data())
		r.Added, r.Triples = r.Added+loaded.sent, loaded.held
		return err
	}
	return nil
}

func (r *run) warn(graph, format string, args ...any) {
	r.Warnings = append(r.Warnings, mapping.Warning{Subject: graph, Text: fmt.Sprintf(format, args...)})
}

// update changes the store, unless this is a dry run or another push has taken over.
func (r *run) update(ctx context.Context, update []byte) error {
	if r.DryRun {
		return ctx.Err()
	}
	if time.Since(r.confirmed) > time.Second {
		if err := r.confirm(ctx); err != nil {
			return err
		}
	}
	return r.Client.Update(ctx, update)
}

func (r *run) updateAll(ctx context.Context, updates ...string) error {
	for _, update := range updates {
		if err := r.update(ctx, []byte(update)); err != nil {
			return err
		}
	}
	return nil
}
