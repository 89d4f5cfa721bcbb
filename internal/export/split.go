package export

import (
	"bytes"
	"context"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// Part is a unit of work that another process can do: a key range of one pass over a table.
type Part struct {
	Table   int    `json:"table"` // its place in the plan
	Pass    int    `json:"pass"`
	After   []byte `json:"after,omitempty"`
	Through []byte `json:"through,omitempty"`
	// Of is the number of parts that the pass has.
	Of int `json:"of"`
	// Cells is about how many values the part holds.
	Cells int64 `json:"cells"`
}

func alwaysJoin(*mapping.Link) bool { return false }

// Split cuts the export into parts, in the order of the output. A large table
// with a key gives at least about as many as asked for, whatever its statistics say.
func (j *Job) Split(ctx context.Context, shared source.Shared, perTable int) ([]Part, error) {
	var parts []Part
	for index, t := range j.Plan.Tables {
		for k, pass := range t.Passes(alwaysJoin) {
			own, err := j.splitPass(ctx, shared, pass, perTable)
			if err != nil {
				return nil, err
			}
			for _, part := range own {
				part.Table, part.Pass, part.Of = index, k, len(own)
				parts = append(parts, part)
			}
		}
	}
	return parts, nil
}

const fewestRows = 500

func widthOf(pass *mapping.Pass) int64 { return int64(len(pass.Scan.Fields) + 1) }

// splitBySample spares a huge table the walk along its whole index, which no worker could share.
// Any bounds in order give the same rows; only the balance rests on the sample.
func splitBySample(ctx context.Context, shared source.Shared, pass *mapping.Pass, wanted int, fraction float64) (parts []Part, err error) {
	var bounds [][]byte
	step, seen := max(int(fewestRows*fraction), 1), 0
	err = shared.SampleBounds(ctx, &pass.Scan, fraction, func(bound []byte) {
		if seen++; seen%step != 0 {
			return
		}
		if bounds = append(bounds, bytes.Clone(bound)); len(bounds) == 2*wanted {
			for i := range wanted {
				bounds[i] = bounds[2*i+1]
			}
			bounds, step = bounds[:wanted], 2*step
		}
	})
	if len(bounds) == 0 || err != nil {
		return nil, err
	}
	var after []byte
	for _, through := range append(slices.CompactFunc(bounds, bytes.Equal), nil) {
		parts, after = append(parts, Part{After: after, Through: through, Cells: int64(float64(step)/fraction) * widthOf(pass)}), through
	}
	return parts, nil
}

func (j *Job) splitPass(ctx context.Context, shared source.Shared, pass *mapping.Pass, wanted int) (parts []Part, err error) {
	t, width := pass.Table, widthOf(pass)
	if sample := int64(max(400_000, 3000*wanted)); pass.Splittable && t.Source.EstimatedRows > 4*sample {
		if parts, err = splitBySample(ctx, shared, pass, wanted, float64(sample)/float64(t.Source.EstimatedRows)); parts != nil || err != nil {
			return parts, ReadError(t, err)
		}
	}
	size := max(t.Source.EstimatedRows/int64(wanted), fewestRows)
	var last source.Range
	for pass.Splittable {
		if last, err = shared.NextRange(ctx, &pass.Scan, last, int(size)); err != nil {
			return nil, ReadError(t, err)
		}
		if last.Through == nil {
			break
		}
		parts = append(parts, Part{After: last.After, Through: last.Through, Cells: size * width})
		if len(parts) > wanted && len(parts)%wanted == 0 { // the estimate was low
			size *= 2
		}
	}
	rows := size / 2
	switch {
	case len(parts) > 0:
	case t.Source.View: // to count it would be to compute it
		rows = max(t.Source.EstimatedRows, fewestRows)
	default:
		rows, _, err = j.count(ctx, t, nil)
	}
	return append(parts, Part{After: last.After, Cells: (rows + 1) * width}), err
}
