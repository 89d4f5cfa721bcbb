package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/rdb2owl/rdb2owl/internal/describe/inspect"
	"github.com/rdb2owl/rdb2owl/internal/describe/shapes"
	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// These commands have their own -o and --format: a configuration's are the export's.

func (a *app) inspectCommand() *cobra.Command {
	var path, format string
	command := &cobra.Command{
		Use:   "inspect [SOURCE]",
		Short: "Show what an export would do, without reading the rows",
		Long:  "Show each table's class, row IRIs, properties, keys and links, and what is left out.\n\n" + sourceHelp,
		Example: `  rdb2owl inspect shop.db
  rdb2owl inspect --config rdb2owl.yaml --format dot | dot -Tsvg > shop.svg`,
		Args: atMost(1),
		RunE: func(command *cobra.Command, args []string) error {
			return a.writePlanned(command, args, path, func(w io.Writer) error {
				plan, err := export.Inspect(command.Context(), a.source, a.connection, a.mapping)
				if err != nil {
					return err
				}
				return inspect.Summarize(plan).Write(w, format)
			})
		},
	}
	command.Flags().StringVarP(&path, "output", "o", output.Stdout, "write this `FILE`")
	choice(command.Flags(), &format, "format", "text", "how to show it", inspect.Formats...)
	a.lend(command)
	return command
}

func (a *app) shapesCommand() *cobra.Command {
	var path string
	var format rdf.Format
	command := &cobra.Command{
		Use:     "shapes [SOURCE]",
		Short:   "Write SHACL shapes that an export conforms to",
		Long:    "Write SHACL Core shapes for the export that the same options would give.\n\n" + sourceHelp,
		Example: `  rdb2owl shapes shop.db -o shapes.ttl`,
		Args:    atMost(1),
		RunE: func(command *cobra.Command, args []string) error {
			if format == "" {
				format = formatOf(path)
			}
			if format == rdf.Functional {
				return usageError{errors.New("shapes are not OWL, so they cannot be written as ofn")}
			}
			return a.writePlanned(command, args, path, func(w io.Writer) error {
				// A job, not just a plan: reading the keys can change a column's datatype.
				job, err := export.Open(command.Context(), a.source, a.connection, a.mapping)
				if err != nil {
					return err
				}
				job.Close()
				a.console.warn(job.Plan.Warnings)
				return shapes.Write(w, job.Plan, format)
			})
		},
	}
	command.Flags().StringVarP(&path, "output", "o", output.Stdout, "write this `FILE`")
	choice(command.Flags(), &format, "format", "", "the syntax (default from the file name, else turtle)", rdf.Turtle, rdf.NTriples, rdf.RDFXML, rdf.JSONLD)
	a.lend(command)
	return command
}

func (a *app) writePlanned(command *cobra.Command, args []string, path string, content func(io.Writer) error) error {
	if err := a.complete(args); err != nil {
		return err
	}
	if err := a.resolveExport(); err != nil {
		return err
	}
	_, err := a.writeOutput(command.Context(), path, func(w io.Writer, _ bool) error { return content(w) })
	return err
}
