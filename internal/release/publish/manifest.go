package publish

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

const (
	manifestFile  = "manifest.json"
	formatVersion = 1
	programName   = "rdb2owl"
)

// manifest is a release's manifest.json. Later runs read it, so it is an interface.
type manifest struct {
	FormatVersion  int             `json:"format_version"`
	Program        string          `json:"program"`
	ProgramVersion string          `json:"program_version"`
	Created        time.Time       `json:"created"`
	Base           string          `json:"base"`
	Database       string          `json:"database"`
	Engine         string          `json:"engine"`
	Profile        mapping.Profile `json:"profile"`
	Format         rdf.Format      `json:"format"`
	Rows           int64           `json:"rows"`
	// Triples counts the different statements of the ontology and the data.
	Triples  int64             `json:"triples"`
	Files    []fileEntry       `json:"files"`
	Warnings []mapping.Warning `json:"warnings"`
	// Terms gives the kind of each class and property, for the guard.
	Terms map[string]string `json:"terms"`
}

type fileEntry struct {
	Path   string `json:"path"`
	Table  string `json:"table,omitempty"`
	Rows   *int64 `json:"rows,omitempty"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

func readManifest(releaseDir string) (manifest, error) {
	path := filepath.Join(releaseDir, manifestFile)
	var m manifest
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &m)
	}
	switch {
	case m.FormatVersion > formatVersion:
		return manifest{}, fmt.Errorf("%s has format version %d, and %w: upgrade rdb2owl", path, m.FormatVersion, errNotOurs)
	case err == nil && m.Program != programName:
		err = errors.New("it is another program's")
	}
	if err != nil {
		return manifest{}, fmt.Errorf("the guards cannot read %s (%w): --force publishes without them", path, err)
	}
	return m, nil
}

// had reports whether the release had a warning of the same cause, whatever its count.
func (m manifest) had(w mapping.Warning) bool {
	return slices.ContainsFunc(m.Warnings, func(old mapping.Warning) bool {
		return old.Subject == storedText(w.Subject) && old.Text == storedText(w.Text)
	})
}

// storedText is text as it comes back from JSON, which replaces each byte that is not UTF-8.
func storedText(text string) string { return string([]rune(text)) }

// termsOf names each term's kind by what a query would have to expect of it.
func termsOf(plan *mapping.Plan) map[string]string {
	terms := map[string]string{}
	for _, t := range plan.Tables {
		for _, class := range []string{t.Class, t.AlsoClass} {
			if class != "" {
				terms[class] = "class"
			}
		}
		for _, p := range t.Properties {
			kind := string(p.Object)
			if p.HasLiterals() {
				kind = string(mapping.LiteralObject)
			}
			if _, seen := terms[p.IRI]; !seen {
				terms[p.IRI] = kind
			}
			if p.SharedKey != "" {
				terms[p.SharedKey] = string(mapping.ValueObject)
			}
		}
	}
	return terms
}
