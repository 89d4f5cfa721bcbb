// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint returns ` (did you mean "x"?)` for the candidate nearest to given, or
// "" if there are no candidates.
func Hint(given string, candidates []string) string {
	const longest = 200 // distance is quadratic
	given = strings.ToLower(given[:min(len(given), longest)])
	nearest, least := "", -1
	for _, candidate := range candidates {
		if d := levenshtein.ComputeDistance(given, strings.ToLower(candidate[:min(len(candidate), longest)])); least < 0 || d < least {
			nearest, least = candidate, d
		}
	}
	switch {
	case least < 0:
		return ""
	case least > 2 && 2*least > len(given):
		return fmt.Sprintf(" (the nearest is %q)", nearest)
	}
	return fmt.Sprintf(" (did you mean %q?)", nearest)
}

// OneOf returns an error unless given is among choices.
func OneOf[T ~string](what string, given T, choices ...T) error {
	names := make([]string, len(choices))
	for i, choice := range choices {
		if given == choice {
			return nil
		}
		names[i] = string(choice)
	}
	return fmt.Errorf("%s is one of %s, not %.80q%s", what, strings.Join(names, ", "), given, Hint(string(given), names))
}
