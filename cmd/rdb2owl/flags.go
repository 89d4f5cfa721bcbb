package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rdb2owl/rdb2owl/internal/config"
)

var (
	connectionFlags = []string{"password-file", "connect-timeout", "allow-row-security"}
	planFlags       = []string{"base", "profile", "mapping", "values", "describe-values", "plain-wkt", "views", "schema", "include", "exclude"}
)

// defineFlags makes one set of every option that a configuration may have too. The commands borrow from it.
func (a *app) defineFlags() {
	f := pflag.NewFlagSet("", pflag.ContinueOnError)
	a.flags = f
	c := &a.config
	o, m, p := &c.Options, &c.Options.Mapping, &c.Publish

	f.StringVar(&m.Base, "base", "", "the `IRI` that names start with (default http://example.org/DATABASE/)")
	choice(f, &m.Profile, "profile", "the part of OWL to keep to (default full)", config.Profiles...)
	choice(f, &m.Style, "mapping", "keys as resources, or the W3C Direct Mapping (default owl)", config.Styles...)
	choice(f, &m.Values, "values", "which columns have resources for values (default keys)", config.ValueColumns...)
	f.BoolVar(&m.DescribeValues, "describe-values", false, "classify the values, and give dates their other forms")
	f.BoolVar(&m.PlainWKT, "plain-wkt", false, "leave the reference system's IRI out of geometries, as Virtuoso needs")
	f.BoolVar(&m.Views, "views", false, "export views too")
	f.StringArrayVar(&m.Schemas, "schema", nil, "export only this PostgreSQL schema `NAME` (repeatable)")
	f.StringArrayVar(&m.Include, "include", nil, "export only what this `GLOB` over table or table.column matches (repeatable)")
	f.StringArrayVar(&m.Exclude, "exclude", nil, "leave out what this `GLOB` matches (repeatable)")
	f.StringArrayVar(&o.R2RML, "r2rml", nil, "use the R2RML mapping in this `FILE` in place of our own (repeatable)")
	choice(f, &o.BadValues, "bad-values", "what to do if R2RML can make no valid term of a value (default fail)", config.BadValues...)

	f.StringVar(&o.PasswordFile, "password-file", "", "read the password from this `FILE`")
	f.DurationVar(&o.ConnectTimeout, "connect-timeout", 0, "give up connecting after this `DURATION` (default 15s)")
	f.BoolVar(&o.AllowRowSecurity, "allow-row-security", false, "accept the subset of rows that PostgreSQL's policies show")

	f.StringVarP(&c.Output, "output", "o", "", "write this `FILE`, whole or not at all; .gz, .zst, .xz and .bz2 are compressed")
	choice(f, &o.Format, "format", "the syntax (default from the file name, else turtle)", config.Formats...)
	f.StringVar(&o.Graph, "graph", "", "the graph's `IRI`, for nquads, trig and jsonld")
	choice(f, &o.Only, "only", "write one half of the export", config.Parts...)
	f.BoolVar(&o.Distinct, "distinct", false, "write each statement once, by sorting in temporary files")
	f.BoolVar(&o.Strict, "strict", false, "fail on any warning")
	f.BoolVar(&o.Verify, "verify", false, "have the database count what was written, and check every link's target")
	f.IntVarP(&o.Jobs, "jobs", "j", 0, "encode in `N` jobs, on PostgreSQL each with a connection (default: up to 2, over one connection)")
	f.BoolVarP(&c.Quiet, "quiet", "q", false, "show no progress and no summary")

	choice(f, &p.Compress, "compress", "how to compress the data files (default gzip)", config.Compressions...)
	f.Var(config.Positive(&p.Keep), "keep", "keep `N` releases (default 7)")
	f.Var(config.Share(&p.MaxShrink), "max-shrink", "the `SHARE` of its rows that a table may lose, as 0.5 or 50% (default 0.5)")
	f.BoolVar(&p.Patches, "patches", false, "add to each release an RDF Patch of what changed since the one before")
	f.IntVar(&p.Shards, "shards", 0, "split the reading of a PostgreSQL database among `N` workers")
	f.StringVar(&p.Launcher, "launcher", "", "run the workers with slurm, or with this shell `COMMAND` (default local processes)")
	f.StringArrayVar(&p.SbatchOptions, "sbatch-option", nil, "pass this `OPTION` on to sbatch, as in --sbatch-option=--mem=1G (repeatable)")
	f.DurationVar(&p.Timeout, "timeout", 0, "give up after this `DURATION`, such as 30m")
	choice(f, &c.LogFormat, "log-format", "how to report on standard error (default text)", config.LogFormats...)
	f.StringVar(&p.MetricsFile, "metrics-file", "", "write Prometheus metrics to this `FILE`")
}

// lend gives a command the named flags, and all that shape a plan or a connection.
func (a *app) lend(command *cobra.Command, names ...string) {
	a.lendOnly(command, append(append(names, planFlags...), connectionFlags...)...)
}

// lendOnly gives a command the named flags. Call it last, as it also sets up the completion of the command's own.
func (a *app) lendOnly(command *cobra.Command, names ...string) {
	command.Flags().SortFlags = false
	for _, name := range names {
		command.Flags().AddFlag(a.flags.Lookup(name))
	}
	command.Flags().VisitAll(func(f *pflag.Flag) {
		if value, ok := f.Value.(config.Value); ok && value.Choices != nil {
			// This fails only for a flag that another command has registered already.
			_ = command.RegisterFlagCompletionFunc(f.Name, cobra.FixedCompletions(value.Choices, cobra.ShellCompDirectiveNoFileComp))
		}
	})
}

// choice defines a flag that takes one of a few words. What the field holds is its default.
func choice[T, W ~string](f *pflag.FlagSet, field *T, name, usage string, choices ...W) {
	value := config.Choice(field, choices)
	purpose, _, _ := strings.Cut(usage, " (default")
	f.Var(value, name, purpose+": "+strings.Join(value.Choices, ", ")+usage[len(purpose):])
}
