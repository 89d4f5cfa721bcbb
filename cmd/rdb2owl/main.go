// Command rdb2owl exports a relational database as RDF with an OWL ontology.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/release/publish"
)

// Exit codes. After a signal it is 128 plus the signal's number.
const (
	exitFailure = 1
	exitUsage   = 2
	exitLocked  = 3
	exitGuard   = 4
)

// usageError is a fault in the command line.
type usageError struct{ error }

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	a := newApp()
	ctx, caught := a.watchSignals()
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteContextC(ctx)
	_, isUsage := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case caught.Load() != 0:
		a.console.fail("interrupted")
		return 128 + int(caught.Load())
	case isUsage || !a.started:
		a.console.fail(err.Error() + " (see " + command.CommandPath() + " --help)")
		return exitUsage
	}
	a.console.fail(err.Error())
	switch {
	case errors.Is(err, publish.ErrLocked):
		return exitLocked
	case errors.Is(err, publish.ErrGuard):
		return exitGuard
	}
	return exitFailure
}

// watchSignals cancels the work, which then cleans up. Should it be stuck, as
// on a pipe that nobody reads, the program ends all the same.
func (a *app) watchSignals() (context.Context, *atomic.Int32) {
	const grace = 3 * time.Second
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) || s == os.Interrupt { // nohup means it
			signal.Notify(signals, s)
		}
	}
	caught := new(atomic.Int32)
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		caught.Store(int32(number))
		cancel()
		select {
		case <-signals:
		case <-time.After(grace):
		}
		if file := a.writing.Load(); file != nil {
			file.Abort()
		}
		os.Exit(128 + int(number))
	}()
	return ctx, caught
}
