package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/rdb2owl/rdb2owl/internal/config"
	"github.com/rdb2owl/rdb2owl/internal/export"
	"github.com/rdb2owl/rdb2owl/internal/output"
	"github.com/rdb2owl/rdb2owl/internal/release/publish"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// settings are the options, from the command line, a configuration and the environment.
type settings struct {
	flags      *pflag.FlagSet
	configPath string
	config     *config.File

	source       string
	sourceFrom   string // the environment variable, if it came from one
	passwordFile string
	connection   source.Options
	mapping      mapping.Options
	output       export.Output
	outputPath   string
	publish      publish.Options
	logFormat    string
	quiet        bool
}

func newSettings() *settings {
	s := &settings{config: &config.File{Settings: map[string][]mapping.Word{}}}
	s.defineFlags()
	return s
}

// complete fills in what the flags leave open. args starts with SOURCE, if that was given.
func (s *settings) complete(args []string) error {
	if err := s.loadConfig(); err != nil {
		return err
	}
	return s.findConnection(args)
}

func (s *settings) findConnection(args []string) error {
	if err := s.findSource(args); err != nil {
		return err
	}
	if s.connection.ConnectTimeout < 0 {
		return usageError{errors.New("--connect-timeout cannot be negative")}
	}
	return s.readPassword()
}

func (s *settings) loadConfig() (err error) {
	if s.configPath == "" {
		return nil
	}
	if s.config, err = config.Load(s.configPath); err != nil {
		return err
	}
	m := &s.mapping
	m.Prefixes, m.Metadata, m.Unlisted, m.Tables = s.config.Prefixes, s.config.Metadata, s.config.Unlisted, s.config.Tables
	for _, setting := range config.Settings {
		flag := s.flags.Lookup(setting.Flag)
		// To exclude one more thing must not publish what the file excludes.
		if flag.Changed && setting.Flag != "exclude" {
			continue
		}
		for _, word := range s.config.Settings[setting.Flag] {
			if err := s.apply(setting, flag, word.Text); err != nil {
				return word.Errorf("%s: %w", setting.Key(), err)
			}
		}
	}
	return nil
}

func (s *settings) apply(setting config.Setting, flag *pflag.Flag, text string) error {
	if !setting.List {
		text = strings.TrimSpace(text)
	}
	kind := flag.Value.Type()
	if value, ok := config.ParseBool(text); ok && kind == "bool" {
		text = strconv.FormatBool(value)
	}
	if setting.Path && text != output.Stdout {
		text = s.besideConfig(text)
	}
	err := flag.Value.Set(text)
	if expected, ok := map[string]string{"bool": "true or false", "int": "a whole number", "duration": "a duration such as 30s"}[kind]; ok && err != nil {
		return fmt.Errorf("it is %s, not %q", expected, text)
	}
	if err == nil && setting.Flag == "base" {
		err = mapping.Options{Base: text}.Validate()
	}
	return err
}

// besideConfig makes a path mean the same from any working folder, such as cron's.
func (s *settings) besideConfig(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(s.configPath), path)
}

func (s *settings) findSource(args []string) (err error) {
	switch {
	case len(args) > 0 && args[0] == "":
		return usageError{errors.New("SOURCE is empty")}
	case len(args) > 0:
		s.source = args[0]
		return nil
	case s.config.Source.Text != "":
		s.source, err = s.config.ExpandSource()
		if path, isFile := connect.File(s.source); isFile && !strings.HasPrefix(s.config.Source.Text, "${") {
			s.source = "sqlite:" + s.besideConfig(path)
		}
		return err
	}
	for _, s.sourceFrom = range []string{"RDB2OWL_SOURCE", "DATABASE_URL"} {
		if s.source = os.Getenv(s.sourceFrom); s.source != "" {
			return nil
		}
	}
	return usageError{errors.New("no SOURCE is given, and neither RDB2OWL_SOURCE nor DATABASE_URL is set")}
}

func (s *settings) readPassword() error {
	if s.passwordFile == "" {
		return nil
	}
	text, err := os.ReadFile(s.passwordFile)
	if err != nil { // without the name, in case the password itself was given
		return fmt.Errorf("cannot read the password file: %w", errors.Unwrap(err))
	}
	line, _, _ := strings.Cut(strings.TrimPrefix(string(text), "\uFEFF"), "\n")
	if s.connection.Password = strings.TrimSuffix(line, "\r"); s.connection.Password == "" {
		return errors.New("the first line of the password file is empty")
	}
	return nil
}

// resolveExport settles the format, and with it the profile, of an export to s.outputPath.
func (s *settings) resolveExport() (err error) {
	if s.output.Format == "" {
		s.output.Format = formatOf(s.outputPath)
	}
	if s.output.Format == rdf.Functional && s.flags.Changed("profile") && s.mapping.Profile == mapping.Full {
		return usageError{errors.New("the format ofn is OWL 2 DL, so it takes --profile dl or rl")}
	}
	if s.mapping, err = s.output.Resolve(s.mapping); err != nil {
		return usageError{err}
	}
	return nil
}

func formatOf(path string) rdf.Format {
	_, uncompressed := output.CompressionOf(path)
	if format, ok := rdf.FormatOf(uncompressed); ok {
		return format
	}
	return rdf.Turtle
}
