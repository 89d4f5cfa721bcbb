package config

import (
	"bytes"
	"fmt"

	"github.com/dustin/go-humanize"
)

// The limits leave room for what init writes for 300,000 columns, and keep
// reading within a few seconds and a gigabyte.
const (
	maxFileBytes = 64 << 20
	maxLines     = 1_000_000
	maxMarks     = 1_000_000
	maxItems     = 100_000
	// Aliases can make a small file stand for a vast one.
	maxNodes      = 1_500_000
	maxTextBytes  = maxFileBytes
	maxMergeDepth = 16
)

// checkSize bounds the YAML library's work before it starts, as it builds the
// whole document in memory. Each of YAML's marks gives at most two nodes.
func checkSize(path string, text []byte) error {
	lines, marks := 0, 0
	for len(text) > 0 {
		var line []byte
		line, text = cutLine(text)
		lines, marks = lines+1, marks+countMarks(line)
		if bytes.HasPrefix(line, []byte("%TAG")) { // each use would copy its prefix
			return fmt.Errorf("%s:%d: a configuration has no use for %%TAG", path, lines)
		}
		if lines > maxLines || marks > maxMarks {
			return fmt.Errorf("%s: a configuration may have at most %s lines, and %s keys, items and brackets",
				path, humanize.Comma(maxLines), humanize.Comma(maxMarks))
		}
	}
	return nil
}

// cutLine knows every line break that the library does.
func cutLine(text []byte) (line, rest []byte) {
	for i, b := range text {
		switch {
		case b == '\r' && bytes.HasPrefix(text[i:], []byte("\r\n")):
			return text[:i], text[i+2:]
		case b == '\r' || b == '\n':
			return text[:i], text[i+1:]
		case b == 0xC2 || b == 0xE2:
			for _, mark := range []string{"\u0085", "\u2028", "\u2029"} {
				if rest, found := bytes.CutPrefix(text[i:], []byte(mark)); found {
					return text[:i], rest
				}
			}
		}
	}
	return text, nil
}

func countMarks(line []byte) (marks int) {
	// A # with no quote after it starts a comment, or else is in a text that fills the line.
	unquoted := bytes.LastIndexAny(line, `"'`) + 1
	if i := bytes.Index(line[unquoted:], []byte(" #")); i >= 0 {
		line = line[:unquoted+i]
	}
	for i, b := range line {
		switch b {
		case ',', ':', '?', '[', '{':
			marks++
		case '-':
			if i+1 == len(line) || line[i+1] <= ' ' {
				marks++
			}
		}
	}
	return marks
}
