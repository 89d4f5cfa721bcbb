package export

import (
	"bufio"
	"cmp"
	"io"
	"iter"

	"github.com/rdb2owl/rdb2owl/internal/bug"
	"github.com/rdb2owl/rdb2owl/internal/rows/check"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// WriteDescriptions writes a whole document that has no rows.
func WriteDescriptions(out io.Writer, format rdf.Format, document rdf.Document, sections iter.Seq[[]rdf.Description]) error {
	buffered := bufio.NewWriter(out)
	writer, err := rdf.NewWriter(check.TextWriter{Writer: buffered}, format, document)
	if err == nil {
		err = describeAll(writer, sections)
	}
	if err != nil {
		return err
	}
	return cmp.Or(writer.Close(), buffered.Flush())
}

// describeAll has the next sections made while it writes, as both take about as long.
func describeAll(writer *rdf.Writer, sections iter.Seq[[]rdf.Description]) (err error) {
	const sectionsAhead = 64
	made := make(chan []rdf.Description, sectionsAhead)
	var failure error
	go func() {
		defer close(made)
		defer bug.Recover(&failure)
		for section := range sections {
			made <- section
		}
	}()
	for section := range made {
		if err == nil {
			err = writer.Describe(section)
		}
	}
	return cmp.Or(err, failure)
}
