package rdf

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const (
	letters  = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	digits   = "0123456789"
	upperHex = "0123456789ABCDEF"
)

var (
	isLetter     = byteSet(letters)
	isHex        = byteSet(upperHex + "abcdef")
	isUnreserved = byteSet(letters + digits + "-._~")
	isDelimiter  = byteSet(":/?#@!$&'()*+,;=")
	inScheme     = byteSet(letters + digits + "+-.")
)

func byteSet(members string) *[256]bool {
	var set [256]bool
	for _, c := range []byte(members) {
		set[c] = true
	}
	return &set
}

// AppendSegment appends text, percent-encoded outside RFC 3987's iunreserved.
// Any bytes will do, and different texts give different results.
func AppendSegment(dst, text []byte) []byte {
	start := 0
	for i := 0; i < len(text); {
		c := text[i]
		if isUnreserved[c] {
			i++
			continue
		}
		if size := ucscharSize(text[i:]); size > 0 {
			i += size
			continue
		}
		dst = append(append(dst, text[start:i]...), '%', upperHex[c>>4], upperHex[c&15])
		i++
		start = i
	}
	return append(dst, text[start:]...)
}

// ucscharSize returns the length of the ucschar that text starts with, or 0.
func ucscharSize(text []byte) int {
	r, size := utf8.DecodeRune(text)
	switch {
	case r >= 0xA0 && r <= 0xD7FF, r >= 0xF900 && r <= 0xFDCF, r >= 0xFDF0 && r <= 0xFFEF:
		return size
	case r >= 0x10000 && r <= 0xEFFFD && r&0xFFFF <= 0xFFFD && (r < 0xE0000 || r >= 0xE1000):
		return size
	}
	return 0
}

// ValidIRI reports whether iri is absolute and holds only what an IRI may.
func ValidIRI(iri []byte) bool {
	colon := bytes.IndexByte(iri, ':')
	if colon < 1 || colon == len(iri)-1 || !isLetter[iri[0]] || bytes.Count(iri, []byte("#")) > 1 {
		return false
	}
	for _, c := range iri[:colon] {
		if !inScheme[c] {
			return false
		}
	}
	rest, ok := cutAuthority(iri[colon+1:])
	return ok && validCharacters(rest)
}

// cutAuthority checks and removes "//user@host:port", if s starts with one.
func cutAuthority(s []byte) (rest []byte, ok bool) {
	authority, found := bytes.CutPrefix(s, []byte("//"))
	if !found {
		return s, true
	}
	if end := bytes.IndexAny(authority, "/?#"); end >= 0 {
		authority, rest = authority[:end], authority[end:]
	}
	user, host, hasUser := bytes.Cut(authority, []byte("@"))
	if !hasUser {
		user, host = nil, authority
	}
	if end := bytes.IndexByte(host, ']'); end > 1 && host[0] == '[' && len(bytes.Trim(host[1:end], upperHex+"abcdef:.")) == 0 {
		host = host[end+1:]
	}
	host, port, _ := bytes.Cut(host, []byte(":"))
	return rest, validCharacters(user) && validCharacters(host) && bytes.IndexByte(host, '@') < 0 && len(bytes.Trim(port, digits)) == 0
}

func validCharacters(s []byte) bool {
	for i := 0; i < len(s); {
		switch c := s[i]; {
		case isUnreserved[c] || isDelimiter[c]:
			i++
		case c == '%' && i+2 < len(s) && isHex[s[i+1]] && isHex[s[i+2]]:
			i += 3
		default:
			size := ucscharSize(s[i:])
			if size == 0 {
				return false
			}
			i += size
		}
	}
	return true
}

// HasDotSegment reports whether iri has a "." or ".." segment, which some
// parsers remove and others keep.
func HasDotSegment(iri []byte) bool {
	if end := bytes.IndexAny(iri, "?#"); end >= 0 {
		iri = iri[:end]
	}
	for segment := range bytes.SplitSeq(iri, []byte("/")) {
		if string(segment) == "." || string(segment) == ".." {
			return true
		}
	}
	return false
}

// relativeTo returns what follows base in iri, if every parser resolves that
// back to iri, whatever encoded text is appended to it.
func relativeTo(base, iri string) (string, bool) {
	rest, ok := strings.CutPrefix(iri, base)
	if !ok || rest == "" || !strings.HasPrefix(base, "http://") && !strings.HasPrefix(base, "https://") {
		return "", false
	}
	plain := !strings.ContainsAny(rest[:1], "/?#@.") && !strings.ContainsAny(rest, ":?") && !strings.Contains(rest, "//")
	return rest, plain && !isKeyword(rest)
}
