package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
)

func (a *app) exportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "export [SOURCE]",
		Short: "Write the ontology and the rows",
		Long:  "Write a database's ontology and rows, from one snapshot.\n\n" + sourceHelp,
		Example: `  rdb2owl export shop.db -o shop.ttl
  rdb2owl export postgres://me@localhost/shop --base https://data.example.org/ -o shop.nt.gz
  rdb2owl export shop.db --exclude 'audit_*' --exclude '*.password'
  rdb2owl export shop.db -o shop.ofn    # OWL 2 DL, for a reasoner`,
		Args: atMost(1),
		RunE: a.export,
	}
	a.lend(command, "output", "format", "graph", "only", "strict", "verify", "jobs", "quiet")
	return command
}

func (a *app) export(command *cobra.Command, args []string) error {
	if err := a.complete(args); err != nil {
		return err
	}
	if err := a.resolveExport(); err != nil {
		return err
	}
	if _, err := os.Stat(defaultConfig); err == nil && a.configPath == "" {
		a.console.tell("Not using %s: add --config %[1]s to apply it.", defaultConfig)
	}
	ctx, started := command.Context(), time.Now()
	var report export.Report
	size, err := a.writeOutput(ctx, cmp.Or(a.outputPath, output.Stdout), func(w io.Writer, toTerminal bool) error {
		job, err := export.Open(ctx, a.source, a.connection, a.mapping)
		if err != nil {
			return err
		}
		defer job.Close()
		var removeBar func()
		a.output.Progress, removeBar = a.console.progress(!toTerminal)
		defer removeBar()
		report, err = job.Write(ctx, w, a.output)
		return err
	})
	if err == nil || errors.Is(err, export.ErrWarnings) {
		a.console.warn(report.Warnings)
	}
	if err == nil {
		a.console.tell("Exported %s, %s in %s.", describe(report, a.output.Only), plain.Size(size), since(started))
	}
	return err
}

func describe(report export.Report, only string) string {
	text := plain.Count(report.Rows, "row")
	if only == "ontology" {
		text = "the ontology"
	}
	text += " of " + plain.Count(int64(report.Tables), "table")
	if n := len(report.Warnings); n > 0 {
		text += " with " + plain.Count(int64(n), "warning")
	}
	return text
}

func since(started time.Time) time.Duration { return time.Since(started).Round(10 * time.Millisecond) }
