package main

import (
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"

	"github.com/rdb2owl/rdb2owl/internal/version"
)

// manualCommand is for whoever builds a package.
func manualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manual DIR",
		Short:  "Write a man page for each command",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := os.MkdirAll(args[0], 0o755); err != nil {
				return err
			}
			root := command.Root()
			root.DisableAutoGenTag = true
			toMarkdown(root, map[*pflag.Flag]bool{})
			return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "rdb2owl " + version.String(), Manual: "rdb2owl"}, args[0])
		},
	}
}

var (
	indentedLines = regexp.MustCompile(`(?m)(^  .*\n?)+`)
	markup        = strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "_", `\_`)
)

// toMarkdown rewrites the help, which is plain text, as the Markdown that the generator takes it for.
func toMarkdown(command *cobra.Command, done map[*pflag.Flag]bool) {
	prose, blocks := indentedLines.Split(command.Long, -1), indentedLines.FindAllString(command.Long, -1)
	command.Long = ""
	for i, text := range prose {
		if command.Long += markup.Replace(text); i < len(blocks) {
			command.Long += "\n```\n" + strings.TrimSuffix(blocks[i], "\n") + "\n```\n\n"
		}
	}
	command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if !done[flag] { // commands share flags
			flag.Usage, done[flag] = markup.Replace(flag.Usage), true
		}
	})
	for _, child := range command.Commands() {
		toMarkdown(child, done)
	}
}
