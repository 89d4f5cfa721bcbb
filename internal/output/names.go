package output

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// promise is what some endings of file names lead a reader to expect.
type promise struct {
	endings, what string
	// keptBy lists the formats that it admits, the best first.
	keptBy string
}

var promises = []promise{
	{".ttl .turtle .n3", "Turtle", "turtle ntriples"},
	{".nt .ntriples", "N-Triples", "ntriples"},
	{".nq .nquads", "N-Quads", "nquads ntriples"},
	{".trig", "TriG", "trig turtle ntriples"},
	{".rdf .rdfxml", "RDF/XML", "rdfxml"},
	{".xml", "XML", "rdfxml"},
	{".owl .rdfs", "an ontology", "rdfxml turtle ntriples ofn"},
	{".jsonld .json-ld", "JSON-LD", "jsonld"},
	{".json", "JSON", "jsonld json"},
	{".ofn .ofs", "the OWL functional syntax", "ofn"},
	{".rdfp", "RDF Patch", "rdf-patch"},
	{".ru .rq .sparql", "SPARQL", "sparql"},
	{".dot .gv", "Graphviz", "dot"},
	{".mmd .mermaid", "Mermaid", "mermaid"},
	{".yaml .yml", "YAML", "yaml json jsonld"},
	{".owx", "OWL/XML", ""},
	{".omn", "the Manchester syntax", ""},
	{".obo .trix .hdt .jelly .brf .rj .rpb .trdf .hext .yamlld .ndjsonld .shex .shaclc", "another syntax for graphs", ""},
	{".csv .tsv .jsonl .ndjson .parquet .xls .xlsx .ods", "a table", ""},
	{".sql .db .sqlite .sqlite3", "a database", ""},
	{".html .htm .xhtml .pdf .docx", "a document", ""},
	{".svg .png .jpg .jpeg", "a picture", ""},
}

const otherCompressions = ".gz .zst .xz .bz2 .zip .7z .rar .tar .tgz .txz .tbz .tbz2 .tzst .z .bz .br .lz .lz4 .lzma .lzo .sz .snappy .gzip .zstd .bzip2"

// BrokenPromise says how a file's name would mislead if it held format, or returns "".
func BrokenPromise(path, format string) string {
	_, uncompressed := CompressionOf(path)
	ending := strings.ToLower(filepath.Ext(uncompressed))
	among := func(words, word string) bool { return slices.Contains(strings.Fields(words), word) }
	if among(otherCompressions, ending) {
		return fmt.Sprintf("the name promises a %s archive, but none is made: to compress, end the name in one of .gz, .zst, .xz and .bz2", ending)
	}
	for _, p := range promises {
		if among(p.endings, ending) && !among(p.keptBy, format) {
			return fmt.Sprintf("the name promises %s, but the format written is %s: choose another name, or another --format", p.what, format)
		}
	}
	return ""
}
