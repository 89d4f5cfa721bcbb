package rdb2owl

import (
	"context"
	"fmt"
	"io"

	"github.com/rdb2owl/rdb2owl/internal/bug"
	"github.com/rdb2owl/rdb2owl/internal/config"
	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/schema"
)

// Init writes a commented configuration to the [File] at path. It lists every
// table and column, has the options of from, and holds no password. If source
// is empty, it is from's own.
//
// An option for something that the database no longer has is dropped, with a
// warning. If it hid something, whatever is new is listed as skipped.
func Init(ctx context.Context, source, path string, from Config) (warnings []mapping.Warning, err error) {
	defer bug.Recover(&err)
	if compression, _ := output.CompressionOf(path); compression != output.None {
		return nil, optionsError{fmt.Errorf("a configuration is not compressed: leave %s off its name", compression.Extension())}
	}
	draft := config.Draft{Fields: from.fields(), Origin: from.origin, Path: path, Source: source, SourceGiven: source != ""}
	if source == "" {
		if draft.Source, err = from.Source(); err != nil {
			return nil, err
		}
	}
	r, err := from.ExportOptions().resolveOwn("init")
	if err != nil {
		return nil, err
	}
	file := File{Path: path, Format: "yaml", Sources: []string{draft.Source}}
	_, err = file.Write(ctx, func(w io.Writer) error {
		db, err := export.Catalog(ctx, draft.Source, r.connection)
		if err != nil {
			return err
		}
		text, dropped, err := draft.Render(db)
		if err != nil {
			return err
		}
		faults, err := rehearse(path, text, db)
		if err != nil {
			return fmt.Errorf("the configuration would be unreadable, so none is written: %w", err)
		}
		warnings = append(append(file.Warnings(), dropped...), faults...)
		_, err = w.Write(text)
		return err
	})
	return warnings, err
}

// rehearse reads a new configuration back, and warns if an export would refuse
// it, as when a key or a label names a column that is gone.
func rehearse(path string, text []byte, db *schema.Database) ([]mapping.Warning, error) {
	var written Config
	if _, err := config.Parse(path, text, written.fields()); err != nil {
		return nil, err
	}
	if _, err := mapping.Build(db, written.Options.Mapping); err != nil {
		return []mapping.Warning{{Subject: "an export would fail", Text: err.Error()}}, nil
	}
	return nil, nil
}
