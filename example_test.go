package rdb2owl_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/rdb2owl/rdb2owl"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

func ExampleExport() {
	report, err := rdb2owl.Export(context.Background(), "examples/library.db", os.Stdout, rdb2owl.Options{
		Mapping: mapping.Options{Base: "https://x.example/", Include: []string{"author.id"}},
		Format:  rdf.NTriples,
		Only:    rdb2owl.Data,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Rows, "rows")
	// Output:
	// <https://x.example/author/id=1> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <https://x.example/author> .
	// <https://x.example/author/id=1> <https://x.example/author#id> <http://liris.cnrs.fr/2006/08/data-uri#num:1> .
	// <http://liris.cnrs.fr/2006/08/data-uri#num:1> <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "1"^^<http://www.w3.org/2001/XMLSchema#integer> .
	// <https://x.example/author/id=2> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <https://x.example/author> .
	// <https://x.example/author/id=2> <https://x.example/author#id> <http://liris.cnrs.fr/2006/08/data-uri#num:2> .
	// <http://liris.cnrs.fr/2006/08/data-uri#num:2> <http://www.w3.org/1999/02/22-rdf-syntax-ns#value> "2"^^<http://www.w3.org/2001/XMLSchema#integer> .
	// 2 rows
}

func ExampleInspect() {
	plan, err := rdb2owl.Inspect(context.Background(), "examples/library.db", rdb2owl.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, table := range plan.Tables[:3] {
		fmt.Println(table.Naming[0])
	}
	// Output:
	// http://example.org/library/author/id={id}
	// http://example.org/library/book/id={id}
	// http://example.org/library/copy/book_id={book_id};number={number}
}

func ExampleExportFile() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	// The name asks for N-Triples, compressed.
	report, _, err := rdb2owl.ExportFile(context.Background(), "examples/library.db", filepath.Join(dir, "library.nt.gz"), rdb2owl.Options{Verify: true})
	fmt.Println(report.Rows, "rows of", report.Tables, "tables; error:", err)
	// Output: 13 rows of 5 tables; error: <nil>
}

func ExampleLoadConfig() {
	config, err := rdb2owl.LoadConfig("examples/library.yaml")
	if err != nil {
		log.Fatal(err)
	}
	source, err := config.Source()
	if err != nil {
		log.Fatal(err)
	}
	var turtle strings.Builder
	if _, err := rdb2owl.Export(context.Background(), source, &turtle, config.ExportOptions()); err != nil {
		log.Fatal(err)
	}
	printLines(turtle.String(), "schema:Person ;")
	// Output:
	// <authors/1> a <author>, schema:Person ;
	// <authors/2> a <author>, schema:Person ;
}

func printLines(text, with string) {
	for line := range strings.Lines(text) {
		if strings.Contains(line, with) {
			fmt.Print(line)
		}
	}
}

func ExampleInit() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	var config rdb2owl.Config // or an earlier one, from LoadConfig
	config.Options.Mapping.Exclude = []string{"loan.card_pin"}
	path := filepath.Join(dir, "rdb2owl.yaml")
	if _, err := rdb2owl.Init(context.Background(), "examples/library.db", path, config); err != nil {
		fmt.Println(err)
	}
	text, _ := os.ReadFile(path)
	printLines(string(text), "card_pin")
	// Output:
	// exclude: [loan.card_pin]
	//       card_pin: {}  # TEXT
}

func ExampleDescribe() {
	var text strings.Builder
	if err := rdb2owl.Describe(context.Background(), "examples/library.db", &text, rdb2owl.TextView, rdb2owl.Options{}); err != nil {
		log.Fatal(err)
	}
	printLines(text.String(), "(SQLite)")
	// Output: library (SQLite): 5 tables, profile full, mapping owl
}

func ExampleShapes() {
	var shapes strings.Builder
	options := rdb2owl.Options{Mapping: mapping.Options{Include: []string{"author"}}}
	if _, err := rdb2owl.Shapes(context.Background(), "examples/library.db", &shapes, rdf.NTriples, options); err != nil {
		log.Fatal(err)
	}
	printLines(shapes.String(), "targetClass")
	// Output: <http://example.org/library/author@shape> <http://www.w3.org/ns/shacl#targetClass> <http://example.org/library/author> .
}

func ExamplePublish() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	options := rdb2owl.Options{Mapping: mapping.Options{Base: "https://library.example.org/"}, Verify: true}
	for range 2 {
		report, err := rdb2owl.Publish(context.Background(), "examples/library.db", rdb2owl.PublishOptions{Dir: dir, Keep: 3}, options)
		fmt.Println(report.Rows, "rows; changed:", report.Changed, "error:", err)
	}
	// Output:
	// 13 rows; changed: true error: <nil>
	// 13 rows; changed: false error: <nil>
}
