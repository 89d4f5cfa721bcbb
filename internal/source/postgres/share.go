package postgres

import (
	"context"
	"strconv"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

var _ source.Shared = (*snapshot)(nil)

// Join imports the snapshot into a new connection. That takes its locks at
// once or not at all: were it to queue behind someone who waits for our first
// connection, all three would wait for ever.
func (s *snapshot) Join(ctx context.Context) (source.RangeScanner, error) {
	if s.id == "" {
		if err := s.list(ctx, "SELECT pg_catalog.pg_export_snapshot()", func(row cell.Row) { s.id = row.String(0) }); err != nil {
			return nil, err
		}
	}
	c, err := connect(ctx, s.config)
	if err != nil {
		return nil, err
	}
	if err = c.begin(ctx, s.options.AllowRowSecurity); err == nil {
		err = c.exec(ctx, "SET TRANSACTION SNAPSHOT "+sqltext.Quote(s.id, "'")+"; "+usualSearchPath+"; "+lockStatement(s.locked, " NOWAIT"))
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return scanner{c, s.dialect}, nil
}

// NextRange steps along the key's index, so ranges are even whatever the key.
func (s *snapshot) NextRange(ctx context.Context, scan *schema.Scan, previous source.Range, size int) (source.Range, error) {
	next := source.Range{After: previous.Through}
	first := scan.Order[:1]
	if !s.dialect.columns[first[0].Column].splittable {
		return next, nil
	}
	keys := &schema.Scan{From: []schema.Relation{{Table: scan.From[0].Table}}, Fields: first, Order: first}
	q := sqltext.New(s.dialect, keys)
	conditions, parameters := s.dialect.within(q, keys, next)
	err := s.query(ctx, q.Select(conditions...)+" OFFSET "+strconv.Itoa(size-1)+" LIMIT 1", parameters, nil, func(row cell.Row) error {
		next.Through = append([]byte{}, row[0].Bytes...)
		return nil
	})
	return next, err
}

func (d *dialect) within(q *sqltext.Query, scan *schema.Scan, part source.Range) (conditions []string, parameters [][]byte) {
	for _, bound := range []struct {
		operator string
		value    []byte
	}{{">", part.After}, {"<=", part.Through}} {
		if bound.value != nil {
			parameters = append(parameters, bound.value)
			column := d.columns[scan.Order[0].Column]
			conditions = append(conditions, q.Ref(scan.Order[0])+column.operator(bound.operator)+"$"+strconv.Itoa(len(parameters))+"::"+column.typeName)
		}
	}
	return conditions, parameters
}
