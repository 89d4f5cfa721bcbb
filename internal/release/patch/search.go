package patch

import (
	"context"
	"errors"
	"math/bits"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/release/datafile"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// fewCandidates is as many as a search keeps track of, to end once it has found them all.
const fewCandidates = 1 << 14

var errAllFound = errors.New("nothing is left to search for")

// search looks for the candidates in the later release: in the files that are
// the same as before, or in the others. Those must come first, and are read whole,
// because Each counts on meeting their candidates again.
func (c *Changes) search(ctx context.Context, same bool, owners map[string]string) error {
	searched := map[string]bool{}
	for _, t := range c.Tables {
		if t.After.Path != "" && t.Same == same {
			searched[t.Name] = true
		}
	}
	if len(searched) == 0 {
		return nil
	}
	s := &seeker{changes: c, subjects: newFilter(c.noted), lines: newFilter(c.noted), missing: map[xxh3.Uint128]bool{}}
	err := c.Each(ctx, func(change Change) error {
		if owner, owned := owners[termOf(change)]; !owned || searched[owner] {
			s.seek(change.Line)
		}
		return nil
	})
	if s.sought == 0 || err != nil {
		return err
	}
	if !same || s.sought > fewCandidates {
		s.missing = nil
	}
	for _, t := range c.Tables {
		if t.After.Path != "" && t.Same == same && err == nil {
			err = s.skim(ctx, t)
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
	changes         *Changes
	subjects, lines filter
	sought          int64
	missing         map[xxh3.Uint128]bool // nil unless the search may end early
	text            []byte
}

func (s *seeker) seek(line []byte) {
	s.text = datafile.AppendSubject(s.text[:0], line)
	s.subjects.add(s.text)
	s.lines.add(line)
	if s.sought++; s.sought <= fewCandidates {
		s.missing[xxh3.Hash128(line)] = true
	}
}

func (s *seeker) skim(ctx context.Context, t Table) error {
	reader, err := datafile.Open(ctx, s.changes.After, t.After)
	if err != nil {
		return err
	}
	defer reader.Close()
	wanted := func(block []byte) bool { return s.subjects.mayHave(reader.Subject(block)) }
	return reader.Each(wanted, func(statement rdf.Statement) error {
		if s.text = statement.Append(s.text[:0]); !s.lines.mayHave(s.text) {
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

// filter is a Bloom filter whose bits for one text lie in one word. It has a
// greatest size, so with very many texts it only rules out fewer.
type filter []uint64

func newFilter(texts int64) filter {
	const mostWords = 1 << 20
	return make(filter, min(max(texts, 1<<10), mostWords))
}

func (f filter) place(text []byte) (word *uint64, mask uint64) {
	hash := xxh3.Hash(text)
	index, _ := bits.Mul64(hash, uint64(len(f)))
	return &f[index], 1<<(hash&63) | 1<<(hash>>6&63) | 1<<(hash>>12&63) | 1<<(hash>>18&63)
}

func (f filter) add(text []byte) {
	word, mask := f.place(text)
	*word |= mask
}

func (f filter) mayHave(text []byte) bool {
	word, mask := f.place(text)
	return *word&mask == mask
}
