package output

import (
	"cmp"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Compression is a way to compress a file.
type Compression string

// The compressions.
const (
	None Compression = "none"
	Gzip Compression = "gzip"
	Zstd Compression = "zstd"
)

// Extension returns what the compression adds to a file's name.
func (c Compression) Extension() string { return map[Compression]string{Gzip: ".gz", Zstd: ".zst"}[c] }

// CompressionOf returns the compression that a file name asks for, and the name without it.
func CompressionOf(name string) (Compression, string) {
	for _, c := range []Compression{Gzip, Zstd} {
		if strings.HasSuffix(strings.ToLower(name), c.Extension()) {
			return c, name[:len(name)-len(c.Extension())]
		}
	}
	return None, name
}

type codec interface {
	io.WriteCloser
	Reset(io.Writer)
}

const (
	blockBytes = 256 << 10
	blocks     = 4
)

// Compressor compresses in a goroutine of its own, one stream after another.
// It is fed equal blocks, so the same bytes always compress the same way.
type Compressor struct {
	codec   codec // nil for None
	out     io.Writer
	current []byte
	free    chan []byte
	full    chan []byte
	done    chan struct{}
	err     error // read only after done
}

// NewCompressor returns a Compressor that is ready for Start.
func NewCompressor(c Compression) *Compressor {
	switch c {
	case Gzip:
		return &Compressor{codec: gzip.NewWriter(nil)}
	case Zstd:
		// On rows as text, the default level is slower and gives no smaller files. Only bad options could fail here.
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
		return &Compressor{codec: encoder}
	}
	return &Compressor{}
}

// Start begins a stream. Close must end it.
func (c *Compressor) Start(out io.Writer) {
	if c.out = out; c.codec == nil {
		return
	}
	if c.free == nil || c.err != nil {
		c.current, c.free = make([]byte, 0, blockBytes), make(chan []byte, blocks)
		for range blocks - 1 {
			c.free <- make([]byte, 0, blockBytes)
		}
	}
	c.codec.Reset(out)
	c.full, c.done, c.err = make(chan []byte, blocks), make(chan struct{}), nil
	go c.compress(c.full)
}

func (c *Compressor) compress(full <-chan []byte) {
	defer close(c.done)
	for block := range full {
		if _, c.err = c.codec.Write(block); c.err != nil {
			return
		}
		c.free <- block[:0]
	}
}

func (c *Compressor) Write(p []byte) (int, error) {
	if c.codec == nil {
		return c.out.Write(p)
	}
	for rest := p; len(rest) > 0; {
		n := min(len(rest), blockBytes-len(c.current))
		c.current, rest = append(c.current, rest[:n]...), rest[n:]
		if len(c.current) == blockBytes {
			c.full <- c.current
			select {
			case c.current = <-c.free:
			case <-c.done:
				c.current = nil
				return 0, c.err
			}
		}
	}
	return len(p), nil
}

// Close ends the stream. It does not close the underlying writer.
func (c *Compressor) Close() error {
	if !c.Stop() {
		return nil
	}
	if c.err == nil {
		_, c.err = c.codec.Write(c.current)
	}
	c.current = c.current[:0]
	return cmp.Or(c.err, c.codec.Close())
}

// Stop ends the goroutine but not the stream, so that what a failed export
// sent down a pipe does not pass for whole. It reports whether one was running.
func (c *Compressor) Stop() bool {
	if c.full == nil {
		return false
	}
	close(c.full)
	<-c.done
	c.full = nil
	return true
}
