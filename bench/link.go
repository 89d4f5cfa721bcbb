//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// link times linking two tables with random text keys against exporting them,
// and, at a size that it can finish, against a reasoner.
func (b *bench) link() error {
	err := b.withLinked(b.rows, func(ours contender, configs []string) error {
		return b.compare(ours, contender{"two exports", func() *exec.Cmd {
			return exec.Command("sh", "-c", `"$0" export -c "$1" && "$0" export -c "$2"`, b.program, configs[0], configs[1])
		}})
	})
	if _, missing := exec.LookPath(eye); err != nil || missing != nil {
		return err
	}
	return b.withLinked(min(b.rows, 2000), func(ours contender, configs []string) error {
		args := []string{"--nope", "--quiet", "--pass-only-new", "examples/people/keys.n3"}
		for _, config := range configs {
			if _, _, err := timed(exec.Command(b.program, "export", "-c", config, "--profile", "rl", "-o", config+".ttl")); err != nil {
				return err
			}
			args = append(args, config+".ttl")
		}
		return b.compare(ours, contender{"EYE", func() *exec.Cmd { return exec.Command(eye, args...) }})
	})
}

const eye = "eye.pvm" // Debian's name for it

// withLinked makes two tables in which each row has a partner, under another id.
func (b *bench) withLinked(rows int, use func(ours contender, configs []string) error) error {
	d := dialects[b.engine]
	const columns = "id INTEGER PRIMARY KEY, code VARCHAR(16) NOT NULL UNIQUE, name VARCHAR(40), qty INTEGER"
	values := ", " + d.digest + ", 'Somebody', i % 1000"
	return b.withData(d.table(columns, "i"+values, rows), func(first *scratch.DB) error {
		return b.withData(d.table(columns, fmt.Sprint(rows, " - i", values), rows), func(second *scratch.DB) error {
			var configs []string
			for i, db := range []*scratch.DB{first, second} {
				configs = append(configs, filepath.Join(b.dir, fmt.Sprintf("linked%d.yaml", i)))
				text := fmt.Sprintf("source: %q\nbase: https://data%d.example.org/\ntables: {t: {columns: {code: {shared_key: \"https://example.org/code\"}}}}", db.Address, i)
				if err := os.WriteFile(configs[i], []byte(text), 0o600); err != nil {
					return err
				}
			}
			return use(contender{"link, 2 x " + rowCount(rows), func() *exec.Cmd { return exec.Command(b.program, "link", configs[0], configs[1]) }}, configs)
		})
	})
}
