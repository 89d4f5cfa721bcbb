package postgres

import (
	"bufio"
	"context"
	"net"

	"github.com/jackc/pgx/v5/pgconn"
)

// buffered makes dial's TCP connections read much at once. The driver asks for a few
// kilobytes, and each such read costs a system call, and often wakes the server.
func buffered(dial pgconn.DialFunc) pgconn.DialFunc {
	return func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if _, isTCP := conn.(*net.TCPConn); err != nil || !isTCP {
			return conn, err
		}
		return bufferedConn{conn, bufio.NewReaderSize(conn, 256<<10)}, nil
	}
}

type bufferedConn struct {
	net.Conn
	reader *bufio.Reader
}

func (c bufferedConn) Read(p []byte) (int, error) { return c.reader.Read(p) }
