//go:build !linux

package postgres

import (
	"errors"
	"net"
)

func peerUser(*net.UnixConn) (uint32, error) { return 0, errors.New("that is supported only on Linux") }
