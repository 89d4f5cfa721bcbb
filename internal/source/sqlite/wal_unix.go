//go:build unix

package sqlite

import (
	"io/fs"
	"os"
	"syscall"
)

const withoutLocks = "unix-none"

// wouldShutOutWriters reports whether someone who may write to the database
// could not write to files that we create beside it. They get its mode, and only
// if we are root also its owner.
func wouldShutOutWriters(database fs.FileInfo) bool {
	const owner, group, others = 0o200, 0o020, 0o002
	stat, mode := database.Sys().(*syscall.Stat_t), database.Mode()
	switch {
	case mode&owner == 0: // it may be made writable later
		return true
	case os.Geteuid() == 0 || mode&group != 0 && mode&others != 0:
		return false
	}
	return int(stat.Uid) != os.Geteuid() || mode&group != 0 && int(stat.Gid) != os.Getegid()
}
