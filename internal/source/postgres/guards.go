package postgres

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

// A query sees rows as they were in the snapshot, but relations as they are
// now. Locks hold most changes off. The rest are found after the scan, while
// it still has a lock on all that it read: the tables of pg_catalog then show
// the snapshot, and the server's functions the present.

const lockedRelations = `SELECT relation FROM pg_lock_status() WHERE pid = pg_backend_pid() AND locktype = 'relation'`

// changedQuery finds a locked relation that was rewritten, attached as a
// partition, or given another's name. Each of those sets xmax in the catalog,
// so as a rule the locks need no looking at.
const changedQuery = `
	WITH l AS MATERIALIZED (SELECT relation, (pg_identify_object('pg_class'::regclass, relation, 0)).identity FROM (` + lockedRelations + `) l)
	SELECT name || ' was rewritten, replaced or attached after the export began: try again'
	FROM (SELECT c.*, quote_ident(n.nspname) || '.' || quote_ident(c.relname) AS name` + userRelations + ` AND (c.xmax <> '0' OR n.xmax <> '0')) c
	WHERE (pg_relation_filenode(oid) <> relfilenode OR NOT relispartition AND pg_partition_root(oid) <> oid) AND oid IN (SELECT relation FROM l)
		OR name IN (SELECT identity FROM l) AND (oid, name) NOT IN (SELECT relation, identity FROM l)
	LIMIT 1`

// newKeyQuery finds a unique index that is newer than the snapshot. With one,
// a join stops at its first match, though the snapshot may hold more.
const newKeyQuery = `
	SELECT 'the unique index ' || l.relation::regclass || ' was made after the export began: try again'
	FROM (` + lockedRelations + `) l WHERE CASE WHEN l.relation NOT IN (SELECT oid FROM pg_class)
	THEN pg_get_indexdef(l.relation) LIKE 'CREATE UNIQUE %' END LIMIT 1`

// guards returns the statements that must follow a scan.
func (d *dialect) guards(scan *schema.Scan) []statement {
	query := changedQuery
	if !slices.ContainsFunc(scan.From, d.readsUnlocked) && !slices.ContainsFunc(scan.Fields, func(f schema.Field) bool { return f.Condition != "" }) {
		query = d.namesQuery(scan)
	}
	guards := []statement{{sql: "SET LOCAL search_path = ''"}, {sql: query, guard: true}}
	if slices.ContainsFunc(scan.From[1:], mayMatchSeveral) {
		guards = append(guards, statement{sql: newKeyQuery, guard: true})
	}
	return guards
}

// namesQuery is the little that locked tables need: no lock keeps two schemas from swapping their names.
func (d *dialect) namesQuery(scan *schema.Scan) string {
	var moved []string
	for _, from := range scan.From {
		r := d.relations[from.Table]
		moved = append(moved, fmt.Sprintf("%s::regclass <> '%d'::oid", sqltext.Quote(r.qualifiedName(), "'"), r.oid))
	}
	return "SELECT 'its schema was replaced after the export began: try again' WHERE " + strings.Join(moved, " OR ")
}

// readsUnlocked reports whether SQL that is not ours, or a new partition, may bring in other relations.
func (d *dialect) readsUnlocked(r schema.Relation) bool {
	return r.Where != "" || r.Table.View || r.Table.Partial || d.relations[r.Table].kind == partitionedTable
}

func mayMatchSeveral(r schema.Relation) bool {
	return !slices.ContainsFunc(r.Table.Keys, func(key *schema.Key) bool { return covers(r.Columns, key) })
}

func covers(columns []*schema.Column, key *schema.Key) bool {
	return !slices.ContainsFunc(key.Columns, func(c *schema.Column) bool { return !slices.Contains(columns, c) })
}
