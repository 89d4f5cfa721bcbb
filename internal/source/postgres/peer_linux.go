package postgres

import (
	"cmp"
	"net"
	"syscall"
)

// peerUser returns the user that the other end of a socket runs as.
func peerUser(socket *net.UnixConn) (id uint32, err error) {
	raw, err := socket.SyscallConn()
	if err != nil {
		return 0, err
	}
	controlErr := raw.Control(func(fd uintptr) {
		var peer *syscall.Ucred
		if peer, err = syscall.GetsockoptUcred(int(fd), syscall.SOL_SOCKET, syscall.SO_PEERCRED); err == nil {
			id = peer.Uid
		}
	})
	return id, cmp.Or(controlErr, err)
}
