package rdf

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

const (
	endOfInput = -1
	windowSize = 1 << 16
)

// scanner is a window on the input. After an error it shows only the end of
// the input, so that its callers need not check at every step.
type scanner struct {
	input    io.Reader
	inputErr error // what the input gave after the last byte of window
	err      error
	begun    bool

	window []byte
	at     int

	line      int
	lineStart int // in window
	passed    int // characters of this line that have left the window

	// A token is gathered in pieces, so that a huge one is copied only once more.
	token      []byte
	pieces     [][]byte
	piecesSize int
	tokenLimit int
}

func newScanner(input io.Reader) scanner {
	return scanner{input: input, window: make([]byte, 0, windowSize), line: 1, tokenLimit: maxTermSize}
}

// fill reads until n bytes lie ahead, and reports whether they do.
func (s *scanner) fill(n int) bool {
	if s.err != nil || n > windowSize {
		return false
	}
	if s.inputErr == nil {
		s.passed += characters(s.window[s.lineStart:s.at])
		s.window = s.window[:copy(s.window, s.window[s.at:])]
		s.at, s.lineStart = 0, 0
	}
	for len(s.window)-s.at < n && s.inputErr == nil {
		var size int
		size, s.inputErr = s.input.Read(s.window[len(s.window):cap(s.window)])
		s.window = s.window[:len(s.window)+size]
	}
	if len(s.window)-s.at >= n {
		return true
	}
	if s.inputErr != io.EOF { //nolint:errorlint // an error that wraps io.EOF is no clean end
		s.stop(s.inputErr)
	}
	return false
}

func characters(text []byte) (n int) {
	for _, c := range text {
		if utf8.RuneStart(c) {
			n++
		}
	}
	return n
}

// peek returns the byte that lies ahead by so many, or endOfInput.
func (s *scanner) peek(ahead int) int {
	if s.at+ahead >= len(s.window) && !s.fill(ahead+1) {
		return endOfInput
	}
	return int(s.window[s.at+ahead])
}

// peekRune is peek for a character. Its size is 0 at the end, or if it is not UTF-8.
func (s *scanner) peekRune(ahead int) (r rune, size int) {
	c := s.peek(ahead)
	if c == endOfInput {
		return endOfInput, 0
	} else if c < utf8.RuneSelf {
		return rune(c), 1
	}
	if s.peek(ahead + utf8.UTFMax - 1); s.err != nil {
		return endOfInput, 0
	}
	if r, size = utf8.DecodeRune(s.window[s.at+ahead:]); size == 1 {
		return endOfInput, 0
	}
	return r, size
}

func (s *scanner) skipByteOrderMark() {
	s.begun = true
	if r, size := s.peekRune(0); r == '\uFEFF' {
		s.at, s.lineStart = s.at+size, s.at+size
	} else if a, b := s.peek(0), s.peek(1); a == 0xFF && b == 0xFE || a == 0xFE && b == 0xFF {
		s.fail("the file is in UTF-16: save it as UTF-8")
	}
}

// skipBlanks passes over spaces and tabs, and returns the next byte.
func (s *scanner) skipBlanks() int {
	for {
		if c := s.peek(0); c != ' ' && c != '\t' {
			return c
		}
		s.at++
	}
}

// skipSpace passes over line breaks and comments too.
func (s *scanner) skipSpace() int {
	for {
		switch c := s.peek(0); c {
		case ' ', '\t':
			s.at++
		case '\n', '\r':
			s.passBreak(c)
		case '#':
			for ; c != '\n' && c != '\r' && c != endOfInput; c = s.peek(0) {
				s.at++
			}
		default:
			return c
		}
	}
}

// passBreak passes over c, which is CR or LF. The two together end one line.
func (s *scanner) passBreak(c int) {
	if s.at++; c == '\n' || s.peek(0) != '\n' {
		s.line, s.lineStart, s.passed = s.line+1, s.at, 0
	}
}

// take moves n bytes, which have been peeked at, into the token.
func (s *scanner) take(n int) {
	if s.err == nil {
		s.token = append(s.token, s.window[s.at:s.at+n]...)
		s.at += n
		s.checkToken()
	}
}

// takeAll takes bytes while they are in set, and returns the next.
func (s *scanner) takeAll(set *[256]bool) int {
	for s.err == nil {
		rest, n := s.window[s.at:], 0
		for n < len(rest) && set[rest[n]] {
			n++
		}
		s.take(n)
		if c := s.peek(0); c == endOfInput || !set[c] {
			return c
		}
	}
	return endOfInput
}

func (s *scanner) checkToken() {
	if s.piecesSize+len(s.token) > s.tokenLimit {
		s.fail("a term is longer than 1 GiB")
	} else if len(s.token) > 1<<20 {
		s.pieces, s.piecesSize = append(s.pieces, s.token), s.piecesSize+len(s.token)
		s.token = make([]byte, 0, 1<<20+windowSize)
	}
}

// finishToken returns the token, and starts another.
func (s *scanner) finishToken() string {
	last := s.token
	if s.token = s.token[:0]; s.pieces == nil {
		return string(last)
	}
	var whole strings.Builder
	whole.Grow(s.piecesSize + len(last))
	for _, piece := range append(s.pieces, last) {
		whole.Write(piece)
	}
	s.pieces, s.piecesSize = nil, 0
	return whole.String()
}

func (s *scanner) stop(err error) {
	if s.err == nil {
		s.err = err
	}
	s.window, s.at, s.lineStart, s.pieces = nil, 0, 0, nil
}

func (s *scanner) fail(problem string) { s.failBefore("", problem) }

// failBefore reports a problem at the start of text, which has just been read.
func (s *scanner) failBefore(text, problem string) {
	if s.err == nil {
		column := s.passed + characters(s.window[s.lineStart:s.at]) - utf8.RuneCountInString(text)
		s.stop(&SyntaxError{s.line, column + 1, problem})
	}
}

// expected shows only punctuation: anything else may be the rest of a literal
// with a stray quote in it.
func (s *scanner) expected(what string) {
	found := ""
	switch c := s.peek(0); c {
	case endOfInput:
		found = ", but the file ends"
	case '\n', '\r':
		found = ", but the line ends"
	case '.', ';', ',', '[', ']', '(', ')', '{', '}':
		found = fmt.Sprintf(`, but found "%c"`, c)
	}
	s.fail("expected " + what + found)
}
