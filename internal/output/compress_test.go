package output

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

var readers = map[Compression]func(io.Reader) (io.Reader, error){
	Gzip: func(r io.Reader) (io.Reader, error) {
		first, err := gzip.NewReader(r)
		if err == nil {
			first.Multistream(false) // as the readers that know of one member only
		}
		return first, err
	},
	Zstd:  func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r, zstd.WithDecoderConcurrency(1)) },
	XZ:    func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) },
	Bzip2: func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil },
}

func rows(size int) (text []byte) {
	for i := 0; len(text) < size; i++ {
		text = fmt.Appendf(text, "<item/id=%d> item:qty %d .\n", i, uint32(i)*2654435761)
	}
	return text[:size]
}

func compress(t *testing.T, c *Compressor, text []byte, writeSize int) []byte {
	t.Helper()
	var out bytes.Buffer
	c.Start(&out)
	for piece := range slices.Chunk(text, writeSize) {
		if _, err := c.Write(piece); err != nil {
			t.Fatal(err)
		}
	}
	if err := c.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decompress(compression Compression, data []byte) ([]byte, error) {
	r, err := readers[compression](bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func TestEachStreamReadsBack(t *testing.T) {
	for compression := range readers {
		c := NewCompressor(compression)
		for _, size := range []int{2*blockBytes + 1, 0, 1, blockBytes} {
			text := rows(size)
			if got, err := decompress(compression, compress(t, c, text, 70_001)); err != nil || !bytes.Equal(got, text) {
				t.Errorf("%s of %d bytes gave %d: %v", compression, size, len(got), err)
			}
		}
	}
}

func TestGzipIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	text := rows(13*blockBytes + 5)
	want := compress(t, NewCompressor(Gzip), text, len(text))
	if got, err := decompress(Gzip, want); err != nil || !bytes.Equal(got, text) {
		t.Fatalf("it reads back as %d bytes: %v", len(got), err)
	}
	for _, cores := range []int{1, 3, 16} {
		runtime.GOMAXPROCS(cores)
		c := NewCompressor(Gzip)
		compress(t, c, text[7:], 1000)
		if !bytes.Equal(compress(t, c, text, 999*cores), want) {
			t.Errorf("%d cores give other bytes", cores)
		}
	}
}

func TestAStoppedStreamDoesNotPassForWhole(t *testing.T) {
	for compression, blocks := range map[Compression]int{Gzip: 12, Zstd: 4, XZ: 9, Bzip2: 6} {
		var out bytes.Buffer
		c := NewCompressor(compression)
		c.Start(&out)
		_, _ = c.Write(rows(blocks * blockBytes))
		c.Stop()
		if _, err := decompress(compression, out.Bytes()); err == nil || out.Len() == 0 {
			t.Errorf("%s: %d bytes were written, and read without an error", compression, out.Len())
		}
	}
}

func TestAFailedWriteShowsAndTheNextStreamIsSound(t *testing.T) {
	full := errors.New("the disk is full")
	for compression := range readers {
		for _, size := range []int{10, 12 * blockBytes} {
			reader, writer := io.Pipe()
			reader.CloseWithError(full)
			c := NewCompressor(compression)
			c.Start(writer)
			_, _ = c.Write(rows(size))
			if err := c.Close(); !errors.Is(err, full) {
				t.Errorf("%s of %d bytes closes with %v", compression, size, err)
			}
			if got, err := decompress(compression, compress(t, c, []byte("next"), 1)); string(got) != "next" {
				t.Errorf("%s then gives %q: %v", compression, got, err)
			}
		}
	}
}

func TestJoinedStreamsReadAsOne(t *testing.T) {
	for _, compression := range []Compression{Gzip, Zstd} {
		c, j := NewCompressor(compression), NewJoiner(compression)
		for _, sizes := range [][]int{{blockBytes + 3, 0, 1, 4096}, nil} {
			var out bytes.Buffer
			var want []byte
			var err error
			j.Start(&out)
			for _, size := range sizes {
				stream := compress(t, c, rows(size), 1000)
				err = errors.Join(err, j.Text(","), j.Text(""), j.Stream(sectionOf(stream), int64(size)))
				want = append(append(want, ','), rows(size)...)
			}
			err = errors.Join(err, j.Close())
			if got, unreadable := decompress(compression, out.Bytes()); err != nil || unreadable != nil || !bytes.Equal(got, want) {
				t.Errorf("%s of %v gave %d bytes: %v, %v", compression, sizes, len(got), err, unreadable)
			}
		}
	}
}

func sectionOf(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func TestAJoinerRefusesAPartThatIsNotWhole(t *testing.T) {
	stream, j := compress(t, NewCompressor(Gzip), rows(100), 100), NewJoiner(Gzip)
	j.Start(io.Discard)
	if j.Stream(sectionOf(stream[:len(stream)-1]), 100) == nil || j.Stream(sectionOf(stream[:3]), 100) == nil || j.Stream(sectionOf(stream), 99) == nil {
		t.Error("a damaged part was joined")
	}
}
