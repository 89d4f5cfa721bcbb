// Package distinct counts different byte strings in bounded memory.
package distinct

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"hash/maphash"
	"io"
	"os"
	"slices"
)

// Fingerprint stands for a byte string within one process. At 128 bits, a
// billion strings have a false match with a chance below 1 in 10^20.
type Fingerprint [2]uint64

var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// Of returns the fingerprint of text.
func Of(text []byte) Fingerprint {
	return Fingerprint{maphash.Bytes(seeds[0], text), maphash.Bytes(seeds[1], text)}
}

const (
	defaultLimit = 1 << 18 // fingerprints in memory
	partBits     = 5
	recordSize   = 16
)

// Counter counts different fingerprints. When they outgrow memory it deals
// them into files by their bits, and counts each file alone.
type Counter struct {
	Dir string // for the files; empty means the system's temporary folder

	limit int
	depth int
	held  []Fingerprint
	parts []part
}

type part struct {
	file   *os.File
	writer *bufio.Writer
}

// Add counts f.
func (c *Counter) Add(f Fingerprint) error {
	limit := cmp.Or(c.limit, defaultLimit)
	if c.held = append(c.held, f); len(c.held) < limit {
		return nil
	}
	// Repeats alone must not cause a spill, or a file of them would spill for ever.
	if c.parts == nil && c.compact() < limit/2 {
		return nil
	}
	return c.spill()
}

// Count returns the number of different fingerprints. Call it once.
func (c *Counter) Count() (int64, error) {
	if c.parts == nil {
		return int64(c.compact()), nil
	}
	if err := c.spill(); err != nil {
		return 0, err
	}
	var total int64
	for _, p := range c.parts {
		n, err := c.countPart(p)
		if err != nil {
			return 0, err
		}
		total += n
	}
	return total, nil
}

// Close removes the files.
func (c *Counter) Close() {
	for _, p := range c.parts {
		_ = p.file.Close()
		_ = os.Remove(p.file.Name())
	}
	c.parts = nil
}

func (c *Counter) compact() int {
	slices.SortFunc(c.held, func(a, b Fingerprint) int {
		if a[0] != b[0] {
			return cmp.Compare(a[0], b[0])
		}
		return cmp.Compare(a[1], b[1])
	})
	c.held = slices.Compact(c.held)
	return len(c.held)
}

func (c *Counter) spill() error {
	for len(c.parts) < 1<<partBits {
		file, err := os.CreateTemp(c.Dir, ".rdb2owl-count-*")
		if err != nil {
			return err
		}
		_ = os.Remove(file.Name()) // where an open file may be nameless, not even a kill leaves it behind
		c.parts = append(c.parts, part{file, bufio.NewWriterSize(file, 1<<14)})
	}
	record := make([]byte, recordSize)
	for _, f := range c.held {
		binary.LittleEndian.PutUint64(record, f[0])
		binary.LittleEndian.PutUint64(record[8:], f[1])
		if _, err := c.parts[f[1]>>(partBits*c.depth)%(1<<partBits)].writer.Write(record); err != nil {
			return err
		}
	}
	c.held = c.held[:0]
	return nil
}

func (c *Counter) countPart(p part) (int64, error) {
	if err := p.writer.Flush(); err != nil {
		return 0, err
	}
	if _, err := p.file.Seek(0, io.SeekStart); err != nil {
		return 0, err
	}
	inner := Counter{Dir: c.Dir, limit: c.limit, depth: c.depth + 1, held: c.held[:0]}
	defer inner.Close()
	reader, record := bufio.NewReader(p.file), make([]byte, recordSize)
	for {
		_, err := io.ReadFull(reader, record)
		if errors.Is(err, io.EOF) {
			return inner.Count()
		}
		if err == nil {
			err = inner.Add(Fingerprint{binary.LittleEndian.Uint64(record), binary.LittleEndian.Uint64(record[8:])})
		}
		if err != nil {
			return 0, err
		}
	}
}
