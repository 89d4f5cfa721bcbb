package datauri

import (
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// SpellingError reports a URI that names a value, but not in its one spelling.
type SpellingError struct {
	Given     string
	Canonical Value
}

func (e *SpellingError) Error() string {
	return fmt.Sprintf("%q is not canonical: write %s", e.Given, e.Canonical)
}

// Parse reads a value URI, with or without its namespace. Any spelling but
// the canonical one is refused with a [*SpellingError].
func Parse(uri string) (Value, error) {
	suffix := strings.TrimPrefix(uri, Namespace)
	value, err := parseAnySpelling(suffix)
	if err != nil {
		return Value{}, fmt.Errorf("%.80q: %w", suffix, err)
	}
	if value.suffix != suffix {
		return Value{}, &SpellingError{Given: suffix, Canonical: value}
	}
	return value, nil
}

func parseAnySpelling(suffix string) (Value, error) {
	body, isTuple := strings.CutPrefix(suffix, string(Tuple))
	if !isTuple {
		return parseScalar(suffix)
	}
	parts := strings.Split(body, Separator)
	elements := make([]Value, len(parts))
	for i, part := range parts {
		if part == "" {
			continue
		}
		var err error
		if elements[i], err = parseScalar(part); err != nil {
			return Value{}, fmt.Errorf("element %d: %w", i+1, err)
		}
	}
	return NewTuple(elements...)
}

func parseScalar(suffix string) (Value, error) {
	kind := Kind(suffix[:min(len(suffix), tagLength)])
	if kind == Tuple {
		return Value{}, errors.New("a tuple cannot hold a tuple")
	}
	if kind != Number && kind != Text {
		return Value{}, errors.New("a value has num:, txt: or tpl: at its start")
	}
	body, err := url.PathUnescape(suffix[tagLength:])
	if err != nil {
		return Value{}, errors.New("a % must be followed by two hex digits; write a percent sign as %25")
	}
	if kind == Number {
		return NewNumber(body)
	}
	return NewText(body)
}
