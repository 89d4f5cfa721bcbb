package datafile

import (
	"io"

	"github.com/rdb2owl/rdb2owl/internal/bug"
)

// ahead decompresses in a goroutine of its own, a few buffers before its reader.
type ahead struct {
	in         io.ReadCloser
	free, full chan []byte
	err        error // read only after full is closed
	taken      []byte
	unread     []byte
}

func readAhead(in io.ReadCloser) *ahead {
	const buffers = 4
	a := &ahead{in: in, free: make(chan []byte, buffers), full: make(chan []byte, buffers)}
	for range buffers {
		a.free <- make([]byte, batchBytes)
	}
	go a.run()
	return a
}

func (a *ahead) run() {
	defer close(a.full)
	defer bug.Recover(&a.err)
	for buffer := range a.free {
		filled := 0
		for filled < len(buffer) && a.err == nil {
			n, err := a.in.Read(buffer[filled:])
			filled, a.err = filled+n, err
		}
		if a.full <- buffer[:filled]; a.err != nil {
			return
		}
	}
}

func (a *ahead) Read(p []byte) (int, error) {
	if len(a.unread) == 0 {
		if a.taken != nil {
			a.free <- a.taken
		}
		var more bool
		if a.taken, more = <-a.full; !more {
			return 0, a.err
		}
		a.unread = a.taken
	}
	n := copy(p, a.unread)
	a.unread = a.unread[n:]
	return n, nil
}

func (a *ahead) Close() error {
	close(a.free)
	for range a.full { //nolint:revive // waits for the goroutine
	}
	return a.in.Close()
}
