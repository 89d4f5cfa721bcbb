package rdb2owl_test

import (
	"context"
	"fmt"
	"log"
	"os"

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
