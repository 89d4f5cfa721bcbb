// Package patch finds the exact difference between the data of two releases,
// and writes and reads it as RDF Patch.
//
// Two releases are mostly the same bytes in the same order. So each pair of
// files that differ is read side by side, and only the blocks without a twin
// are parsed. Their statements are candidates: any other row may make the same
// statement, as all that use a value repeat its literal. So the later release is
// then searched for them, in the tables that may have them, parsing only the
// blocks about their subjects.
package patch

import (
	"cmp"
	"context"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/release/folder"
)

// Options tune a comparison. They never change its result.
type Options struct {
	// TempDir is for the candidates that outgrow memory. Empty means the system's.
	TempDir string
	// Owners gives, for some properties and classes, the only table of the later
	// release that uses them. It spares a search of the tables that did not change.
	Owners map[string]string

	window int // bytes of blocks that wait for a twin; for tests
}

// Table is a table's file in each release. One that is not there has no Path.
type Table struct {
	Name          string
	Before, After folder.File
	// Same says that the files have the same text.
	Same bool

	twins    span
	searched bool
}

// Compare finds what differs between two releases' data files, as sets of
// statements. It checks each file of before that it reads against its checksum. Close the result.
func Compare(ctx context.Context, before, after *folder.Release, o Options) (*Changes, error) {
	c := &Changes{
		Before: before, After: after, Tables: pairTables(before, after),
		records: extsort.Sorter{Dir: o.TempDir, Memory: 12 << 20},
	}
	twins := &trace{dir: o.TempDir}
	defer twins.close()
	err := c.collect(ctx, twins, cmp.Or(o.window, defaultWindow))
	if err == nil {
		err = c.searchChanged(ctx, twins)
	}
	if err == nil {
		err = c.searchUnchanged(ctx, o.Owners)
	}
	if err == nil {
		err = c.count(ctx)
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

func pairTables(before, after *folder.Release) (tables []Table) {
	waiting := map[string][]int{} // two tables may have one name: a.b, and b in the schema a
	for _, file := range after.DataFiles() {
		name := string([]rune(file.Table)) // as it comes back from JSON
		waiting[name], tables = append(waiting[name], len(tables)), append(tables, Table{Name: name, After: file})
	}
	for _, file := range before.DataFiles() {
		if len(waiting[file.Table]) == 0 {
			tables = append(tables, Table{Name: file.Table, Before: file})
			continue
		}
		t := &tables[waiting[file.Table][0]]
		t.Before, t.Same = file, file.SameText(t.After)
		waiting[file.Table] = waiting[file.Table][1:]
	}
	return tables
}
