package link

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
)

// eachValue calls use for each record of byValue, with its value's number. The numbers start at 1.
func (l *linker) eachValue(ctx context.Context, use func(id uint64, keyed, row, role []byte) error) error {
	var id uint64
	var last []byte
	return eachSorted(ctx, &l.byValue, func(record []byte) error {
		_, rest := cutName(record[keySize:])
		if keyed := record[:len(record)-len(rest)]; !bytes.Equal(keyed, last) {
			id, last = id+1, append(last[:0], keyed...)
		}
		row, role := cutName(rest)
		return use(id, last, row, role)
	})
}

// matchValues passes on the values that two or more rows have.
func (l *linker) matchValues(ctx context.Context) error {
	var current uint64
	var firstRow, firstRoles, record []byte // the first row waits for a second
	pass := func(row, role []byte) error {
		l.roles[order.Uint32(role)].column.Matched++
		record = append(order.AppendUint64(append(record[:0], row...), current), role...)
		return l.byRow.Add(record)
	}
	return l.eachValue(ctx, func(id uint64, _, row, role []byte) error {
		if id != current {
			current, firstRow, firstRoles = id, append(firstRow[:0], row...), firstRoles[:0]
		}
		if bytes.Equal(row, firstRow) {
			firstRoles = append(firstRoles, role...)
			return nil
		}
		for waiting := range slices.Chunk(firstRoles, roleSize) {
			if err := pass(firstRow, waiting); err != nil {
				return err
			}
		}
		firstRoles = firstRoles[:0]
		return pass(row, role)
	})
}

// formGroups puts each row under the least value that it is connected with.
func (l *linker) formGroups(ctx context.Context) error {
	joins := l.newPairs()
	defer joins.Close()
	if err := l.gatherRows(ctx, joins); err != nil {
		return err
	}
	l.byRow.Close()
	if joins.count == 0 {
		return nil
	}
	roots, err := l.components(ctx, joins)
	if err != nil {
		return err
	}
	defer roots.Close()
	rootOf, err := roots.lookUp()
	if err != nil {
		return err
	}
	byLeastValue := l.byGroup
	defer byLeastValue.Close()
	l.byGroup = extsort.Sorter{Memory: l.sortBytes}
	var moved []byte
	err = eachSorted(ctx, &byLeastValue, func(record []byte) error {
		moved = append(order.AppendUint64(moved[:0], rootOf.get(member(record).group())), record[idSize:]...)
		return l.byGroup.Add(moved)
	})
	return rootOf.orErr(err)
}

// gatherRows makes one record of each linked row, under its own least value, and joins that to its others.
func (l *linker) gatherRows(ctx context.Context, joins *pairs) error {
	var row member
	var name []byte
	flush := func() error {
		if row == nil || row.group() == 0 {
			return nil
		}
		return l.byGroup.Add(row)
	}
	err := eachSorted(ctx, &l.byRow, func(record []byte) error {
		next, claim := cutName(record)
		if !bytes.Equal(next, name) {
			if err := flush(); err != nil {
				return err
			}
			name, row = append(name[:0], next...), append(order.AppendUint64(row[:0], 0), next...)
		} else if err := l.checkOneRow(row, order.Uint32(claim[idSize:])); err != nil {
			return err
		}
		row = append(row, claim...)
		if value := order.Uint64(claim); row.group() == 0 {
			order.PutUint64(row, value)
		} else if value != row.group() {
			return joins.add(row.group(), value)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return flush()
}

// checkOneRow refuses a name that is met twice in one place, as an export would.
func (l *linker) checkOneRow(row member, next uint32) error {
	for _, role := range row.claims {
		if t := l.roles[role].tables[0]; role == next {
			return fmt.Errorf("%s: two rows of %s have the IRI <%s>: an export tells which, and what to do", t.input, t.name, l.starts.appendIRI(nil, row.name()))
		}
	}
	return nil
}

// group is the rows of one individual. Without a clash, it has at most one from each table.
type group struct {
	rows []member
	held []byte
	// clashing, if there is a clash, has all the rows instead.
	clashing *extsort.Sorter
	size     int
}

// eachGroup keeps the rows of a group with a clash only while keep says so.
func (l *linker) eachGroup(ctx context.Context, keep func() bool, use func(g *group) error) error {
	var g group
	spilled := extsort.Sorter{Memory: l.sortBytes}
	defer spilled.Close()
	for _, t := range l.tables {
		t.seenAt = 0
	}
	var id uint64
	var at int64
	err := eachSorted(ctx, &l.byGroup, func(record []byte) error {
		if row := member(record); row.group() != id && g.size > 0 {
			if err := use(&g); err != nil {
				return err
			}
			g = group{rows: g.rows[:0], held: g.held[:0]}
			spilled.Close()
		}
		id, at, g.size = member(record).group(), at+1, g.size+1
		if g.clashing == nil {
			g.held = append(g.held, record...)
			if g.rows = append(g.rows, g.held[len(g.held)-len(record):]); !l.repeatsTable(record, at, g.size) {
				return nil
			}
			g.clashing = &spilled
		} else {
			g.rows = append(g.rows[:0], record)
		}
		for i := 0; i < len(g.rows) && keep(); i++ {
			if err := spilled.Add(g.rows[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || g.size == 0 {
		return err
	}
	return use(&g)
}

// repeatsTable notes a row's tables, and reports whether an earlier row of its group is in one.
func (l *layout) repeatsTable(row member, at int64, groupSize int) (repeats bool) {
	for _, role := range row.claims {
		for _, t := range l.roles[role].tables {
			repeats = repeats || t.seenAt != at && t.seenAt > at-int64(groupSize)
			t.seenAt = at
		}
	}
	return repeats
}
