// Package config reads and writes rdb2owl.yaml.
package config

import (
	"os"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// formatVersion is the newest format that this program reads.
const formatVersion = "1"

// File is a configuration.
type File struct {
	Source mapping.Word
	// Settings holds the options that are flags as well, by the flag's name.
	Settings map[string][]mapping.Word

	Prefixes []mapping.Prefix
	Metadata mapping.Metadata
	Unlisted mapping.Unlisted
	Tables   []mapping.TableOptions
}

// Setting is a key of the file that stands for a flag.
type Setting struct {
	Flag    string
	List    bool
	Path    bool // relative to the file
	Publish bool // it goes under publish:
}

// Key returns the setting's name in the file.
func (s Setting) Key() string {
	if s.Flag == "schema" {
		return "schemas"
	}
	return strings.ReplaceAll(s.Flag, "-", "_")
}

// Settings lists every lasting option. "dir" is publish's second argument.
var Settings = []Setting{
	{Flag: "password-file", Path: true}, {Flag: "connect-timeout"}, {Flag: "allow-row-security"},
	{Flag: "base"}, {Flag: "profile"}, {Flag: "mapping"}, {Flag: "values"}, {Flag: "describe-values"}, {Flag: "plain-wkt"},
	{Flag: "views"}, {Flag: "schema", List: true}, {Flag: "include", List: true}, {Flag: "exclude", List: true},
	{Flag: "output", Path: true}, {Flag: "format"}, {Flag: "graph"}, {Flag: "only"}, {Flag: "strict"}, {Flag: "verify"}, {Flag: "jobs"}, {Flag: "quiet"},
	{Flag: "dir", Path: true, Publish: true}, {Flag: "compress", Publish: true}, {Flag: "keep", Publish: true},
	{Flag: "max-shrink", Publish: true}, {Flag: "timeout", Publish: true}, {Flag: "log-format", Publish: true},
	{Flag: "metrics-file", Path: true, Publish: true},
}

// Load reads a configuration. Whether its tables and columns exist is for the mapping to say.
func Load(path string) (*File, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	root, err := parse(path, text)
	f := &File{Settings: map[string][]mapping.Word{}}
	if err != nil || root == nil {
		return f, err
	}
	w := &walker{path: path}
	w.read(root, w.topFields(f))
	return f, w.err
}

func (w *walker) topFields(f *File) fields {
	publish := fields{}
	top := fields{
		"version": func(n *yaml.Node) {
			if version := w.text(n).Text; version != formatVersion {
				w.fail(n, "this is format version %s, and this program reads %s: upgrade rdb2owl", version, formatVersion)
			}
		},
		"source":  w.into(&f.Source),
		"publish": func(n *yaml.Node) { w.read(n, publish) },
		"prefixes": func(n *yaml.Node) {
			for _, e := range w.entries(n, 0) {
				f.Prefixes = append(f.Prefixes, mapping.Prefix{Name: e.name, Namespace: strings.TrimSpace(w.text(e.value).Text)})
			}
		},
		"ontology": func(n *yaml.Node) { w.readMetadata(n, &f.Metadata) },
		"unlisted": func(n *yaml.Node) {
			f.Unlisted = mapping.Unlisted(w.text(n).Text)
			if err := suggest.OneOf("unlisted", f.Unlisted, mapping.ExportUnlisted, mapping.SkipUnlisted, mapping.FailUnlisted); err != nil {
				w.fail(n, "%w", err)
			}
		},
		"tables": func(n *yaml.Node) {
			for _, e := range w.entries(n, 0) {
				f.Tables = append(f.Tables, w.readTable(e))
			}
		},
	}
	for _, s := range Settings {
		section := top
		if s.Publish {
			section = publish
		}
		section[s.Key()] = func(n *yaml.Node) {
			if s.List {
				f.Settings[s.Flag] = w.texts(n)
			} else {
				f.Settings[s.Flag] = []mapping.Word{w.text(n)}
			}
		}
	}
	return top
}

func (w *walker) readMetadata(n *yaml.Node, m *mapping.Metadata) {
	w.read(n, fields{
		"title": w.intoString(&m.Title), "description": w.intoString(&m.Description),
		"creator": w.intoString(&m.Creator), "version": w.intoString(&m.Version),
		"license": func(n *yaml.Node) {
			if w.intoString(&m.License)(n); !rdf.ValidIRI([]byte(m.License)) {
				w.fail(n, "the license is an IRI, such as https://creativecommons.org/licenses/by/4.0/")
			}
		},
	})
}

var variable = regexp.MustCompile(`\$?\$\{(\w+)\}`)

// ExpandSource returns the source with each ${VAR} filled in. $${VAR} stays ${VAR}.
func (f *File) ExpandSource() (string, error) {
	var err error
	source := variable.ReplaceAllStringFunc(strings.TrimSpace(f.Source.Text), func(match string) string {
		if strings.HasPrefix(match, "$$") {
			return match[1:]
		}
		name := match[2 : len(match)-1]
		value := os.Getenv(name)
		if value == "" {
			err = f.Source.Errorf("the source needs the environment variable %s, which is not set", name)
		}
		return value
	})
	return source, err
}
