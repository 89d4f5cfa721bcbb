package patch

import (
	"bytes"
	"cmp"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/release/datafile"
)

const (
	// One waiting block in so many is a landmark, which is remembered after the block is given up on.
	landmarkEvery = 256
	mostLandmarks = 1 << 17
	// inStepAfter is the run of twins after which the landmarks are forgotten.
	inStepAfter = 1024
)

// side is one of two files that are read side by side.
type side struct {
	*datafile.Reader
	where  sighting
	twins  *trace
	parsed int64 // statements

	// waiting counts the blocks that were passed, and whose twins may yet come.
	waiting map[string]int
	held    int

	// landmarks finds the place in this file that the other has come to, when that is further back than waiting goes.
	landmarks map[uint64]int64
	putOff    int64  // blocks that have had to wait
	recent    uint64 // a hash of the last four of them
	behind    int64  // blocks to pass before this file is level with the other
}

// align passes all blocks of two files. Those without a twin wait, until there
// are window bytes of them or the files end; then giveUp must take them.
func align(a, b *side, window int, giveUp func() error) error {
	for twins := 0; a.Block() != nil || b.Block() != nil; {
		if bytes.Equal(a.Block(), b.Block()) {
			a.passTwin()
			b.Pass()
			if twins++; twins == inStepAfter {
				a.forgetLandmarks()
				b.forgetLandmarks()
			}
			continue
		}
		if err := cmp.Or(a.Err(), b.Err()); err != nil {
			return err
		}
		switch twins = 0; {
		case a.meets(b), b.meets(a):
		case a.behind > 0:
			a.wait(b)
		case b.behind > 0:
			b.wait(a)
		default:
			a.wait(b)
			b.wait(a)
		}
		if a.held+b.held > window {
			if err := giveUp(); err != nil {
				return err
			}
		}
	}
	return cmp.Or(a.Err(), b.Err(), giveUp())
}

// meets passes the next block if its twin is waiting in the other file.
func (s *side) meets(other *side) bool {
	block := s.Block()
	switch count := other.waiting[string(block)]; count {
	case 0:
		return false
	case 1:
		delete(other.waiting, string(block))
	default:
		other.waiting[string(block)] = count - 1
	}
	other.held -= len(block) + entryBytes
	s.behind = 0
	s.passTwin()
	return true
}

func (s *side) passTwin() {
	s.twins.add(s.Subject(s.Block()))
	s.Pass()
}

// wait passes the next block, which has no twin so far.
func (s *side) wait(other *side) {
	block := s.Block()
	if block == nil {
		s.behind = 0
		return
	}
	s.waiting[string(block)]++
	s.held += len(block) + entryBytes
	s.putOff, s.recent = s.putOff+1, s.recent<<16^xxh3.Hash(block)
	s.Pass()
	if s.behind > 0 {
		s.behind--
	} else if s.recent%landmarkEvery == 0 {
		if place, known := other.landmarks[s.recent]; known {
			s.behind = other.putOff - place
		} else if len(s.landmarks) < mostLandmarks {
			s.landmarks[s.recent] = s.putOff
		}
	}
}

func (s *side) forgetLandmarks() {
	if s.behind = 0; len(s.landmarks) > 0 {
		s.landmarks = map[uint64]int64{}
	}
}

// takeWaiting appends the blocks that wait, and forgets them.
func (s *side) takeWaiting(dst []byte) []byte {
	for block, count := range s.waiting {
		for range count {
			dst = append(dst, block...)
		}
	}
	clear(s.waiting)
	s.held = 0
	return dst
}
