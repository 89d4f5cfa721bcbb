package export

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/rows/lexical"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// checkDeclaredKeys refuses a key that the snapshot contradicts: it would merge rows.
func (j *Job) checkDeclaredKeys(ctx context.Context) error {
	for _, t := range j.Plan.Tables {
		for _, key := range t.Keys {
			if key.Declared == nil {
				continue
			}
			scan := t.ScanOf(key.Columns)
			scan.Duplicate = true
			var shared []string
			err := j.Snapshot.Scan(ctx, scan, func(row cell.Row) error {
				var reader lexical.Reader
				for i, c := range key.Columns {
					shared = append(shared, fmt.Sprintf("%s = %.100q", c.Name, reader.Stored(&row[i]).Text))
				}
				return nil
			})
			if err != nil {
				return ReadError(t, err)
			}
			if shared != nil {
				return key.Declared.Errorf("%s is not a key: more than one row has %s", t.Describe(key.Columns...), strings.Join(shared, ", "))
			}
		}
	}
	return nil
}

// probeKeys reads the keys whose types let distinct stored values look alike,
// and notes in the catalog where they do. It reports whether it noted anything.
func (j *Job) probeKeys(ctx context.Context) (bool, error) {
	retyped := false
	for _, t := range j.Plan.Tables {
		for _, key := range t.Keys {
			if slices.ContainsFunc(key.Columns, func(c *schema.Column) bool { return c.Respelled || c.Kind == schema.Dynamic }) {
				found, err := j.probeKey(ctx, t, key.Columns)
				if err != nil {
					return false, ReadError(t, err)
				}
				retyped = retyped || found
			}
		}
	}
	return retyped, nil
}

func (j *Job) probeKey(ctx context.Context, t *mapping.Table, columns []*schema.Column) (found bool, err error) {
	p := &probe{columns: columns, classes: make([]uint, len(columns))}
	p.counts = slices.ContainsFunc(columns, func(c *schema.Column) bool { return c.Respelled })
	p.withNulls = slices.ContainsFunc(t.Keys, func(k *mapping.Key) bool { return k.NullsNotDistinct && slices.Equal(k.Columns, columns) })
	defer p.canonical.Close()
	if err := j.Snapshot.Scan(ctx, t.ScanOf(columns), p.add); err != nil {
		return false, err
	}
	different, err := p.canonical.CountDistinct()
	for i, c := range columns {
		switch {
		case c.Respelled && different < p.rows:
			c.Kind, c.Verbatim, c.Respelled, found = schema.Text, true, false, true
		case c.Kind == schema.Dynamic && bits.OnesCount(p.classes[i]) > 1:
			c.Mixed, found = true, true
		}
	}
	return found, err
}

type probe struct {
	columns   []*schema.Column
	counts    bool
	withNulls bool

	classes   []uint // a bit for each way that a column's values are stored
	canonical extsort.Sorter
	rows      int64
	reader    lexical.Reader
	text      []byte
}

func (p *probe) add(row cell.Row) error {
	p.text = p.text[:0]
	counts := p.counts
	for i := range row {
		c := &row[i]
		class := c.Class
		if c.IsNumber() {
			class = cell.Integer
		}
		p.text = append(p.text, byte(class))
		if class == cell.Null {
			counts = counts && p.withNulls
			continue
		}
		p.classes[i] |= 1 << class
		if counts {
			text := p.reader.Read(&p.columns[i].Type, c).Text
			p.text = append(binary.AppendUvarint(p.text, uint64(len(text))), text...)
		}
	}
	if !counts {
		return nil
	}
	p.rows++
	key := extsort.FingerprintOf(p.text)
	return p.canonical.Add(key[:])
}
