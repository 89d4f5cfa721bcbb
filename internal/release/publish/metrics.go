package publish

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/output"
)

// writeMetrics writes Prometheus's text format. After a failure, what
// describes the last success is carried over, so that an alert can see its age.
func writeMetrics(path string, result Result, succeeded bool, started time.Time) error {
	now := time.Now()
	outcome := map[bool]float64{true: 1}
	previous := readMetrics(path)
	var text strings.Builder
	for _, m := range []struct {
		name, help string
		value      float64
		ofSuccess  bool
	}{
		{"last_run_success", "Whether the last run succeeded.", outcome[succeeded], false},
		{"last_run_timestamp_seconds", "When the last run ended.", float64(now.Unix()), false},
		{"duration_seconds", "How long the last run took.", now.Sub(started).Round(time.Millisecond).Seconds(), false},
		{"last_success_timestamp_seconds", "When a run last succeeded, with or without a new release.", float64(now.Unix()), true},
		{"rows", "Rows in the current release.", float64(result.Rows), true},
		{"warnings", "Warnings of the current release.", float64(len(result.Warnings)), true},
	} {
		name := "rdb2owl_" + m.name
		if m.ofSuccess && !succeeded {
			m.value = previous[name]
		}
		fmt.Fprintf(&text, "# HELP %[1]s %[2]s\n# TYPE %[1]s gauge\n%[1]s %[3]s\n", name, m.help, strconv.FormatFloat(m.value, 'f', -1, 64))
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
	return os.Chmod(path, fileMode) // the exporter runs as another user
}

// readMetrics returns nil if there is no file yet.
func readMetrics(path string) map[string]float64 {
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
