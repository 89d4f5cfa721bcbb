package sqlite

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"time"
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"
)

// Whoever reads a database in WAL mode needs its -wal and -shm files, and SQLite
// creates them if they are missing. A read-only connection cannot remove them
// again, and one that a writer cannot write to shuts that writer out.

// beginWithoutNewFiles uses those files only if they exist. If not, no program
// has the database open, and one that starts cannot know of us: it may write to
// its log, but if it moves that into the file, the export must fail.
func (s *snapshot) beginWithoutNewFiles(ctx context.Context, path string) (err error) {
	uri := uriOf(path)
	if s.guard, err = openConn(uri); err != nil {
		return err
	}
	file := s.guard.file()
	if !file.isInWALMode() {
		s.conn, err = begin(ctx, uri)
		return err
	}
	// The lock keeps a writer that ends from moving its log and removing the files.
	err = whileBusy(func() error { return cmp.Or(ctx.Err(), file.lockShared()) })
	if hasCode(err, lib.SQLITE_BUSY) || ctx.Err() != nil { // else the file system has no locks
		return cmp.Or(ctx.Err(), err)
	}
	log, noLog := os.Stat(path + "-wal")
	if _, noIndex := os.Stat(path + "-shm"); noLog == nil && noIndex == nil {
		if s.conn, err = begin(ctx, uri); log.Size() > 0 || !hasCode(err, lib.SQLITE_CANTOPEN) && !hasCode(err, lib.SQLITE_READONLY) {
			return err
		}
	}
	if s.watched, err = settled(path); err != nil {
		return err
	}
	if errors.Is(noLog, fs.ErrNotExist) || noLog == nil && log.Size() == 0 {
		s.conn, err = begin(ctx, uri+"?immutable=1")
	} else { // in this mode, the log's index is built in memory
		s.conn, err = begin(ctx, uri+"?vfs="+withoutLocks, "PRAGMA locking_mode = EXCLUSIVE")
	}
	return err
}

// settled describes a file, and waits until a change would give it another time.
func settled(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	tick := 20 * time.Millisecond
	if info.ModTime().Nanosecond() == 0 {
		tick = 2 * time.Second
	}
	if age := time.Since(info.ModTime()); age.Abs() < tick {
		time.Sleep(tick)
	}
	return info, nil
}

// unlessChanged returns err, unless a change of the file may be its cause or may have spoilt what was read.
func (s *snapshot) unlessChanged(err error) error {
	if s.watched == nil {
		return err
	}
	if now, statErr := os.Stat(s.path); statErr != nil || !now.ModTime().Equal(s.watched.ModTime()) || now.Size() != s.watched.Size() {
		return errors.New("the database changed while it was read, and this user cannot share its -wal and -shm files with the writer: " +
			"try again, or export as the file's owner")
	}
	return err
}

// file is a connection's sqlite3_file. Closing a descriptor of our own would
// end every lock that this process has on the file.
type file struct {
	*conn
	handle uintptr
}

func (c *conn) file() file {
	lib.Xsqlite3_file_control(c.tls, c.db, 0, lib.SQLITE_FCNTL_FILE_POINTER, c.out)
	return file{c, libc.AtomicLoadPUintptr(c.out)}
}

// method returns the function at this offset in the file's sqlite3_io_methods.
func method[F any](f file, offset uintptr) F {
	pointer := libc.AtomicLoadPUintptr(libc.AtomicLoadPUintptr(f.handle) + offset)
	return *(*F)(unsafe.Pointer(&pointer))
}

func (f file) isInWALMode() bool {
	const readVersionAt, wal = 19, 2
	read := method[func(*libc.TLS, uintptr, uintptr, int32, int64) int32](f, unsafe.Offsetof(lib.Tsqlite3_io_methods{}.FxRead))
	return read(f.tls, f.handle, f.out, 1, readVersionAt) == lib.SQLITE_OK && libc.GoBytes(f.out, 1)[0] == wal
}

func (f file) lockShared() error {
	lock := method[func(*libc.TLS, uintptr, int32) int32](f, unsafe.Offsetof(lib.Tsqlite3_io_methods{}.FxLock))
	if code := lock(f.tls, f.handle, lib.SQLITE_LOCK_SHARED); code != lib.SQLITE_OK {
		return &failure{code & 0xFF, "the file cannot be locked"}
	}
	return nil
}
