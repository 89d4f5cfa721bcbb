package rdb2owl

import (
	"context"
	"fmt"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/export"
)

func describeR2RML(ctx context.Context, source string, w io.Writer, view View, options Options) error {
	if view != TextView && view != JSONView {
		return optionsError{fmt.Errorf("an R2RML mapping is shown as text or json, not as %s", view)}
	}
	r, err := options.resolve()
	if err != nil {
		return err
	}
	summary, err := export.InspectR2RML(ctx, source, r.connection, r.mapping, r.output)
	if err != nil {
		return err
	}
	if view == JSONView {
		return summary.WriteJSON(w)
	}
	return summary.WriteText(w)
}
