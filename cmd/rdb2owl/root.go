package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/internal/version"
)

type app struct {
	*settings
	console *console
	// started is set once the command line has been parsed.
	started bool
	writing atomic.Pointer[output.File]
}

func newApp() *app {
	s := newSettings()
	return &app{settings: s, console: &console{quiet: &s.quiet}}
}

const sourceHelp = `SOURCE is an SQLite file, or an address:
  postgres://user@host/db    "host=/run/postgresql dbname=db"    service=name
  mysql://user@host/db       mariadb://user@host/db              user@tcp(host)/db
Without one, it comes from --config, then RDB2OWL_SOURCE, then DATABASE_URL.`

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "rdb2owl",
		Short: "Export a relational database as RDF and OWL, with keys that a reasoner can use",
		Example: `  rdb2owl export shop.db -o shop.ttl
  rdb2owl export postgres://me@localhost/shop --base https://data.example.org/ -o shop.ofn
  rdb2owl inspect mysql://me@localhost/shop`,
		Version:          version.String(),
		SilenceErrors:    true,
		SilenceUsage:     true,
		PersistentPreRun: func(*cobra.Command, []string) { a.started = true },
	}
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() != "" {
			return fmt.Errorf("unknown flag: -%s", unknown.GetSpecifiedName()) // not the rest, as in mysql's -pPASSWORD
		}
		return err
	})
	root.SetVersionTemplate("rdb2owl {{.Version}}\n")
	root.PersistentFlags().StringVarP(&a.configPath, "config", "c", "", "read options from this `FILE`; flags win over it")
	root.AddCommand(a.exportCommand(), a.inspectCommand(), a.initCommand(), a.shapesCommand(), a.publishCommand(), uriCommand())
	needSubcommand(root)
	return root
}

// needSubcommand makes a missing or mistyped subcommand wrong usage. Cobra
// would show the help and succeed.
func needSubcommand(parent *cobra.Command) {
	parent.Args = cobra.ArbitraryArgs
	parent.RunE = func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			command.SetOut(command.ErrOrStderr())
			_ = command.Help() // it fails only if standard error does
			return usageError{errors.New("a command is needed")}
		}
		var names []string
		for _, child := range command.Commands() {
			names = append(names, child.Name())
		}
		return usageError{fmt.Errorf("unknown command %q%s", connect.Redact(args[0]), suggest.Hint(args[0], names))}
	}
}

// atMost does not quote the arguments, as one may be half of a password.
func atMost(n int) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > n {
			return fmt.Errorf("%d arguments are too many: put an address with spaces in quotes, and name an output with -o", len(args))
		}
		return nil
	}
}

// writeOutput gives content a file that appears only if it succeeds, and that
// is compressed if its name says so. It returns the bytes that were written.
func (a *app) writeOutput(ctx context.Context, path string, content func(w io.Writer, toTerminal bool) error) (int64, error) {
	if database, isFile := connect.File(a.source); isFile && output.Clobbers(path, database) {
		return 0, fmt.Errorf("the output would overwrite the source database %s", database)
	}
	file, err := output.Create(path)
	if err != nil {
		return 0, err
	}
	a.writing.Store(file)
	defer file.Abort()
	compression, _ := output.CompressionOf(path)
	compressor := output.NewCompressor(compression)
	compressor.Start(file)
	defer compressor.Stop()
	if err := content(compressor, isTerminal(file.Direct())); err != nil {
		return 0, err
	}
	if err := errors.Join(compressor.Close(), ctx.Err()); err != nil {
		return 0, err
	}
	return file.Size(), file.Commit()
}
