package datafile

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

// turtle is Turtle and TriG. No literal of ours spans lines, so a block ends
// with the first line that ends in a full stop. A block in a graph of its own
// closes the file's graph, if that has one, and opens it again.
type turtle struct {
	header, footer string
	reopening      int // bytes
	names
}

func (*turtle) headerSize(text []byte, atEnd bool) int {
	size := 0
	for line := range bytes.Lines(text) {
		switch {
		case line[len(line)-1] != '\n':
		case line[0] == '@' || line[0] == '\n':
			size += len(line)
		case bytes.HasSuffix(line, []byte("> {\n")):
			return size + len(line)
		default:
			return len(bytes.TrimRight(text[:size], "\n"))
		}
	}
	if atEnd {
		return len(bytes.TrimRight(text[:size], "\n"))
	}
	return -1
}

func (t *turtle) begin(header []byte) (string, error) {
	if t.header = string(header); strings.HasSuffix(t.header, "{\n") {
		t.footer, t.reopening = "}", len(header)-bytes.LastIndex(header, []byte("\n<"))
	}
	reader, err := t.reader(nil)
	if err == nil {
		err = drain(reader, func(rdf.Statement) error { return errLayout })
	}
	if err != nil {
		return "", err
	}
	t.base, t.namespaces = reader.Base(), map[string]string{}
	for _, p := range reader.Prefixes() {
		t.namespaces[p.Name] = p.Namespace
	}
	return t.footer, nil
}

func (t *turtle) blockSize(text []byte, _ bool) int {
	for size := 0; ; {
		line := bytes.IndexByte(text[size:], '\n') + 1
		if line == 0 {
			return 0
		}
		if size += line; line > 1 && text[size-2] == '.' {
			return size
		}
		if line > 3 && text[size-2] == '}' && size+t.reopening <= len(text) {
			return size + t.reopening
		}
	}
}

func (t *turtle) subject(dst, block []byte) []byte {
	for len(block) > 0 && (block[0] == '\n' || block[0] == '}') {
		block = block[1:]
	}
	word := firstWord(block)
	if rest, inGraph := bytes.CutPrefix(block[len(word):], []byte(" { ")); inGraph {
		word = firstWord(rest)
	}
	return t.expand(dst, word)
}

func (t *turtle) reader(blocks []byte) (*rdf.Reader, error) {
	return rdf.NewReader(io.MultiReader(strings.NewReader(t.header), bytes.NewReader(blocks), strings.NewReader(t.footer)), rdf.TriG, "")
}

func (t *turtle) parse(blocks []byte, yield func(rdf.Statement) error) error {
	reader, err := t.reader(blocks)
	if err != nil {
		return err
	}
	return drain(reader, yield)
}

// lines is N-Triples and N-Quads, where a block is the lines in a row that have one subject.
type lines struct{}

func (lines) headerSize([]byte, bool) int { return 0 }

func (lines) begin([]byte) (string, error) { return "", nil }

func (lines) blockSize(text []byte, atEnd bool) (size int) {
	subject := text[:bytes.IndexByte(text, ' ')+1]
	for size < batchBytes {
		rest := text[size:]
		line := bytes.IndexByte(rest, '\n') + 1
		if line == 0 && !atEnd {
			return 0
		}
		if line == 0 || !bytes.HasPrefix(rest, subject) {
			break
		}
		size += line
	}
	return size
}

func (lines) subject(dst, block []byte) []byte { return (&names{}).expand(dst, firstWord(block)) }

func (lines) parse(blocks []byte, yield func(rdf.Statement) error) error {
	reader, err := rdf.NewReader(bytes.NewReader(blocks), rdf.NQuads, "")
	if err != nil {
		return err
	}
	return drain(reader, yield)
}

func drain(reader *rdf.Reader, yield func(rdf.Statement) error) error {
	for {
		statement, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if syntax, ok := errors.AsType[*rdf.SyntaxError](err); ok { // its place is one in a batch, not in the file
			return errors.New(syntax.Problem)
		}
		if err == nil {
			err = yield(statement)
		}
		if err != nil {
			return err
		}
	}
}
