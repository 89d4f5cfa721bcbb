package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/publish"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
)

func (a *app) publishCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "publish [SOURCE] [DIR]",
		Short: "Keep a folder of releases for a web server, safely from cron",
		Long: "Export to a new release in DIR, and switch DIR/current to it if anything changed and the guards agree.\n" +
			"It is silent on success. Exit 3: another run holds the lock. Exit 4: a guard kept the old release.\n\n" + sourceHelp,
		Example: `  rdb2owl publish shop.db /srv/data --base https://data.example.org/
  rdb2owl publish --config /etc/rdb2owl.yaml`,
		Args: atMost(2),
		RunE: a.runPublish,
	}
	a.lend(command, "format", "graph", "compress", "keep", "max-shrink", "timeout", "log-format", "metrics-file", "strict", "verify", "jobs", "quiet")
	command.Flags().BoolVar(&a.publish.Force, "force", false, "publish this once although a guard objects")
	return command
}

func (a *app) runPublish(command *cobra.Command, args []string) error {
	options, err := a.publishOptions(args)
	if a.logFormat == "json" {
		a.console.useJSON()
	}
	if err != nil {
		return err
	}
	started := time.Now()
	var removeBar func()
	options.Output.Progress, removeBar = a.console.progress(true)
	result, err := publish.Run(command.Context(), options)
	removeBar()
	a.console.warn(result.NewWarnings)
	if err != nil {
		return err
	}
	outcome := "unchanged"
	if result.Changed {
		outcome = "published"
		a.console.tell("Published %s as %s in %s.", describe(result.Report, ""), filepath.Join(options.Dir, "releases", result.Release), since(started))
	} else {
		a.console.tell("Nothing changed since %s.", result.Release)
	}
	if a.console.log != nil && !a.quiet {
		a.console.log.Info(outcome, "release", result.Release, "tables", result.Tables, "rows", result.Rows,
			"warnings", len(result.Warnings), "seconds", time.Since(started).Seconds())
	}
	return nil
}

func (a *app) publishOptions(args []string) (publish.Options, error) {
	if err := a.loadConfig(); err != nil {
		return publish.Options{}, err
	}
	if len(args) == 2 || len(args) == 1 && isDir(args[0]) {
		a.publish.Dir, args = args[len(args)-1], args[:len(args)-1]
	}
	if a.publish.Dir == "" {
		return publish.Options{}, usageError{errors.New("publish needs SOURCE and DIR, or a configuration with dir under publish")}
	}
	if err := a.findConnection(args); err != nil {
		return publish.Options{}, err
	}
	o := a.publish
	o.Source, o.Connection, o.Mapping, o.Output = a.source, a.connection, a.mapping, a.output
	if err := o.Resolve(); err != nil {
		return o, usageError{err}
	}
	if database, isFile := connect.File(a.source); isFile && o.MetricsFile != "" && output.Clobbers(o.MetricsFile, database) {
		return o, fmt.Errorf("the metrics would overwrite the source database %s", database)
	}
	return o, nil
}

// isDir tells which of SOURCE and DIR a lone argument is.
func isDir(argument string) bool {
	path, isPath := connect.File(argument)
	info, err := os.Stat(path)
	return isPath && path == argument && (err != nil || info.IsDir())
}
