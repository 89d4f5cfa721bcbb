//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

const layout = "%-9v %-34v %8v  %-16v %8v %6v %9v\n"

type bench struct {
	program, dir  string
	engine        scratch.Engine
	rows, pairs   int
	against, only string
}

// contender makes a command whose standard output is /dev/null.
type contender struct {
	name    string
	command func() *exec.Cmd
}

func (b *bench) export(name string, db *scratch.DB, flags ...string) contender {
	return contender{name, func() *exec.Cmd { return exec.Command(b.program, append([]string{"export", db.Address}, flags...)...) }}
}

// floor is the engine's own client, dumping tables.
func floor(db *scratch.DB, tables ...string) contender {
	statement, flags := "SELECT * FROM %s;\n", []string{}
	switch db.Engine {
	case scratch.Postgres:
		statement, flags = "COPY %s TO STDOUT;\n", []string{"-X"}
	case scratch.MySQL:
		flags = []string{"--quick", "-B"}
	}
	var script strings.Builder
	for _, table := range tables {
		fmt.Fprintf(&script, statement, table)
	}
	return contender{db.Engine.Client(), func() *exec.Cmd {
		command := db.Command(flags...)
		command.Stdin = strings.NewReader(script.String())
		return command
	}}
}

// withData runs use on a new database that holds script.
func (b *bench) withData(script string, use func(*scratch.DB) error) error {
	db, err := scratch.New(b.engine, b.dir)
	if err != nil {
		return err
	}
	if _, err = db.Run(script); err == nil {
		err = use(db)
	}
	return errors.Join(err, db.Drop())
}

// compare runs two commands in turn, after a pair that warms the caches, and
// prints the median of the pairs' ratios.
func (b *bench) compare(ours, other contender) error {
	var times, otherTimes, ratios []float64
	var peak float64
	for pair := range b.pairs + 1 {
		otherSeconds, _, err := timed(other.command())
		if err != nil {
			return err
		}
		seconds, memory, err := timed(ours.command())
		if err != nil {
			return err
		}
		if pair > 0 {
			times, otherTimes, ratios = append(times, seconds), append(otherTimes, otherSeconds), append(ratios, seconds/otherSeconds)
			peak = max(peak, memory)
		}
	}
	fmt.Printf(layout, b.engine, ours.name, median(times), other.name, median(otherTimes), median(ratios), fmt.Sprintf("%.0f", peak))
	return nil
}

func timed(command *exec.Cmd) (seconds, mebibytes float64, err error) {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	started := time.Now()
	if err := command.Run(); err != nil {
		return 0, 0, fmt.Errorf("%s: %w: %s", command.Args[0], err, &stderr)
	}
	seconds = time.Since(started).Seconds()
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if mebibytes = float64(usage.Maxrss) / 1024; runtime.GOOS == "darwin" { // it counts bytes
			mebibytes /= 1024
		}
	}
	return seconds, mebibytes, nil
}

func median(values []float64) string {
	slices.Sort(values)
	return fmt.Sprintf("%.2f", values[len(values)/2])
}
