package datauri

import (
	"errors"
	"net/url"
	"strconv"
	"strings"
)

// Namespace is the start of every value URI.
const Namespace = "http://liris.cnrs.fr/2006/08/data-uri#"

// Separator stands between the elements of a tuple.
const Separator = "%00"

const xsd = "http://www.w3.org/2001/XMLSchema#"

// Kind is the tag that follows the namespace.
type Kind string

// The kinds of value. None is the kind of the zero Value.
const (
	None   Kind = ""
	Number Kind = "num:"
	Text   Kind = "txt:"
	Tuple  Kind = "tpl:"
)

const tagLength = len(Number)

// Value is a number, a text or a tuple. The zero Value is "no value": it has
// no URI, and stands for an empty element of a tuple.
type Value struct{ suffix string }

// NewNumber returns the number that decimal spells, as in "10.50" or "-1E3".
func NewNumber(decimal string) (Value, error) {
	return newValue(AppendNumber([]byte(Number), []byte(decimal)))
}

// NewFloat returns the number with the fewest digits that reads back as f in
// a float of bitSize bits. NaN and the infinities are no numbers.
func NewFloat(f float64, bitSize int) (Value, error) {
	return NewNumber(strconv.FormatFloat(f, 'e', -1, bitSize))
}

// NewText returns a text. It must be valid UTF-8, without U+0000.
func NewText(text string) (Value, error) {
	return newValue(AppendText([]byte(Text), []byte(text)))
}

// NewTuple returns the tuple of one or more numbers, texts and zero Values.
func NewTuple(elements ...Value) (Value, error) {
	if len(elements) == 0 {
		return Value{}, errors.New("a tuple needs at least one element")
	}
	suffixes := make([]string, len(elements))
	for i, element := range elements {
		if element.Kind() == Tuple {
			return Value{}, errors.New("a tuple cannot hold a tuple")
		}
		suffixes[i] = element.suffix
	}
	return Value{string(Tuple) + strings.Join(suffixes, Separator)}, nil
}

func newValue(suffix []byte, err error) (Value, error) {
	if err != nil {
		return Value{}, err
	}
	return Value{string(suffix)}, nil
}

// Kind tells what v is.
func (v Value) Kind() Kind {
	if v.suffix == "" {
		return None
	}
	return Kind(v.suffix[:tagLength])
}

// String returns the URI without its namespace, as in "num:1e+1".
func (v Value) String() string { return v.suffix }

// URI returns the full URI, or "" for the zero Value.
func (v Value) URI() string {
	if v.suffix == "" {
		return ""
	}
	return Namespace + v.suffix
}

// Elements returns the elements of a tuple, and nil for any other kind.
func (v Value) Elements() []Value {
	if v.Kind() != Tuple {
		return nil
	}
	var elements []Value
	for suffix := range strings.SplitSeq(v.suffix[tagLength:], Separator) {
		elements = append(elements, Value{suffix})
	}
	return elements
}

// Literal returns the lexical form and datatype IRI of the value's one
// literal: xsd:integer for a whole number, xsd:decimal for any other, and
// xsd:string for a text or a tuple, whose literal is its own String.
func (v Value) Literal() (lexical, datatype string) {
	switch v.Kind() {
	case Number:
		plain, _ := AppendDecimal(nil, []byte(v.suffix[tagLength:])) // a Value is always well-formed
		if lexical = string(plain); strings.Contains(lexical, ".") {
			return lexical, xsd + "decimal"
		}
		return lexical, xsd + "integer"
	case Text:
		text, _ := url.PathUnescape(v.suffix[tagLength:])
		return text, xsd + "string"
	case Tuple:
		return v.suffix, xsd + "string"
	default:
		return "", ""
	}
}
