//go:build unix

// Command bench times rdb2owl against each engine's own client, in turn.
//
//	go run ./bench [-engine sqlite,postgres,mysql] [-suite main,shapes] [-rows 2000000] [-pairs 5] [-against COMMIT]
//
// Run it from the project's root. The servers are those of the tests.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

func main() {
	engines := flag.String("engine", "sqlite,postgres,mysql", "engines to measure")
	suites := flag.String("suite", "main", "suites to run: "+strings.Join(slices.Sorted(maps.Keys(new(bench).suites())), ", "))
	rows := flag.Int("rows", 2_000_000, "rows of the main table; the shapes have a quarter")
	pairs := flag.Int("pairs", 5, "runs of each command")
	against := flag.String("against", "3822562", "the commit that the suite checks compares with")
	only := flag.String("only", "", "measure only the shapes and patches with this in their names")
	sqlite := flag.String("sqlite", "", "run the standard input on this file, in the SQLite that rdb2owl links, and do nothing else")
	flag.Parse()
	if *sqlite != "" {
		if err := runInSQLite(*sqlite); err != nil {
			log.Fatal(err)
		}
		return
	}
	b := &bench{rows: *rows, pairs: max(*pairs, 1), against: *against, only: *only}
	if err := b.run(strings.Split(*engines, ","), strings.Split(*suites, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) suites() map[string]func() error {
	return map[string]func() error{
		"main": b.main, "shapes": b.shapes, "ontology": b.ontology, "checks": b.checks, "distant": b.distant, "shards": b.shards,
		"cluster": b.cluster, "jobs": b.jobs, "cells": b.cells,
		"r2rml": b.r2rml, "joins": b.joins, "patches": b.patches, "push": b.push, "link": b.link, "infer": b.infer,
	}
}

func (b *bench) run(engines, suites []string) error {
	dir, err := os.MkdirTemp("", "rdb2owl-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b.program, b.dir = filepath.Join(dir, "rdb2owl"), dir
	if out, err := exec.Command("go", "build", "-o", b.program, "./cmd/rdb2owl").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	fmt.Printf(layout, "engine", "case", "seconds", "against", "seconds", "ratio", "peak MiB")
	for _, suite := range suites {
		measure := b.suites()[suite]
		if measure == nil {
			return errors.New("there is no suite " + suite)
		}
		for _, engine := range engines {
			if b.engine = scratch.Engine(engine); b.engine.Client() == "" {
				return errors.New("there is no engine " + engine)
			}
			if err := measure(); err != nil {
				return err
			}
		}
	}
	return nil
}
