// Package config reads and writes rdb2owl.yaml.
package config

import (
	"cmp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// formatVersion is the newest format that this program reads.
const formatVersion = "1"

// Fields are where a configuration's options are kept.
type Fields struct {
	// Mapping holds the prefixes, ontology, unlisted and tables.
	Mapping  *mapping.Options
	Settings []Setting
}

// Setting is a key of the file that stands for a flag. It has a Value or a List.
type Setting struct {
	Section string // the key that it goes under, if any
	Key     string
	Value   Value
	List    *[]string
	Path    bool // relative to the file
}

func (s Setting) name() string { return s.Section + "." + s.Key }

// Origin is what a file says besides its options. The zero value stands for no file.
type Origin struct {
	Path   string
	source mapping.Word
	given  map[string]bool // by Setting.name
}

// Load reads a configuration into its fields. Whether its tables and columns exist is for the mapping to say.
func Load(path string, into Fields) (Origin, error) {
	text, err := readText(path)
	if err != nil {
		return Origin{}, err
	}
	return Parse(path, text, into)
}

// Parse is Load for a file whose bytes are at hand.
func Parse(path string, data []byte, into Fields) (Origin, error) {
	origin := Origin{Path: path, given: map[string]bool{}}
	root, err := parse(path, data)
	if err != nil || root == nil {
		return origin, err
	}
	w := &walker{path: path}
	top := w.mappingFields(into.Mapping)
	top["source"] = w.into(&origin.source)
	top["version"] = func(n *yaml.Node) {
		if version := w.text(n).Text; version != formatVersion {
			w.fail(n, "this is format version %.20s, and this program reads %s: upgrade rdb2owl", version, formatVersion)
		}
	}
	sections := map[string]fields{"": top}
	for _, s := range into.Settings {
		if sections[s.Section] == nil {
			sections[s.Section] = fields{}
			top[s.Section] = func(n *yaml.Node) { w.read(n, sections[s.Section]) }
		}
		sections[s.Section][s.Key] = func(n *yaml.Node) { w.readSetting(n, s, origin) }
	}
	w.read(root, top)
	return origin, w.err
}

func (w *walker) readSetting(n *yaml.Node, s Setting, origin Origin) {
	origin.given[s.name()] = true
	resolve := func(text string) string {
		if s.Path {
			return origin.beside(text)
		}
		return text
	}
	if s.List != nil {
		for _, word := range w.texts(n) {
			*s.List = append(*s.List, resolve(word.Text))
		}
	} else if err := s.Value.Set(resolve(strings.TrimSpace(w.text(n).Text))); err != nil {
		w.fail(n, "%s: %w", s.Key, err)
	}
}

func (w *walker) mappingFields(m *mapping.Options) fields {
	return fields{
		"prefixes": func(n *yaml.Node) {
			for _, e := range w.entries(n, 0) {
				m.Prefixes = append(m.Prefixes, mapping.Prefix{Name: e.name, Namespace: strings.TrimSpace(w.text(e.value).Text)})
			}
		},
		"ontology": func(n *yaml.Node) { w.readMetadata(n, &m.Metadata) },
		"unlisted": func(n *yaml.Node) {
			m.Unlisted = mapping.Unlisted(w.text(n).Text)
			if err := suggest.OneOf("unlisted", m.Unlisted, mapping.ExportUnlisted, mapping.SkipUnlisted, mapping.FailUnlisted); err != nil {
				w.fail(n, "%w", err)
			}
		},
		"tables": func(n *yaml.Node) {
			for _, e := range w.entries(n, 0) {
				m.Tables = append(m.Tables, w.readTable(e))
			}
		},
	}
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

// Salvage returns one path from a configuration that may have faults elsewhere, or "".
func Salvage(path, section, key string) string {
	text, unreadable := readText(path)
	n, err := parse(path, text)
	if cmp.Or(unreadable, err) != nil || n == nil {
		return ""
	}
	w := &walker{path: path}
	if n = w.find(w.find(n, section), key); n == nil {
		return ""
	}
	if value := strings.TrimSpace(w.text(n).Text); w.err == nil {
		return Origin{Path: path}.beside(value)
	}
	return ""
}
