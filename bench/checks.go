//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

var tidy = map[scratch.Engine]string{scratch.Postgres: "CLUSTER item USING item_pkey; VACUUM ANALYZE;", scratch.MySQL: "OPTIMIZE TABLE item;", scratch.SQLite: "VACUUM;"}

// checks measures what the checks on the stream cost, against a commit that has none, and what --verify adds.
func (b *bench) checks() error {
	earlier, err := b.buildEarlier()
	if err != nil {
		return err
	}
	for _, rows := range []int{b.rows / 10, b.rows} {
		err := b.withData(b.mainScript(rows), func(db *scratch.DB) error {
			before := earlier.export(b.against, db)
			if err := b.compare(b.export(rowCount(rows), db), before); err != nil {
				return err
			}
			if err := b.compare(b.export(rowCount(rows)+", --verify", db, "--verify"), b.export("without", db)); err != nil {
				return err
			}
			// Multiplying by an odd number shuffles the ids, and keeps them apart.
			addKey := "ALTER TABLE item ADD COLUMN code BIGINT; UPDATE item SET code = id * 2654435761 % 4294967296; CREATE UNIQUE INDEX by_code ON item (code);"
			if _, err := db.Run(addKey + tidy[b.engine]); err != nil {
				return err
			}
			return b.compare(b.export(rowCount(rows)+", a random key", db), before)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) buildEarlier() (*bench, error) {
	earlier, tree := *b, filepath.Join(b.dir, "earlier")
	earlier.program = filepath.Join(tree, "rdb2owl")
	if err := os.MkdirAll(tree, 0o755); err != nil {
		return nil, err
	}
	const script = `git archive "$1" | tar -x -C "$2" && cd "$2" && go build ./cmd/rdb2owl`
	if out, err := exec.Command("sh", "-c", script, "sh", b.against, tree).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building %s: %w: %s", b.against, err, out)
	}
	return &earlier, nil
}
