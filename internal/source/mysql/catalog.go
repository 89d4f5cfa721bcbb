package mysql

import (
	"context"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Each query reads one view of information_schema: joins between them are
// quadratic on MariaDB, and compare names without regard to case. None uses
// TABLE_CONSTRAINTS, which MariaDB hides from a user who has only SELECT.

func (s *snapshot) readTables(ctx context.Context) error {
	err := s.list(ctx, `
		SELECT TABLE_NAME, TABLE_TYPE, ENGINE, TABLE_ROWS, TABLE_COMMENT FROM information_schema.TABLES
		WHERE TABLE_SCHEMA = DATABASE() AND TABLE_TYPE NOT IN ('SEQUENCE', 'TEMPORARY')`, func(row cell.Row) {
		t := &schema.Table{Name: row.String(0), View: strings.HasSuffix(row.String(1), "VIEW"), EstimatedRows: row.Int(3)}
		switch engine := row.String(2); {
		case t.View:
		case engine == "InnoDB" || engine == "ROCKSDB" || engine == "TokuDB":
			t.Comment = row.String(4)
		default:
			t.Comment, s.merged[t] = row.String(4), strings.EqualFold(engine, "MRG_MyISAM")
			s.warn(t, "the "+engine+" engine has no snapshots, so writes during the export may show in part")
		}
		s.catalog.Tables, s.tables[t.Name] = append(s.catalog.Tables, t), t
	})
	source.SortTables(s.catalog)
	return err
}

func (s *snapshot) warn(t *schema.Table, text string) {
	s.catalog.Notes = append(s.catalog.Notes, schema.Note{Table: t, Text: text, Warning: true})
}

func (s *snapshot) readColumns(ctx context.Context) error {
	err := s.list(ctx, `
		SELECT TABLE_NAME, COLUMN_NAME, DATA_TYPE, COLUMN_TYPE, IS_NULLABLE, CHARACTER_MAXIMUM_LENGTH,
			CHARACTER_SET_NAME, COLLATION_NAME, COLUMN_COMMENT
		FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() ORDER BY ORDINAL_POSITION`, func(row cell.Row) {
		t := s.tables[row.String(0)]
		if t == nil {
			return
		}
		info := columnInfo{dataType: strings.ToLower(row.String(2)), charset: row.String(6), collation: row.String(7)}
		c := &schema.Column{
			Name: row.String(1), Type: typeOf(info, row.String(3), int(row.Int(5))), Comment: row.String(8),
			NotNull: row.String(4) == "NO" && !t.View,
		}
		t.Columns, s.columns[c] = append(t.Columns, c), info
	})
	s.catalog.Tables = slices.DeleteFunc(s.catalog.Tables, func(t *schema.Table) bool {
		if len(t.Columns) == 0 {
			s.warn(t, "left out, as its columns cannot be read")
		}
		return len(t.Columns) == 0
	})
	return err
}

// findJSON finds MariaDB's JSON columns, which are LONGTEXT with a check.
func (s *snapshot) findJSON(ctx context.Context) error {
	if !s.mariaDB {
		return nil
	}
	return s.list(ctx, `SELECT TABLE_NAME, CHECK_CLAUSE FROM information_schema.CHECK_CONSTRAINTS WHERE CONSTRAINT_SCHEMA = DATABASE()`,
		func(row cell.Row) {
			if t := s.tables[row.String(0)]; t != nil {
				for _, c := range t.Columns {
					if c.Kind == schema.Text && row.String(1) == "json_valid("+s.Quote(c.Name)+")" {
						c.Kind, c.Length = schema.JSON, 0
					}
				}
			}
		})
}

type constraintName struct {
	table *schema.Table
	name  string
}

// readKeys takes an index on a prefix as a key too: rows that differ in the
// start of a value differ in the whole. A MERGE table's keys hold only within each of its parts.
func (s *snapshot) readKeys(ctx context.Context) error {
	keys := map[constraintName]*schema.Key{}
	err := s.list(ctx, `
		SELECT TABLE_NAME, INDEX_NAME, COLUMN_NAME FROM information_schema.STATISTICS
		WHERE TABLE_SCHEMA = DATABASE() AND NON_UNIQUE = 0 ORDER BY SEQ_IN_INDEX, INDEX_NAME`, func(row cell.Row) {
		name := constraintName{s.tables[row.String(0)], row.String(1)}
		if name.table == nil || s.merged[name.table] {
			return
		}
		if keys[name] == nil {
			keys[name] = &schema.Key{Primary: name.name == "PRIMARY"}
			name.table.Keys = append(name.table.Keys, keys[name])
		}
		// MariaDB adds a hidden row_end to a versioned table's keys. It is the same in all current rows.
		if c := findColumn(name.table, row.String(2)); c != nil || row.String(2) != "row_end" {
			keys[name].Columns = append(keys[name].Columns, c)
		}
	})
	for _, t := range s.catalog.Tables { // an expression has no column
		t.Keys = slices.DeleteFunc(t.Keys, func(key *schema.Key) bool { return slices.Contains(key.Columns, nil) })
	}
	return err
}

// readForeignKeys marks none as enforced: rows loaded with foreign_key_checks
// off are never checked again.
func (s *snapshot) readForeignKeys(ctx context.Context) error {
	keys := map[constraintName]*schema.ForeignKey{}
	err := s.list(ctx, `
		SELECT TABLE_NAME, CONSTRAINT_NAME, COLUMN_NAME, REFERENCED_TABLE_SCHEMA, REFERENCED_TABLE_NAME, REFERENCED_COLUMN_NAME, TABLE_SCHEMA
		FROM information_schema.KEY_COLUMN_USAGE
		WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME IS NOT NULL ORDER BY ORDINAL_POSITION`, func(row cell.Row) {
		name := constraintName{s.tables[row.String(0)], row.String(1)}
		if name.table == nil {
			return
		}
		fk := keys[name]
		if fk == nil {
			fk = &schema.ForeignKey{ParentName: row.String(4), Parent: s.tables[row.String(4)]}
			if row.String(3) != row.String(6) {
				fk.ParentName, fk.Parent = row.String(3)+"."+fk.ParentName+" in another database", nil
			}
			keys[name], name.table.ForeignKeys = fk, append(name.table.ForeignKeys, fk)
		}
		fk.Columns = append(fk.Columns, findColumn(name.table, row.String(2)))
		if fk.Parent != nil {
			fk.ParentColumns = append(fk.ParentColumns, findColumn(fk.Parent, row.String(5)))
		}
		if slices.Contains(fk.ParentColumns, nil) {
			fk.Parent, fk.ParentColumns = nil, nil
		}
	})
	for _, t := range s.catalog.Tables {
		t.ForeignKeys = slices.DeleteFunc(t.ForeignKeys, func(fk *schema.ForeignKey) bool { return slices.Contains(fk.Columns, nil) })
	}
	return err
}

// findColumn ignores case, as MySQL does for columns.
func findColumn(t *schema.Table, name string) *schema.Column {
	if c := t.Column(name); c != nil {
		return c
	}
	if i := slices.IndexFunc(t.Columns, func(c *schema.Column) bool { return strings.EqualFold(c.Name, name) }); i >= 0 {
		return t.Columns[i]
	}
	return nil
}
