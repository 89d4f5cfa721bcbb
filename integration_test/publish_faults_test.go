//go:build unix

package integration

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

func TestKillsNeverBreakCurrent(t *testing.T) {
	s := newSite(t, bigTable(t, scratch.SQLite, 300))
	s.db.exec(twoTables)
	s.publish().ok(t)

	stop, reads := make(chan struct{}), 0
	var reader sync.WaitGroup
	reader.Go(func() {
		for ; ; reads++ {
			select {
			case <-stop:
				return
			case <-time.After(time.Millisecond):
			}
			release, err := filepath.EvalSymlinks(s.path(""))
			if err == nil {
				err = verifyRelease(release)
			}
			if err != nil && filepath.Base(release) == s.current() || release == "" { // an old release may be pruned under a slow reader
				t.Errorf("a reader saw: %v", err)
			}
		}
	})

	// The delay homes in on the length of a run, so that kills fall around the switch on any machine.
	random, longest, outcomes := rand.New(rand.NewPCG(1, 1)), 50*time.Millisecond, map[bool]int{}
	for n := range 150 {
		s.db.exec(fmt.Sprintf("INSERT INTO t VALUES (%d, 1)", n))
		before, running := s.current(), command(s.args("--keep", "3")...)
		wait := background(t, running)
		time.Sleep(time.Duration((0.3 + 0.7*random.Float64()) * float64(longest)))
		_ = running.Process.Kill()
		if r := wait(); r.code > 0 {
			t.Fatalf("the run after a kill: %s", r.stderr)
		}
		switched := s.current() != before
		if outcomes[switched]++; switched {
			longest = longest * 9 / 10
		} else {
			longest = longest * 21 / 20
		}
		for _, name := range s.releases() {
			check(t, verifyRelease(filepath.Join(s.dir, "releases", name)))
		}
	}
	close(stop)
	reader.Wait()
	if outcomes[true] == 0 || outcomes[false] == 0 || reads == 0 {
		t.Errorf("the kills proved little: switched %v, and %d reads", outcomes, reads)
	}
	s.publish("--keep", "3").ok(t)
	s.wantTidy()
	wantEqual(t, "releases", len(s.releases()), 3)
}

func TestAReleaseThatNeverBecameCurrentIsCleared(t *testing.T) {
	s := newSite(t, newSQLite(t, twoTables))
	s.publish().ok(t)
	const unfinished = "releases/20990101T000000Z"
	check(t, os.CopyFS(filepath.Join(s.dir, unfinished), os.DirFS(s.path("")+"/")))
	check(t, os.Symlink(unfinished, filepath.Join(s.dir, ".rdb2owl-next")))
	s.publish().ok(t)
	wantEqual(t, "releases", fmt.Sprint(s.releases()), "["+s.current()+"]")
	s.wantTidy()
}

func TestAFullDiskLeavesCurrent(t *testing.T) {
	s := newSite(t, bigTable(t, scratch.SQLite, 60_000))
	s.publish().ok(t)
	before := s.current()
	s.db.exec("DELETE FROM big WHERE id = 1")
	for _, compression := range []string{"gzip", "none"} {
		runCommand(t, withFileLimit(s.args("--compress", compression)...)).fails(t, 1, "cannot write data/big.ttl")
		wantEqual(t, "current", s.current(), before)
		s.wantTidy()
	}
}

func TestLocksTimeoutsAndLostConnections(t *testing.T) {
	eachEngine(t, servers, func(t *testing.T, engine scratch.Engine) {
		s := newSite(t, newDB(t, engine, twoTables))
		s.publish().ok(t)
		before := s.current()
		addSlowView(s.db)

		wait := background(t, command(s.args("--views")...))
		waitFor(t, "the first run", func() bool { return listDir(t, s.dir) != ".rdb2owl-lock current releases" })
		s.publish().fails(t, 3, "another run")
		cutConnections(t, s.db, slowQuery)
		wait().fails(t, 1, "connection to the server was lost")
		s.wantTidy()

		s.publish("--views", "--timeout", "500ms").fails(t, 1, "timed out after 500ms")
		s.wantTidy()
		wantEqual(t, "current", s.current(), before)
	})
}

func TestSomeoneElsesCurrentIsLeftAlone(t *testing.T) {
	s := newSite(t, newSQLite(t, twoTables))
	check(t, os.MkdirAll(s.path("precious"), 0o755))
	s.publish("--force").fails(t, 1, "not a link to a release")
	wantEqual(t, "current", listDir(t, s.path("")), "precious")
}
