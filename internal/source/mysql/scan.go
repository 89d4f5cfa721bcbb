package mysql

import (
	"context"
	sqldriver "database/sql/driver"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/schema"
)

func (s *snapshot) Scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error {
	if served, err := s.serve(ctx, scan, each); served || err != nil {
		return err
	}
	if err := s.useMode(ctx, slices.ContainsFunc(scan.From, func(r schema.Relation) bool { return r.Table.Query != "" })); err != nil {
		return err
	}
	d := dialect{server: s.server, catalog: s.catalog}
	sql, fields, started := d.spell(scan), d.readings(scan), false
	for {
		err := s.prepared(ctx, sql, func(rows sqldriver.Rows) error {
			return readRows(ctx, rows, fields, func(row cell.Row) error {
				started = true
				return each(row)
			})
		})
		if started || errorNumber(err) != outOfSortMemory || !s.growSortBuffer(ctx) {
			return err
		}
	}
}
