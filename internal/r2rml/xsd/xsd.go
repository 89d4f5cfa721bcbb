// Package xsd tells whether text is in the lexical space of a datatype of XSD 1.1.
package xsd

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/rdb2owl/rdb2owl/rdf"
)

// Validator returns the test for a datatype, or nil if any text will do or the datatype is unknown.
func Validator(datatype string) func(text []byte) bool {
	if datatype == rdf.RDF+"JSON" {
		return json.Valid
	}
	name, _ := strings.CutPrefix(datatype, rdf.XSD)
	if bounds, ok := integers[name]; ok {
		return bounds.holds
	}
	return others[name]
}

// Names lists the datatypes that XSD has, without their namespace.
func Names() []string {
	unchecked := strings.Fields("string anyURI Name NCName NMTOKEN NMTOKENS QName NOTATION ID IDREF IDREFS ENTITY ENTITIES anySimpleType anyAtomicType")
	return slices.Concat(slices.Sorted(maps.Keys(others)), slices.Sorted(maps.Keys(integers)), unchecked)
}

// IsExact reports whether a datatype has decimal numbers or integers, which take no exponent.
func IsExact(datatype string) bool {
	name, _ := strings.CutPrefix(datatype, rdf.XSD)
	_, isInteger := integers[name]
	return isInteger || datatype == rdf.Decimal
}

// IsNumeric reports whether a datatype has numbers.
func IsNumeric(datatype string) bool {
	return IsExact(datatype) || datatype == rdf.Double || datatype == rdf.XSD+"float"
}

// bounds limit the size of an integer on each side of zero.
type bounds struct {
	below, above uint64
	open         bool // the limits that are not 0 do not hold
	nonZero      bool
}

var integers = map[string]bounds{
	"integer":            {below: 1, above: 1, open: true},
	"nonNegativeInteger": {above: 1, open: true},
	"positiveInteger":    {above: 1, open: true, nonZero: true},
	"nonPositiveInteger": {below: 1, open: true},
	"negativeInteger":    {below: 1, open: true, nonZero: true},
	"long":               {below: -math.MinInt64, above: math.MaxInt64},
	"int":                {below: -math.MinInt32, above: math.MaxInt32},
	"short":              {below: -math.MinInt16, above: math.MaxInt16},
	"byte":               {below: -math.MinInt8, above: math.MaxInt8},
	"unsignedLong":       {above: math.MaxUint64},
	"unsignedInt":        {above: math.MaxUint32},
	"unsignedShort":      {above: math.MaxUint16},
	"unsignedByte":       {above: math.MaxUint8},
}

func (b bounds) holds(text []byte) bool {
	digits, limit := unsigned(text), b.above
	if len(digits) == 0 || !allDigits(digits) {
		return false
	}
	if text[0] == '-' {
		limit = b.below
	}
	if digits = bytes.TrimLeft(digits, "0"); len(digits) == 0 {
		return !b.nonZero
	}
	if b.open {
		return limit > 0
	}
	size, err := strconv.ParseUint(string(digits), 10, 64)
	return err == nil && size <= limit
}

func unsigned(text []byte) []byte {
	if len(text) > 0 && (text[0] == '+' || text[0] == '-') {
		return text[1:]
	}
	return text
}

func allDigits(text []byte) bool {
	for _, c := range text {
		if c-'0' > 9 {
			return false
		}
	}
	return true
}

func isDecimal(text []byte) bool {
	whole, fraction, _ := bytes.Cut(unsigned(text), []byte("."))
	return len(whole)+len(fraction) > 0 && allDigits(whole) && allDigits(fraction)
}

func isDouble(text []byte) bool {
	if mark := bytes.IndexAny(text, "eE"); mark >= 0 {
		exponent := unsigned(text[mark+1:])
		return isDecimal(text[:mark]) && len(exponent) > 0 && allDigits(exponent)
	}
	return isDecimal(text) || string(unsigned(text)) == "INF" || string(text) == "NaN"
}

const (
	year    = `-?([1-9]\d{3,}|0\d{3})`
	month   = `(0[1-9]|1[0-2])`
	day     = `(0[1-9]|[12]\d|3[01])`
	date    = year + `-` + month + `-` + day
	clock   = `(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)`
	zone    = `(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))`
	months  = `(\d+Y)?(\d+M)?`
	seconds = `(\d+D)?(T(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?`
	base64  = `[A-Za-z0-9+/] ?`
)

var others = map[string]func([]byte) bool{
	"decimal": isDecimal, "double": isDouble, "float": isDouble,
	"boolean":           matches(`true|false|1|0`),
	"hexBinary":         matches(`([0-9A-Fa-f]{2})*`),
	"base64Binary":      matches(`(((` + base64 + `){4})*((` + base64 + `){3}[A-Za-z0-9+/]|(` + base64 + `){2}[AEIMQUYcgkosw048] ?=|` + base64 + `[AQgw] ?= ?=))?`),
	"date":              dated(date + zone + `?`),
	"dateTime":          dated(date + `T` + clock + zone + `?`),
	"dateTimeStamp":     dated(date + `T` + clock + zone),
	"time":              matches(clock + zone + `?`),
	"gYear":             matches(year + zone + `?`),
	"gYearMonth":        matches(year + `-` + month + zone + `?`),
	"gMonth":            matches(`--` + month + zone + `?`),
	"gDay":              matches(`---` + day + zone + `?`),
	"gMonthDay":         dated(`--` + month + `-` + day + zone + `?`),
	"duration":          lasting(months + seconds),
	"yearMonthDuration": lasting(months),
	"dayTimeDuration":   lasting(seconds),
	"language":          matches(`[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*`),
	"normalizedString":  matches(`[^\t\n\r]*`),
	"token":             matches(`([^\t\n\r ]+( [^\t\n\r ]+)*)?`),
}

// matches compiles its pattern when it is first used, as few runs need any.
func matches(pattern string) func([]byte) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) })
	return func(text []byte) bool { return compiled().Match(text) }
}

// dated also wants the day to be one that its month has.
func dated(pattern string) func([]byte) bool {
	shaped := matches(pattern)
	return func(text []byte) bool {
		if !shaped(text) {
			return false
		}
		end := 1 + bytes.IndexByte(text[1:], '-')
		// The last four digits decide a leap year. With no year, it may be one.
		y, m, d := number(bytes.TrimPrefix(text[max(end-4, 0):end], []byte("-"))), number(text[end+1:end+3]), number(text[end+4:end+6])
		return d <= 28 || time.Date(y, time.Month(m), d, 0, 0, 0, 0, time.UTC).Day() == d
	}
}

func number(digits []byte) (n int) {
	for _, c := range digits {
		n = 10*n + int(c-'0')
	}
	return n
}

// lasting wants a duration with at least one part, and one after its T.
func lasting(parts string) func([]byte) bool {
	shaped := matches(`-?P` + parts)
	return func(text []byte) bool { return shaped(text) && text[len(text)-1] != 'P' && text[len(text)-1] != 'T' }
}
