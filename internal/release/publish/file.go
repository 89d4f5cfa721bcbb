package publish

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"os"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/folder"
)

// stagedFile is a file of the release being built. It is created by its first
// write, so that the tables that are prepared ahead hold nothing open.
type stagedFile struct {
	draft      *draft
	compressor *output.Compressor
	entry      folder.File
	text       *xxh3.Hasher // nil unless the entry is to have a TextDigest

	file     *os.File
	digest   hash.Hash
	buffered *bufio.Writer
}

func (d *draft) newFile(path string, compressor *output.Compressor) *stagedFile {
	return &stagedFile{draft: d, compressor: compressor, entry: folder.File{Path: path}}
}

func (f *stagedFile) path() string { return f.draft.Path(f.entry.Path) }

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
	if f.text != nil {
		_, _ = f.text.Write(p)
	}
	if err = f.open(); err == nil {
		n, err = f.compressor.Write(p)
	}
	return n, f.explain(err)
}

// close makes the file durable, or a hard link to its twin in the last release.
func (f *stagedFile) close(ctx context.Context) error {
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
	d, entry := f.draft, f.entry
	entry.Bytes, entry.SHA256, d.fileMode = info.Size(), hex.EncodeToString(f.digest.Sum(nil)), info.Mode()
	if f.text != nil {
		entry.TextDigest = fmt.Sprintf("%x", f.text.Sum128().Bytes())
	}
	if twin, ok := d.twinOf(ctx, entry); ok {
		d.unchanged++
		// Where there are no hard links, the copy will do.
		if link := f.path() + "~"; os.Link(d.previous.Path(twin.Path), link) == nil {
			entry.Bytes, entry.SHA256, entry.TextDigest = twin.Bytes, twin.SHA256, cmp.Or(entry.TextDigest, twin.TextDigest)
			d.Files = append(d.Files, entry)
			return f.explain(os.Rename(link, f.path()))
		}
	}
	d.Files = append(d.Files, entry)
	return f.explain(f.file.Sync())
}

func (f *stagedFile) abandon() {
	f.compressor.Stop()
	_ = f.file.Close()
	f.draft.open = nil
}

func (f *stagedFile) explain(err error) error {
	if err == nil {
		return nil
	}
	return output.WriteError(f.entry.Path+" in "+f.draft.options.Dir, err)
}
