package output

import (
	"io"
	"strings"

	"github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// Compression is a way to compress a file.
type Compression string

// The compressions.
const (
	None  Compression = "none"
	Gzip  Compression = "gzip"
	Zstd  Compression = "zstd"
	XZ    Compression = "xz"
	Bzip2 Compression = "bzip2"
)

var extensions = map[Compression]string{Gzip: ".gz", Zstd: ".zst", XZ: ".xz", Bzip2: ".bz2"}

// Extension returns what the compression adds to a file's name.
func (c Compression) Extension() string { return extensions[c] }

// CompressionOf returns the compression that a file name asks for, and the name without it.
func CompressionOf(name string) (Compression, string) {
	for c, extension := range extensions {
		if end := len(name) - len(extension); end >= 0 && strings.EqualFold(name[end:], extension) {
			return c, name[:end]
		}
	}
	return None, name
}

// blockBytes is what an engine is fed at a time. As it is fixed, the same bytes
// compress the same way, however they are written and on any number of cores.
const blockBytes = 256 << 10

// engine compresses one stream at a time, beside its caller.
type engine interface {
	start(out io.Writer)
	// add takes a full block, and returns an empty one in exchange.
	add(block []byte) ([]byte, error)
	// finish ends the stream with what is left.
	finish(rest []byte) error
	// stop waits for the work under way, and leaves the stream unfinished.
	stop()
}

// Compressor compresses one stream after another.
type Compressor struct {
	engine  engine // nil for None
	out     io.Writer
	block   []byte
	running bool
	err     error
}

// NewCompressor returns a Compressor that is ready for Start.
func NewCompressor(c Compression) *Compressor {
	switch c {
	case Gzip:
		return &Compressor{engine: newParallelGzip()}
	case Zstd:
		// On rows as text, the default level is slower and gives no smaller files. Only bad options could fail here.
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithZeroFrames(true))
		return inBackground(func(out io.Writer) (io.WriteCloser, error) {
			encoder.Reset(out)
			return encoder, nil
		})
	case XZ:
		return inBackground(func(out io.Writer) (io.WriteCloser, error) { return xz.WriterConfig{DictCap: 1 << 20}.NewWriter(out) })
	case Bzip2:
		return inBackground(func(out io.Writer) (io.WriteCloser, error) { return bzip2.NewWriter(out, nil) })
	}
	return &Compressor{}
}

// Start begins a stream. Close must end it.
func (c *Compressor) Start(out io.Writer) {
	if c.out = out; c.engine != nil {
		c.Stop()
		c.block, c.running, c.err = c.block[:0], true, nil
		c.engine.start(out)
	}
}

func (c *Compressor) Write(p []byte) (int, error) {
	if c.engine == nil {
		return c.out.Write(p)
	}
	for rest := p; len(rest) > 0 && c.err == nil; {
		if cap(c.block) == 0 {
			c.block = make([]byte, 0, blockBytes)
		}
		n := min(len(rest), blockBytes-len(c.block))
		if c.block, rest = append(c.block, rest[:n]...), rest[n:]; len(c.block) == blockBytes {
			c.block, c.err = c.engine.add(c.block)
		}
	}
	if c.err != nil {
		return 0, c.err
	}
	return len(p), nil
}

// Close ends the stream. It does not close the underlying writer.
func (c *Compressor) Close() error {
	defer c.Stop()
	if c.running && c.err == nil {
		c.err = c.engine.finish(c.block)
	}
	return c.err
}

// Stop ends the work but not the stream, so that what a failed export sent
// down a pipe does not pass for whole. It reports whether a stream was open.
func (c *Compressor) Stop() bool {
	wasRunning := c.running
	if c.running = false; wasRunning {
		c.engine.stop()
	}
	return wasRunning
}
