package extsort

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
)

// batch is the records in memory.
type batch struct {
	bytes   []byte
	entries []entry
}

type entry struct {
	// head is eight bytes of the record, so that most comparisons need not fetch it.
	head          uint64
	start, length uint32
}

const entryBytes = 16

func (b *batch) size() int { return len(b.bytes) + entryBytes*len(b.entries) }

func (b *batch) add(record []byte, memory int) {
	// Once there are many, take room for all that may come: append's steps would leave several times that as garbage.
	if n := len(b.entries); n == cap(b.entries) && b.size() > memory/32 {
		more := float64(memory)/float64(b.size()) - 1 // not negative, as Add spills first
		b.entries, b.bytes = slices.Grow(b.entries, int(float64(n)*more)+1), slices.Grow(b.bytes, int(float64(len(b.bytes))*more)+1)
	}
	b.entries = append(b.entries, entry{headOf(record), uint32(len(b.bytes)), uint32(len(record))})
	b.bytes = append(b.bytes, record...)
}

func (b *batch) record(e entry) []byte { return b.bytes[e.start:][:e.length] }

// reset keeps the room, unless a huge record made it.
func (b *batch) reset(memory int) {
	if b.bytes, b.entries = b.bytes[:0], b.entries[:0]; cap(b.bytes) > 2*memory {
		b.bytes = nil
	}
}

func headOf(record []byte) uint64 {
	if len(record) >= 8 {
		return binary.BigEndian.Uint64(record)
	}
	var padded [8]byte
	copy(padded[:], record)
	return binary.BigEndian.Uint64(padded[:])
}

func (b *batch) sort() {
	for i, e := range b.entries { // an earlier sort has moved the heads on
		b.entries[i].head = headOf(b.record(e))
	}
	b.sortFrom(b.entries, 0)
}

// sortFrom is a radix sort of entries whose records agree before depth, where their heads start.
func (b *batch) sortFrom(entries []entry, depth uint32) {
	const few, deepest = 24, 512
	for {
		if len(entries) <= few || depth > deepest {
			b.sortByComparing(entries, len(entries) <= few)
			return
		}
		var differing uint64
		for _, e := range entries {
			differing |= e.head ^ entries[0].head
		}
		if differing != 0 {
			from := 0
			for _, to := range deal(entries, max(bits.Len64(differing)-8, 0)) {
				if to-from > 1 {
					b.sortFrom(entries[from:to], depth)
				}
				from = to
			}
			return
		}
		depth += 8
		longest := uint32(0)
		for i, e := range entries {
			entries[i].head, longest = headOf(b.record(e)[min(depth, e.length):]), max(longest, e.length)
		}
		if longest <= depth { // they differ at most in zeros at their ends
			slices.SortFunc(entries, func(x, y entry) int { return cmp.Compare(x.length, y.length) })
			return
		}
	}
}

// deal groups entries, in place, by the byte of their heads at shift, and returns where each group ends.
func deal(entries []entry, shift int) (ends [256]int) {
	var next [256]int
	for _, e := range entries {
		ends[byte(e.head>>shift)]++
	}
	for digit, sum := 0, 0; digit < len(ends); digit++ {
		next[digit], sum = sum, sum+ends[digit]
		ends[digit] = sum
	}
	for digit := range next {
		for next[digit] < ends[digit] {
			e := entries[next[digit]]
			for home := byte(e.head >> shift); int(home) != digit; home = byte(e.head >> shift) {
				e, entries[next[home]] = entries[next[home]], e
				next[home]++
			}
			entries[next[digit]] = e
			next[digit]++
		}
	}
	return ends
}

func (b *batch) sortByComparing(entries []entry, byInsertion bool) {
	if !byInsertion {
		slices.SortFunc(entries, func(x, y entry) int {
			return cmp.Or(cmp.Compare(x.head, y.head), bytes.Compare(b.record(x), b.record(y)))
		})
		return
	}
	for i := 1; i < len(entries); i++ {
		e, k := entries[i], i
		for ; k > 0 && (e.head < entries[k-1].head || e.head == entries[k-1].head && bytes.Compare(b.record(e), b.record(entries[k-1])) < 0); k-- {
			entries[k] = entries[k-1]
		}
		entries[k] = e
	}
}
