package push

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const ownNames = "urn:rdb2owl:"

// Graphs are all that a push may change.
type Graphs struct {
	Data, Ontology, Note string
	// stage and nodes are there only while blank nodes are sent.
	stage, nodes string
}

// GraphsFor names the graphs that go with one of data. The ontology's may be empty.
func GraphsFor(data, ontology string) (Graphs, error) {
	for _, graph := range []struct{ flag, iri string }{{"--graph", data}, {"--ontology-graph", ontology}} {
		switch {
		case graph.iri == "":
		case !rdf.ValidIRI([]byte(graph.iri)):
			return Graphs{}, fmt.Errorf("%s %q is not an absolute IRI", graph.flag, graph.iri)
		case strings.HasPrefix(graph.iri, ownNames):
			return Graphs{}, fmt.Errorf("%s must not start with %s, as push names its own graphs so", graph.flag, ownNames)
		}
	}
	if data == ontology {
		return Graphs{}, errors.New("the ontology needs a graph of its own, as it is replaced whole: change --ontology-graph")
	}
	name := strings.NewReplacer("[", "%5B", "]", "%5D").Replace(data) // only a host may have brackets
	if ontology == "" {
		ontology = ownNames + "ontology:" + name
	}
	return Graphs{data, ontology, ownNames + "note:" + name, ownNames + "stage:" + name, ownNames + "nodes:" + name}, nil
}

func (r *run) count(ctx context.Context, graph string) (int64, error) {
	rows, err := r.Client.Select(ctx, "SELECT (COUNT(*) AS ?n) WHERE { GRAPH "+sparql.IRI(graph)+" { ?s ?p ?o } }")
	if err != nil || len(rows) == 0 { // some stores have no row for a graph that they do not know
		return 0, err
	}
	count, err := strconv.ParseInt(rows[0]["n"], 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the store gave no number when asked to count the graph %s", graph)
	}
	return count, nil
}

// emptying keeps the graph itself, and any rights that the store has given on it.
func emptying(graph string) string { return "CLEAR SILENT GRAPH " + sparql.IRI(graph) }

// removing needs both steps, as Virtuoso drops only a graph that CREATE has made.
func removing(graph string) string {
	return emptying(graph) + " ; DROP SILENT GRAPH " + sparql.IRI(graph)
}
