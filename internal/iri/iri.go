// Package iri resolves relative IRIs, for the readers of every syntax.
package iri

import (
	"bytes"
	"strings"
)

// IsAbsolute reports whether iri starts with a scheme.
func IsAbsolute(iri string) bool { return schemeLength(iri) > 0 }

// schemeLength returns the length of iri's scheme with its colon, or 0 if it is relative.
func schemeLength(iri string) int {
	for i := range len(iri) {
		switch c := iri[i]; {
		case c|0x20 >= 'a' && c|0x20 <= 'z':
		case i == 0:
			return 0
		case c == ':':
			return i + 1
		case (c < '0' || c > '9') && c != '+' && c != '-' && c != '.':
			return 0
		}
	}
	return 0
}

// Resolve makes a relative reference absolute, by section 5.2 of RFC 3986.
// net/url will not do, as it changes case and percent-encoding on the way.
func Resolve(base, reference string) string {
	if IsAbsolute(reference) {
		return reference
	}
	scheme := base[:schemeLength(base)]
	baseAuthority, basePath, baseRest := splitReference(base[len(scheme):])
	authority, path, rest := splitReference(reference)
	switch {
	case authority != "":
		return scheme + authority + removeDotSegments(path) + rest
	case path == "":
		if !strings.HasPrefix(rest, "?") {
			query, _, _ := strings.Cut(baseRest, "#")
			rest = query + rest
		}
		return scheme + baseAuthority + basePath + rest
	case path[0] == '/':
	case baseAuthority != "" && basePath == "":
		path = "/" + path
	case !hasDots(path) && !hasDots(basePath): // the usual case, which needs only one copy
		return base[:len(scheme)+len(baseAuthority)+strings.LastIndexByte(basePath, '/')+1] + reference
	default:
		path = basePath[:strings.LastIndexByte(basePath, '/')+1] + path
	}
	return scheme + baseAuthority + removeDotSegments(path) + rest
}

// splitReference keeps the "//" of the authority, and the "?" or "#" of the rest.
func splitReference(s string) (authority, path, rest string) {
	before, _, _ := strings.Cut(s, "#")
	before, _, _ = strings.Cut(before, "?")
	s, rest = before, s[len(before):]
	if !strings.HasPrefix(s, "//") {
		return "", s, rest
	}
	if end := strings.IndexByte(s[2:], '/'); end >= 0 {
		return s[:2+end], s[2+end:], rest
	}
	return s, "", rest
}

// hasDots reports whether a segment starts with a dot.
func hasDots(path string) bool { return strings.HasPrefix(path, ".") || strings.Contains(path, "/.") }

func removeDotSegments(path string) string {
	if !hasDots(path) {
		return path
	}
	var out []byte
	for path != "" {
		end := len(path)
		if i := strings.IndexByte(path[1:], '/'); i >= 0 {
			end = i + 1
		}
		segment := path[:end]
		path = path[end:]
		switch segment {
		case ".", "..":
			path = strings.TrimPrefix(path, "/")
		case "/.", "/..":
			if segment == "/.." {
				out = out[:max(0, bytes.LastIndexByte(out, '/'))]
			}
			if path == "" {
				path = "/"
			}
		default:
			out = append(out, segment...)
		}
	}
	return string(out)
}
