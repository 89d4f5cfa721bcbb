package premise

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// heldBytes is how much a Spool gathers in memory. A small export never touches the disk.
const heldBytes = 1 << 20

// Spool holds frames, to be read as often as needed. One goroutine may read while
// another writes, and the writer never waits for it. Close it when both are done.
type Spool struct {
	dir   string
	grown chan struct{}

	mu      sync.Mutex
	file    *os.File
	filed   int64
	held    []byte // what follows the file
	ended   bool
	exports []int64 // where each starts

	// The rest is the reader's.
	byText  map[string]*Form
	starts  []int64 // of the frames, and then their end
	frame   []byte
	entries [96]Entry
}

// NewSpool returns a Spool whose temporary file is in dir, or else in the system's directory for those.
func NewSpool(dir string) *Spool {
	return &Spool{dir: dir, grown: make(chan struct{}, 1), byText: map[string]*Form{}, starts: []int64{0}}
}

// Position names a triple of a Spool. A later triple has a greater one.
type Position int64

// Write takes frames, in pieces of any size.
func (s *Spool) Write(frames []byte) (int, error) {
	s.mu.Lock()
	defer s.unlockAndTell()
	if s.held = append(s.held, frames...); len(s.held) < heldBytes {
		return len(frames), nil
	}
	var err error
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.dir, ".rdb2owl-infer-*"); err != nil {
			return 0, s.explain(err)
		}
		_ = os.Remove(s.file.Name()) // where an open file may be nameless, not even a kill leaves it behind
	}
	_, err = s.file.Write(s.held)
	s.filed, s.held = s.filed+int64(len(s.held)), s.held[:0]
	return len(frames), s.explain(err)
}

func (s *Spool) size() int64 { return s.filed + int64(len(s.held)) }

func (s *Spool) unlockAndTell() {
	s.mu.Unlock()
	select {
	case s.grown <- struct{}{}:
	default:
	}
}

// StartExport says that the frames from now on are those of another export.
func (s *Spool) StartExport() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.exports = append(s.exports, s.size())
}

// ExportAt returns how many exports had started when a triple came.
func (s *Spool) ExportAt(position Position) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	started, _ := slices.BinarySearch(s.exports, int64(position))
	return started
}

// End says that no more frames will come.
func (s *Spool) End() {
	s.mu.Lock()
	defer s.unlockAndTell()
	s.ended = true
}

// Close removes the temporary file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}

func (s *Spool) explain(err error) error {
	if err == nil {
		return nil
	}
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		err = path.Err
	}
	if s.dir != "" {
		return fmt.Errorf("cannot keep temporary files in %s: %w", s.dir, err)
	}
	return fmt.Errorf("cannot keep temporary files in %s: %w; set TMPDIR to a directory with room", os.TempDir(), err)
}

// read returns bytes that last until the next call.
func (s *Spool) read(at int64, size uint64) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.frame = slices.Grow(s.frame[:0], int(size))[:size]
	n := max(min(s.filed-at, int64(size)), 0)
	if n > 0 {
		if _, err := s.file.ReadAt(s.frame[:n], at); err != nil {
			return nil, s.explain(err)
		}
	}
	copy(s.frame[n:], s.held[max(at-s.filed, 0):])
	return s.frame, nil
}

// nextFrame waits until the frame after the known ones is whole, and reports whether there is one.
func (s *Spool) nextFrame(ctx context.Context) (bool, error) {
	at := s.starts[len(s.starts)-1]
	for {
		s.mu.Lock()
		room, ended := uint64(s.size()-at), s.ended
		s.mu.Unlock()
		if room >= headerSize {
			header, err := s.read(at, headerSize)
			if err != nil {
				return false, err
			}
			if forms, body := order.Uint64(header), order.Uint64(header[8:]); forms <= room-headerSize && body <= room-headerSize-forms {
				s.starts = append(s.starts, at+int64(headerSize+forms+body))
				return true, nil
			}
		}
		if ended && room > 0 {
			return false, errDamaged
		} else if ended {
			return false, nil
		}
		select {
		case <-s.grown:
		case <-ctx.Done():
			return false, context.Cause(ctx)
		}
	}
}
