//go:build unix

// Command bench times rdb2owl against each engine's own client, in turn.
//
//	go run ./bench [-engine sqlite,postgres,mysql] [-suite main,shapes,ontology] [-rows 2000000] [-pairs 5]
//
// Run it from the project's root. The servers are those of the tests.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

func main() {
	engines := flag.String("engine", "sqlite,postgres,mysql", "engines to measure")
	suites := flag.String("suite", "main", "suites to run: main, shapes, ontology")
	rows := flag.Int("rows", 2_000_000, "rows of the main table; the shapes have a quarter")
	pairs := flag.Int("pairs", 5, "runs of each command")
	flag.Parse()
	if err := run(strings.Split(*engines, ","), strings.Split(*suites, ","), *rows, *pairs); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(engines, suites []string, rows, pairs int) error {
	dir, err := os.MkdirTemp("", "rdb2owl-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{program: filepath.Join(dir, "rdb2owl"), dir: dir, rows: rows, pairs: max(pairs, 1)}
	if out, err := exec.Command("go", "build", "-o", b.program, "./cmd/rdb2owl").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	fmt.Printf(layout, "engine", "case", "seconds", "against", "seconds", "ratio", "peak MiB")
	for _, suite := range suites {
		measure := map[string]func() error{"main": b.main, "shapes": b.shapes, "ontology": b.ontology}[suite]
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
