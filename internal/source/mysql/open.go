// Package mysql reads a MySQL or MariaDB database.
package mysql

import (
	"context"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

type snapshot struct {
	*conn
	mariaDB bool
	catalog *schema.Database
	tables  map[string]*schema.Table
	columns map[*schema.Column]columnInfo
	merged  map[*schema.Table]bool
}

// Open connects, starts a snapshot, and reads the catalog. The address is a
// URL or the Go driver's DSN.
func Open(ctx context.Context, address string, isURL bool, options source.Options) (source.Snapshot, error) {
	config, err := parseAddress(address, isURL, options)
	if err != nil {
		return nil, err
	}
	c, err := connect(ctx, config)
	if err != nil {
		return nil, err
	}
	s := &snapshot{conn: c, tables: map[string]*schema.Table{}, columns: map[*schema.Column]columnInfo{}, merged: map[*schema.Table]bool{}}
	lock := func(ctx context.Context) error { return s.lock(ctx, options.Reads) }
	for _, step := range []func(context.Context) error{s.begin, s.readTables, lock, s.readColumns, s.findJSON, s.readKeys, s.readForeignKeys} {
		if err := step(ctx); err != nil {
			c.Close()
			return nil, err
		}
	}
	return s, nil
}

// begin fixes every setting that could reach the output or cut it short, and
// starts the snapshot as mysqldump --single-transaction does.
func (s *snapshot) begin(ctx context.Context) error {
	const day = "86400"
	err := s.exec(ctx, "SET NAMES utf8mb4, time_zone = '+00:00', sql_mode = '', sql_select_limit = 18446744073709551615, "+
		"sql_big_selects = 1, sql_safe_updates = 0, sql_auto_is_null = 0, net_write_timeout = "+day+", wait_timeout = "+day)
	if err != nil {
		return err
	}
	s.catalog = &schema.Database{Engine: "MySQL"}
	err = s.list(ctx, "SELECT DATABASE(), VERSION()", func(row cell.Row) {
		s.catalog.Name, s.mariaDB = row.String(0), strings.Contains(row.String(1), "MariaDB")
	})
	noTimeout := "SET max_execution_time = 0"
	if s.mariaDB {
		s.catalog.Engine, noTimeout = "MariaDB", "SET max_statement_time = 0, idle_transaction_timeout = 0, idle_readonly_transaction_timeout = 0"
	}
	for _, sql := range []string{noTimeout, "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ", "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY"} {
		if err == nil {
			err = s.exec(ctx, sql)
		}
	}
	return err
}

// lock touches each table, which holds off DDL until the transaction ends and,
// unlike LOCK TABLES, needs no further right and stops no writer.
func (s *snapshot) lock(ctx context.Context, reads func(*schema.Table) bool) error {
	var touches []string
	for _, t := range s.catalog.Tables {
		if reads != nil && !t.View && reads(t) {
			touches = append(touches, "SELECT 1 FROM "+s.Table(t)+" WHERE FALSE")
		}
	}
	const perStatement = 500 // a much longer UNION can overflow the server's stack
	for some := range slices.Chunk(touches, perStatement) {
		if err := s.list(ctx, strings.Join(some, " UNION ALL "), func(cell.Row) {}); err != nil {
			return err
		}
	}
	return nil
}

func (s *snapshot) Catalog() *schema.Database { return s.catalog }

func (s *snapshot) Scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error {
	isBlob := make([]bool, len(scan.Fields))
	for i, f := range scan.Fields {
		isBlob[i] = !scan.Count && f.Column != nil && (f.Stored || f.Column.Kind == schema.Binary)
	}
	return s.query(ctx, sqltext.New(s, scan).Select(), isBlob, each)
}
