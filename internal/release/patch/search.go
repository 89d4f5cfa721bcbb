package patch

import (
	"context"
	"errors"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/release/datafile"
	"github.com/rdb2owl/rdb2owl/internal/release/directory"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// fewCandidates is as many as a search keeps track of, to end once it has found them all.
const fewCandidates = 1 << 14

var errAllFound = errors.New("nothing is left to search for")

// search rules out the candidates that both releases have, and counts the others.
func (c *Changes) search(ctx context.Context, twins *trace, owners map[string]Owner) error {
	suspects, err := c.suspects(twins)
	if err != nil {
		return err
	}
	kept := map[string]bool{}
	for _, t := range c.Tables {
		if len(t.Kept) > 0 {
			kept[t.Name] = true
		}
	}
	amongTwins := c.newSeeker(bySearch, func(change Change) bool {
		subject, property := c.hashesOf(change.Line)
		return suspects.mayHave(subject) || suspects.mayHave(property)
	})
	mayBeKept := func(change Change) bool {
		if len(kept) == 0 {
			return false
		}
		owner, owned := owners[string(termOf(change))]
		return !owned || kept[owner.Table] && (!owner.ByRow || owner.Table != c.Tables[change.Table].Name)
	}
	// Most searches find nothing, and then one reading of the candidates serves for all.
	amongKept := c.newSeeker(inBoth, mayBeKept)
	if err := c.survey(ctx, amongTwins, amongKept); err != nil {
		return err
	}
	noted := c.noted
	if err := amongTwins.searchChanged(ctx, twins); err != nil {
		return err
	}
	if c.noted > noted {
		noted, amongKept = c.noted, c.newSeeker(inBoth, mayBeKept)
		if err := c.survey(ctx, amongKept); err != nil {
			return err
		}
	}
	if err := amongKept.searchKept(ctx); err != nil || c.noted == noted {
		return err
	}
	return c.survey(ctx)
}

// suspects returns the hashes of the trace that a candidate may have too. A filter
// of many candidates takes some others for theirs, but seldom more than a hashSet can tell apart.
func (c *Changes) suspects(twins *trace) (*hashSet, error) {
	suspects := new(hashSet)
	c.subjects.addAll(c.unfiled)
	_, err := twins.has(span{0, twins.size}, func(hash uint64) bool {
		if c.subjects.mayHave(hash) {
			suspects.add(hash)
		}
		return false
	})
	c.subjects = nil
	return suspects, err
}

// survey counts the changes as they stand, and shows them to the seekers.
func (c *Changes) survey(ctx context.Context, seekers ...*seeker) error {
	c.Added, c.Deleted, c.BlankNodes = 0, 0, false
	return c.Each(ctx, func(change Change) error {
		c.count(change)
		for _, s := range seekers {
			if s.seeks(change) {
				s.add(change.Line)
			}
		}
		return nil
	})
}

// termOf returns the class that a statement gives, or else its property.
func termOf(change Change) []byte {
	_, term, object := change.Terms()
	if string(term) == "<"+rdf.Type+">" && object[0] == '<' {
		term = object
	}
	return term[1 : len(term)-1]
}

// seeker looks for some candidates in files of the later release.
type seeker struct {
	changes *Changes
	where   sighting
	seeks   func(Change) bool

	hashes  *hashSet // of the candidates, their subjects and their properties; nil if there are none
	last    [2]uint64
	missing map[xxh3.Uint128]bool // nil unless the search may end early
	text    []byte
}

func (c *Changes) newSeeker(where sighting, seeks func(Change) bool) *seeker {
	s := &seeker{changes: c, where: where, seeks: seeks}
	if where == inBoth { // elsewhere, Each counts on meeting all of a table's own candidates again
		s.missing = map[xxh3.Uint128]bool{}
	}
	return s
}

func (s *seeker) add(line []byte) {
	if s.hashes == nil {
		s.hashes = new(hashSet)
	}
	subject, property := s.changes.hashesOf(line)
	for i, hash := range [...]uint64{subject, property} {
		if hash != s.last[i] {
			s.hashes.add(hash)
			s.last[i] = hash
		}
	}
	s.hashes.add(xxh3.Hash(line))
	if len(s.missing) == fewCandidates {
		s.missing = nil
	} else if s.missing != nil {
		s.missing[xxh3.Hash128(line)] = true
	}
}

// searchChanged looks among the twins of the files that changed.
func (s *seeker) searchChanged(ctx context.Context, twins *trace) (err error) {
	for i := 0; i < len(s.changes.Tables) && s.hashes != nil && err == nil; i++ {
		t := &s.changes.Tables[i]
		if t.searched, err = twins.has(t.twins, s.hashes.mayHave); t.searched {
			err = s.skim(ctx, t.After)
		}
	}
	return err
}

// searchKept looks in the files that did not change.
func (s *seeker) searchKept(ctx context.Context) (err error) {
	for i := 0; i < len(s.changes.Tables) && s.hashes != nil && err == nil; i++ {
		if files := s.changes.Tables[i].Kept; len(files) > 0 {
			err = s.skim(ctx, files)
		}
	}
	if errors.Is(err, errAllFound) {
		return nil
	}
	return err
}

// skim parses the blocks that are about a candidate's subject.
func (s *seeker) skim(ctx context.Context, files []directory.File) error {
	reader, err := datafile.Open(ctx, s.changes.After, files...)
	if err != nil {
		return err
	}
	defer reader.Close()
	wanted := func(block []byte) bool { return s.hashes.mayHave(xxh3.Hash(reader.Subject(block))) }
	return reader.Each(wanted, func(statement rdf.Statement) error {
		if s.text = statement.Append(s.text[:0]); !s.hashes.mayHave(xxh3.Hash(s.text)) {
			return nil
		}
		if err := s.changes.note(s.text, s.where, 0); err != nil || s.missing == nil {
			return err
		}
		if delete(s.missing, xxh3.Hash128(s.text)); len(s.missing) == 0 {
			return errAllFound
		}
		return nil
	})
}
