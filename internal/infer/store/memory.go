// Package store holds the facts that joins need, as numbers, and knows which names are one individual.
//
// It grows in small pieces that hold no pointers, so that nothing large is ever
// copied or scanned, and it counts every byte against a limit.
package store

import "unsafe"

// Memory counts what a store has taken.
type Memory struct {
	Limit, Used int64
	refused     bool
	slab        []byte // what is left of the last
}

// Full reports whether the store must take no more than a few further facts or terms.
func (m *Memory) Full() bool { return m.refused || m.Used > m.Limit }

const hugePage, slabSize, smallStore = 2 << 20, 16 << 20, 32 << 20

// allocate returns zeros of a type without pointers. Once the store is large, they come from slabs.
func allocate[T any](m *Memory, count int) []T {
	size := (count*int(unsafe.Sizeof(*new(T))) + 63) &^ 63
	if m.Used += int64(size); m.Used < smallStore || size > slabSize/32 {
		return make([]T, count)
	}
	if size > len(m.slab) {
		m.slab = make([]byte, slabSize)
		m.slab = m.slab[-uintptr(unsafe.Pointer(&m.slab[0]))%hugePage:]
		prepare(m.slab)
	}
	items := unsafe.Slice((*T)(unsafe.Pointer(&m.slab[0])), count)
	m.slab = m.slab[size:]
	return items
}

const (
	pageBits  = 8
	chunkBits = 12
)

// Column gives each term a number, which is 0 until it is set. The terms of one
// table are neighbours, so a column about that table takes room for them alone.
type Column struct {
	pages []*[1 << pageBits]uint32
}

// Get returns the term's number.
func (c *Column) Get(t Term) uint32 {
	if i := int(t >> pageBits); i < len(c.pages) && c.pages[i] != nil {
		return c.pages[i][t&(1<<pageBits-1)]
	}
	return 0
}

// Set sets the term's number.
func (c *Column) Set(m *Memory, t Term, n uint32) {
	i := int(t >> pageBits)
	if i >= len(c.pages) || c.pages[i] == nil {
		before := cap(c.pages)
		c.pages = append(c.pages, make([]*[1 << pageBits]uint32, max(i+1-len(c.pages), 0))...)
		c.pages[i] = (*[1 << pageBits]uint32)(allocate[uint32](m, 1<<pageBits))
		m.Used += int64(8 * (cap(c.pages) - before))
	}
	c.pages[i][t&(1<<pageBits-1)] = n
}

// sequence is a slice whose items never move. The first is at 1.
type sequence[T any] struct {
	chunks []*[1 << chunkBits]T
	last   uint32
}

func (s *sequence[T]) at(i uint32) *T { return &s.chunks[i>>chunkBits][i&(1<<chunkBits-1)] }

func (s *sequence[T]) add(m *Memory, item T) uint32 {
	const most = 1<<32 - 1<<24
	if s.last++; int(s.last>>chunkBits) == len(s.chunks) {
		s.chunks, m.refused = append(s.chunks, (*[1 << chunkBits]T)(allocate[T](m, 1<<chunkBits))), m.refused || s.last > most
	}
	*s.at(s.last) = item
	return s.last
}

// table finds numbers by a hash. It is split so that growing copies only a small part at a time.
type table struct {
	parts [1 << 8]part
}

type part struct {
	slots []uint64 // a hash above a number, or 0
	count int
}

// find returns the number under the hash that is the wanted one, or else 0.
func (t *table) find(hash uint64, wanted func(uint32) bool) uint32 {
	slots, short := t.parts[uint8(hash)].slots, uint32(hash>>32)
	if len(slots) == 0 {
		return 0
	}
	for i := int(short) & (len(slots) - 1); slots[i] != 0; i = (i + 1) & (len(slots) - 1) {
		if uint32(slots[i]>>32) == short && wanted(uint32(slots[i])) {
			return uint32(slots[i])
		}
	}
	return 0
}

func (t *table) add(m *Memory, hash uint64, n uint32) {
	p := &t.parts[uint8(hash)]
	if p.count++; 4*p.count > 3*len(p.slots) {
		old := p.slots
		if m.Used < smallStore { // else a slab may hold them for good
			m.Used -= int64(8 * len(old))
		}
		p.slots = allocate[uint64](m, max(2*len(old), 8))
		for _, slot := range old {
			if slot != 0 {
				p.put(slot)
			}
		}
	}
	p.put(hash&^(1<<32-1) | uint64(n))
}

func (p *part) put(slot uint64) {
	i := int(slot>>32) & (len(p.slots) - 1)
	for p.slots[i] != 0 {
		i = (i + 1) & (len(p.slots) - 1)
	}
	p.slots[i] = slot
}
