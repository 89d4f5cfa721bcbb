//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

const shardCount = 8

// oneByOne runs each shard alone, and notes its wall, user and system seconds.
const oneByOne = `bash -c 'TIMEFORMAT="%R %U %S"; for i in $(seq 0 $((RDB2OWL_SHARDS - 1))); do time "$PROGRAM" work "$RDB2OWL_PLAN" --shard $i || exit; done 2>"$TIMES"'`

// skewed has nine rows in ten under one tenant, ids that thin out, and rows that grow longer.
const skewed = `CREATE TABLE item (tenant int, id bigint, note text, PRIMARY KEY (tenant, id));
	INSERT INTO item SELECT CASE WHEN i %% 10 = 0 THEN i %% 1000 ELSE 7 END, i::bigint * i, repeat(md5(i::text), 1 + i / (%[1]d / 8)) FROM generate_series(1, %[1]d) i;
	VACUUM ANALYZE;`

// shards measures what would limit a run on many machines, which one machine cannot show directly.
func (b *bench) shards() error {
	if b.engine != scratch.Postgres {
		return nil
	}
	for _, c := range []struct{ name, script string }{
		{rowCount(b.rows) + ", skewed", fmt.Sprintf(skewed, b.rows)}, {rowCount(10 * b.rows), b.mainScript(10 * b.rows)},
	} {
		if err := b.withData(c.script, func(db *scratch.DB) error { return b.measureShards(c.name, db) }); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) measureShards(name string, db *scratch.DB) error {
	site, times := filepath.Join(b.dir, "site"), filepath.Join(b.dir, "times")
	defer os.RemoveAll(site)
	server, _, err := timed(floor(db, "item").command())
	if err != nil {
		return err
	}
	command := exec.Command(b.program, "publish", db.Address, site, "--base", "https://data.example.org/", "--shards", strconv.Itoa(shardCount), "--launcher", oneByOne)
	command.Env = append(os.Environ(), "PROGRAM="+b.program, "TIMES="+times)
	whole, peak, err := timed(command)
	if err != nil {
		return err
	}
	text, err := os.ReadFile(times)
	if err != nil {
		return err
	}
	var cpu []float64
	var allCPU float64
	serial := whole
	for line := range strings.Lines(string(text)) {
		var wall, user, system float64
		if _, err := fmt.Sscan(line, &wall, &user, &system); err != nil {
			return fmt.Errorf("a shard said %q", line)
		}
		cpu, allCPU, serial = append(cpu, user+system), allCPU+user+system, serial-wall
	}
	row := func(what string, seconds float64, against string, other float64) {
		figure := func(x float64) string { return fmt.Sprintf("%.2f", x) }
		fmt.Printf(layout, b.engine, what, figure(seconds), against, figure(other), fmt.Sprintf("%.3f", seconds/other), fmt.Sprintf("%.0f", peak))
	}
	fmt.Printf("%s in %d shards, whose CPU seconds are %.2f\n", name, shardCount, cpu)
	row("the busiest shard", slices.Max(cpu), "the mean", allCPU/shardCount)
	row("the coordinator alone", serial, "all the work", serial+allCPU)
	row("all shards", allCPU, "psql", server)
	return nil
}
