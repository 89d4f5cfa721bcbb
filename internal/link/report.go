package link

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// Report is what was found.
type Report struct {
	Keys []Key
	// Groups and Statements count what is written, or would be but for an error.
	Groups, Statements int64
	ClashingGroups     int64
	Clashes            []Clash
	Warnings           []mapping.Warning
}

// Key is a shared key, with its use in each table.
type Key struct {
	IRI  string
	Uses []Use
}

// Use counts a table's rows that have a value of a key, and those that share it with another row.
type Use struct {
	Input, Columns string
	Rows, Matched  int64
}

// Clash is a chain that leads from one row of a table to another.
type Clash struct {
	Input, Table string
	From         string
	Steps        []Step
}

// Step leads to a row that has the same value of a key as the one before it.
type Step struct{ Key, Value, Row string }

func (l *linker) summarise() {
	if len(l.keys) == 0 {
		l.warn("shared_key", "no exported table has one, so no rows are linked")
	}
	for id, iri := range l.keys {
		key := Key{IRI: iri}
		columns := slices.DeleteFunc(slices.Clone(l.columns), func(c *column) bool { return int(c.key) != id })
		for i, c := range columns {
			key.Uses = append(key.Uses, c.Use)
			for _, other := range columns[:i] {
				if len(c.kinds) > 0 && len(other.kinds) > 0 && !c.mayMatch(other) {
					l.warn(other.Columns, fmt.Sprintf("in %s it holds %s, and %s in %s holds %s, so the two can never match under <%s>: convert one in a view, and share the key of that",
						other.Input, other.describeKinds(), c.Columns, c.Input, c.describeKinds(), iri))
				}
			}
		}
		if len(columns) == 1 {
			l.warn(columns[0].Columns, "no other table has the shared key <"+iri+">, so it links nothing")
		}
		l.report.Keys = append(l.report.Keys, key)
	}
}

// A kind has a letter for a value, and for a tuple a bracket and a letter for each element.
var kindWords = map[byte]string{'n': "numbers", 't': "text", 'd': "dates or times", 'b': "bytes", '-': "NULL"}

// appendKind goes by a value's IRI, since in SQLite only the values tell what a column holds.
func appendKind(kind, value []byte) []byte {
	has := func(start string) bool { return len(value) >= len(start) && string(value[:len(start)]) == start }
	switch {
	case has(mapping.TimeResources):
		return append(kind, 'd')
	case has(mapping.BytesResources):
		return append(kind, 'b')
	case !has(tupleStart):
		return append(kind, value[len(datauri.Namespace)])
	}
	kind = append(kind, '(')
	for element := range strings.SplitSeq(string(value[len(tupleStart):]), datauri.Separator) {
		kind = append(kind, (element + "-")[0])
	}
	return kind
}

const (
	tupleStart = datauri.Namespace + string(datauri.Tuple)
	mostKinds  = 64
)

func (c *column) noteKind(kind []byte) {
	if len(c.kinds) < mostKinds && !slices.ContainsFunc(c.kinds, func(known string) bool { return known == string(kind) }) {
		c.kinds = append(c.kinds, string(kind))
	}
}

func (c *column) mayMatch(other *column) bool {
	return len(c.kinds) == mostKinds || len(other.kinds) == mostKinds ||
		slices.ContainsFunc(c.kinds, func(kind string) bool { return slices.Contains(other.kinds, kind) })
}

func (c *column) describeKinds() string {
	var all []string
	for _, kind := range slices.Sorted(slices.Values(c.kinds)) {
		letters, isTuple := strings.CutPrefix(kind, "(")
		var words []string
		for _, letter := range []byte(letters) {
			words = append(words, kindWords[letter])
		}
		if all = append(all, strings.Join(words, ", ")); isTuple {
			all[len(all)-1] = "(" + all[len(all)-1] + ")"
		}
	}
	return strings.Join(all, " and ")
}
