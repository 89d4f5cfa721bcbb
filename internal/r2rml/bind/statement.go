package bind

import (
	"errors"
	"regexp"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
)

// statement is a mapping's query, fit to stand inside another.
type statement struct {
	text string
	// key is the same for queries that differ only in white space.
	key string
}

// parseStatement cuts the semicolons and comments from a query's end.
func parseStatement(query string, engine r2rml.Engine) (statement, error) {
	var key strings.Builder
	end, keyEnd, ended := 0, 0, false
	for at := 0; at < len(query); {
		size, isCode := nextToken(query[at:], engine)
		token := query[at : at+size]
		switch at += size; {
		case token == ";":
			ended = true
		case strings.TrimSpace(token) == "":
			key.WriteByte(' ')
		case !isCode:
			key.WriteString(token)
		case ended:
			return statement{}, errors.New("it has more than one statement")
		default:
			key.WriteString(token)
			end, keyEnd = at, key.Len()
		}
	}
	if end == 0 {
		return statement{}, errors.New("it has no statement")
	}
	return statement{strings.TrimSpace(query[:end]), strings.TrimSpace(key.String()[:keyEnd])}, nil
}

var dollarQuote = regexp.MustCompile(`^\$([\pL_][\pL\pN_]*)?\$`)

// nextToken measures what s starts with: white space, a comment, something
// in quotes, a word or a single character.
func nextToken(s string, engine r2rml.Engine) (size int, isCode bool) {
	switch c := s[0]; {
	case isSpace(c):
		return run(s, isSpace), false
	case c == '#' && engine == r2rml.MySQL,
		strings.HasPrefix(s, "--") && (engine != r2rml.MySQL || len(s) == 2 || s[2] <= ' '):
		return through(s, 1, "\n"), false
	case strings.HasPrefix(s, "/*"): // MySQL runs what is in /*! */
		return commentSize(s, engine == r2rml.PostgreSQL), engine == r2rml.MySQL && (strings.HasPrefix(s, "/*!") || strings.HasPrefix(s, "/*M!"))
	case c == '\'' || c == '"' || c == '`':
		return quotedSize(s, engine == r2rml.MySQL && c != '`'), true
	case engine == r2rml.PostgreSQL && (strings.HasPrefix(s, "E'") || strings.HasPrefix(s, "e'")):
		return 1 + quotedSize(s[1:], true), true
	case engine == r2rml.PostgreSQL && c == '$':
		if tag := dollarQuote.FindString(s); tag != "" {
			return through(s, len(tag), tag), true
		}
	case engine == r2rml.SQLite && c == '[':
		return through(s, 1, "]"), true
	}
	return max(run(s, inWord), 1), true
}

func isSpace(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' }

func inWord(c byte) bool {
	return c >= 0x80 || c == '_' || c == '$' || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

func run(s string, belongs func(byte) bool) (n int) {
	for n < len(s) && belongs(s[n]) {
		n++
	}
	return n
}

// through measures s up to the end of the first closer from an offset on, or else all of it.
func through(s string, from int, closer string) int {
	if i := strings.Index(s[from:], closer); i >= 0 {
		return from + i + len(closer)
	}
	return len(s)
}

func quotedSize(s string, backslashes bool) int {
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] == '\\' && backslashes, s[i] == s[0] && i+1 < len(s) && s[i+1] == s[0]:
			i++
		case s[i] == s[0]:
			return i + 1
		}
	}
	return len(s)
}

func commentSize(s string, nests bool) int {
	for i, depth := 2, 1; i < len(s); i++ {
		switch {
		case nests && strings.HasPrefix(s[i:], "/*"):
			i, depth = i+1, depth+1
		case strings.HasPrefix(s[i:], "*/"):
			if i, depth = i+1, depth-1; depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

// Reads returns a test of whether the mapping may read a table. It goes by the
// words in the mapping, as tables are locked before the catalog is known.
func Reads(m *r2rml.Mapping) func(name string) bool {
	var all strings.Builder
	for _, t := range m.TriplesMaps {
		if t.Table != nil {
			all.WriteString(t.Table.Name + " " + t.Table.Query + " ")
		}
	}
	return wordsIn(all.String())
}

// wordsIn returns a test of whether sql has each word of a name, in any case.
func wordsIn(sql string) func(name string) bool {
	inWords := func(text string) []string {
		return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return r < 0x80 && !inWord(byte(r)) })
	}
	words := map[string]bool{}
	for _, word := range inWords(sql) {
		words[word] = true
	}
	return func(name string) bool {
		for _, word := range inWords(name) {
			if !words[word] {
				return false
			}
		}
		return true
	}
}
