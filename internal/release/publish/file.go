package publish

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"os"
	"path/filepath"

	"github.com/rdb2owl/rdb2owl/internal/output"
)

// stagedFile is a file of the release being built. It is created by its first
// write, so that the tables that are prepared ahead hold nothing open.
type stagedFile struct {
	draft      *draft
	compressor *output.Compressor
	entry      fileEntry

	file     *os.File
	digest   hash.Hash
	buffered *bufio.Writer
}

func (d *draft) newFile(path string, compressor *output.Compressor) *stagedFile {
	return &stagedFile{draft: d, compressor: compressor, entry: fileEntry{Path: path}}
}

func (f *stagedFile) path() string { return filepath.Join(f.draft.dir, f.entry.Path) }

func (f *stagedFile) open() (err error) {
	if f.file != nil {
		return nil
	}
	if f.file, err = os.OpenFile(f.path(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, fileMode); err != nil {
		return err
	}
	f.draft.open, f.digest = f, sha256.New()
	f.buffered = bufio.NewWriterSize(io.MultiWriter(f.file, f.digest), 64<<10)
	f.compressor.Start(f.buffered)
	return f.file.Chmod(fileMode)
}

func (f *stagedFile) Write(p []byte) (n int, err error) {
	if err = f.open(); err == nil {
		n, err = f.compressor.Write(p)
	}
	return n, f.explain(err)
}

// close makes the file durable, or a hard link to its twin in the last release.
func (f *stagedFile) close() error {
	if err := f.open(); err != nil {
		return f.explain(err)
	}
	defer f.abandon()
	if err := cmp.Or(f.compressor.Close(), f.buffered.Flush()); err != nil {
		return f.explain(err)
	}
	info, err := f.file.Stat()
	if err != nil {
		return f.explain(err)
	}
	f.entry.Bytes, f.entry.SHA256 = info.Size(), hex.EncodeToString(f.digest.Sum(nil))
	d := f.draft
	d.manifest.Files = append(d.manifest.Files, f.entry)
	if twin := filepath.Join(d.previous.dir, f.entry.Path); d.previousSums[f.entry.Path] == f.entry.SHA256 && isIntact(twin, f.entry.SHA256) {
		d.unchanged++
		// Where there are no hard links, the copy will do.
		if link := f.path() + "~"; os.Link(twin, link) == nil {
			return f.explain(os.Rename(link, f.path()))
		}
	}
	return f.explain(f.file.Sync())
}

func (f *stagedFile) abandon() {
	f.compressor.Stop()
	_ = f.file.Close()
	f.draft.open = nil
}

func (f *stagedFile) explain(err error) error {
	return output.WriteError(f.entry.Path+" in "+filepath.Dir(f.draft.dir), err)
}

// isIntact keeps a file that was damaged since its release from living on.
func isIntact(path, sum string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return err == nil && hex.EncodeToString(digest.Sum(nil)) == sum
}
