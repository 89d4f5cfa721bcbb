// Package metrics tells Prometheus how an unattended run went, in a file for
// the textfile collector of its node exporter.
package metrics

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/output"
)

// Run is a run that has just ended.
type Run struct {
	// Prefix starts each gauge's name. The collector refuses two files with the same names.
	Prefix    string
	Started   time.Time
	Succeeded bool
	// OfSuccess describes what a run that succeeded has left.
	OfSuccess []Gauge
}

// Gauge is one figure.
type Gauge struct {
	Name, Help string
	Value      float64
}

// Write replaces the file at path. After a failure, what describes the last
// success is carried over, so that an alert can see its age.
func Write(path string, run Run) error {
	now := time.Now()
	outcome := map[bool]float64{true: 1}
	previous := read(path)
	ofSuccess := append([]Gauge{
		{"last_success_timestamp_seconds", "When a run last succeeded, whether or not anything had changed.", float64(now.Unix())},
	}, run.OfSuccess...)
	if !run.Succeeded {
		for i, g := range ofSuccess {
			ofSuccess[i].Value = previous[run.Prefix+g.Name]
		}
	}
	var text strings.Builder
	for _, g := range append([]Gauge{
		{"last_run_success", "Whether the last run succeeded.", outcome[run.Succeeded]},
		{"last_run_timestamp_seconds", "When the last run ended.", float64(now.Unix())},
		{"duration_seconds", "How long the last run took.", now.Sub(run.Started).Round(time.Millisecond).Seconds()},
	}, ofSuccess...) {
		fmt.Fprintf(&text, "# HELP %[1]s %[2]s\n# TYPE %[1]s gauge\n%[1]s %[3]s\n", run.Prefix+g.Name, g.Help, strconv.FormatFloat(g.Value, 'f', -1, 64))
	}
	file, err := output.Create(path)
	if err != nil {
		return err
	}
	defer file.Abort()
	if _, err := io.WriteString(file, text.String()); err != nil {
		return err
	}
	if err := file.Commit(); err != nil || previous != nil || file.Direct() != nil {
		return err
	}
	return os.Chmod(path, 0o644) // the exporter runs as another user
}

// read returns nil if there is no file yet.
func read(path string) map[string]float64 {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	text, _ := os.ReadFile(path)
	values := map[string]float64{}
	for line := range strings.Lines(string(text)) {
		if name, value, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			values[name], _ = strconv.ParseFloat(value, 64)
		}
	}
	return values
}
