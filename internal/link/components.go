package link

import (
	"cmp"
	"context"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
)

// pairs holds pairs of numbers, and gives them back sorted.
type pairs struct {
	extsort.Sorter
	count  int
	record [2 * idSize]byte
}

// newPairs takes little memory, as each level of components has a few.
func (l limits) newPairs() *pairs { return &pairs{Sorter: extsort.Sorter{Memory: l.sortBytes / 8}} }

func (p *pairs) add(a, b uint64) error {
	p.count++
	return p.Add(order.AppendUint64(order.AppendUint64(p.record[:0], a), b))
}

func (p *pairs) each(ctx context.Context, use func(a, b uint64) error) error {
	return eachSorted(ctx, &p.Sorter, func(record []byte) error { return use(order.Uint64(record), order.Uint64(record[idSize:])) })
}

// lookUp reads pairs as a function, which is asked for numbers in rising order.
// A number that no pair starts with stands for itself.
type lookUp struct {
	*extsort.Reader
	more bool
}

func (p *pairs) lookUp() (*lookUp, error) {
	reader, err := p.Sorted()
	if err != nil {
		return nil, err
	}
	return &lookUp{reader, reader.Next()}, nil
}

func (f *lookUp) get(a uint64) uint64 {
	for f.more && order.Uint64(f.Record()) < a {
		f.more = f.Next()
	}
	if f.more && order.Uint64(f.Record()) == a {
		return order.Uint64(f.Record()[idSize:])
	}
	return a
}

func (f *lookUp) orErr(err error) error { return cmp.Or(err, f.Err()) }

// components pairs each number with the least that the edges connect it with,
// unless it is that one. It closes edges, and the caller closes the result.
//
// Edges that do not fit in memory are halved. The first half is solved, and each
// of its components shrunk to one number in the second half, which is then solved.
// That takes a few sorts at each of log(edges/memory) levels, however long the chains are.
func (l limits) components(ctx context.Context, edges *pairs) (*pairs, error) {
	defer edges.Close()
	solve, roots := l.halve, l.newPairs()
	if edges.count <= l.joins {
		solve = unite
	}
	if err := solve(ctx, edges, roots); err != nil {
		roots.Close()
		return nil, err
	}
	return roots, nil
}

func (l limits) halve(ctx context.Context, edges, roots *pairs) error {
	first, second := l.newPairs(), l.newPairs()
	defer first.Close()
	defer second.Close()
	err := edges.each(ctx, func(a, b uint64) error {
		if first.count < edges.count/2 {
			return first.add(a, b)
		}
		return second.add(a, b)
	})
	if edges.Close(); err != nil {
		return err
	}
	early, err := l.components(ctx, first)
	if err != nil {
		return err
	}
	defer early.Close()
	half, shrunk := l.newPairs(), l.newPairs()
	defer shrunk.Close()
	if err = turn(ctx, second, early, half); err == nil {
		err = turn(ctx, half, early, shrunk)
	}
	if half.Close(); err != nil {
		return err
	}
	late, err := l.components(ctx, shrunk)
	if err != nil {
		return err
	}
	defer late.Close()
	return l.compose(ctx, early, late, roots)
}

// turn adds (b, f(a)) to out for each (a, b) of in, which it closes.
func turn(ctx context.Context, in, f, out *pairs) error {
	defer in.Close()
	of, err := f.lookUp()
	if err != nil {
		return err
	}
	return of.orErr(in.each(ctx, func(a, b uint64) error {
		if a = of.get(a); a == b {
			return nil
		}
		return out.add(b, a)
	}))
}

// compose fills both with the function that applies early, and then late.
func (l limits) compose(ctx context.Context, early, late, both *pairs) error {
	byRoot := l.newPairs()
	defer byRoot.Close()
	if err := early.each(ctx, func(a, root uint64) error { return byRoot.add(root, a) }); err != nil {
		return err
	}
	if err := turn(ctx, byRoot, late, both); err != nil {
		return err
	}
	return late.each(ctx, both.add)
}

// unite is components in memory.
func unite(ctx context.Context, edges, roots *pairs) error {
	parents := make(forest, edges.count)
	err := edges.each(ctx, func(a, b uint64) error {
		if a, b = parents.root(a), parents.root(b); a != b {
			parents[max(a, b)] = min(a, b)
		}
		return nil
	})
	for a := range parents {
		if err == nil {
			err = roots.add(a, parents.root(a))
		}
	}
	return err
}

// forest has no entry for a root.
type forest map[uint64]uint64

func (f forest) root(a uint64) uint64 {
	for {
		parent, found := f[a]
		if !found {
			return a
		}
		above, found := f[parent]
		if !found {
			return parent
		}
		f[a], a = above, above
	}
}
