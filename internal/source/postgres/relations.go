package postgres

import (
	"context"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Values of pg_class.relkind.
const (
	plainTable       = "r"
	partitionedTable = "p"
	materializedView = "m"
	foreignTable     = "f"
)

// relation is a row of pg_class.
type relation struct {
	*schema.Table
	oid           int64
	namespace     string
	kind          string
	root          int64 // of a partition
	populated     bool
	partlyForeign bool // some partition is a foreign table
	// readable is set if some column is, and whole if the table itself is.
	readable, whole bool
	byNumber        map[int64]*schema.Column
}

// userRelations are those outside the system's schemas that no extension owns.
// They come from pg_catalog, as information_schema hides what a role cannot read.
const userRelations = `
	FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
	WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
	AND NOT EXISTS (SELECT FROM pg_depend d WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e')`

func listRelations(ctx context.Context, c *conn) ([]*relation, error) {
	var relations []*relation
	err := c.list(ctx, `
		SELECT c.oid, n.nspname, c.relname, c.relkind, CASE WHEN c.relispartition THEN pg_partition_root(c.oid)::oid END,
			c.relispopulated, CASE WHEN c.reltuples > 0 THEN c.reltuples::int8 ELSE c.relpages::int8 * 50 END,
			has_schema_privilege(n.oid, 'USAGE'), has_any_column_privilege(c.oid, 'SELECT'), has_table_privilege(c.oid, 'SELECT'),
			row_security_active(c.oid), obj_description(c.oid, 'pg_class')`+userRelations+` ORDER BY c.oid`, func(row cell.Row) {
		r := &relation{
			Table: &schema.Table{Name: row.String(2), EstimatedRows: max(row.Int(6), 0), Partial: row.Bool(10), Comment: row.String(11)},
			oid:   row.Int(0), namespace: row.String(1), kind: row.String(3), root: row.Int(4), populated: row.Bool(5),
			readable: row.Bool(7) && row.Bool(8), whole: row.Bool(7) && row.Bool(9), byNumber: map[int64]*schema.Column{},
		}
		r.View = r.kind != plainTable && r.kind != partitionedTable // a foreign table too: its rows are elsewhere
		if r.namespace != "public" {
			r.Schema = r.namespace
		}
		relations = append(relations, r)
	})
	return relations, err
}

// lockable is false for a partition, which is locked with its root, and for a
// table with only some columns granted, which is locked when it is read.
func (r *relation) lockable() bool { return !r.View && r.root == 0 && r.whole }

// policed reports whether this server checks the rows against the constraints.
func (r *relation) policed() bool { return !r.View && !r.partlyForeign }

// sqlName names the relation without the tables that inherit from it.
func (r *relation) sqlName() string {
	name := quote(r.namespace) + "." + quote(r.Name)
	if r.kind == partitionedTable {
		return name
	}
	return "ONLY " + name
}
