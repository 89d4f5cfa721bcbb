// Package sqlite reads an SQLite file.
package sqlite

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	lib "modernc.org/sqlite/lib"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/schema"
)

type snapshot struct {
	*conn
	path    string
	catalog *schema.Database
	rowids  map[*schema.Table]string        // a name for the rowid, where there is one
	renamed map[*schema.Table]*schema.Table // for a user's query, its twin if it needs one
	// unlocked is the file as it was at the start, if we read it without locks.
	unlocked fs.FileInfo
}

// Open starts a read transaction on the database at path.
func Open(ctx context.Context, path string) (source.Snapshot, error) {
	s, err := open(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if err := s.readCatalog(ctx); err != nil {
		s.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func open(ctx context.Context, path string) (*snapshot, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("no such file")
	case err != nil:
		return nil, errors.Unwrap(err)
	case info.IsDir():
		return nil, errors.New("this is a folder, not a database file")
	case !info.Mode().IsRegular():
		return nil, errors.New("an SQLite database must be a regular file, not a pipe or a device")
	}
	resolved, err := filepath.EvalSymlinks(path)
	if err == nil {
		resolved, err = filepath.Abs(resolved)
	}
	if err != nil {
		return nil, err
	}
	s := &snapshot{path: path, renamed: map[*schema.Table]*schema.Table{}}
	uri := "file:" + (&url.URL{Path: "/" + strings.TrimPrefix(filepath.ToSlash(resolved), "/")}).EscapedPath()
	s.conn, err = begin(ctx, uri)

	// A WAL database needs two files beside it, which a read-only folder cannot
	// get. If there is no log then nobody is writing, and the file is all there is.
	cannotLock := hasCode(err, lib.SQLITE_CANTOPEN) || hasCode(err, lib.SQLITE_READONLY)
	if cannotLock && isEmpty(resolved+"-wal") && isEmpty(resolved+"-journal") {
		s.unlocked = info
		s.conn, err = begin(ctx, uri+"?immutable=1")
	}
	if hasCode(err, lib.SQLITE_NOTADB) || hasCode(err, lib.SQLITE_CANTOPEN) {
		err = diagnose(path, err)
	}
	if hasCode(err, lib.SQLITE_READONLY) {
		err = errors.New("a write was cut short, and reading would first have to repair it: open the database once with the program that owns it")
	}
	return s, err
}

func isEmpty(path string) bool {
	info, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0
}

// begin takes the read lock, and with it the snapshot.
func begin(ctx context.Context, uri string) (*conn, error) {
	c, err := openConn(uri)
	if err != nil {
		return nil, err
	}
	ignore := func(cell.Row) error { return nil }
	err = c.query(ctx, "BEGIN", ignore)
	// SQLite's own wait for a lock could not be interrupted.
	for deadline := time.Now().Add(busyTimeoutMillis * time.Millisecond); err == nil; {
		if err = c.query(ctx, "SELECT count(*) FROM sqlite_schema", ignore); !hasCode(err, lib.SQLITE_BUSY) || time.Now().After(deadline) {
			break
		}
		err = nil
		time.Sleep(5 * time.Millisecond)
	}
	if err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

var looksLikeSQL = regexp.MustCompile(`(?im)^\W*(create|insert|pragma|begin|drop|alter)\s|^\W*(--|/\*)`)

// diagnose says why a file would not open.
func diagnose(path string, cause error) error {
	file, err := os.Open(path)
	if err != nil {
		return errors.Unwrap(err)
	}
	defer file.Close()
	head := make([]byte, 4096)
	n, _ := file.Read(head)
	head = head[:n]
	switch {
	case bytes.HasPrefix(head, []byte("SQLite format 3\x00")):
		return fmt.Errorf("cannot be opened (%w): its header may be corrupt, or its -wal and -shm files unreadable", cause)
	case strings.EqualFold(filepath.Ext(path), ".sql") || looksLikeSQL.Match(head):
		return fmt.Errorf("this is an SQL script, not a database: load it first, as in sqlite3 new.db < %s", filepath.Base(path))
	}
	return errors.New("this is not an SQLite database, or it is encrypted")
}

func (s *snapshot) Catalog() *schema.Database { return s.catalog }

func (s *snapshot) Close() { s.close() }
