package publish

import (
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"

	"github.com/rdb2owl/rdb2owl/mapping"
)

var (
	unsafeInFileName = regexp.MustCompile(`^[.-]|[^A-Za-z0-9_.-]+|\.\.+`)
	windowsDevice    = regexp.MustCompile(`^(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// fileStems names each table's file. A name that is not safe as it is, or that
// another has too where case is ignored, gets a digest after a ~, which no
// plain name holds.
func fileStems(tables []*mapping.Table) map[*mapping.Table]string {
	const longest = 80
	users := map[string]int{}
	for _, t := range tables {
		users[strings.ToLower(t.Name())]++
	}
	stems := make(map[*mapping.Table]string, len(tables))
	for _, t := range tables {
		stem := unsafeInFileName.ReplaceAllString(t.Name(), "_")
		if windowsDevice.MatchString(stem) || stem == "" {
			stem = "_" + stem
		}
		if stem = stem[:min(len(stem), longest)]; stem != t.Name() || users[strings.ToLower(stem)] > 1 {
			digest := sha256.Sum256([]byte(t.Source.Schema + "\x00" + t.Source.Name))
			stem = fmt.Sprintf("%s~%x", stem, digest[:8])
		}
		stems[t] = stem
	}
	return stems
}
