package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rdb2owl/rdb2owl/datauri"
)

func uriCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "uri",
		Short: "Turn a value into its one URI, and back",
		Example: `  rdb2owl uri num 10.50
  rdb2owl uri txt 'a b'
  rdb2owl uri tpl num:10 null 'txt:a b'
  rdb2owl uri decode 'http://liris.cnrs.fr/2006/08/data-uri#num:105e-1'`,
	}
	needSubcommand(command)
	command.AddCommand(
		uriSubcommand("num NUMBER", "Print the URI of a decimal number", func(args []string) (string, error) { return uriOf(parseElement("num:" + args[0])) }),
		uriSubcommand("txt TEXT", "Print the URI of a text", func(args []string) (string, error) { return uriOf(datauri.NewText(args[0])) }),
		uriSubcommand("tpl ELEMENT...", "Print the URI of a tuple; an element is num:NUMBER, txt:TEXT or null", encodeTuple),
		uriSubcommand("decode URI", "Print the value of a URI; a tuple comes as tpl takes it", decode),
	)
	return command
}

// uriSubcommand parses its own arguments, as -0.03 is a value and not a flag.
func uriSubcommand(use, short string, convert func(args []string) (string, error)) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short, DisableFlagParsing: true, DisableFlagsInUseLine: true, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 2 && args[0] == "--config" { // nothing in one bears on a URI
				args = args[2:]
			}
			if len(args) > 0 && (args[0] == "--help" || args[0] == "-h") {
				return command.Help()
			}
			if len(args) > 1 && args[0] == "--" {
				args = args[1:]
			}
			if len(args) == 0 || len(args) > 1 && !strings.HasSuffix(use, "...") {
				return usageError{fmt.Errorf("the usage is: rdb2owl uri %s", use)}
			}
			text, err := convert(args)
			if err == nil {
				_, err = fmt.Fprintln(command.OutOrStdout(), text)
			}
			return err
		},
	}
}

func uriOf(value datauri.Value, err error) (string, error) { return value.URI(), err }

func parseElement(argument string) (value datauri.Value, err error) {
	switch kind, text, tagged := strings.Cut(argument, ":"); {
	case argument == "null":
		return value, nil
	case tagged && kind == "txt":
		return datauri.NewText(text)
	case tagged && kind == "num":
		if value, err = datauri.NewNumber(text); err != nil {
			err = fmt.Errorf("%.80q: %w", text, err)
		}
		return value, err
	}
	return value, usageError{errors.New("an element is num:NUMBER, txt:TEXT or null")}
}

func encodeTuple(args []string) (string, error) {
	elements := make([]datauri.Value, len(args))
	for i, argument := range args {
		var err error
		if elements[i], err = parseElement(argument); err != nil {
			return "", err
		}
	}
	return uriOf(datauri.NewTuple(elements...))
}

var shellSafe = regexp.MustCompile(`^[\w:.+@/-]+$`)

// A few characters, as in num:1e+999999, can stand for a million digits.
const maxDecodedBytes = 4 << 20

func decode(args []string) (string, error) {
	value, err := datauri.Parse(args[0])
	if value.Kind() != datauri.Tuple {
		literal, _ := value.Literal()
		return literal, err
	}
	var words []string
	size := 0
	for _, element := range value.Elements() {
		literal, _ := element.Literal()
		if size += len(literal); size > maxDecodedBytes {
			return "", fmt.Errorf("written out, the tuple is beyond the limit of %d MiB: decode its elements one by one", maxDecodedBytes>>20)
		}
		word := string(element.Kind()) + literal
		if element.Kind() == datauri.None {
			word = "null"
		} else if !shellSafe.MatchString(word) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		words = append(words, word)
	}
	return strings.Join(words, " "), nil
}
