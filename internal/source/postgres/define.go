package postgres

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/schema"
)

var _ source.Definer = (*snapshot)(nil)

// Define has the server parse the query, which locks its tables and runs nothing.
func (s *snapshot) Define(ctx context.Context, query string) (*schema.Table, error) {
	table := &schema.Table{View: true, Query: strings.TrimRight(query, "; \t\r\n")}
	if err := s.exec(ctx, "SAVEPOINT define"); err != nil {
		return nil, err
	}
	err := s.defineColumns(ctx, table)
	if err != nil {
		_ = s.exec(ctx, "ROLLBACK TO define; RELEASE define") // if this fails, so will whatever comes next
		return nil, err
	}
	return table, s.exec(ctx, "RELEASE define")
}

func (s *snapshot) defineColumns(ctx context.Context, table *schema.Table) error {
	// Alone it must be one whole statement, and in brackets one that only reads.
	var fields []pgconn.FieldDescription
	for _, sql := range []string{table.Query, "SELECT * FROM (" + table.Query + "\n) q"} {
		description, err := s.pg.Prepare(ctx, "", sql, nil)
		if err != nil {
			return s.explain(ctx, err)
		}
		if len(description.ParamOIDs) > 0 {
			return errors.New("the query has parameters, such as $1, and nothing gives them values")
		}
		fields = description.Fields
	}
	if len(fields) == 0 {
		return nil
	}
	var spellings []string
	for _, field := range fields {
		if s.dialect.types[int64(field.DataTypeOID)] == nil {
			return fmt.Errorf("the type of %s was made after the export began: try again", field.Name)
		}
		c := &schema.Column{Name: field.Name}
		collation, deterministic := s.dialect.collationOf(field)
		c.Type, s.dialect.columns[c] = s.dialect.types.describe(int64(field.DataTypeOID), int64(field.TypeModifier), collation, deterministic)
		table.Columns = append(table.Columns, c)
		spellings = append(spellings, fmt.Sprintf("pg_catalog.format_type(%d::pg_catalog.oid, %d)", field.DataTypeOID, field.TypeModifier))
	}
	return s.list(ctx, "SELECT "+strings.Join(spellings, ", "), func(row cell.Row) {
		for i, c := range table.Columns {
			c.SQL = row.String(i)
		}
	})
}

// collationOf gives a field the collation of the column that it repeats, if any, or else its type's.
func (d *dialect) collationOf(field pgconn.FieldDescription) (collation string, deterministic bool) {
	if origin := d.byOID[int64(field.TableOID)]; origin != nil {
		if info := d.columns[origin.byNumber[int64(field.TableAttributeNumber)]]; info != nil {
			return info.collation, info.deterministic
		}
	}
	if d.types[int64(field.DataTypeOID)].collatable {
		return `pg_catalog."default"`, true
	}
	return "", true
}
