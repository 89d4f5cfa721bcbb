//go:build unix

package main

import (
	"bytes"
	"io"
	"net"
	"net/url"
	"time"

	"github.com/rdb2owl/rdb2owl/internal/scratch"
)

const roundTrip = 20 * time.Millisecond

// distant measures a server that is 20 ms away.
func (b *bench) distant() error {
	if b.engine == scratch.SQLite {
		return nil
	}
	tiny, names := b.manyTables(300, 3, true)
	for _, c := range []struct {
		name, script string
		tables       []string
	}{{rowCount(b.rows), b.mainScript(b.rows), []string{"item"}}, {"300 tiny tables", tiny, names}} {
		err := b.withData(c.script, func(db *scratch.DB) error {
			far, proxy, err := throughProxy(db)
			if err != nil {
				return err
			}
			defer proxy.Close()
			return b.compare(b.export(c.name+", 20 ms away", far), floor(far, c.tables...))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// throughProxy returns the database as it is reached through a proxy on loopback that delays each way.
func throughProxy(db *scratch.DB) (far *scratch.DB, proxy io.Closer, err error) {
	address, err := url.Parse(db.Address)
	if err != nil {
		return nil, nil, err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, nil, err
	}
	go relayAll(listener, address.Host)
	address.Host = listener.Addr().String()
	proxied := *db
	proxied.Address = address.String()
	return &proxied, listener, nil
}

func relayAll(listener net.Listener, server string) {
	for {
		near, err := listener.Accept()
		if err != nil {
			return
		}
		far, err := net.Dial("tcp", server)
		if err != nil {
			_ = near.Close() // the client tells of it
			continue
		}
		go relay(near, far)
		go relay(far, near)
	}
}

// relay delays bytes but does not slow them, as a long, fast line does.
func relay(from, to net.Conn) {
	type packet struct {
		bytes []byte
		due   time.Time
	}
	line := make(chan packet, 1024)
	go func() {
		defer to.Close()
		for p := range line {
			time.Sleep(time.Until(p.due))
			_, _ = to.Write(p.bytes) // the other direction notices a closed connection
		}
	}()
	defer close(line)
	for room := make([]byte, 256<<10); ; {
		n, err := from.Read(room)
		if err != nil {
			return
		}
		line <- packet{bytes.Clone(room[:n]), time.Now().Add(roundTrip / 2)}
	}
}
