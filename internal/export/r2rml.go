package export

import (
	"context"
	"errors"

	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// OpenFor starts a job for an output: with its R2RML mapping if it has one, and else as Open does.
func OpenFor(ctx context.Context, address string, connection source.Options, options mapping.Options, output Output) (*Job, error) {
	if len(output.R2RML) == 0 {
		return Open(ctx, address, connection, options)
	}
	return nil, errors.New("R2RML mappings cannot be run yet")
}

func (j *Job) writeMapped(context.Context, Output, Destination) (RowsSummary, error) {
	return RowsSummary{}, errors.New("R2RML mappings cannot be run yet")
}
