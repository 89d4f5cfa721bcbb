package push

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
)

// The properties of the note. Their values are strings, which no store rewrites.
const (
	noteTerms = ownNames + "push:"

	filledBy    = noteTerms + "filledBy" // stays for good: a push may empty this graph
	holds       = noteTerms + "holds"    // a release's ID, or an ontology's checksum
	releaseName = noteTerms + "release"
	triples     = noteTerms + "triples"
	merged      = noteTerms + "merged"
	approaching = noteTerms + "approaching" // patches towards this release have begun
	lastRun     = noteTerms + "run"
)

// note is what the store remembers of one graph.
type note struct {
	ours bool
	// version is empty unless the graph was whole when the last push to it ended.
	version string
	// triples is the store's own count. It lacks those that the store merged with others.
	triples, merged int64
	approaching     []string
}

func (r *run) noted(ctx context.Context, subject string) (map[string][]string, error) {
	rows, err := r.Client.Select(ctx, fmt.Sprintf("SELECT ?p ?o WHERE { GRAPH <%s> { <%s> ?p ?o } }", r.Graphs.Note, subject))
	values := map[string][]string{}
	for _, row := range rows {
		values[row["p"]] = append(values[row["p"]], row["o"])
	}
	return values, err
}

func (r *run) readNote(ctx context.Context, graph string) (note, error) {
	values, err := r.noted(ctx, graph)
	n := note{ours: len(values[filledBy]) > 0, approaching: values[approaching]}
	var noTriples, noMerged error // a value that is missing, or there twice, is no number
	n.triples, noTriples = strconv.ParseInt(strings.Join(values[triples], " "), 10, 64)
	n.merged, noMerged = strconv.ParseInt(strings.Join(values[merged], " "), 10, 64)
	if n.ours && len(values[holds]) == 1 && noTriples == nil && noMerged == nil {
		n.version = values[holds][0]
	}
	return n, err
}

// noting returns an update that adds properties and values, given in turn.
func (r *run) noting(subject string, pairs ...string) string {
	text, after := sparql.Insert.Around(r.Graphs.Note)
	for pair := range slices.Chunk(pairs, 2) {
		text += fmt.Sprintf("<%s> <%s> %s .\n", subject, pair[0], sparql.Text(pair[1]))
	}
	return text + after
}

func (r *run) forgetting(subject string, properties ...string) string {
	operations := make([]string, len(properties))
	for i, property := range properties {
		operations[i] = fmt.Sprintf("DELETE WHERE { GRAPH <%s> { <%s> <%s> ?o } }", r.Graphs.Note, subject, property)
	}
	return strings.Join(operations, " ;\n")
}

// forgettingState takes the version away first, so that a part of it leaves nothing false.
func (r *run) forgettingState(graph string) string {
	return r.forgetting(graph, holds, releaseName, triples, merged, approaching)
}

// commit notes what a graph holds.
func (r *run) commit(ctx context.Context, graph string, n note) error {
	if err := r.confirm(ctx); err != nil {
		return err
	}
	return r.updateAll(ctx, r.forgettingState(graph)+" ;\n"+r.noting(graph,
		triples, strconv.FormatInt(n.triples, 10), merged, strconv.FormatInt(n.merged, 10), releaseName, r.release.Name, holds, n.version))
}

// claim writes this run's token, and makes sure that queries see it.
func (r *run) claim(ctx context.Context) error {
	self := r.Graphs.Note
	if err := r.Client.Update(ctx, []byte(r.forgetting(self, lastRun)+" ;\n"+r.noting(self, lastRun, r.token))); err != nil {
		return err
	}
	values, err := r.noted(ctx, self)
	if err == nil && !slices.Contains(values[lastRun], r.token) {
		return fmt.Errorf("%s accepted an update that a query at %s does not show: check that both are endpoints of one store, and that no other push is running",
			sparql.Shown(r.Client.UpdateURL), sparql.Shown(r.Client.QueryURL))
	}
	return err
}

// confirm fails if a later push has put its token in the note.
func (r *run) confirm(ctx context.Context) error {
	values, err := r.noted(ctx, r.Graphs.Note)
	switch r.confirmed = time.Now(); {
	case err != nil || slices.Equal(values[lastRun], []string{r.token}):
		return err
	case len(values[lastRun]) == 0:
		return fmt.Errorf("the store has lost the graph %s during this push: run it again", r.Graphs.Note)
	}
	return fmt.Errorf("%w, and this one has given way", ErrBusy)
}
