// Package distinct writes each statement once, in bounded memory.
//
// Rows are encoded as N-Quads, in which a statement has one spelling and one
// line. The lines are sorted on disk, and the different ones written out in the
// format that was asked for. So the output does not depend on the order of the input.
package distinct

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const (
	sortMemory = 12 << 20
	batchBytes = 64 << 10
)

// Filter collects statements for one document. Close it when done.
type Filter struct {
	// Writer takes the statements, in place of the document's own Writer.
	Writer *rdf.Writer

	sorter extsort.Sorter
}

// New returns a Filter for a document whose graph is given, or empty. Its
// temporary file is in dir, or else in the system's folder for those.
func New(graph, dir string) (*Filter, error) {
	f := &Filter{sorter: extsort.Sorter{Dir: dir, Memory: sortMemory}}
	var err error
	f.Writer, err = rdf.NewWriter(&lineSorter{Sorter: &f.sorter}, rdf.NQuads, rdf.Document{Graph: graph})
	return f, err
}

// Close removes the temporary file.
func (f *Filter) Close() { f.sorter.Close() }

type lineSorter struct {
	*extsort.Sorter
	begun [][]byte // the pieces so far of a huge line
}

func (s *lineSorter) Write(blocks []byte) (int, error) {
	for line := range bytes.Lines(blocks) {
		if line[len(line)-1] != '\n' {
			s.begun = append(s.begun, bytes.Clone(line))
			break
		}
		if s.begun != nil {
			line, s.begun = bytes.Join(append(s.begun, line), nil), nil
		}
		if err := s.Add(line); err != nil {
			return 0, err
		}
	}
	return len(blocks), nil
}

// Flush writes the statements to the document's Writer, which has this format,
// and returns how many they are. Call it once.
func (f *Filter) Flush(ctx context.Context, to *rdf.Writer, format rdf.Format) (int64, error) {
	sorted, err := f.sorter.Sorted()
	if err != nil {
		return 0, err
	}
	lines := &lineReader{ctx: ctx, sorted: sorted}
	switch format {
	case rdf.NTriples, rdf.NQuads:
		err = copyLines(to, lines)
	case rdf.Functional:
		err = translate(lines, func(batch ...rdf.Statement) error { return writeAxioms(to, batch) })
	default:
		err = translate(lines, to.Write)
	}
	return lines.count, err
}

// lineReader gives the different lines.
type lineReader struct {
	ctx    context.Context
	sorted *extsort.Reader
	last   []byte
	unread []byte
	count  int64
}

// next returns a line that lasts until the next call.
func (r *lineReader) next() ([]byte, error) {
	for seen := r.count; r.sorted.Next(); seen++ {
		if seen%1024 == 0 && r.ctx.Err() != nil {
			return nil, context.Cause(r.ctx)
		}
		line := r.sorted.Record()
		key := line
		if len(line) > batchBytes { // not worth a copy
			sum := sha256.Sum256(line)
			key = sum[:]
		}
		if !bytes.Equal(key, r.last) {
			r.last = append(r.last[:0], key...)
			r.count++
			return line, nil
		}
	}
	if err := r.sorted.Err(); err != nil {
		return nil, err
	}
	return nil, io.EOF
}

func (r *lineReader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		if len(r.unread) == 0 {
			r.unread, err = r.next()
		}
		copied := copy(p[n:], r.unread)
		n, r.unread = n+copied, r.unread[copied:]
	}
	return n, err
}

func copyLines(to *rdf.Writer, lines *lineReader) error {
	var batch []byte
	for {
		line, err := lines.next()
		if errors.Is(err, io.EOF) {
			return to.WriteBlocks(batch)
		} else if err != nil {
			return err
		}
		if len(batch)+len(line) <= batchBytes {
			batch = append(batch, line...)
			continue
		}
		if err := cmp.Or(to.WriteBlocks(batch), to.WriteBlocks(line)); err != nil {
			return err
		}
		batch = batch[:0]
	}
}

func translate(lines io.Reader, write func(...rdf.Statement) error) error {
	reader, err := rdf.NewReader(lines, rdf.NQuads, "")
	if err != nil {
		return err
	}
	var batch []rdf.Statement
	for size := 0; ; {
		s, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return write(batch...)
		} else if fault, ok := errors.AsType[*rdf.SyntaxError](err); ok {
			return fmt.Errorf("--distinct cannot sort this export: %s", fault.Problem)
		} else if err != nil {
			return err
		}
		// A batch ends between subjects if it can, so that each has one block.
		if size > batchBytes && (s.Subject != batch[len(batch)-1].Subject || size > 4*batchBytes) {
			if err := write(batch...); err != nil {
				return err
			}
			clear(batch)
			batch, size = batch[:0], 0
		}
		batch, size = append(batch, s), size+len(s.Subject.Value())+len(s.Predicate.Value())+len(s.Object.Value())
	}
}

// writeAxioms is for the functional syntax. The properties that are declared
// among the rows, such as those for @raw, must not turn into individuals there.
func writeAxioms(to *rdf.Writer, batch []rdf.Statement) error {
	for {
		at := slices.IndexFunc(batch, declaresProperty)
		if at < 0 {
			return to.Write(batch...)
		}
		subject := batch[at].Subject
		declaration := rdf.About(subject.Value())
		batch = slices.DeleteFunc(batch, func(s rdf.Statement) bool {
			if s.Subject == subject {
				declaration.Add(s.Predicate.Value(), s.Object)
			}
			return s.Subject == subject
		})
		if err := to.Describe([]rdf.Description{declaration}); err != nil {
			return err
		}
	}
}

func declaresProperty(s rdf.Statement) bool {
	return s.Predicate.Value() == rdf.Type && (s.Object == rdf.IRI(rdf.OWL+"DatatypeProperty") || s.Object == rdf.IRI(rdf.OWL+"ObjectProperty"))
}
