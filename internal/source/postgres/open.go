// Package postgres reads a PostgreSQL database.
package postgres

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

type snapshot struct {
	scanner
	config  *pgconn.Config
	options source.Options
	catalog *schema.Database
	locked  []string
	id      string // of the exported snapshot
}

// Open connects, locks the tables that will be read, and reads the catalog.
func Open(ctx context.Context, address string, options source.Options) (source.Snapshot, error) {
	config, err := parseAddress(address, options)
	if err != nil {
		return nil, err
	}
	c, err := connect(ctx, config)
	if err != nil {
		return nil, err
	}
	s := &snapshot{scanner: scanner{c, newDialect()}, config: config, options: options}
	relations, err := s.beginLocked(ctx)
	if err == nil {
		s.catalog, err = readCatalog(ctx, c, s.dialect, relations, options)
	}
	if err == nil {
		err = c.exec(ctx, usualSearchPath)
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return s, nil
}

// beginLocked takes the locks before the snapshot. The other way round, a
// table that was truncated or rewritten in between would look empty. So one
// transaction finds what to lock, and the next checks that it was all.
func (s *snapshot) beginLocked(ctx context.Context) ([]*relation, error) {
	const attempts = 6
	for attempt := 1; ; attempt++ {
		if err := s.begin(ctx, s.options.AllowRowSecurity); err != nil {
			return nil, err
		}
		err := s.exec(ctx, lockStatement(s.locked, ""))
		if err == nil {
			var relations []*relation
			if relations, err = listRelations(ctx, s.conn); err != nil {
				return nil, err
			}
			needed := s.tablesToLock(relations)
			if slices.Equal(needed, s.locked) {
				return relations, nil
			}
			s.locked, err = needed, errors.New("tables keep being created or dropped: try again, or leave them out with --exclude")
		} else { // one may have been dropped
			s.locked = nil
		}
		if attempt == attempts || s.exec(ctx, "ROLLBACK") != nil {
			return nil, err
		}
	}
}

func (s *snapshot) tablesToLock(relations []*relation) []string {
	var names []string
	for _, r := range relations {
		if s.options.Reads != nil && r.lockable() && s.options.Reads(r.Table) {
			names = append(names, r.sqlName())
		}
	}
	return names
}

func lockStatement(tables []string, option string) string {
	if len(tables) == 0 {
		return ""
	}
	return "LOCK TABLE " + strings.Join(tables, ", ") + " IN ACCESS SHARE MODE" + option
}

func (s *snapshot) Catalog() *schema.Database { return s.catalog }

// scanner reads rows over one connection.
type scanner struct {
	*conn
	dialect *dialect
}

func (s scanner) Scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error {
	return s.ScanRange(ctx, scan, source.Range{}, each)
}

func (s scanner) ScanRange(ctx context.Context, scan *schema.Scan, part source.Range, each func(cell.Row) error) error {
	q := sqltext.New(s.dialect, scan)
	conditions, parameters := s.dialect.within(q, scan, part)
	return s.query(ctx, q.Select(conditions...), parameters, s.dialect.wires(scan), each)
}
