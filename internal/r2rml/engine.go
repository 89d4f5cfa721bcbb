package r2rml

import (
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Engine is the kind of SQL that a mapping's names and queries are in.
type Engine uint8

// The engines. MySQL stands for MariaDB too.
const (
	PostgreSQL Engine = iota
	MySQL
	SQLite
)

// EngineOf returns a database's engine.
func EngineOf(db *schema.Database) Engine {
	switch db.Engine {
	case "PostgreSQL":
		return PostgreSQL
	case "SQLite":
		return SQLite
	}
	return MySQL
}

// Quote spells a name in a query. On MySQL that holds under any sql_mode.
func (e Engine) Quote(name string) string {
	if e == MySQL {
		return sqltext.Quote(name, "`")
	}
	return sqltext.Quote(name, `"`)
}

// From spells a table, or a query, in a FROM clause.
func (e Engine) From(t *schema.Table) string {
	switch {
	case t.Query != "":
		return "(" + t.Query + "\n)"
	case e != PostgreSQL:
		return e.Quote(t.Name)
	case t.Schema == "":
		return "public." + e.Quote(t.Name)
	}
	return e.Quote(t.Schema) + "." + e.Quote(t.Name)
}
