package rdb2owl

import (
	"cmp"
	"errors"

	"github.com/rdb2owl/rdb2owl/internal/bug"
	"github.com/rdb2owl/rdb2owl/internal/config"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// Config is what a configuration file says. A path in it holds from the
// working folder. The zero value is a file that says nothing.
type Config struct {
	Options Options
	// Output is the file for an export.
	Output  string
	Publish PublishOptions
	Push    PushOptions
	// Quiet and LogFormat say how the command reports. No function here prints.
	Quiet     bool
	LogFormat string

	origin config.Origin
}

// LoadConfig reads a file such as rdb2owl.yaml. An error names the line. Whether
// the tables and columns exist shows once the options meet a database.
func LoadConfig(path string) (_ *Config, err error) {
	defer bug.Recover(&err)
	c := new(Config)
	if c.origin, err = config.Load(path, c.fields()); err != nil {
		return nil, err
	}
	return c, nil
}

// Source returns the file's source, with each ${VARIABLE} filled in. If it has
// none, that is the variable RDB2OWL_SOURCE, or else DATABASE_URL.
func (c *Config) Source() (string, error) {
	source, err := c.origin.Source()
	if errors.Is(err, config.ErrNoSource) {
		err = optionsError{err}
	}
	return source, err
}

// ExportOptions returns the options of an export to Output, whose name may
// choose the format, and with it the profile.
func (c *Config) ExportOptions() Options {
	options := c.Options
	options.Format = cmp.Or(options.Format, FormatOf(c.Output))
	return options
}

// fields binds each key of the file to its field, in the order that Init writes them.
func (c *Config) fields() config.Fields {
	o, m, p, store := &c.Options, &c.Options.Mapping, &c.Publish, &c.Push
	validBase := func(base string) error { return mapping.Options{Base: base}.Validate() }
	return config.Fields{Mapping: m, Settings: []config.Setting{
		{Key: "password_file", Value: config.Text(&o.PasswordFile), Path: true},
		{Key: "connect_timeout", Value: config.Duration(&o.ConnectTimeout)},
		{Key: "allow_row_security", Value: config.Bool(&o.AllowRowSecurity)},

		{Key: "base", Value: config.Text(&m.Base, validBase)},
		{Key: "profile", Value: config.Choice(&m.Profile, config.Profiles)},
		{Key: "mapping", Value: config.Choice(&m.Style, config.Styles)},
		{Key: "values", Value: config.Choice(&m.Values, config.ValueColumns)},
		{Key: "describe_values", Value: config.Bool(&m.DescribeValues)},
		{Key: "plain_wkt", Value: config.Bool(&m.PlainWKT)},
		{Key: "views", Value: config.Bool(&m.Views)},
		{Key: "schemas", List: &m.Schemas},
		{Key: "include", List: &m.Include},
		{Key: "exclude", List: &m.Exclude},
		{Key: "r2rml", List: &o.R2RML, Path: true},
		{Key: "bad_values", Value: config.Choice(&o.BadValues, config.BadValues)},

		{Key: "output", Value: config.Text(&c.Output), Path: true},
		{Key: "format", Value: config.Choice(&o.Format, config.Formats)},
		{Key: "graph", Value: config.Text(&o.Graph)},
		{Key: "only", Value: config.Choice(&o.Only, config.Parts)},
		{Key: "distinct", Value: config.Bool(&o.Distinct)},
		{Key: "strict", Value: config.Bool(&o.Strict)},
		{Key: "verify", Value: config.Bool(&o.Verify)},
		{Key: "jobs", Value: config.Int(&o.Jobs)},
		{Key: "quiet", Value: config.Bool(&c.Quiet)},

		{Section: "publish", Key: "dir", Value: config.Text(&p.Dir), Path: true},
		{Section: "publish", Key: "compress", Value: config.Choice(&p.Compress, config.Compressions)},
		{Section: "publish", Key: "keep", Value: config.Positive(&p.Keep)},
		{Section: "publish", Key: "max_shrink", Value: config.Share(&p.MaxShrink)},
		{Section: "publish", Key: "patches", Value: config.Bool(&p.Patches)},
		{Section: "publish", Key: "shards", Value: config.Int(&p.Shards)},
		{Section: "publish", Key: "launcher", Value: config.Text(&p.Launcher)},
		{Section: "publish", Key: "sbatch_options", List: &p.SbatchOptions},
		{Section: "publish", Key: "timeout", Value: config.Duration(&p.Timeout)},
		{Section: "publish", Key: "log_format", Value: config.Choice(&c.LogFormat, config.LogFormats)},
		{Section: "publish", Key: "metrics_file", Value: config.Text(&p.MetricsFile), Path: true},

		{Section: "push", Key: "endpoint", Value: config.Text(&store.Endpoint)},
		{Section: "push", Key: "query_endpoint", Value: config.Text(&store.QueryEndpoint)},
		{Section: "push", Key: "graph", Value: config.Text(&store.Graph)},
		{Section: "push", Key: "ontology_graph", Value: config.Text(&store.OntologyGraph)},
		{Section: "push", Key: "user", Value: config.Text(&store.User)},
		{Section: "push", Key: "password_file", Value: config.Text(&store.PasswordFile), Path: true},
		{Section: "push", Key: "token_file", Value: config.Text(&store.TokenFile), Path: true},
		{Section: "push", Key: "batch_size", Value: config.Positive(&store.BatchSize)},
		{Section: "push", Key: "tries", Value: config.Positive(&store.Tries)},
		{Section: "push", Key: "timeout", Value: config.Duration(&store.Timeout)},
		{Section: "push", Key: "metrics_file", Value: config.Text(&store.MetricsFile), Path: true},
	}}
}
