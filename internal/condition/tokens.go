package condition

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

type tokenKind uint8

const (
	word       tokenKind = iota // a keyword, or a name without quotes
	quotedName                  // but in SQLite, "x" is a string if it names nothing
	stringLiteral
	number
	symbol
	roundBrackets
	squareBrackets
)

// token is a word, or a pair of brackets with what is between them.
type token struct {
	kind     tokenKind
	text     string // without quotes and escapes
	quote    byte
	inner    []token
	from, to int
}

// is reports whether t is this keyword, given in lower case, or this symbol.
func (t token) is(text string) bool {
	return t.kind == symbol && t.text == text || t.kind == word && equalFoldASCII(t.text, text)
}

// equalFoldASCII compares names as SQLite does: other letters keep their case.
func equalFoldASCII(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range len(a) {
		if a[i] != b[i] && (a[i]|0x20 != b[i]|0x20 || !isLetter(a[i])) {
			return false
		}
	}
	return true
}

func isLetter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func inWord(c byte) bool   { return isLetter(c) || isDigit(c) || c == '_' || c == '$' || c >= 0x80 }

var errUnclosed = errors.New("its quotes or brackets do not close")

type lexer struct {
	dialect Dialect
	sql     string
	at      int
}

func tokenize(dialect Dialect, sql string) ([]token, error) {
	if len(sql) > MaxBytes {
		return nil, fmt.Errorf("it is longer than %d KiB", MaxBytes>>10)
	}
	l := lexer{dialect: dialect, sql: sql}
	return l.until(0, 0)
}

// until reads through a closing bracket, or at depth 0 to the end.
func (l *lexer) until(closing byte, depth int) ([]token, error) {
	if depth > MaxDepth {
		return nil, fmt.Errorf("it has more than %d levels of brackets", MaxDepth)
	}
	var tokens []token
	for l.skipSpace(); l.at < len(l.sql); l.skipSpace() {
		if c := l.sql[l.at]; c == ')' || c == ']' {
			if l.at++; c != closing {
				return nil, errUnclosed
			}
			return tokens, nil
		}
		from := l.at
		t, err := l.next(depth)
		if err != nil {
			return nil, err
		}
		t.from, t.to = from, l.at
		tokens = append(tokens, t)
	}
	if depth > 0 {
		return nil, errUnclosed
	}
	return tokens, nil
}

func (l *lexer) skipSpace() {
	for l.at < len(l.sql) {
		rest := l.sql[l.at:]
		var after string
		switch {
		case strings.IndexByte(" \t\n\f\r", rest[0]) >= 0:
			after = rest[1:]
		case l.dialect != SQLite: // the others print no comments, and to MySQL --1 is a number
			return
		case strings.HasPrefix(rest, "--"):
			_, after, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			_, after, _ = strings.Cut(rest[2:], "*/")
		default:
			return
		}
		l.at = len(l.sql) - len(after)
	}
}

var longSymbols = []string{"<=", ">=", "<>", "!=", "==", "::", "||", "<<", ">>", "->"}

func (l *lexer) next(depth int) (t token, err error) {
	rest := l.sql[l.at:]
	switch c := rest[0]; {
	case c == '\'' || c == '"' && l.dialect == MySQL:
		return l.quoted(stringLiteral, c)
	case c == '"' || c == '`' && l.dialect != PostgreSQL:
		return l.quoted(quotedName, c)
	case c == '[' && l.dialect == SQLite:
		return l.quoted(quotedName, ']')
	case c == '(':
		l.at++
		t.kind = roundBrackets
		t.inner, err = l.until(')', depth+1)
		return t, err
	case c == '[':
		l.at++
		t.kind = squareBrackets
		t.inner, err = l.until(']', depth+1)
		return t, err
	case isDigit(c) || c == '.' && len(rest) > 1 && isDigit(rest[1]):
		t = token{kind: number, text: rest[:numberLength(rest)]}
	case inWord(c):
		n := 1
		for n < len(rest) && inWord(rest[n]) {
			n++
		}
		t = token{kind: word, text: rest[:n]}
	case len(rest) > 1 && slices.Contains(longSymbols, rest[:2]):
		t = token{kind: symbol, text: rest[:2]}
	default:
		t = token{kind: symbol, text: rest[:1]}
	}
	l.at += len(t.text)
	return t, nil
}

// numberLength takes in any letters that follow, as those of 0x1F.
func numberLength(s string) int {
	n := 1
	for n < len(s) && (inWord(s[n]) || s[n] == '.' || (s[n] == '+' || s[n] == '-') && s[n-1]|0x20 == 'e') {
		n++
	}
	return n
}

var mysqlEscapes = map[byte]string{'0': "\x00", 'b': "\b", 'n': "\n", 'r': "\r", 't': "\t", 'Z': "\x1a", '%': `\%`, '_': `\_`}

func (l *lexer) quoted(kind tokenKind, quote byte) (token, error) {
	var text strings.Builder
	for i := l.at + 1; i < len(l.sql); i++ {
		c, last := l.sql[i], i+1 == len(l.sql)
		switch {
		case c == '\\' && l.dialect == MySQL && kind == stringLiteral && !last:
			i++
			if meant, ok := mysqlEscapes[l.sql[i]]; ok {
				text.WriteString(meant)
			} else {
				text.WriteByte(l.sql[i])
			}
		case c != quote:
			text.WriteByte(c)
		case quote != ']' && !last && l.sql[i+1] == quote:
			text.WriteByte(c)
			i++
		default:
			l.at = i + 1
			return token{kind: kind, text: text.String(), quote: quote}, nil
		}
	}
	return token{}, errUnclosed
}

// unwrap removes the round brackets that enclose all of tokens.
func unwrap(tokens []token) []token {
	for len(tokens) == 1 && tokens[0].kind == roundBrackets {
		tokens = tokens[0].inner
	}
	return tokens
}

// split cuts at each separator that is not within CASE and END, nor the AND of
// a BETWEEN. As a column may be called end, only the last END is taken to close.
func split(tokens []token, separator string) [][]token {
	lastEnd := len(tokens) - 1
	for lastEnd >= 0 && !tokens[lastEnd].is("end") {
		lastEnd--
	}
	var pieces [][]token
	start, betweens := 0, 0
	for i := 0; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case t.is("case"):
			i = max(i, lastEnd)
		case t.is("between"):
			betweens++
		case t.is("and") && betweens > 0:
			betweens--
		case t.is(separator):
			pieces, start = append(pieces, tokens[start:i]), i+1
		}
	}
	return append(pieces, tokens[start:])
}

// cutWords removes keywords from the start of tokens.
func cutWords(tokens []token, words ...string) ([]token, bool) {
	if len(tokens) < len(words) || !slices.EqualFunc(tokens[:len(words)], words, token.is) {
		return tokens, false
	}
	return tokens[len(words):], true
}

func areWords(tokens []token, words ...string) bool { return slices.EqualFunc(tokens, words, token.is) }
