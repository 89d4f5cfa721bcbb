//go:build unix

package rdb2owl_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/rdb2owl/rdb2owl"
	"github.com/rdb2owl/rdb2owl/mapping"
)

func ExampleDiff() {
	dir, err := os.MkdirTemp("", "site")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	// Publish the library without its loans, and then with them.
	var releases []string
	for _, exclude := range [][]string{{"loan"}, nil} {
		published, err := rdb2owl.Publish(context.Background(), "examples/library.db", rdb2owl.PublishOptions{Dir: dir, Patches: true},
			rdb2owl.Options{Mapping: mapping.Options{Base: "https://data.example.org/", Exclude: exclude}})
		if err != nil {
			fmt.Println(err)
			return
		}
		releases = append(releases, filepath.Join(dir, "releases", published.Release))
	}

	report, err := rdb2owl.Diff(context.Background(), releases[0], releases[1], io.Discard, rdb2owl.DiffOptions{})
	fmt.Printf("%+v, ontology changed: %v, error: %v\n", report.Tables, report.OntologyChanged, err)
	// Output: [{Name:loan Added:2 Removed:0 Changed:0}], ontology changed: true, error: <nil>
}
