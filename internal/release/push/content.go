package push

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/release/datafile"
	"github.com/rdb2owl/rdb2owl/internal/release/folder"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// content is what belongs in one graph.
type content struct {
	part           string // for the progress bar
	graph, version string
	estimate       int64
	// each gives the statements, some perhaps twice.
	each func(ctx context.Context, yield func(rdf.Statement) error) error
}

func (r *run) data() content {
	return content{"data", r.Graphs.Data, r.release.ID, r.release.Triples, r.eachOfData}
}

func (r *run) ontology() content {
	return content{"ontology", r.Graphs.Ontology, cmp.Or(r.release.File(folder.OntologyFile).SHA256, "nothing"), 0, r.eachOfOntology}
}

func (r *run) eachOfData(ctx context.Context, yield func(rdf.Statement) error) error {
	for _, file := range r.release.DataFiles() {
		if err := datafile.Statements(ctx, r.release, file, yield); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) eachOfOntology(ctx context.Context, yield func(rdf.Statement) error) error {
	if r.release.File(folder.OntologyFile).Path == "" { // as with an R2RML mapping
		return nil
	}
	text, err := r.release.Open(ctx, folder.OntologyFile)
	if err != nil {
		return err
	}
	defer text.Close()
	reader, err := rdf.NewReader(text, rdf.Turtle, "")
	for err == nil {
		var s rdf.Statement
		if s, err = reader.Read(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot read %s: %w", r.release.Path(folder.OntologyFile), err)
		}
		err = yield(s)
	}
	return err
}
