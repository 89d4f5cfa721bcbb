package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

var planFlags = []string{
	"base", "profile", "mapping", "values", "describe-values", "plain-wkt", "views", "schema", "include", "exclude",
	"password-file", "connect-timeout", "allow-row-security",
}

// defineFlags makes one set of every lasting option. The commands borrow from
// it, and a configuration fills in those that were not given.
func (s *settings) defineFlags() {
	f := pflag.NewFlagSet("", pflag.ContinueOnError)
	s.flags = f
	m, p := &s.mapping, &s.publish

	f.StringVar(&m.Base, "base", "", "the `IRI` that names start with (default http://example.org/DATABASE/)")
	choice(f, &m.Profile, "profile", mapping.Full, "the part of OWL to keep to", mapping.Full, mapping.DL, mapping.RL)
	choice(f, &m.Style, "mapping", mapping.OWL, "keys as resources, or the W3C Direct Mapping", mapping.OWL, mapping.Direct)
	choice(f, &m.Values, "values", mapping.KeyValues, "which columns have resources for values", mapping.KeyValues, mapping.AllValues)
	f.BoolVar(&m.DescribeValues, "describe-values", false, "classify the values, and give dates their other forms")
	f.BoolVar(&m.PlainWKT, "plain-wkt", false, "leave the reference system's IRI out of geometries, as Virtuoso needs")
	f.BoolVar(&m.Views, "views", false, "export views too")
	f.StringArrayVar(&m.Schemas, "schema", nil, "export only this PostgreSQL schema `NAME` (repeatable)")
	f.StringArrayVar(&m.Include, "include", nil, "export only what this `GLOB` over table or table.column matches (repeatable)")
	f.StringArrayVar(&m.Exclude, "exclude", nil, "leave out what this `GLOB` matches (repeatable)")

	f.StringVar(&s.passwordFile, "password-file", "", "read the password from this `FILE`")
	f.DurationVar(&s.connection.ConnectTimeout, "connect-timeout", 0, "give up connecting after this `DURATION` (default 15s)")
	f.BoolVar(&s.connection.AllowRowSecurity, "allow-row-security", false, "accept the subset of rows that PostgreSQL's policies show")

	f.StringVarP(&s.outputPath, "output", "o", "", "write this `FILE`, whole or not at all; .gz and .zst are compressed")
	choice(f, &s.output.Format, "format", "", "the syntax (default from the file name, else turtle)", rdf.Formats()...)
	f.StringVar(&s.output.Graph, "graph", "", "the graph's `IRI`, for nquads, trig and jsonld")
	choice(f, &s.output.Only, "only", "", "write one half of the export", "ontology", "data")
	f.BoolVar(&s.output.Strict, "strict", false, "fail on any warning")
	f.BoolVar(&s.output.Verify, "verify", false, "have the database count what was written, and check every link's target")
	f.IntVarP(&s.output.Jobs, "jobs", "j", 0, "encode in `N` jobs, on PostgreSQL each with a connection (default 2 over one connection)")
	f.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress and no summary")

	f.StringVar(&p.Dir, "dir", "", "") // only a configuration sets it this way
	choice(f, &p.Compress, "compress", output.Gzip, "how to compress the data files", output.Gzip, output.Zstd, output.None)
	f.IntVar(&p.Keep, "keep", 7, "keep `N` releases")
	p.MaxShrink = 0.5
	f.Var((*share)(&p.MaxShrink), "max-shrink", "the `SHARE` of its rows that a table may lose, as 0.5 or 50%")
	f.DurationVar(&p.Timeout, "timeout", 0, "give up after this `DURATION`, such as 30m")
	choice(f, &s.logFormat, "log-format", "text", "how to report on standard error", "text", "json")
	f.StringVar(&p.MetricsFile, "metrics-file", "", "write Prometheus metrics to this `FILE`")
}

func (s *settings) lend(command *cobra.Command, names ...string) {
	command.Flags().SortFlags = false
	for _, name := range append(names, planFlags...) {
		command.Flags().AddFlag(s.flags.Lookup(name))
	}
	completeChoices(command)
}

// choiceValue is a flag with a fixed set of values.
type choiceValue[T ~string] struct {
	value   *T
	choices []T
}

func choice[T ~string](f *pflag.FlagSet, value *T, name string, initial T, usage string, choices ...T) {
	*value = initial
	c := &choiceValue[T]{value, choices}
	f.Var(c, name, usage+": "+strings.Join(c.words(), ", "))
}

func (c *choiceValue[T]) String() string { return string(*c.value) }

func (c *choiceValue[T]) Type() string { return "WORD" }

func (c *choiceValue[T]) Set(text string) error {
	*c.value = T(text)
	return suggest.OneOf("it", *c.value, c.choices...)
}

func (c *choiceValue[T]) words() []string {
	words := make([]string, len(c.choices))
	for i, word := range c.choices {
		words[i] = string(word)
	}
	return words
}

// completeChoices lets the shell complete each flag that has fixed values.
func completeChoices(command *cobra.Command) {
	command.Flags().VisitAll(func(f *pflag.Flag) {
		if c, ok := f.Value.(interface{ words() []string }); ok {
			// This fails only for a flag that another command has registered already.
			_ = command.RegisterFlagCompletionFunc(f.Name, cobra.FixedCompletions(c.words(), cobra.ShellCompDirectiveNoFileComp))
		}
	})
}

// share is a fraction, given as 0.5, 50% or 50.
type share float64

func (s *share) String() string { return strconv.FormatFloat(float64(*s), 'g', -1, 64) }

func (s *share) Type() string { return "SHARE" }

func (s *share) Set(text string) error {
	number, isPercent := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if isPercent || value > 1 {
		value /= 100
	}
	if inRange := value >= 0 && value <= 1; err != nil || !inRange {
		return errors.New("it is from 0 to 1, or from 0% to 100%")
	}
	*s = share(value)
	return nil
}
