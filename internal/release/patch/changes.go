package patch

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"io"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/release/datafile"
	"github.com/rdb2owl/rdb2owl/internal/release/directory"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// Changes is the difference between two releases.
type Changes struct {
	Before, After  *directory.Release
	Tables         []Table
	Added, Deleted int64
	// BlankNodes says that a change has one. A store knows nothing of the labels
	// that a file gave to its blank nodes, so it could not apply that change.
	BlankNodes bool

	records extsort.Sorter
	record  []byte
	noted   int64
	// subjects has both hashes of each candidate, but for the latest, which are unfiled.
	subjects bloom
	unfiled  []uint64
	name     []byte
}

// Change is one statement that came or went.
type Change struct {
	Op Op
	// Line is the statement in N-Quads, without a line break. It lasts until the next change.
	Line []byte
	// Table is an index into Changes.Tables. Of several tables that made the statement, it is the first.
	Table int
}

// Terms returns the N-Quads spelling of the subject and the predicate, and the object up to its first space.
func (c Change) Terms() (subject, predicate, object []byte) {
	subject, rest, _ := bytes.Cut(c.Line, []byte(" "))
	predicate, rest, _ = bytes.Cut(rest, []byte(" "))
	object, _, _ = bytes.Cut(rest, []byte(" "))
	return subject, predicate, object
}

// sighting is where a statement was met.
type sighting byte

const (
	onlyBefore sighting = iota // in the earlier release, without a twin nearby
	onlyAfter                  // likewise in the later one
	bySearch                   // in a file that only the later one has, with or without a twin
	inBoth                     // in a file that both have
	sightings
)

// A record is a statement, a zero byte, its sighting, and four bytes for its table.
const recordTail = 6

func (c *Changes) note(line []byte, where sighting, table int) error {
	c.record = binary.BigEndian.AppendUint32(append(append(c.record[:0], line...), 0, byte(where)), uint32(table))
	c.noted++
	return c.records.Add(c.record)
}

func (c *Changes) noteCandidate(line []byte, where sighting, table int) error {
	subject, property := c.hashesOf(line)
	if c.unfiled = append(c.unfiled, subject, property); len(c.unfiled) >= 1<<10 {
		c.subjects.addAll(c.unfiled)
		c.unfiled = c.unfiled[:0]
	}
	return c.note(line, where, table)
}

// hashesOf returns what a trace would hold if the statement were in a block with a twin, or in a line with one.
func (c *Changes) hashesOf(line []byte) (subject, property uint64) {
	c.name = datafile.AppendName(c.name[:0], line)
	subject = xxh3.Hash(c.name)
	c.name = datafile.AppendName(c.name[:0], line[bytes.IndexByte(line, ' ')+1:])
	return subject, propertyHash(subject, xxh3.Hash(c.name))
}

func tableOf(record []byte) int { return int(binary.BigEndian.Uint32(record[len(record)-4:])) }

// Close removes the temporary files.
func (c *Changes) Close() { c.records.Close() }

// Each gives the changes in the order of their lines, so those of one subject come together.
func (c *Changes) Each(ctx context.Context, yield func(Change) error) error {
	records, err := c.records.Sorted()
	if err != nil {
		return err
	}
	var change Change
	for more, n := records.Next(), 0; more; n++ {
		if n%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		first := records.Record()
		change.Line = append(change.Line[:0], first[:len(first)-recordTail]...)
		change.Table = tableOf(first)
		var seen [sightings]bool
		twins := 0 // what a search met, beyond the sightings of onlyAfter that it met again
		for ; more; more = records.Next() {
			record := records.Record()
			if !bytes.Equal(record[:len(record)-recordTail], change.Line) {
				break
			}
			where := sighting(record[len(record)-5])
			if seen[where] = true; where == bySearch {
				twins++
			} else if where == onlyAfter && c.Tables[tableOf(record)].searched {
				twins--
			}
		}
		if twins > 0 || seen[inBoth] || seen[onlyBefore] == seen[onlyAfter] {
			continue
		}
		if change.Op = Add; seen[onlyBefore] {
			change.Op = Delete
		}
		if err := yield(change); err != nil {
			return err
		}
	}
	return records.Err()
}

func (c *Changes) count(change Change) {
	if change.Op == Add {
		c.Added++
	} else {
		c.Deleted++
	}
	subject, _, object := change.Terms()
	c.BlankNodes = c.BlankNodes || subject[0] == '_' || object[0] == '_'
}

// inOrder gives all that is deleted, then all that is added. So a reader that
// takes no notice of graphs is right too, when a release has another graph than the last.
func (c *Changes) inOrder(ctx context.Context, yield func(Change) error) error {
	only := func(op Op) func(Change) error {
		return func(change Change) error {
			if change.Op != op {
				return nil
			}
			return yield(change)
		}
	}
	if err := c.Each(ctx, only(Delete)); err != nil {
		return err
	}
	return c.Each(ctx, only(Add))
}

// Write writes the changes as RDF Patch, in one transaction.
func (c *Changes) Write(ctx context.Context, w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.WriteString(opening(c.Before.ID, c.After.ID)) // an error stays for the next call
	if err := c.inOrder(ctx, func(change Change) error {
		_, _ = out.Write(append(out.AvailableBuffer(), byte(change.Op), ' '))
		_, _ = out.Write(change.Line)
		return out.WriteByte('\n')
	}); err != nil {
		return err
	}
	_, err := out.WriteString(closing)
	return cmp.Or(err, out.Flush())
}

// Statements gives the changes as Read does.
func (c *Changes) Statements(ctx context.Context, yield func(Op, rdf.Statement) error) error {
	var batch bytes.Buffer
	var op Op
	flush := func() error {
		_, err := parse(&batch, func(s rdf.Statement) error { return yield(op, s) })
		return err
	}
	if err := c.inOrder(ctx, func(change Change) error {
		if change.Op != op || batch.Len() > 1<<18 {
			if err := flush(); err != nil {
				return err
			}
		}
		op = change.Op
		batch.Write(change.Line)
		return batch.WriteByte('\n')
	}); err != nil {
		return err
	}
	return flush()
}
