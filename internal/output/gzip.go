package output

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"runtime"

	"github.com/klauspost/compress/flate"
)

const (
	// gzipHeader says deflate at its fastest, with no name, time or system (RFC 1952).
	gzipHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x04\xff"
	// gzipLastBlock is empty, so that a Joiner can take it off.
	gzipLastBlock = "\x03\x00"
	gzipEndBytes  = 10
)

func appendGzipEnd(dst []byte, sum uint32, size int64) []byte {
	dst = binary.LittleEndian.AppendUint32(append(dst, gzipLastBlock...), sum)
	return binary.LittleEndian.AppendUint32(dst, uint32(size))
}

// parallelGzip deflates blocks side by side, each by itself, and joins them
// into one gzip member. Several members would be simpler, but some readers stop
// after the first without a word, and a stream cut between two looks whole.
type parallelGzip struct {
	out   io.Writer
	lanes []lane
	next  int // the lane that has been at work the longest
	begun bool
	sum   uint32
	size  int64
}

// lane deflates one block.
type lane struct {
	task
	block    []byte
	deflater *flate.Writer
	deflated bytes.Buffer
}

func newParallelGzip() *parallelGzip {
	const mostCores = 8
	return &parallelGzip{lanes: make([]lane, min(runtime.GOMAXPROCS(0), mostCores)+2)}
}

func (g *parallelGzip) start(out io.Writer) { *g = parallelGzip{out: out, lanes: g.lanes} }

func (g *parallelGzip) add(block []byte) ([]byte, error) {
	l := &g.lanes[g.next]
	if err := g.collect(l); err != nil {
		return nil, err
	}
	g.count(block)
	empty := l.block[:0]
	l.block, g.next = block, (g.next+1)%len(g.lanes)
	l.run(func() error { return l.deflate(block) })
	return empty, nil
}

func (g *parallelGzip) finish(rest []byte) error {
	for i := range g.lanes {
		if err := g.collect(&g.lanes[(g.next+i)%len(g.lanes)]); err != nil {
			return err
		}
	}
	g.count(rest)
	last := &g.lanes[0]
	if err := last.deflate(rest); err != nil {
		return err
	}
	return g.write(appendGzipEnd(last.deflated.Bytes(), g.sum, g.size))
}

func (g *parallelGzip) stop() {
	for i := range g.lanes {
		_ = g.lanes[i].wait()
	}
}

func (g *parallelGzip) count(block []byte) {
	g.sum, g.size = crc32.Update(g.sum, crc32.IEEETable, block), g.size+int64(len(block))
}

// collect writes a lane's block, if it has one, as soon as that is deflated.
func (g *parallelGzip) collect(l *lane) error {
	if !l.busy() {
		return nil
	}
	if err := l.wait(); err != nil {
		return err
	}
	return g.write(l.deflated.Bytes())
}

func (g *parallelGzip) write(deflated []byte) error {
	if !g.begun {
		if _, err := io.WriteString(g.out, gzipHeader); err != nil {
			return err
		}
		g.begun = true
	}
	_, err := g.out.Write(deflated)
	return err
}

// deflate ends on a byte's boundary, so that the next block can follow.
func (l *lane) deflate(block []byte) (err error) {
	// On rows as text, the default level takes over half as long again, for files a tenth smaller.
	if l.deflater == nil {
		if l.deflater, err = flate.NewWriter(nil, flate.BestSpeed); err != nil {
			return err
		}
	}
	l.deflated.Reset()
	l.deflater.Reset(&l.deflated)
	if _, err := l.deflater.Write(block); err != nil {
		return err
	}
	return l.deflater.Flush()
}
