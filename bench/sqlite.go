//go:build unix

package main

import (
	"database/sql"
	"io"
	"os"
	"os/exec"
	"strings"

	_ "modernc.org/sqlite" // the engine that rdb2owl links

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// inLinkedSQLite runs a script by bench -sqlite, so that it has a process of its own to be measured in.
func inLinkedSQLite(name string, db *scratch.DB, script string) contender {
	self, _ := os.Executable()
	return contender{name, func() *exec.Cmd {
		command := exec.Command(self, "-sqlite", db.Address)
		command.Stdin = strings.NewReader(script)
		return command
	}}
}

func runInSQLite(path string) error {
	script, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	db, err := sql.Open("sqlite", path)
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(1)
	for statement := range strings.SplitSeq(string(script), ";") { // SQLite would measure the whole rest for each
		if _, err := db.Exec(statement); err != nil {
			return err
		}
	}
	return nil
}
