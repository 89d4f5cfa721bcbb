package patch

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/release/datafile"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// fewCandidates is as many as a search keeps track of, to end once it has found them all.
const fewCandidates = 1 << 14

var errAllFound = errors.New("nothing is left to search for")

// searchChanged looks for the candidates among what the changed tables kept.
func (c *Changes) searchChanged(ctx context.Context, twins *trace) error {
	s, err := c.newSeeker(ctx, func(Change) bool { return true })
	if err != nil || s.sought == 0 {
		return err
	}
	s.missing = nil // Each counts on meeting all of a searched table's own candidates again
	for i := range c.Tables {
		t := &c.Tables[i]
		if t.searched, err = twins.has(t.twins, s.hashes.mayHave); t.searched {
			err = s.skim(ctx, t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// searchUnchanged looks for the remaining candidates in the other tables, if one of those could make them.
func (c *Changes) searchUnchanged(ctx context.Context, owners map[string]string) error {
	unchanged := map[string]bool{}
	for _, t := range c.Tables {
		if t.Same {
			unchanged[t.Name] = true
		}
	}
	if len(unchanged) == 0 {
		return nil
	}
	s, err := c.newSeeker(ctx, func(change Change) bool {
		owner, owned := owners[termOf(change)]
		return !owned || unchanged[owner]
	})
	for i := 0; i < len(c.Tables) && err == nil && s.sought > 0; i++ {
		if c.Tables[i].Same {
			err = s.skim(ctx, &c.Tables[i])
		}
	}
	if errors.Is(err, errAllFound) {
		return nil
	}
	return err
}

// termOf returns the class that a statement gives, or else its property.
func termOf(change Change) string {
	_, term, object := change.Terms()
	if string(term) == "<"+rdf.Type+">" && object[0] == '<' {
		term = object
	}
	return string(term[1 : len(term)-1])
}

type seeker struct {
	changes *Changes
	sought  int64
	hashes  hashSet               // of the candidates, and of their subjects
	missing map[xxh3.Uint128]bool // nil unless the search may end early
	text    []byte
}

func (c *Changes) newSeeker(ctx context.Context, seeks func(Change) bool) (*seeker, error) {
	s := &seeker{changes: c, hashes: newHashSet(c.noted), missing: map[xxh3.Uint128]bool{}}
	var lastSubject uint64
	err := c.Each(ctx, func(change Change) error {
		if !seeks(change) {
			return nil
		}
		s.text = datafile.AppendSubject(s.text[:0], change.Line)
		if subject := xxh3.Hash(s.text); subject != lastSubject || s.sought == 0 {
			s.hashes.add(subject)
			lastSubject = subject
		}
		s.hashes.add(xxh3.Hash(change.Line))
		if s.sought++; s.sought <= fewCandidates {
			s.missing[xxh3.Hash128(change.Line)] = true
		} else {
			s.missing = nil
		}
		return nil
	})
	slices.Sort(s.hashes.exact)
	return s, err
}

// skim parses the blocks of a table's later file that are about a candidate's subject.
func (s *seeker) skim(ctx context.Context, t *Table) error {
	reader, err := datafile.Open(ctx, s.changes.After, t.After)
	if err != nil {
		return err
	}
	defer reader.Close()
	wanted := func(block []byte) bool { return s.hashes.mayHave(xxh3.Hash(reader.Subject(block))) }
	return reader.Each(wanted, func(statement rdf.Statement) error {
		if s.text = statement.Append(s.text[:0]); !s.hashes.mayHave(xxh3.Hash(s.text)) {
			return nil
		}
		if err := s.changes.note(s.text, bySearch, 0); err != nil || s.missing == nil {
			return err
		}
		if delete(s.missing, xxh3.Hash128(s.text)); len(s.missing) == 0 {
			return errAllFound
		}
		return nil
	})
}

// hashSet has a greatest size. While the hashes are few it is exact; with more
// it is only a Bloom filter, whose bits for one hash lie in one word.
type hashSet struct {
	words   []uint64
	exact   []uint64 // to be sorted before mayHave
	inexact bool
}

const mostWords = 1 << 20

func newHashSet(hashes int64) hashSet {
	return hashSet{words: make([]uint64, min(max(hashes/2, 1<<10), mostWords))}
}

func (h *hashSet) place(hash uint64) (word *uint64, mask uint64) {
	index, _ := bits.Mul64(hash, uint64(len(h.words)))
	return &h.words[index], 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63) | 1<<(hash>>18&63)
}

func (h *hashSet) add(hash uint64) {
	if h.inexact = h.inexact || len(h.exact) == mostWords; h.inexact {
		h.exact = nil
	} else {
		h.exact = append(h.exact, hash)
	}
	word, mask := h.place(hash)
	*word |= mask
}

func (h *hashSet) mayHave(hash uint64) bool {
	if word, mask := h.place(hash); *word&mask != mask {
		return false
	}
	_, found := slices.BinarySearch(h.exact, hash)
	return found || h.inexact
}
