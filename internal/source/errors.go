package source

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strings"
	"time"
)

// ConnectError says in one line why a server could not be reached.
func ConnectError(engine, address string, timeout time.Duration, cause error) error {
	if errors.Is(cause, context.Canceled) {
		return context.Canceled
	}
	// A client that tries with and without TLS reports a line for each attempt.
	lines := strings.Split(cause.Error(), "\n")
	reason := lines[len(lines)-1]
	network, isNetwork := errors.AsType[*net.OpError](cause)
	switch {
	case errors.Is(cause, context.DeadlineExceeded) || isNetwork && network.Timeout():
		reason = fmt.Sprintf("timed out after %s", timeout)
	case isNetwork:
		reason = strings.TrimPrefix(network.Err.Error(), "connect: ")
	}
	return fmt.Errorf("cannot connect to %s at %s: %s", engine, address, strings.TrimSpace(reason))
}

// ConnectionLost says that a server went away.
func ConnectionLost(cause error) error {
	return fmt.Errorf("the connection to the server was lost: %w", cause)
}
