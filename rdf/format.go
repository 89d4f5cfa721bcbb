package rdf

import (
	"path/filepath"
	"slices"
	"strings"
)

// Format names a syntax.
type Format string

// The formats.
const (
	Turtle     Format = "turtle"
	NTriples   Format = "ntriples"
	NQuads     Format = "nquads"
	TriG       Format = "trig"
	RDFXML     Format = "rdfxml"
	JSONLD     Format = "jsonld"
	Functional Format = "ofn" // the OWL 2 functional-style syntax
)

type formatInfo struct {
	extensions []string
	mediaType  string
	graphs     bool
	syntax     func(Document, *spaceWatch) syntax
}

var formats = map[Format]formatInfo{
	Turtle:     {[]string{".ttl"}, "text/turtle", false, newTurtle},
	NTriples:   {[]string{".nt"}, "application/n-triples", false, newNTriples},
	NQuads:     {[]string{".nq"}, "application/n-quads", true, newNTriples},
	TriG:       {[]string{".trig"}, "application/trig", true, newTurtle},
	RDFXML:     {[]string{".rdf", ".owl"}, "application/rdf+xml", false, newXML},
	JSONLD:     {[]string{".jsonld"}, "application/ld+json", true, newJSONLD},
	Functional: {[]string{".ofn"}, "text/owl-functional", false, newFunctional},
}

// Formats lists every format, Turtle first.
func Formats() []Format {
	return []Format{Turtle, NTriples, NQuads, TriG, RDFXML, JSONLD, Functional}
}

// FormatOf returns the format that a file name's extension stands for.
func FormatOf(fileName string) (Format, bool) {
	extension := strings.ToLower(filepath.Ext(fileName))
	for format, info := range formats {
		if slices.Contains(info.extensions, extension) {
			return format, true
		}
	}
	return "", false
}

// Extension returns the usual file extension, with its dot.
func (f Format) Extension() string {
	if info, ok := formats[f]; ok {
		return info.extensions[0]
	}
	return ""
}

// MediaType returns the format's media type.
func (f Format) MediaType() string { return formats[f].mediaType }

// HasGraphs reports whether the format can name a graph.
func (f Format) HasGraphs() bool { return formats[f].graphs }
