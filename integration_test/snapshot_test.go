//go:build unix

package integration

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

// stalled is an export that has begun and waits for its reader.
type stalled struct {
	output *bufio.Reader
	wait   func() result
}

func stall(t *testing.T, source string, flags ...string) stalled {
	reader, writer, err := os.Pipe()
	check(t, err)
	t.Cleanup(func() { _ = reader.Close() })
	running := command(append([]string{"export", source, "--base", base, "--format", "ntriples"}, flags...)...)
	running.Stdout = writer
	s := stalled{bufio.NewReader(reader), background(t, running)}
	check(t, writer.Close())
	if _, err := s.output.Peek(1); err != nil {
		t.Fatalf("no output: %s", s.wait().stderr)
	}
	return s
}

func (s stalled) finish(t *testing.T) result {
	text, err := io.ReadAll(s.output)
	check(t, err)
	r := s.wait()
	r.stdout = string(text)
	return r
}

// The first table is too big for the buffers, so a stalled export has not reached the others.
func familyDB(t *testing.T, engine scratch.Engine) database {
	db := bigTable(t, engine, 30_000)
	db.exec(`CREATE TABLE parent (id INTEGER PRIMARY KEY); INSERT INTO parent VALUES (1);
		CREATE TABLE child (id INTEGER PRIMARY KEY, p INTEGER, FOREIGN KEY (p) REFERENCES parent (id)); INSERT INTO child VALUES (1, 1)`)
	if engine == scratch.SQLite {
		db.exec("PRAGMA journal_mode = WAL")
	}
	return db
}

func replaceFamily(id int) string {
	return fmt.Sprintf("BEGIN; DELETE FROM child; DELETE FROM parent; INSERT INTO parent VALUES (%[1]d); INSERT INTO child VALUES (%[1]d, %[1]d); COMMIT;", id)
}

func TestWritesDuringAnExportAreNotSeen(t *testing.T) {
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		db := familyDB(t, engine)
		for n, jobs := range []string{"1", "3"} {
			before := export(t, db.Address, "--format", "ntriples")
			running := stall(t, db.Address, "--jobs", jobs)
			db.exec(replaceFamily(n+2) + fmt.Sprintf("DELETE FROM big WHERE id = %d", 29_000+n))
			wantEqual(t, "the export", running.finish(t).ok(t).stdout, before)
			wantIn(t, export(t, db.Address), fmt.Sprintf("<child/id=%d>", n+2))
		}
	})
}

func TestNoLinkDanglesUnderAConstantWriter(t *testing.T) {
	eachEngine(t, scratch.Engines, func(t *testing.T, engine scratch.Engine) {
		db := familyDB(t, engine)
		stop := make(chan struct{})
		var writer sync.WaitGroup
		writer.Go(func() {
			for id := 2; ; id += 50 {
				var script strings.Builder
				for n := range 50 {
					script.WriteString(replaceFamily(id + n))
				}
				select {
				case <-stop:
					return
				default:
					db.exec(script.String())
				}
			}
		})
		defer writer.Wait()
		defer close(stop)
		seen := map[triple]bool{}
		waitFor(t, "exports of five different moments", func() bool {
			g := wantExport(t, db.Address, "count 1: ? <child#ref-p> ?", "--exclude", "big", "--jobs", "2", "--strict")
			for _, link := range g.match("? <child#ref-p> ?") {
				seen[link] = true
			}
			return len(seen) >= 5 || t.Failed()
		})
	})
}

func TestTablesAreLockedAgainstDDL(t *testing.T) {
	eachEngine(t, servers, func(t *testing.T, engine scratch.Engine) {
		db := familyDB(t, engine)
		truncate := map[scratch.Engine]string{scratch.Postgres: "SET lock_timeout = 100;", scratch.MySQL: "SET lock_wait_timeout = 1;"}[engine] + "TRUNCATE child"
		running := stall(t, db.Address)
		if _, err := db.Run(truncate); err == nil || !strings.Contains(err.Error(), "timeout") {
			t.Errorf("TRUNCATE during an export: %v", err)
		}
		wantIn(t, running.finish(t).ok(t).stdout, "child/id=1")
		running = stall(t, db.Address, "--exclude", "child")
		db.exec(truncate)
		running.finish(t).ok(t)
	})
}

// cutConnections ends the sessions in a scratch database that are running a query with text in it.
func cutConnections(t *testing.T, db database, text string) {
	find, end := "SELECT pid FROM pg_stat_activity WHERE datname = '%s' AND pid <> pg_backend_pid() AND query LIKE '%%%s%%'", "SELECT pg_terminate_backend(%s)"
	if db.Engine == scratch.MySQL {
		find, end = "SELECT id FROM information_schema.processlist WHERE db = '%s' AND id <> CONNECTION_ID() AND info LIKE '%%%s%%'", "KILL %s"
	}
	var ids string
	waitFor(t, "the export's query", func() bool {
		ids = db.query(fmt.Sprintf(find, db.Name, text))
		return ids != ""
	})
	for id := range strings.FieldsSeq(ids) {
		db.exec(fmt.Sprintf(end, id))
	}
}

const slowQuery = "slow%ORDER BY"

// addSlowView has two rows, since MariaDB works out a view of one row as soon as it is locked.
func addSlowView(db database) {
	sleep := map[scratch.Engine]string{scratch.Postgres: "pg_sleep(60)::text", scratch.MySQL: "SLEEP(60)"}[db.Engine]
	db.exec("CREATE VIEW slow AS SELECT " + sleep + " AS s FROM (SELECT 1 UNION ALL SELECT 2) two")
}

func TestALostConnectionLeavesThePreviousOutput(t *testing.T) {
	eachEngine(t, servers, func(t *testing.T, engine scratch.Engine) {
		db := familyDB(t, engine)
		addSlowView(db)
		for _, jobs := range []string{"1", "2"} {
			out := tempFile(t, "out.ttl", "previous")
			wait := background(t, command("export", db.Address, "--views", "--jobs", jobs, "-o", out))
			cutConnections(t, db, slowQuery)
			wait().fails(t, 1, "reading slow", "connection to the server was lost")
			wantPreviousOutput(t, out)
		}
	})
}
