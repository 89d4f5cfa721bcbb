package postgres

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/schema"
)

type catalogReader struct {
	*conn
	dialect *dialect
	db      *schema.Database
	byOID   map[int64]*relation
	options source.Options
}

func readCatalog(ctx context.Context, c *conn, d *dialect, relations []*relation, options source.Options) (*schema.Database, error) {
	r := &catalogReader{conn: c, dialect: d, db: &schema.Database{Engine: "PostgreSQL"}, byOID: d.byOID, options: options}
	for _, rel := range relations {
		r.byOID[rel.oid], d.relations[rel.Table] = rel, rel
	}
	for _, rel := range relations {
		r.addRelation(rel, options)
	}
	for _, read := range []func(context.Context) error{r.readName, r.readColumns, r.readKeys, r.readForeignKeys, r.readChecks} {
		if err := read(ctx); err != nil {
			return nil, err
		}
	}
	source.SortTables(r.db)
	return r.db, nil
}

func (r *catalogReader) addRelation(rel *relation, options source.Options) {
	switch {
	case rel.root != 0:
		if root := r.byOID[rel.root]; root != nil && rel.kind != partitionedTable {
			root.EstimatedRows += rel.EstimatedRows
			root.partlyForeign = root.partlyForeign || rel.kind == foreignTable
		}
		return
	case !rel.populated:
		r.note(rel, "left out, as this materialized view has never been refreshed", true)
		return
	case !rel.readable:
		rel.Refusal = "permission denied: grant SELECT on it and USAGE on its schema"
	case rel.Partial && !options.AllowRowSecurity:
		rel.Refusal = "row-level security may hide some of its rows: add --allow-row-security to accept the subset, use a role with BYPASSRLS"
	}
	r.db.Tables = append(r.db.Tables, rel.Table)
}

func (r *catalogReader) note(rel *relation, text string, warning bool) {
	r.db.Notes = append(r.db.Notes, schema.Note{Table: rel.Table, Text: text, Warning: warning})
}

func (r *catalogReader) readName(ctx context.Context) error {
	return r.list(ctx, "SELECT current_database()", func(row cell.Row) { r.db.Name = row.String(0) })
}

func (r *catalogReader) readColumns(ctx context.Context) error {
	types, err := readTypes(ctx, r.conn)
	if err != nil {
		return err
	}
	r.dialect.types = types
	return r.list(ctx, `
		SELECT a.attrelid, a.attnum, a.attname, a.atttypid, a.atttypmod, format_type(a.atttypid, a.atttypmod), a.attnotnull,
			has_column_privilege(a.attrelid, a.attnum, 'SELECT'), d.description,
			quote_ident(cn.nspname) || '.' || quote_ident(co.collname), coalesce(co.collisdeterministic, true)
		FROM pg_attribute a
		LEFT JOIN pg_description d ON d.classoid = 'pg_class'::regclass AND d.objoid = a.attrelid AND d.objsubid = a.attnum
		LEFT JOIN pg_collation co ON co.oid = a.attcollation LEFT JOIN pg_namespace cn ON cn.oid = co.collnamespace
		WHERE a.attnum > 0 AND NOT a.attisdropped AND a.attrelid IN (SELECT c.oid`+userRelations+`)
		ORDER BY a.attrelid, a.attnum`, func(row cell.Row) {
		rel := r.byOID[row.Int(0)]
		c := &schema.Column{Name: row.String(2), NotNull: row.Bool(6) && rel.policed(), Unreadable: !row.Bool(7), Comment: row.String(8)}
		c.Type, r.dialect.columns[c] = types.describe(row.Int(3), row.Int(4), row.String(9), row.Bool(10))
		c.SQL = row.String(5)
		rel.Columns, rel.byNumber[row.Int(1)] = append(rel.Columns, c), c
	})
}

// columns reads a list of column numbers. An expression's, which is 0, gives nil.
func (r *relation) columns(numbers string) []*schema.Column {
	var columns []*schema.Column
	for field := range strings.FieldsSeq(numbers) {
		number, _ := strconv.ParseInt(field, 10, 64)
		columns = append(columns, r.byNumber[number])
	}
	return columns
}

// readKeys takes deferrable keys too: they hold in every committed state.
func (r *catalogReader) readKeys(ctx context.Context) error {
	nullsNotDistinct := "false"
	if r.version >= 15 {
		nullsNotDistinct = "i.indnullsnotdistinct"
	}
	return r.list(ctx, `
		SELECT i.indrelid, i.indkey, i.indnkeyatts, i.indisprimary, `+nullsNotDistinct+`,
			EXISTS (SELECT FROM generate_series(0, i.indnkeyatts - 1) k
				JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = i.indkey[k] JOIN pg_opclass o ON o.oid = i.indclass[k]
				WHERE a.attcollation <> i.indcollation[k] OR NOT o.opcdefault
					OR o.opcintype = 'text'::regtype AND format_type(a.atttypid, NULL) LIKE '%citext')
		FROM pg_index i WHERE i.indisunique AND i.indisvalid AND i.indpred IS NULL ORDER BY i.indexrelid`, func(row cell.Row) {
		rel := r.byOID[row.Int(0)]
		if rel == nil {
			return
		}
		key := &schema.Key{Primary: row.Bool(3), NullsNotDistinct: row.Bool(4)}
		for _, c := range rel.columns(row.String(1))[:row.Int(2)] {
			if c == nil {
				return
			}
			if !slices.Contains(key.Columns, c) {
				key.Columns, key.OwnCollation = append(key.Columns, c), key.OwnCollation || row.Bool(5) && !c.Exact
			}
		}
		for _, c := range key.Columns {
			r.dialect.columns[c].sortable = true // the index proves it
		}
		rel.Keys = append(rel.Keys, key)
	})
}

// readForeignKeys leaves out the copies that PostgreSQL makes for partitions.
func (r *catalogReader) readForeignKeys(ctx context.Context) error {
	return r.list(ctx, `
		SELECT k.conrelid, array_to_string(k.conkey, ' '), k.confrelid, array_to_string(k.confkey, ' '), k.confrelid::regclass,
			k.convalidated AND k.oid NOT IN (SELECT tgconstraint FROM pg_trigger WHERE tgenabled IN ('D', 'R')), k.conname
		FROM pg_constraint k WHERE k.contype = 'f' AND k.conparentid = 0 ORDER BY k.conname`, func(row cell.Row) {
		child := r.byOID[row.Int(0)]
		if child == nil {
			return
		}
		if root := r.byOID[child.root]; root != nil {
			r.note(root, "the reference "+row.String(6)+" holds only for the partition "+child.Name, false)
			return
		}
		fk := &schema.ForeignKey{Columns: child.columns(row.String(1)), ParentName: row.String(4), Enforced: row.Bool(5)}
		if parent := r.byOID[row.Int(2)]; parent != nil {
			fk.Parent, fk.ParentColumns = r.inRoot(parent, parent.columns(row.String(3)))
		}
		if fk.Parent != nil {
			fk.ParentName = fk.Parent.QualifiedName()
		}
		child.ForeignKeys = append(child.ForeignKeys, fk)
	})
}

// inRoot turns a reference to a partition into one to its table, if the
// columns are a key there too: else it could find other partitions' rows.
func (r *catalogReader) inRoot(parent *relation, columns []*schema.Column) (*schema.Table, []*schema.Column) {
	if parent.root == 0 {
		return parent.Table, columns
	}
	root := r.byOID[parent.root]
	if root == nil {
		return nil, nil
	}
	for i, c := range columns {
		columns[i] = root.Column(c.Name)
	}
	for _, key := range root.Keys {
		if !slices.ContainsFunc(key.Columns, func(c *schema.Column) bool { return !slices.Contains(columns, c) }) {
			return root.Table, columns
		}
	}
	return nil, nil
}
