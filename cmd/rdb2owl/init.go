package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rdb2owl/rdb2owl/internal/config"
	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/mapping"
)

const defaultConfig = "rdb2owl.yaml"

func (a *app) initCommand() *cobra.Command {
	var path string
	var force bool
	command := &cobra.Command{
		Use:   "init [SOURCE]",
		Short: "Write a configuration that lists every table and column",
		Long: "Write a commented configuration that lists every table and column, and the flags given here.\n" +
			"With --config, it keeps that file's options and adds what is new in the database.\n\n" + sourceHelp,
		Example: `  rdb2owl init shop.db --base https://data.example.org/
  rdb2owl export --config rdb2owl.yaml`,
		Args: atMost(1),
		RunE: func(command *cobra.Command, args []string) error {
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !force && !strings.HasPrefix(path, "/dev/") {
				return fmt.Errorf("%s exists already: name another file with -o, or replace it with --force", path)
			}
			err := a.writePlanned(command, args, path, func(w io.Writer) error {
				db, err := export.Catalog(command.Context(), a.source, a.connection)
				if err != nil {
					return err
				}
				_, err = io.WriteString(w, config.Render(a.lasting(len(args) > 0, filepath.Dir(path)), db, a.mapping.Views))
				return err
			})
			if err == nil && path != "-" {
				a.console.tell("Wrote %s. Edit it, then run: rdb2owl export --config %[1]s", path)
			}
			return err
		},
	}
	command.Flags().StringVarP(&path, "output", "o", defaultConfig, "write this `FILE`, or - for standard output")
	command.Flags().BoolVar(&force, "force", false, "replace the file if it exists")
	a.lend(command)
	return command
}

// lasting returns the settings as a configuration that is to be stored in dir.
func (s *settings) lasting(sourceGiven bool, dir string) *config.File {
	f := *s.config
	path, isFile := connect.File(s.source)
	switch {
	case s.sourceFrom != "":
		f.Source.Text = "${" + s.sourceFrom + "}"
	case !sourceGiven && strings.Contains(f.Source.Text, "${"):
	case isFile:
		f.Source.Text = strings.ReplaceAll(pathFrom(dir, path), "${", "$${")
		if _, stillFile := connect.File(f.Source.Text); !stillFile {
			f.Source.Text = "sqlite:" + f.Source.Text
		}
	default:
		f.Source.Text = connect.WithoutPassword(s.source)
	}
	for _, setting := range config.Settings {
		flag := s.flags.Lookup(setting.Flag)
		if !flag.Changed && f.Settings[setting.Flag] == nil {
			continue
		}
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		f.Settings[setting.Flag] = nil
		for _, value := range values {
			if setting.Path && value != "-" {
				value = pathFrom(dir, value)
			}
			f.Settings[setting.Flag] = append(f.Settings[setting.Flag], mapping.Word{Text: value})
		}
	}
	return &f
}

// pathFrom spells a path so that it holds from dir: relative if it is within, else absolute.
func pathFrom(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	if relative, err := filepath.Rel(dir, path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}
