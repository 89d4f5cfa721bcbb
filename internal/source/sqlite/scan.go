package sqlite

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

func (s *snapshot) Scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error {
	err := s.scan(ctx, s.withTwins(scan), each)
	if s.unlocked != nil {
		now, statErr := os.Stat(s.path)
		if statErr != nil || !now.ModTime().Equal(s.unlocked.ModTime()) || now.Size() != s.unlocked.Size() {
			return errors.New("the database changed while it was read, and its read-only folder allows no locks: try again")
		}
	}
	return err
}

func (s *snapshot) scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error {
	if s.isScattered(ctx, scan) {
		started := false
		err := s.query(ctx, sqltext.New(sorting{s}, scan).Select(), func(row cell.Row) error {
			started = true
			return each(row)
		})
		if err == nil || started { // else there may be no room for the sort's temporary files
			return err
		}
	}
	return s.query(ctx, sqltext.New(s, scan).Select(), each)
}

// sorting hides the index from ORDER BY, so that SQLite reads the table
// straight through and sorts it. The order is the same.
type sorting struct{ *snapshot }

func (s sorting) Sortable(c *schema.Column, ref string) string {
	return "+" + s.snapshot.Sortable(c, ref)
}

// isScattered reports whether following a key's index would fetch a page for
// each row, as with random UUIDs. That is several times slower than sorting.
func (s *snapshot) isScattered(ctx context.Context, scan *schema.Scan) bool {
	const fitsInCache, sampleSize, nearby = 50_000, "256", 1000
	t := scan.From[0].Table
	i := slices.IndexFunc(t.Keys, func(key *schema.Key) bool {
		return slices.EqualFunc(key.Columns, scan.Order, func(c *schema.Column, f schema.Field) bool { return c == f.Column })
	})
	if i < 0 || t.EstimatedRows < fitsInCache || s.rowids[t] == "" || len(scan.Fields) <= len(scan.Order) {
		return false
	}
	if !t.Keys[i].Columns[0].Loose { // the key starts with the rowid, whose own gaps are no jumps
		return false
	}
	var order []string
	for _, c := range t.Keys[i].Columns {
		order = append(order, s.Sortable(c, s.Quote(c.Name)))
	}
	var previous, jumps int64 // jumps less short steps
	err := s.query(ctx, "SELECT "+s.rowids[t]+" FROM "+s.Table(t)+" ORDER BY "+strings.Join(order, ", ")+" LIMIT "+sampleSize, func(row cell.Row) error {
		if step := row.Int(0) - previous; step > nearby || step < -nearby {
			jumps++
		} else {
			jumps--
		}
		previous = row.Int(0)
		return nil
	})
	return err == nil && jumps > 0
}
