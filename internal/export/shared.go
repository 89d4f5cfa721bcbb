package export

import (
	"context"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/rows/encode"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// SharedKeys reads the names and the shared keys of a table's rows, and no more
// than it takes. It calls each with a key's property and with the IRIs that an
// export gives the row and the value, which last only for the call. A row that
// has no IRI comes as _:label. The rows come in no particular order.
func (j *Job) SharedKeys(ctx context.Context, t *mapping.Table, each func(p *mapping.Property, row, value []byte) error) error {
	keys := newKeySets(j.Snapshot)
	writer, err := nowhere(t)
	pass := t.SharedKeyPass(keys.chooser(ctx, t, &err))
	if pass == nil || err != nil {
		return err
	}
	program, err := encode.Compile(j.Plan, pass, writer, keys.of)
	if err != nil {
		return err
	}
	var encoder encode.Encoder
	var out rdf.Buffer
	encoder.Start(program, &out, 0)
	return ReadError(t, j.Snapshot.Scan(ctx, &pass.Scan, func(row cell.Row) error {
		out.Bytes = out.Bytes[:0]
		encoder.ResetEvidence()
		if err := encoder.Row(row); err != nil {
			return err
		}
		return encoder.SharedValues(each)
	}))
}

// nowhere is a writer for rows that are encoded only to be looked at.
func nowhere(*mapping.Table) (*rdf.Writer, error) {
	return rdf.NewWriter(io.Discard, rdf.NTriples, rdf.Document{})
}
