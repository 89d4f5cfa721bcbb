package mapping

import (
	"slices"

	"github.com/rdb2owl/rdb2owl/schema"
)

// findKeys lists the primary key, the unique keys by column position, and then
// the declared ones, so that declaring a key never renames rows that had one.
func (b *builder) findKeys(t *Table) error {
	for _, key := range sortedKeys(t.Source) {
		if t.exports(key.Columns...) {
			t.addKey(&Key{Key: *key})
		} else {
			b.omit("the key "+t.Describe(key.Columns...), "a column of it is left out")
		}
	}
	declared := slices.Clone(t.options.Keys)
	for _, c := range t.options.Columns {
		if c.SharedKey.given() {
			declared = append(declared, []Word{c.Name})
		}
	}
	for _, names := range declared {
		if len(names) == 0 {
			return t.options.Name.Errorf("a key needs at least one column")
		}
		columns, err := findColumns(t.Source, names)
		if err != nil {
			return err
		}
		if err := t.mustExport(names[0], "this key", columns...); err != nil {
			return err
		}
		t.addKey(&Key{Key: schema.Key{Columns: columns}, Declared: &names[0]})
	}
	t.namedBy = t.namingKey(b.Options.Style)
	for _, c := range t.columns {
		if c.Verbatim {
			b.warn(t.Describe(c), "two stored keys have the same canonical form, so the column is treated as text")
		} else if c.Mixed {
			b.warn(t.Describe(c), "a key holds values of several types, so row IRIs mark those that could be confused")
		}
	}
	return nil
}

func sortedKeys(t *schema.Table) []*schema.Key {
	rank := func(key *schema.Key) []int {
		if key.Primary {
			return nil
		}
		positions := make([]int, len(key.Columns))
		for i, c := range key.Columns {
			positions[i] = slices.Index(t.Columns, c)
		}
		return positions
	}
	return slices.SortedStableFunc(slices.Values(t.Keys), func(a, b *schema.Key) int { return slices.Compare(rank(a), rank(b)) })
}

func (t *Table) addKey(key *Key) {
	same := t.keyOn(key.Columns...)
	if same == nil {
		t.Keys = append(t.Keys, key)
	} else if key.Declared == nil {
		same.NullsNotDistinct = same.NullsNotDistinct || key.NullsNotDistinct
		same.OwnCollation = same.OwnCollation && key.OwnCollation
	}
}

func (t *Table) keyOn(columns ...*schema.Column) *Key {
	for _, key := range t.Keys {
		if slices.Equal(key.Columns, columns) {
			return key
		}
	}
	return nil
}

func (t *Table) namingKey(style Style) *Key {
	for _, key := range t.Keys {
		if key.Primary || style != Direct && (key.Declared != nil || allNotNull(key.Columns)) {
			return key
		}
	}
	return nil
}

// identifiedBy reports whether comparing these columns finds at most one row.
func (t *Table) identifiedBy(columns []*schema.Column) bool {
	within := func(key *schema.Key) bool { return !key.OwnCollation && subset(key.Columns, columns) }
	return slices.ContainsFunc(t.Source.Keys, within) || slices.ContainsFunc(t.Keys, func(key *Key) bool { return within(&key.Key) })
}

func allNotNull(columns []*schema.Column) bool {
	return !slices.ContainsFunc(columns, func(c *schema.Column) bool { return !c.NotNull })
}
