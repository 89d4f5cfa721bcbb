// Package schema describes a relational database as plain data: what a source
// found in its catalog, and the scans that it can be asked to run.
package schema

import "slices"

// Database is a catalog, with its tables sorted by schema and name.
type Database struct {
	Name   string
	Engine string // "PostgreSQL", "MySQL", "MariaDB" or "SQLite"
	Tables []*Table
	Notes  []Note
}

// Note is something that a source wants said about a table, or about a
// relation that it left out of the catalog.
type Note struct {
	Table   *Table
	Text    string
	Warning bool // else it is only of interest to someone who inspects
}

// Table is a table or a view.
type Table struct {
	Schema  string // empty for PostgreSQL's "public", and on engines without schemas
	Name    string
	Comment string
	View    bool
	// Refusal, if set, says why the table cannot be exported whole.
	Refusal string
	// Partial is set when the reader may see only some of the rows.
	Partial bool
	// EstimatedRows comes from statistics, and may be far off.
	EstimatedRows int64

	Columns     []*Column
	Keys        []*Key
	ForeignKeys []*ForeignKey
}

// QualifiedName returns the name that users see: "film", or "sales.film".
func (t *Table) QualifiedName() string {
	if t.Schema == "" {
		return t.Name
	}
	return t.Schema + "." + t.Name
}

// Column returns the column with exactly this name, or nil.
func (t *Table) Column(name string) *Column {
	if i := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Name == name }); i >= 0 {
		return t.Columns[i]
	}
	return nil
}

// PrimaryKey returns the primary key, or nil.
func (t *Table) PrimaryKey() *Key {
	if i := slices.IndexFunc(t.Keys, func(k *Key) bool { return k.Primary }); i >= 0 {
		return t.Keys[i]
	}
	return nil
}

// Column is a column of a table.
type Column struct {
	Name    string
	Comment string
	Type
	NotNull bool
	// Unreadable is set when the reader has no right to select the column.
	Unreadable bool
}

// Names returns the names of columns.
func Names(columns []*Column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return names
}

// Key is a set of whole columns on which no two rows agree.
type Key struct {
	Columns          []*Column
	Primary          bool
	NullsNotDistinct bool
	// OwnCollation is set when the index tells apart values that its columns
	// hold equal, so that a comparison with the key may find several rows.
	OwnCollation bool
}

// ForeignKey is a reference from the rows of one table to those of another.
type ForeignKey struct {
	Columns []*Column
	// Parent is nil when the table named ParentName, or one of the referenced
	// columns, is not in the catalog.
	Parent        *Table
	ParentName    string
	ParentColumns []*Column
	// Enforced is set when the database vouches that there are no orphans.
	Enforced bool
}
