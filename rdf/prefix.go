package rdf

import "strings"

// Prefix abbreviates a namespace. Its name must satisfy [ValidPrefix].
type Prefix struct{ Name, Namespace string }

var inPlainName = byteSet(letters + digits + "_-")

// ValidPrefix reports whether name can be a prefix in every syntax.
func ValidPrefix(name string) bool {
	for _, reserved := range []string{"xml", "true", "false"} {
		if strings.HasPrefix(strings.ToLower(name), reserved) {
			return false
		}
	}
	return plainName(name) && isLetter[name[0]] && !isKeyword(name)
}

// isKeyword knows the words that trip some parser as a prefix, or even as a
// relative IRI: serd reads <base> as a directive.
func isKeyword(word string) bool {
	switch strings.ToLower(word) {
	case "a", "base", "prefix", "graph", "is", "of", "has":
		return true
	}
	return false
}

// plainName reports whether name needs no escaping after a prefix, in any syntax.
func plainName(name string) bool {
	for _, c := range []byte(name) {
		if !inPlainName[c] {
			return false
		}
	}
	return name != "" && (isLetter[name[0]] || name[0] == '_')
}

// prefixes finds the name of a namespace.
type prefixes map[string]string

func indexPrefixes(list []Prefix) prefixes {
	index := make(prefixes, len(list))
	for _, p := range list {
		if _, taken := index[p.Namespace]; !taken {
			index[p.Namespace] = p.Name
		}
	}
	return index
}

// split cuts iri after the longest namespace that has a prefix.
func (p prefixes) split(iri string) (name, local string, ok bool) {
	for end := len(iri); end > 0; end-- {
		if c := iri[end-1]; c == '#' || c == '/' || c == ':' {
			if name, ok := p[iri[:end]]; ok {
				return name, iri[end:], true
			}
		}
	}
	return "", "", false
}

// abbreviate returns iri as a prefixed name, if that needs no escaping.
func (p prefixes) abbreviate(iri string) (string, bool) {
	name, local, ok := p.split(iri)
	if !ok || !plainName(local) {
		return "", false
	}
	return name + ":" + local, true
}
