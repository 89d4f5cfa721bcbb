package main

import (
	"fmt"
	"log/slog"
	"os"

	"golang.org/x/term"

	"github.com/rdb2owl/rdb2owl/internal/source/connect"
	"github.com/rdb2owl/rdb2owl/internal/text/plain"
	"github.com/rdb2owl/rdb2owl/mapping"
)

// console is all that goes to standard error.
type console struct {
	quiet *bool
	log   *slog.Logger // set for --log-format json
}

func isTerminal(file *os.File) bool { return file != nil && term.IsTerminal(int(file.Fd())) }

// attended reports whether a person is watching.
func (c *console) attended() bool { return !*c.quiet && c.log == nil && isTerminal(os.Stderr) }

func (c *console) useJSON() { c.log = slog.New(slog.NewJSONHandler(os.Stderr, nil)) }

func (c *console) fail(message string) {
	message = connect.Redact(message)
	if c.log != nil {
		c.log.Error("failed", "error", message)
		return
	}
	fmt.Fprintln(os.Stderr, "rdb2owl: "+plain.Line(message))
}

func (c *console) warn(warnings []mapping.Warning) {
	for _, w := range warnings {
		if c.log != nil {
			c.log.Warn(w.Text, "subject", w.Subject, "count", w.Count, "example", w.Example)
		} else {
			fmt.Fprintln(os.Stderr, "rdb2owl: warning: "+plain.Line(w.String()))
		}
	}
}

// tell speaks only to a person.
func (c *console) tell(format string, args ...any) {
	if c.attended() {
		fmt.Fprintln(os.Stderr, plain.Line(fmt.Sprintf(format, args...)))
	}
}

// progress returns a function that moves a bar, or nil, and one that removes the bar.
func (c *console) progress(wanted bool) (update func(table string, rows, estimate int64), remove func()) {
	if !wanted || !c.attended() {
		return nil, func() {}
	}
	bar := newProgressBar(os.Stderr)
	return bar.Update, bar.Close
}
