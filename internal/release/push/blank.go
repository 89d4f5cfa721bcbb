package push

import (
	"context"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

// A blank node's label means nothing beyond its request, a request that holds
// one makes a second node if it is repeated, and Virtuoso refuses them in
// INSERT DATA. So such triples are staged with an IRI for each label. The store
// then makes a node for each new IRI, and copies the triples with the nodes in place.

const labelIRIs = ownNames + "blank:"

func hasBlankNode(s rdf.Statement) bool {
	return s.Subject.Kind() == rdf.Blank || s.Object.Kind() == rdf.Blank
}

// staged returns s with IRIs in place of blank nodes. No data has them, as they hold the run's token.
func (r *run) staged(s rdf.Statement) rdf.Statement {
	for _, t := range []*rdf.Term{&s.Subject, &s.Object} {
		if t.Kind() == rdf.Blank {
			*t = rdf.IRI(string(rdf.AppendSegment([]byte(labelIRIs+r.token+":"), []byte(t.Value()))))
		}
	}
	return s
}

// unstaging is sent as four requests: within one, Virtuoso plans for a stage that is still empty.
var unstaging = []string{
	`INSERT { GRAPH $nodes { ?label $is [] } } WHERE {
  { SELECT DISTINCT ?label WHERE {
    GRAPH $stage { { ?label ?p ?o } UNION { ?s ?p ?label } } FILTER (isIRI(?label) && STRSTARTS(STR(?label), $labels)) } }
  FILTER NOT EXISTS { GRAPH $nodes { ?label $is ?node } } }`,
	`INSERT { GRAPH $graph { ?from ?p ?to } } WHERE {
  GRAPH $stage { ?s ?p ?o } GRAPH $nodes { ?s $is ?from . ?o $is ?to } }`,
	`INSERT { GRAPH $graph { ?from ?p ?o } } WHERE {
  GRAPH $stage { ?s ?p ?o } GRAPH $nodes { ?s $is ?from } FILTER (!isIRI(?o) || !STRSTARTS(STR(?o), $labels)) }`,
	`INSERT { GRAPH $graph { ?s ?p ?to } } WHERE {
  GRAPH $stage { ?s ?p ?o } GRAPH $nodes { ?o $is ?to } FILTER (!STRSTARTS(STR(?s), $labels)) }`,
}

// newStagedBatch returns a batch for staged triples, which reach the graph with their blank nodes.
func (r *run) newStagedBatch(graph string) *batch {
	names := strings.NewReplacer("$graph", "<"+graph+">", "$stage", "<"+r.Graphs.stage+">", "$nodes", "<"+r.Graphs.nodes+">",
		"$is", "<"+noteTerms+"is>", "$labels", `"`+labelIRIs+r.token+`:"`)
	b := r.newBatch(r.Graphs.stage)
	stage := b.send
	b.send = func(ctx context.Context, update []byte) error {
		if err := stage(ctx, update); err != nil {
			return err
		}
		for _, template := range unstaging {
			if err := r.updateAll(ctx, names.Replace(template)); err != nil {
				return err
			}
		}
		return r.updateAll(ctx, emptying(r.Graphs.stage))
	}
	return b
}

func (r *run) removingStage() string {
	return removing(r.Graphs.stage) + " ; " + removing(r.Graphs.nodes)
}
