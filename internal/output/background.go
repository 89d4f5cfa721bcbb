package output

import (
	"bufio"
	"io"
)

// background runs a library's compressor on one block while the next is filled.
type background struct {
	open     func(io.Writer) (io.WriteCloser, error)
	buffered *bufio.Writer
	codec    io.WriteCloser // nil until the stream's first block
	task     task
	spare    []byte
}

func inBackground(open func(io.Writer) (io.WriteCloser, error)) *Compressor {
	return &Compressor{engine: &background{open: open, buffered: bufio.NewWriterSize(nil, 64<<10)}}
}

func (b *background) start(out io.Writer) {
	b.buffered.Reset(out)
	b.codec = nil
}

func (b *background) write(block []byte) (err error) {
	if b.codec == nil {
		if b.codec, err = b.open(b.buffered); err != nil {
			return err
		}
	}
	_, err = b.codec.Write(block)
	return err
}

func (b *background) add(block []byte) ([]byte, error) {
	if err := b.task.wait(); err != nil {
		return nil, err
	}
	b.task.run(func() error { return b.write(block) })
	empty := b.spare[:0]
	b.spare = block
	return empty, nil
}

func (b *background) finish(rest []byte) error {
	if err := b.task.wait(); err != nil {
		return err
	}
	if err := b.write(rest); err != nil {
		return err
	}
	if err := b.codec.Close(); err != nil {
		return err
	}
	return b.buffered.Flush()
}

func (b *background) stop() { _ = b.task.wait() }
