package output

import (
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Clobbers reports whether writing to path would harm the SQLite database at database.
func Clobbers(path, database string) bool {
	out, err := os.Stat(path)
	if path == Stdout {
		out, err = os.Stdout.Stat()
	}
	database = followLinks(database)
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		if err == nil {
			if part, err := os.Stat(database + suffix); err == nil && os.SameFile(out, part) {
				return true
			}
		} else if sameName(followLinks(path), database+suffix) {
			return true
		}
	}
	return false
}

func sameName(a, b string) bool {
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}

// HoldsOtherThan reports whether path is a file with content that does not begin with start.
func HoldsOtherThan(path, start string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, int64(len(start))))
	return err != nil || !strings.HasPrefix(start, string(head))
}
