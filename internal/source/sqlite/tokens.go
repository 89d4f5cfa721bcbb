package sqlite

import "strings"

// Some facts are only in the text of a CREATE statement. That text has passed
// SQLite's parser, so it is enough to cut it up as SQLite does. Nothing here
// recurses, and the time is linear, so SQLite's own limits are the only ones.

// token is a word, a number, something quoted, or one other character.
type token struct {
	text       string
	start, end int
}

// is reports whether t is this keyword or mark, which is given in lower case.
func (t token) is(word string) bool {
	return len(t.text) == len(word) && strings.EqualFold(t.text, word) // at equal lengths, only ASCII folds to ASCII
}

// name returns the text without its quotes.
func (t token) name() string {
	closer := closingQuote(t.text[0])
	if closer == 0 || len(t.text) < 2 {
		return t.text
	}
	inner := t.text[1 : len(t.text)-1]
	if closer == ']' {
		return inner
	}
	return strings.ReplaceAll(inner, string([]byte{closer, closer}), string(closer))
}

func closingQuote(opener byte) byte {
	switch opener {
	case '\'', '"', '`':
		return opener
	case '[':
		return ']'
	}
	return 0
}

// tokenize leaves out spaces and comments.
func tokenize(sql string) []token { return appendTokens(nil, sql) }

func appendTokens(tokens []token, sql string) []token {
	for start := 0; start < len(sql); {
		size, counts := nextToken(sql[start:])
		if counts {
			tokens = append(tokens, token{sql[start : start+size], start, start + size})
		}
		start += size
	}
	return tokens
}

func nextToken(s string) (size int, counts bool) {
	through := func(from int, end string) int {
		if i := strings.Index(s[from:], end); i >= 0 {
			return from + i + len(end)
		}
		return len(s)
	}
	switch closer := closingQuote(s[0]); {
	case s[0] == ' ' || s[0] >= '\t' && s[0] <= '\r':
		return 1, false
	case strings.HasPrefix(s, "\uFEFF"):
		return len("\uFEFF"), false
	case strings.HasPrefix(s, "--"):
		return through(2, "\n"), false
	case strings.HasPrefix(s, "/*"):
		return through(2, "*/"), false
	case closer != 0:
		size = through(1, string(closer))
		for closer != ']' && size < len(s) && s[size] == closer { // a doubled quote
			size = through(size+1, string(closer))
		}
		return size, true
	}
	for size < len(s) && isWordByte(s[size]) {
		size++
	}
	return max(size, 1), true
}

func isWordByte(c byte) bool {
	return c >= 0x80 || c == '_' || c == '$' || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}

// bracketed returns what lies between the bracket that tokens start with and its partner, and what follows.
func bracketed(tokens []token) (inside, rest []token) {
	if len(tokens) == 0 || !tokens[0].is("(") {
		return nil, tokens
	}
	depth := 0
	for i, t := range tokens {
		if depth += nesting(t); depth == 0 {
			return tokens[1:i], tokens[i+1:]
		}
	}
	return tokens[1:], nil
}

func nesting(t token) int {
	switch t.text {
	case "(":
		return 1
	case ")":
		return -1
	}
	return 0
}

// find returns the position of the first of these words that is outside brackets, or len(tokens).
func find(tokens []token, words ...string) int {
	depth := 0
	for i, t := range tokens {
		for _, word := range words {
			if depth == 0 && t.is(word) {
				return i
			}
		}
		depth += nesting(t)
	}
	return len(tokens)
}

func has(tokens []token, word string) bool { return find(tokens, word) < len(tokens) }

// split cuts tokens at each mark that is outside brackets, and leaves out empty parts.
func split(tokens []token, mark string) [][]token {
	var parts [][]token
	for len(tokens) > 0 {
		i := find(tokens, mark)
		if i > 0 {
			parts = append(parts, tokens[:i])
		}
		tokens = tokens[min(i+1, len(tokens)):]
	}
	return parts
}

// spell returns the tokens as text, with one space for each gap or comment.
func spell(tokens []token) string {
	var text strings.Builder
	for i, t := range tokens {
		if i > 0 && tokens[i-1].end < t.start {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// foldCase folds as SQLite does: only ASCII.
func foldCase(name string) string {
	folded := []byte(name)
	for i, c := range folded {
		if c >= 'A' && c <= 'Z' {
			folded[i] = c + 'a' - 'A'
		}
	}
	return string(folded)
}
