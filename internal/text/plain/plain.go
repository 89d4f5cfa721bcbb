// Package plain words things for a person to read.
package plain

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
)

// Line keeps text from a database on one line, and from steering a terminal.
func Line(text string) string {
	var out strings.Builder
	for _, r := range strings.ToValidUTF8(text, "\uFFFD") {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return out.String()
}

// Shorten takes the middle out of a message that quotes something enormous.
func Shorten(text string) string {
	const kept = 8 << 10
	if len(text) <= 2*kept {
		return text
	}
	return strings.ToValidUTF8(text[:kept]+" … "+text[len(text)-kept:], "")
}

// Count returns "1 row" or "15,607 rows".
func Count(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}

// Size returns "4.2 MB".
func Size(bytes int64) string { return humanize.Bytes(uint64(bytes)) }
