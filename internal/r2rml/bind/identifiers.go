package bind

import (
	"regexp"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
)

// identifier is one SQL name.
type identifier struct {
	name  string
	exact bool // it was delimited
}

// Backquotes and brackets are not standard, but they are what users of MySQL and SQLite write.
var identifierPattern = regexp.MustCompile("^\\s*(?:\"((?:[^\"]|\"\")*)\"|`((?:[^`]|``)+)`|\\[([^\\]]+)\\]|([\\pL\\pN\\pM\\p{Pc}$]+))\\s*")

// parseName reads identifiers with dots between them. It returns nil for any other text.
func parseName(text string, engine r2rml.Engine) (names []identifier) {
	for {
		match := identifierPattern.FindStringSubmatch(text)
		switch {
		case match == nil:
			return nil
		case match[4] != "":
			names = append(names, identifier{name: match[4]})
		case match[2]+match[3] != "": // the engines that have these do not make them exact
			names = append(names, identifier{strings.ReplaceAll(match[2], "``", "`") + match[3], engine == r2rml.PostgreSQL})
		default:
			names = append(names, identifier{strings.ReplaceAll(match[1], `""`, `"`), true})
		}
		var more bool
		if text, more = strings.CutPrefix(text[len(match[0]):], "."); !more {
			if text != "" {
				return nil
			}
			return names
		}
	}
}

// folded returns the name as the engine would store it.
func (id identifier) folded(engine r2rml.Engine) string {
	if id.exact || engine != r2rml.PostgreSQL {
		return id.name
	}
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' { // it folds no other letters
			r += 'a' - 'A'
		}
		return r
	}, id.name)
}

// find returns the index of the one name that id stands for, or -1. Lenient
// lets a name that is not delimited match in any case, on PostgreSQL too.
func (id identifier) find(names []string, engine r2rml.Engine, lenient bool) int {
	folded := id.folded(engine)
	tests := []func(string) bool{func(name string) bool { return name == folded }}
	switch {
	case id.exact:
	case lenient || engine != r2rml.PostgreSQL:
		tests = append(tests, func(name string) bool { return name == id.name }, func(name string) bool { return strings.EqualFold(name, id.name) })
	default: // the standard folds the other way
		tests = append(tests, func(name string) bool { return name == strings.ToUpper(id.name) })
	}
	for _, test := range tests {
		found, count := -1, 0
		for i, name := range names {
			if test(name) {
				found, count = i, count+1
			}
		}
		if count == 1 {
			return found
		}
	}
	return -1
}
