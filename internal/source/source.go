// Package source says what every engine offers: a catalog, and rows from the
// same snapshot. A source knows nothing of RDF, and never writes.
package source

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/cell"
	"github.com/rdb2owl/rdb2owl/internal/dialect"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Options say how to open a source.
type Options struct {
	// Password, if set, replaces any other.
	Password string
	// ConnectTimeout, if zero, is the source's own setting or DefaultConnectTimeout.
	ConnectTimeout time.Duration
	// AllowRowSecurity accepts the subset of rows that policies let the role see.
	AllowRowSecurity bool
	// Reads tells which tables to lock against changes of their definition.
	// It sees no columns yet. If nil, none are locked.
	Reads func(*schema.Table) bool
	// Snapshot, if set, is what a SnapshotExporter gave: the snapshot to read instead of a new one.
	Snapshot string
}

// DefaultConnectTimeout bounds connecting and logging in.
const DefaultConnectTimeout = 15 * time.Second

// CancelWithin bounds telling a server to stop. The command as a whole ends three seconds after a signal.
const CancelWithin = 2500 * time.Millisecond

// Scanner reads rows. It serves one goroutine at a time.
type Scanner interface {
	// Scan calls each for every row; the row is valid only during the call.
	// Text comes in UTF-8, or as a Blob of its stored bytes if converting it
	// would lose anything. An error from each is returned as it is. After any
	// error, only Close may be called.
	Scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error
	// Close returns once the server has been told to stop any query that was left unfinished.
	Close()
}

// Snapshot is a read-only transaction that sees no later writes.
type Snapshot interface {
	Scanner
	Catalog() *schema.Database
	// Dialect is that of the catalog's engine, under the settings that a user's queries run with.
	Dialect() *dialect.Dialect
	// SearchPath lists the schemas in which a query looks for a table. An engine
	// without schemas gives the one name that may stand before a table's.
	SearchPath(ctx context.Context) ([]string, error)
	// DescribeQuery returns a table with Query set and with the query's columns, in
	// order and typed as the catalog's are. It reads no rows. After an error in
	// the query, the snapshot can still be used.
	DescribeQuery(ctx context.Context, query string) (*schema.Table, error)
	// Prepare tells whether a scan can be run, as strictly as DescribeQuery does of
	// a query. It is due before a scan that has a user's condition.
	Prepare(ctx context.Context, scan *schema.Scan) error
}

// Shared is a Snapshot that more connections can read side by side.
type Shared interface {
	// Join opens another connection to the same snapshot.
	Join(ctx context.Context) (RangeScanner, error)
	// NextRange returns the range of about size rows that follows previous,
	// which is the zero Range at first.
	NextRange(ctx context.Context, scan *schema.Scan, previous Range, size int) (Range, error)
	// SampleBounds calls each, in order, with the bounds of about a fraction of the rows.
	SampleBounds(ctx context.Context, scan *schema.Scan, fraction float64, each func(bound []byte)) error
}

// SnapshotExporter is a Snapshot that other processes can read too, for as long as it is open.
type SnapshotExporter interface {
	// ExportSnapshot returns what they need as Options.Snapshot.
	ExportSnapshot(ctx context.Context) (id string, err error)
}

// LargeObjectStore is a Snapshot that can read [schema.Field.LargeObject].
type LargeObjectStore interface {
	HasLargeObjects(ctx context.Context) (bool, error)
	// PointsAtLargeObjects returns those of a table's columns whose values seem to be the numbers of large objects.
	PointsAtLargeObjects(ctx context.Context, table schema.Relation, columns []*schema.Column) ([]*schema.Column, error)
}

// RangeScanner reads part of a scan.
type RangeScanner interface {
	Scanner
	ScanRange(ctx context.Context, scan *schema.Scan, part Range, each func(cell.Row) error) error
}

// Range bounds the first field of a scan's order. A nil bound is open, so the
// last range has no Through.
type Range struct{ After, Through []byte }

// SortTables puts a catalog in its promised order, whatever the collation.
func SortTables(db *schema.Database) {
	order := func(a, b *schema.Table) int {
		return cmp.Or(cmp.Compare(a.Schema, b.Schema), cmp.Compare(a.Name, b.Name))
	}
	slices.SortFunc(db.Tables, order)
	slices.SortStableFunc(db.Notes, func(a, b schema.Note) int { return order(a.Table, b.Table) })
}

// Prefetcher is a Scanner that saves round trips if it is told what will come.
type Prefetcher interface {
	// Expect lists the next scans, in order, each of a table that seems small.
	// It is a hint: other scans may come between them, and a table may be large.
	Expect(scans []*schema.Scan)
}
