package store

import (
	"iter"
	"slices"
)

// groups knows which names are one individual. One name of a group stands for it, as if the others were never used.
type groups struct {
	leader Column
	next   Column // round the group
	size   Column // of a leader's group, less one
	// reason leads to a neighbour, through the merge that joined the two. These make a tree of each group.
	reason Column
	merges int64
	moved  []Fact
}

// Individual returns the term that stands for all names of an individual, or for all literals with a value.
func (s *Facts) Individual(t Term) Term {
	if !s.standIns { // the usual case, kept short enough to be inlined
		return t
	}
	return s.standIn(t)
}

func (s *Facts) standIn(t Term) Term {
	if other := s.leader.Get(t) | s.canonical.Get(t); other != 0 { // no term has both
		return Term(other)
	}
	return t
}

// Merges counts the times that two groups became one.
func (s *Facts) Merges() int64 { return s.merges }

// IsMerged reports whether a name has another.
func (s *Facts) IsMerged(t Term) bool { return s.next.Get(t) != 0 }

// Names yields t, and then the other names of its individual.
func (s *Facts) Names(t Term) iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for name := t; yield(name); {
			if name = Term(s.next.Get(name)); name == 0 || name == t {
				return
			}
		}
	}
}

// Merge makes one individual of the subject and the object of reason, which must be
// two so far, and no literals. The facts about one of them are added again as new.
func (s *Facts) Merge(reason Fact) {
	near, far := reason.Subject, reason.Object
	if s.size.Get(s.Individual(near)) >= s.size.Get(s.Individual(far)) {
		near, far = far, near
	}
	loser, leader := s.Individual(near), s.Individual(far)
	s.retire(loser)
	s.standIns = true

	reason.Predicate = retired
	for at, link := near, s.all.add(s.Memory, reason); link != 0; { // turn the smaller tree to hang from near
		former := s.reason.Get(at)
		if s.reason.Set(s.Memory, at, link); former != 0 {
			at = s.across(ID(former), at)
		}
		link = former
	}
	for name := range s.Names(loser) {
		s.leader.Set(s.Memory, name, uint32(leader))
	}
	afterLoser, afterLeader := s.after(loser), s.after(leader)
	s.next.Set(s.Memory, loser, afterLeader)
	s.next.Set(s.Memory, leader, afterLoser)
	s.size.Set(s.Memory, leader, s.size.Get(leader)+s.size.Get(loser)+1)
	s.merges++

	for _, f := range slices.Backward(s.moved) {
		s.Add(f)
	}
}

func (s *Facts) after(t Term) uint32 {
	if next := s.next.Get(t); next != 0 {
		return next
	}
	return uint32(t)
}

func (s *Facts) retire(individual Term) {
	s.moved = s.moved[:0]
	for _, predicate := range s.used {
		for end := range Object + 1 {
			for id := ID(s.relations[predicate].newest[end].Get(individual)); id != 0; id = s.Fact(id).older[end] {
				if f := s.Fact(id); f.Live() {
					s.moved = append(s.moved, *f)
					f.Predicate = retired
				}
			}
		}
	}
}

func (s *Facts) across(merge ID, from Term) Term {
	f := s.Fact(merge)
	return f.Subject ^ f.Object ^ from
}

// FirstMerge returns a merge that one of two names of an individual took part in, best the one that joined just these. It is 0 for one name.
func (s *Facts) FirstMerge(a, b Term) ID {
	ofA, ofB := ID(s.reason.Get(a)), ID(s.reason.Get(b))
	switch {
	case a == b:
		return 0
	case ofA == 0 || ofB != 0 && s.across(ofB, b) == a:
		return ofB
	}
	return ofA
}

// Path returns the merges that lead from one name of an individual to another.
func (s *Facts) Path(from, to Term) []ID {
	toRoot := func(t Term) (path []ID) {
		for link := ID(s.reason.Get(t)); link != 0; link = ID(s.reason.Get(t)) {
			path, t = append(path, link), s.across(link, t)
		}
		return path
	}
	up, down := toRoot(from), toRoot(to)
	for len(up) > 0 && len(down) > 0 && up[len(up)-1] == down[len(down)-1] {
		up, down = up[:len(up)-1], down[:len(down)-1]
	}
	slices.Reverse(down)
	return append(up, down...)
}
