package rdf

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	isDigit       = byteSet(digits)
	isAlnum       = byteSet(letters + digits)
	plainInIRI    = asciiExcept(' '+1, "<>\"{}|^`\\")
	plainInString = asciiExcept(0, "\"'\\\n\r")
)

func asciiExcept(first byte, others string) *[256]bool {
	var set [256]bool
	for c := first; c < utf8.RuneSelf; c++ {
		set[c] = strings.IndexByte(others, c) < 0
	}
	return &set
}

// sees reports whether the byte that lies ahead by so many is in set.
func (s *scanner) sees(ahead int, set *[256]bool) bool {
	c := s.peek(ahead)
	return c != endOfInput && set[c]
}

// iriToken reads an IRI in angle brackets.
func (s *scanner) iriToken() string {
	for s.at++; s.err == nil; {
		switch c := s.takeAll(plainInIRI); {
		case c == '>':
			s.at++
			return s.finishToken()
		case c >= utf8.RuneSelf:
			s.takeRune()
		case c == '\\':
			if r := s.takeCodePoint(); r < utf8.RuneSelf && !plainInIRI[r] {
				s.fail("an IRI cannot hold this character, even as an escape: percent-encode it")
			}
		case c == endOfInput, c == '\n', c == '\r':
			s.expected(`">"`)
		default:
			s.fail("an IRI cannot hold a space, a control character or any of <\"{}|^`: percent-encode it")
		}
	}
	return ""
}

func (s *scanner) takeRune() {
	if _, size := s.peekRune(0); size > 0 {
		s.take(size)
	} else {
		s.fail("the text is not UTF-8: save the file as UTF-8")
	}
}

// takeCodePoint reads \uXXXX or \UXXXXXXXX.
func (s *scanner) takeCodePoint() rune {
	length := 4
	if c := s.peek(1); c == 'U' {
		length = 8
	} else if c != 'u' {
		s.fail(`unknown escape: write a backslash as \\ in text, and as %5C in an IRI`)
		return 0
	}
	var code uint32
	for i := range length {
		if !s.sees(2+i, isHex) {
			s.fail(`\u needs four hexadecimal digits, and \U eight`)
			return 0
		}
		code = code<<4 | uint32(strings.IndexRune(upperHex, unicode.ToUpper(rune(s.peek(2+i)))))
	}
	if code > unicode.MaxRune || !utf8.ValidRune(rune(code)) {
		s.fail(`the escape stands for no character: write one beyond U+FFFF with \U and eight digits`)
		return 0
	}
	s.token, s.at = utf8.AppendRune(s.token, rune(code)), s.at+2+length
	return rune(code)
}

// stringToken reads text in quotes, which may be tripled if the syntax allows.
func (s *scanner) stringToken(mayBeLong bool) string {
	quote, firstLine, quotes := s.peek(0), s.line, 1
	tripled := func() bool { return s.peek(1) == quote && s.peek(2) == quote }
	if mayBeLong && tripled() {
		quotes = 3
	}
	for s.at += quotes; s.err == nil; {
		switch c := s.takeAll(plainInString); {
		case c == quote && (quotes == 1 || tripled()):
			s.at += quotes
			return s.finishToken()
		case c == '\\':
			s.takeEscape()
		case c == endOfInput:
			s.fail(fmt.Sprintf("the text that starts on line %d has no closing quote", firstLine))
		case c != '\n' && c != '\r':
			s.takeRune()
		case quotes == 3:
			s.token = append(s.token, byte(c))
			s.passBreak(c)
		default:
			s.fail(`the line ends inside quotes: close them, or write a line break as \n`)
		}
	}
	return ""
}

func (s *scanner) takeEscape() {
	if i := strings.IndexRune(`tbnrf"'\`, rune(s.peek(1))); i >= 0 {
		s.token, s.at = append(s.token, "\t\b\n\r\f\"'\\"[i]), s.at+2
	} else {
		s.takeCodePoint()
	}
}

// languageToken reads what follows "@".
func (s *scanner) languageToken() string {
	if s.at++; !s.sees(0, isLetter) {
		s.expected(`letters after "@"`)
	}
	for c := s.takeAll(isLetter); c == '-' && s.sees(1, isAlnum); c = s.takeAll(isAlnum) {
		s.take(1)
	}
	return s.finishToken()
}

// seesNumber tells a number from a full stop.
func (s *scanner) seesNumber() bool {
	ahead := 0
	if c := s.peek(0); c == '+' || c == '-' {
		ahead++
	}
	return s.sees(ahead, isDigit) || s.peek(ahead) == '.' && s.sees(ahead+1, isDigit)
}

func (s *scanner) number() Term {
	datatype := Integer
	if c := s.peek(0); c == '+' || c == '-' {
		s.take(1)
	}
	if s.takeAll(isDigit) == '.' && (s.sees(1, isDigit) || s.exponentMark(1) > 0) {
		datatype = Decimal
		s.take(1)
		s.takeAll(isDigit)
	}
	if size := s.exponentMark(0); size > 0 {
		datatype = Double
		s.take(size)
		s.takeAll(isDigit)
	}
	return Typed(s.finishToken(), datatype)
}

// exponentMark returns the size of an "e" and its sign, if digits follow them.
func (s *scanner) exponentMark(ahead int) int {
	if c := s.peek(ahead); c != 'e' && c != 'E' {
		return 0
	}
	size := 1
	if c := s.peek(ahead + 1); c == '+' || c == '-' {
		size++
	}
	if !s.sees(ahead+size, isDigit) {
		return 0
	}
	return size
}
