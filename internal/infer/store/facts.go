package store

import "math/bits"

// ID is the number of a fact. The first is 1, and a fact's premises have lower ones.
type ID uint32

// Fact holds the names that it was stated or derived with, though it is found by the individuals that they stand for.
type Fact struct {
	Predicate       int32
	Subject, Object Term
	// Cause and Premises are for the caller to tell where it came from.
	Cause    uint32
	Premises [2]uint32

	older [2]ID // the next with the same subject, and with the same object
}

// retired stands in for the predicate of a fact that a merge has replaced, or that only records a merge.
// One that was replaced before its joins were tried becomes untried.
const (
	retired = -1 - iota
	untried
)

// Live is false for a fact that joins must pass over.
func (f *Fact) Live() bool { return f.Predicate >= 0 }

// MarkUntried is for a fact that is no longer live when its turn comes.
func (f *Fact) MarkUntried() { f.Predicate = untried }

// Untried reports whether it was so marked.
func (f *Fact) Untried() bool { return f.Predicate == untried }

// End is one of a fact's two terms.
type End uint8

// The ends.
const (
	Subject End = iota
	Object
)

// At returns the term at an end.
func (f *Fact) At(end End) Term {
	if end == Subject {
		return f.Subject
	}
	return f.Object
}

type relation struct {
	class, byObject bool
	added           int64
	newest          [2]Column
}

// Facts is a set of facts. Those with one predicate and one subject, or object, form a list from the newest back.
type Facts struct {
	*Terms
	groups

	all       sequence[Fact]
	relations []relation
	used      []int32
	// older has the facts that are too far back in their subject's list to be searched for there.
	older table
	walks []List // scratch for Prefetch
}

// nearest is how many of a subject's facts are searched one by one. Most have no more, and so need no hashing.
const nearest = 8

// NewFacts returns an empty set for predicates from 0 to below count.
func NewFacts(terms *Terms, count int) *Facts {
	return &Facts{Terms: terms, relations: make([]relation, count)}
}

// Declare must precede a predicate's facts, if it is a class or if they are to be found by object. Any merge needs the latter of all.
func (s *Facts) Declare(predicate int32, class, byObject bool) {
	s.relations[predicate].class, s.relations[predicate].byObject = class, byObject && !class
}

// Last returns the newest fact's ID, which is also their count.
func (s *Facts) Last() ID { return ID(s.all.last) }

// Added returns how many facts a predicate has had.
func (s *Facts) Added(predicate int32) int64 { return s.relations[predicate].added }

// Fact returns a fact, which never moves.
func (s *Facts) Fact(id ID) *Fact { return s.all.at(uint32(id)) }

// Newest returns the first of the facts that have an individual at one end, or else 0.
func (s *Facts) Newest(predicate int32, end End, individual Term) ID {
	r := &s.relations[predicate]
	if r.class {
		end = Subject
	}
	return ID(r.newest[end].Get(individual))
}

// Older returns the next in that list, or else 0.
func (f *Fact) Older(end End) ID { return f.older[end] }

// Find returns the live fact about two individuals, or else 0.
func (s *Facts) Find(predicate int32, subject, object Term) ID {
	found, _ := s.find(predicate, subject, object)
	return found
}

// find also returns the fact that a new one would push out of the nearest.
func (s *Facts) find(predicate int32, subject, object Term) (found, farthest ID) {
	r := &s.relations[predicate]
	id := ID(r.newest[Subject].Get(subject))
	if r.class {
		return id, 0
	}
	for range nearest {
		if id == 0 {
			return 0, 0
		}
		f := s.Fact(id)
		if f.Live() && (f.Object == object || s.Individual(f.Object) == object) {
			return id, 0
		}
		farthest, id = id, f.older[Subject]
	}
	if id == 0 {
		return 0, farthest
	}
	return ID(s.older.find(hashOf(predicate, subject, object), func(n uint32) bool {
		f := s.Fact(ID(n))
		return f.Predicate == predicate && s.Individual(f.Subject) == subject && s.Individual(f.Object) == object
	})), farthest
}

func hashOf(predicate int32, subject, object Term) uint64 {
	const a, b = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	high, low := bits.Mul64((uint64(subject)<<32|uint64(object))^a, b+2*uint64(predicate))
	high, low = bits.Mul64(high^low, a)
	return high ^ low
}

// Add reports whether the fact is new.
func (s *Facts) Add(f Fact) bool {
	subject, object := s.Individual(f.Subject), s.Individual(f.Object)
	found, farthest := s.find(f.Predicate, subject, object)
	if found != 0 {
		return false
	}
	if farthest != 0 && s.Fact(farthest).Live() {
		s.older.add(s.Memory, hashOf(f.Predicate, subject, s.Individual(s.Fact(farthest).Object)), uint32(farthest))
	}
	r := &s.relations[f.Predicate]
	if r.added++; r.added == 1 {
		s.used = append(s.used, f.Predicate)
	}
	f.older = [2]ID{ID(r.newest[Subject].Get(subject)), ID(r.newest[Object].Get(object))}
	id := s.all.add(s.Memory, f)
	if r.newest[Subject].Set(s.Memory, subject, id); r.byObject {
		r.newest[Object].Set(s.Memory, object, id)
	}
	return true
}
