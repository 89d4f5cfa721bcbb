package rdf_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/rdb2owl/rdb2owl/rdf"
)

func ExampleReader() {
	const text = `<emma> <title> "Emma"@en ;
	                     <author> [ <born> 1775 ] .`
	reader, err := rdf.NewReader(strings.NewReader(text), rdf.Turtle, "http://example.org/")
	if err != nil {
		log.Fatal(err)
	}
	for {
		s, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		fmt.Println(s.Line, s.Subject, s.Predicate, s.Object.Value())
	}
	// Output:
	// 1 <http://example.org/emma> <http://example.org/title> Emma
	// 2 <http://example.org/emma> <http://example.org/author> genid1
	// 2 _:genid1 <http://example.org/born> 1775
}
