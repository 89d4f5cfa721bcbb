package diff

import (
	"context"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/release/patch"
	"github.com/rdb2owl/rdb2owl/internal/release/sparql"
	"github.com/rdb2owl/rdb2owl/rdf"
)

func writeSPARQL(ctx context.Context, w io.Writer, changes *patch.Changes, graph string) error {
	update := sparql.NewWriter(w)
	if err := changes.Statements(ctx, func(op patch.Op, s rdf.Statement) error {
		if graph != "" {
			s.Graph = rdf.IRI(graph)
		}
		if op == patch.Delete {
			return update.Write(sparql.Delete, s)
		}
		return update.Write(sparql.Insert, s)
	}); err != nil {
		return err
	}
	return update.Close()
}
