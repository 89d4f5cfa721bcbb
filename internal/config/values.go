package config

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/text/suggest"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// The words that options take, as a flag and as a key.
var (
	Profiles     = []mapping.Profile{mapping.Full, mapping.DL, mapping.RL}
	Styles       = []mapping.Style{mapping.OWL, mapping.Direct}
	ValueColumns = []mapping.Values{mapping.KeyValues, mapping.AllValues}
	Formats      = rdf.Formats()
	Parts        = []string{"ontology", "data"}
	BadValues    = []string{"fail", "skip", "repair"}
	Compressions = []string{"gzip", "zstd", "none"}
	LogFormats   = []string{"text", "json"}
)

// Value reads and writes one option's field as text. It can serve as a flag's value.
type Value struct {
	set func(text string) error
	get func() string
	// zero is what get gives while the field is not set.
	zero string
	// Choices are the only words that it takes, if there are any.
	Choices []string
}

// Set reads text into the field.
func (v Value) Set(text string) error { return v.set(text) }

func (v Value) String() string { return v.get() }

// Type names the value in a command's help.
func (v Value) Type() string { return "WORD" }

// Text takes any text that the checks accept.
func Text(field *string, checks ...func(string) error) Value {
	return Value{get: func() string { return *field }, set: func(text string) error {
		for _, check := range checks {
			if err := check(text); err != nil {
				return err
			}
		}
		*field = text
		return nil
	}}
}

// Choice takes one of a few words.
func Choice[T, W ~string](field *T, choices []W) Value {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return Value{Choices: words, get: func() string { return string(*field) }, set: func(text string) error {
		*field = T(text)
		return suggest.OneOf("it", text, words...)
	}}
}

// parsed takes whatever parse does.
func parsed[T any](field *T, expected string, parse func(string) (T, error)) Value {
	var zero T
	return Value{zero: fmt.Sprint(zero), get: func() string { return fmt.Sprint(*field) }, set: func(text string) (err error) {
		if *field, err = parse(text); err != nil {
			return fmt.Errorf("it is %s, not %.80q", expected, text)
		}
		return nil
	}}
}

// Bool takes true or false.
func Bool(field *bool) Value { return parsed(field, "true or false", parseBool) }

// parseBool reads the words that YAML has had for true and false, and those that a flag takes.
func parseBool(text string) (bool, error) {
	switch text = strings.ToLower(strings.TrimSpace(text)); text {
	case "yes", "on":
		return true, nil
	case "no", "off":
		return false, nil
	}
	return strconv.ParseBool(text)
}

// Int takes a whole number.
func Int(field *int) Value { return parsed(field, "a whole number", parseInt) }

func parseInt(text string) (int, error) {
	n, err := strconv.ParseInt(text, 0, 0)
	return int(n), err
}

// Positive takes a whole number for a field in which zero stands for the default.
func Positive(field *int) Value {
	return parsed(field, "a whole number, at least 1", func(text string) (int, error) {
		n, err := parseInt(text)
		if err == nil && n < 1 {
			err = strconv.ErrRange
		}
		return n, err
	})
}

// Duration takes a length of time.
func Duration(field *time.Duration) Value {
	return parsed(field, "a duration such as 30s", time.ParseDuration)
}

// Share takes a fraction, given as 0.5, 50% or 50.
func Share(field **float64) Value {
	get := func() string {
		if *field == nil {
			return ""
		}
		return strconv.FormatFloat(**field, 'g', -1, 64)
	}
	return Value{get: get, set: func(text string) error {
		number, isPercent := strings.CutSuffix(text, "%")
		value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if isPercent || value > 1 {
			value /= 100
		}
		if inRange := value >= 0 && value <= 1; err != nil || !inRange {
			return errors.New("it is from 0 to 1, or from 0% to 100%")
		}
		*field = &value
		return nil
	}}
}
