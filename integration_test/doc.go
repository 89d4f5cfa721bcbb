// Package integration tests the built program against real databases, and
// judges its output with parsers and reasoners that are not ours.
package integration
