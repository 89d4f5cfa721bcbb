package export

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/zeebo/xxh3"

	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Settled is what a job's probes found. With it, another process on the same
// snapshot comes to the same plan without reading any rows.
type Settled struct {
	Columns []settledColumn `json:"columns,omitempty"`
	// NotKeys has a table's place in the catalog, and then those of a key's columns.
	NotKeys [][]int `json:"not_keys,omitempty"`
	// Outline is a digest of the plan.
	Outline string `json:"outline"`
}

type settledColumn struct {
	Table    int  `json:"table"`
	Column   int  `json:"column"`
	Verbatim bool `json:"verbatim,omitempty"`
	Mixed    bool `json:"mixed,omitempty"`
	Filled   bool `json:"filled,omitempty"`
}

// Settled returns what the probes found.
func (j *Job) Settled() Settled {
	s := Settled{NotKeys: j.notKeys, Outline: outline(j.Plan)}
	for i, t := range j.Plan.Database.Tables {
		for k, c := range t.Columns {
			if c.Verbatim || c.Mixed || c.Filled {
				s.Columns = append(s.Columns, settledColumn{i, k, c.Verbatim, c.Mixed, c.Filled})
			}
		}
	}
	return s
}

func outline(plan *mapping.Plan) string {
	digest := xxh3.New()
	for _, t := range plan.Tables {
		fmt.Fprintln(digest, t.Name(), t.Naming, t.Source.Partial)
		for _, p := range t.Properties {
			fmt.Fprintln(digest, p.IRI, p.Object, p.Datatype, p.Functional, p.InverseFunctional)
		}
	}
	return fmt.Sprintf("%x", digest.Sum128().Bytes())
}

var errOtherPlan = errors.New("this process does not see the tables as the one that made the plan did: connect to the same database as the same user")

// OpenSettled starts a job on the snapshot that connection names. Close it when done.
func OpenSettled(ctx context.Context, address string, connection source.Options, options mapping.Options, settled Settled) (*Job, error) {
	connection.Reads = options.Selector()
	snapshot, err := connect.Open(ctx, address, connection)
	if err != nil {
		return nil, err
	}
	j := &Job{Snapshot: snapshot}
	if err = settled.apply(snapshot.Catalog()); err == nil {
		j.Plan, err = mapping.Build(snapshot.Catalog(), options)
	}
	if err == nil && outline(j.Plan) != settled.Outline {
		err = errOtherPlan
	}
	if err != nil {
		j.Close()
		return nil, err
	}
	return j, nil
}

func (s Settled) apply(db *schema.Database) error {
	column := func(table, place int) *schema.Column {
		if uint(table) >= uint(len(db.Tables)) || uint(place) >= uint(len(db.Tables[table].Columns)) {
			return nil
		}
		return db.Tables[table].Columns[place]
	}
	for _, found := range s.Columns {
		c := column(found.Table, found.Column)
		if c == nil {
			return errOtherPlan
		}
		if c.Mixed, c.Filled = found.Mixed, found.Filled; found.Verbatim {
			readVerbatim(c)
		}
	}
	for _, places := range s.NotKeys {
		var columns []*schema.Column
		for i := 1; i < len(places); i++ {
			columns = append(columns, column(places[0], places[i]))
		}
		if len(columns) == 0 || slices.Contains(columns, nil) {
			return errOtherPlan
		}
		dropKey(db.Tables[places[0]], columns)
	}
	return nil
}
