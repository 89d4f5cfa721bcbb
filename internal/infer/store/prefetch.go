package store

// A large store is mostly outside the processor's caches, and one read that misses them takes as
// long as a fact's other work. The functions here read ahead in short loops, in which many such
// waits overlap. They change nothing. They return what they read, or the compiler would drop the reading.

// fitsInCache is the number of facts or terms up to which that gains nothing.
const fitsInCache = 1 << 12

// List is the facts that have one predicate, and one individual at an End.
type List struct {
	// Leads is the predicate that will be given to the individuals at the other end, or else Nowhere.
	Leads int32
	First ID
	End   End
}

// Nowhere is no predicate.
const Nowhere = -1

// Prefetch walks some lists side by side, no further than the cache can hold.
//
//go:noinline
func (s *Facts) Prefetch(lists []List) (read uint32) {
	if s.Last() < fitsInCache {
		return 0
	}
	s.walks = append(s.walks[:0], lists...)
	for walks, room := s.walks, fitsInCache; len(walks) > 0 && room > 0; room -= len(walks) {
		longer := walks[:0]
		for _, w := range walks {
			if w.First == 0 {
				continue
			}
			f := s.Fact(w.First)
			if w.First = f.older[w.End&1]; w.Leads != Nowhere {
				read += s.relations[w.Leads].newest[Subject].Get(f.At(w.End ^ 1))
			}
			longer = append(longer, w)
		}
		walks = longer
	}
	return read
}

// Expect notes a term for Prefetch, unless few of its shape have been added.
func (t *Terms) Expect(shape *Shape, text []byte) {
	if shape.terms >= fitsInCache {
		t.expected = append(t.expected, t.hash(shape, text))
	}
}

// Prefetch reads what it takes to find the terms that are expected.
//
//go:noinline
func (t *Terms) Prefetch() (read uint32) {
	for _, hash := range t.expected {
		if slots := t.index.parts[uint8(hash)].slots; len(slots) > 0 {
			read += uint32(slots[int(hash>>32)&(len(slots)-1)])
		}
	}
	for i, hash := range t.expected {
		t.expected[i] = uint64(t.index.find(hash, func(uint32) bool { return true }))
	}
	for _, n := range t.expected {
		if n != 0 {
			at := t.places.at(uint32(n))
			read += uint32(t.blocks[at.block][at.offset])
		}
	}
	t.expected = t.expected[:0]
	return read
}
