// Package version tells which release is running.
package version

import (
	"runtime/debug"
	"strings"
)

const fallback = "0.1.0"

// String returns the module's version if the build recorded one.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return fallback
}
