package sqlite

import (
	"context"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	lib "modernc.org/sqlite/lib"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

// The catalog is read table by table: SQLite runs in this process, so a query
// is only a call, and one unreadable table must not hide the others.

type listedTable struct {
	*schema.Table
	virtual, withoutRowid bool
}

func (s *snapshot) readCatalog(ctx context.Context) error {
	name := filepath.Base(s.path)
	if stem := strings.TrimSuffix(name, filepath.Ext(name)); stem != "" {
		name = stem
	}
	s.catalog, s.rowids = &schema.Database{Name: name, Engine: "SQLite", MaxJoined: 64}, map[*schema.Table]string{}
	listed, err := s.listTables(ctx)
	if err != nil {
		return err
	}
	byName := map[string]*schema.Table{}
	for _, t := range listed {
		err := s.readTable(ctx, t)
		switch {
		case err == nil:
			s.catalog.Tables, byName[foldCase(t.Name)] = append(s.catalog.Tables, t.Table), t.Table
		case (t.virtual || t.View) && hasCode(err, lib.SQLITE_ERROR):
			s.catalog.Notes = append(s.catalog.Notes, schema.Note{Table: t.Table, Text: "left out, as it cannot be read: " + err.Error(), Warning: true})
		default:
			return err
		}
	}
	for _, t := range s.catalog.Tables {
		if err := s.readForeignKeys(ctx, t, byName); err != nil {
			return err
		}
	}
	err = s.query(ctx, "SELECT name, sql FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND sql LIKE '%check%'", func(row cell.Row) error {
		if t := byName[foldCase(row.String(0))]; t != nil {
			t.Checks = checksOf(tokenize(row.String(1)))
		}
		return nil
	})
	if err != nil {
		return err
	}
	source.SortTables(s.catalog)
	return s.estimateRows(ctx)
}

// SQLite knows a shadow table only if it has the module, and ours lacks FTS3 and FTS4.
var ftsShadow = regexp.MustCompile(`^(.*)_(content|segments|segdir|docsize|stat)$`)

func (s *snapshot) listTables(ctx context.Context) ([]listedTable, error) {
	var tables []listedTable
	virtual := map[string]bool{}
	err := s.query(ctx, `SELECT name, type, wr FROM pragma_table_list
		WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite\_%' ESCAPE '\'`, func(row cell.Row) error {
		t := listedTable{&schema.Table{Name: row.String(0), View: row.String(1) == "view"}, row.String(1) == "virtual", row.Bool(2)}
		tables = append(tables, t)
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = s.query(ctx, `SELECT name FROM sqlite_schema WHERE sql LIKE 'CREATE VIRTUAL TABLE%USING%fts3%' OR sql LIKE 'CREATE VIRTUAL TABLE%USING%fts4%'`,
		func(row cell.Row) error {
			virtual[row.String(0)] = true
			return nil
		})
	return slices.DeleteFunc(tables, func(t listedTable) bool {
		match := ftsShadow.FindStringSubmatch(t.Name)
		return match != nil && virtual[match[1]]
	}), err
}

func (s *snapshot) pragma(ctx context.Context, pragma, name string, each func(cell.Row)) error {
	return s.query(ctx, "PRAGMA "+pragma+"("+sqltext.Quote(name, "'")+")", func(row cell.Row) error {
		each(row)
		return nil
	})
}

func (s *snapshot) readTable(ctx context.Context, t listedTable) error {
	const hiddenInVirtualTable = 1
	primary := map[int64]*schema.Column{}
	err := s.pragma(ctx, "table_xinfo", t.Name, func(row cell.Row) { // cid, name, type, notnull, default, pk, hidden
		if row.Int(6) == hiddenInVirtualTable {
			return
		}
		c := &schema.Column{Name: row.String(1), NotNull: row.Bool(3) && !t.virtual && !t.View}
		c.Type = typeOf(row.String(2), s.collation(t.Name, c.Name))
		t.Columns, primary[row.Int(5)] = append(t.Columns, c), c
	})
	if err != nil || t.View || t.virtual { // a virtual table's constraints are not enforced
		return err
	}
	for _, rowid := range []string{"oid", "_rowid_", "rowid"} {
		if !t.withoutRowid && findColumn(t.Table, rowid) == nil {
			s.rowids[t.Table] = rowid
		}
	}
	if err := s.readKeys(ctx, t.Table); err != nil {
		return err
	}
	if id := primary[1]; id != nil && t.PrimaryKey() == nil { // a key with no index is the rowid itself
		id.NotNull, id.Loose = true, false
		t.Keys = append(t.Keys, &schema.Key{Columns: []*schema.Column{id}, Primary: true})
	}
	return nil
}

func (s *snapshot) readKeys(ctx context.Context, t *schema.Table) error {
	var indexes []string
	var primary string
	err := s.pragma(ctx, "index_list", t.Name, func(row cell.Row) { // seq, name, unique, origin, partial
		if row.Bool(2) && !row.Bool(4) {
			indexes = append(indexes, row.String(1))
		}
		if row.String(3) == "pk" {
			primary = row.String(1)
		}
	})
	for _, index := range indexes {
		if err != nil {
			break
		}
		key, plain := &schema.Key{Primary: index == primary}, true
		err = s.pragma(ctx, "index_xinfo", index, func(row cell.Row) { // seqno, cid, name, desc, coll, key
			c := t.Column(row.String(2))
			switch {
			case !row.Bool(5):
			case row.Int(1) < 0 || c == nil:
				plain = false
			case !slices.Contains(key.Columns, c):
				own := s.collation(t.Name, c.Name)
				key.Columns = append(key.Columns, c)
				key.OwnCollation = key.OwnCollation || own != "BINARY" && !strings.EqualFold(own, row.String(4))
			}
		})
		if plain {
			t.Keys = append(t.Keys, key)
		}
	}
	return err
}

func (s *snapshot) readForeignKeys(ctx context.Context, t *schema.Table, tables map[string]*schema.Table) error {
	var fk *schema.ForeignKey
	err := s.pragma(ctx, "foreign_key_list", t.Name, func(row cell.Row) { // id, seq, table, from, to
		if row.Int(1) == 0 {
			fk = &schema.ForeignKey{ParentName: row.String(2), Parent: tables[foldCase(row.String(2))]}
			t.ForeignKeys = append(t.ForeignKeys, fk)
		}
		fk.Columns = append(fk.Columns, findColumn(t, row.String(3)))
		if fk.Parent != nil && row[4].Class != cell.Null {
			fk.ParentColumns = append(fk.ParentColumns, findColumn(fk.Parent, row.String(4)))
		}
	})
	for _, fk := range t.ForeignKeys {
		if fk.Parent == nil {
			continue
		}
		fk.ParentName = fk.Parent.Name
		if primary := fk.Parent.PrimaryKey(); fk.ParentColumns == nil && primary != nil {
			fk.ParentColumns = primary.Columns
		}
		if len(fk.ParentColumns) != len(fk.Columns) || slices.Contains(fk.ParentColumns, nil) {
			fk.Parent, fk.ParentColumns, fk.ParentName = nil, nil, "a key of "+fk.ParentName
		}
	}
	return err
}

// estimateRows takes the span of the rowids, which costs two page look-ups,
// unless the file is too small to hold that many rows.
func (s *snapshot) estimateRows(ctx context.Context) error {
	for t, rowid := range s.rowids {
		from := "(" + rowid + ") FROM " + s.Table(t) + ")"
		err := s.query(ctx, "SELECT CAST(min(1.0 + (SELECT max"+from+" - (SELECT min"+from+
			", (SELECT page_count * page_size / 16 FROM pragma_page_count, pragma_page_size)) AS INTEGER)", func(row cell.Row) error {
			t.EstimatedRows = row.Int(0)
			return nil
		})
		if err != nil && ctx.Err() != nil { // any other error will come again, from the scan that can name its table
			return err
		}
	}
	return nil
}

func findColumn(t *schema.Table, name string) *schema.Column {
	if c := t.Column(name); c != nil {
		return c
	}
	for _, c := range t.Columns {
		if len(c.Name) == len(name) && foldCase(c.Name) == foldCase(name) {
			return c
		}
	}
	return nil
}
