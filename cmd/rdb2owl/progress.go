package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/rdb2owl/rdb2owl/internal/text/plain"
)

const (
	nameWidth = 16
	barWidth  = 19 // leaves room in 80 columns for the ^C that a terminal echoes
	// quietFor keeps a quick export from flashing a bar.
	quietFor = 300 * time.Millisecond
)

// progressBar shows the table, the rows, the rate and the time left.
type progressBar struct {
	out       io.Writer
	unit      string // what is counted, such as "row"
	started   time.Time
	container *mpb.Progress
	bar       *mpb.Bar

	mu             sync.Mutex
	table          string
	rows, estimate int64
}

// newProgressBar returns a bar that draws on out once there is something to wait for.
func newProgressBar(out io.Writer, unit string) *progressBar {
	return &progressBar{out: out, unit: unit, started: time.Now()}
}

// Update says how far the work is. Calls must not overlap.
func (b *progressBar) Update(table string, rows, estimate int64) {
	b.mu.Lock()
	b.table, b.rows, b.estimate = table, rows, estimate
	b.mu.Unlock()
	if b.bar == nil {
		if time.Since(b.started) < quietFor {
			return
		}
		b.container = mpb.New(mpb.WithOutput(b.out), mpb.WithRefreshRate(150*time.Millisecond))
		b.bar = b.container.AddBar(0, mpb.BarWidth(barWidth), mpb.PrependDecorators(decor.Any(b.name)), mpb.AppendDecorators(decor.Any(b.figures)))
	}
	b.bar.SetTotal(max(estimate, rows)+1, false) // the estimate may be low, and the bar must not end early
	b.bar.SetCurrent(rows)
}

// Close takes the bar off the screen.
func (b *progressBar) Close() {
	if b.bar != nil {
		b.bar.Abort(true)
		b.container.Wait()
	}
}

func (b *progressBar) name(decor.Statistics) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return fmt.Sprintf("%-*.*s", nameWidth, nameWidth, plain.Line(b.table))
}

func (b *progressBar) figures(decor.Statistics) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	rate := float64(b.rows) / time.Since(b.started).Seconds()
	left := "?"
	if b.estimate > b.rows && rate > 0 {
		left = (time.Duration(float64(b.estimate-b.rows)/rate+1) * time.Second).String()
	}
	return fmt.Sprintf("%15s %9s/s %6s left", plain.Count(b.rows, b.unit), humanize.Comma(int64(rate)), left)
}
