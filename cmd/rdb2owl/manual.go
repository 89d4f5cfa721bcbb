package main

import (
	"cmp"
	"fmt"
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
			eachCommand(root, describeInMarkdown)
			eachCommand(root, func(c *cobra.Command) { // or the generator would list them again, as --format=""
				c.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
			})
			return doc.GenManTree(root, &doc.GenManHeader{Section: "1", Source: "rdb2owl " + version.String(), Manual: "rdb2owl"}, args[0])
		},
	}
}

var (
	indentedLines = regexp.MustCompile(`(?m)(^  .*\n?)+`)
	markup        = strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "_", `\_`)
)

func eachCommand(command *cobra.Command, visit func(*cobra.Command)) {
	visit(command)
	for _, child := range command.Commands() {
		eachCommand(child, visit)
	}
}

// describeInMarkdown rewrites the help, which is plain text, as the generator takes it.
func describeInMarkdown(command *cobra.Command) {
	var text strings.Builder
	help := cmp.Or(command.Long, command.Short)
	blocks := indentedLines.FindAllString(help, -1)
	for i, prose := range indentedLines.Split(help, -1) {
		if text.WriteString(markup.Replace(prose)); i < len(blocks) {
			fmt.Fprintf(&text, "\n```\n%s\n```\n\n", strings.TrimSuffix(blocks[i], "\n"))
		}
	}
	text.WriteString("\n\n# OPTIONS\n")
	command.InitDefaultHelpFlag()
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		if flag.Shorthand != "" {
			fmt.Fprintf(&text, "**-%s**, ", flag.Shorthand)
		}
		value, usage := pflag.UnquoteUsage(flag)
		fmt.Fprintf(&text, "**--%s** %s\n: %s\n\n", flag.Name, value, markup.Replace(usage))
	})
	command.Use, command.Long = strings.TrimPrefix(command.UseLine(), strings.TrimSuffix(command.CommandPath(), command.Name())), text.String()
}
