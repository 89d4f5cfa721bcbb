package infer

import (
	"encoding/binary"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
)

// recent remembers some of the facts that were written, in a fixed room, since neighbours repeat each other most.
type recent struct {
	facts [1 << 16]extsort.Fingerprint
	// Each triple about a subject gives its classes again, so the first classes to be met have a bit for each subject.
	subjects [1 << 18]struct {
		hash    xxh3.Uint128
		classes [2]uint64
	}
	bits    []int // by predicate, from 1
	lastBit int
}

// hadFact notes a fact, and reports whether it was there.
func (r *recent) hadFact(fingerprint extsort.Fingerprint) bool {
	slot := &r.facts[binary.LittleEndian.Uint16(fingerprint[:])]
	had := *slot == fingerprint
	*slot = fingerprint
	return had
}

// hadClass is hadFact for a membership, if the class has a bit.
func (r *recent) hadClass(class rules.Predicate, subject xxh3.Uint128) (had, hasBit bool) {
	for len(r.bits) <= int(class) {
		r.bits = append(r.bits, 0)
	}
	slot := &r.subjects[subject.Lo%uint64(len(r.subjects))]
	if r.bits[class] == 0 {
		if r.lastBit == 64*len(slot.classes) {
			return false, false
		}
		r.lastBit++
		r.bits[class] = r.lastBit
	}
	if slot.hash != subject {
		slot.hash, slot.classes = subject, [2]uint64{}
	}
	word, bit := &slot.classes[(r.bits[class]-1)/64], uint64(1)<<((r.bits[class]-1)%64)
	had = *word&bit != 0
	*word |= bit
	return had, true
}

// prefetch reads ahead, as [store.Facts.Prefetch] does.
//
//go:noinline
func (r *recent) prefetch(subjects []xxh3.Uint128) (read uint64) {
	for _, subject := range subjects {
		read += r.subjects[subject.Lo%uint64(len(r.subjects))].hash.Lo
	}
	return read
}
