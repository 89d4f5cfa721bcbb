package patch

import (
	"math/bits"
	"slices"
)

const mostWords = 1 << 20

// propertyHash stands for a subject with a predicate. All those of one subject
// lie in one word of a Bloom filter, so that a row costs one look at memory.
func propertyHash(subject, predicate uint64) uint64 { return subject ^ predicate>>32 }

// bloom is a Bloom filter whose bits for one hash lie in one word.
type bloom []uint64

func newBloom(words int) bloom { return make(bloom, min(max(words, 1<<10), mostWords)) }

func (b bloom) place(hash uint64) (word *uint64, mask uint64) {
	index, _ := bits.Mul64(hash>>32<<32, uint64(len(b)))
	return &b[index], 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63) | 1<<(hash>>18&63)
}

// addAll is quicker than adding each when it comes, as the waits for memory overlap.
func (b bloom) addAll(hashes []uint64) {
	for _, hash := range hashes {
		word, mask := b.place(hash)
		*word |= mask
	}
}

func (b bloom) mayHave(hash uint64) bool {
	word, mask := b.place(hash)
	return *word&mask == mask
}

// hashSet has a greatest size. While the hashes are few it is exact; with more it is only a Bloom filter.
type hashSet struct {
	// listed has all hashes while the set is exact, and otherwise those that filter still lacks.
	listed  []uint64
	filter  bloom
	inexact bool
	settled bool
}

func (h *hashSet) add(hash uint64) {
	if h.listed, h.settled = append(h.listed, hash), false; len(h.listed) < mostWords {
		return
	}
	if !h.inexact {
		h.filter, h.inexact = newBloom(mostWords), true
	}
	h.settle()
}

func (h *hashSet) settle() {
	if h.settled = true; h.inexact {
		h.filter.addAll(h.listed)
		h.listed = h.listed[:0]
		return
	}
	slices.Sort(h.listed)
	h.filter = newBloom(len(h.listed))
	h.filter.addAll(h.listed)
}

func (h *hashSet) mayHave(hash uint64) bool {
	if !h.settled {
		h.settle()
	}
	if !h.filter.mayHave(hash) {
		return false
	}
	_, found := slices.BinarySearch(h.listed, hash)
	return found || h.inexact
}
