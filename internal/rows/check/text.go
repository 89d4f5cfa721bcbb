package check

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
)

// Text refuses output that is not UTF-8, and quotes it from the start of its line.
func Text(output []byte) error {
	if utf8.Valid(output) {
		return nil
	}
	at := 0
	for r, size := utf8.DecodeRune(output); r != utf8.RuneError || size > 1; r, size = utf8.DecodeRune(output[at:]) {
		at += size
	}
	const shown = 200
	from := max(bytes.LastIndexByte(output[:at], '\n')+1, at-shown)
	return fmt.Errorf("the output would hold text that is not UTF-8, which no RDF syntax allows, at %q", output[from:at+1])
}

// TextWriter passes on only UTF-8. No write may end within a character.
type TextWriter struct{ io.Writer }

func (w TextWriter) Write(p []byte) (int, error) {
	if err := Text(p); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
