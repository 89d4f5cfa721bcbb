package postgres

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
)

const oldestVersion = 12

// conn is one connection, used below pgx so that rows come without a copy.
type conn struct {
	pg      *pgconn.PgConn
	version int
}

func connect(ctx context.Context, config *pgconn.Config) (*conn, error) {
	pg, err := pgconn.ConnectConfig(ctx, config)
	if err != nil {
		_, address := pgconn.NetworkAddress(config.Host, config.Port)
		if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
			err = errors.New(refusal.Message)
		} else if inner := errors.Unwrap(err); inner != nil {
			err = inner
		}
		return nil, source.ConnectError("PostgreSQL", address, config.ConnectTimeout, err)
	}
	c := &conn{pg: pg}
	version := pg.ParameterStatus("server_version")
	c.version, _ = strconv.Atoi(version[:len(version)-len(strings.TrimLeft(version, "0123456789"))])
	if c.version < oldestVersion {
		c.Close()
		return nil, fmt.Errorf("the server is PostgreSQL %s, and %d is the oldest that can be read", version, oldestVersion)
	}
	return c, nil
}

func (c *conn) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if c.pg.IsClosed() { // after an interruption, let pgconn tell the server to stop
		select {
		case <-c.pg.CleanupDone():
		case <-ctx.Done():
		}
	}
	_ = c.pg.Close(ctx)
}

// begin starts the transaction and fixes every setting that could reach the
// output, as pg_dump does. None of this takes the snapshot yet.
func (c *conn) begin(ctx context.Context, allowRowSecurity bool) error {
	encoding := "UTF8"
	if c.pg.ParameterStatus("server_encoding") == "SQL_ASCII" { // it may hold any bytes, which UTF8 would refuse
		encoding = "SQL_ASCII"
	}
	settings := []string{
		"client_encoding = " + encoding, "search_path = ''", "standard_conforming_strings = on", "quote_all_identifiers = off",
		"datestyle = 'ISO, YMD'", "intervalstyle = iso_8601", "timezone = 'UTC'", "extra_float_digits = 3", "bytea_output = hex",
		"statement_timeout = 0", "lock_timeout = 0", "idle_in_transaction_session_timeout = 0",
		"synchronize_seqscans = off", "max_parallel_workers_per_gather = 0", // either would shuffle a table with no key
		"jit = off", "row_security = " + strconv.FormatBool(allowRowSecurity),
	}
	if c.version >= 17 {
		settings = append(settings, "transaction_timeout = 0")
	}
	return c.exec(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL "+strings.Join(settings, "; SET LOCAL "))
}

// usualSearchPath is for reading rows: views, policies and users' conditions
// may rely on it. Our own SQL names the schema of all that it calls.
const usualSearchPath = "SET LOCAL search_path = pg_catalog, public"

func (c *conn) exec(ctx context.Context, sql string) error {
	return c.explain(ctx, c.pg.Exec(ctx, sql).Close())
}

// list runs a catalog query, whose fields all come as text.
func (c *conn) list(ctx context.Context, sql string, each func(cell.Row)) error {
	return c.query(ctx, sql, nil, nil, func(row cell.Row) error {
		each(row)
		return nil
	})
}

// query reads each field in the given wire form, or as text if wires is empty.
func (c *conn) query(ctx context.Context, sql string, parameters [][]byte, wires []wire, each func(cell.Row) error) error {
	formats := make([]int16, len(wires))
	for i, w := range wires {
		if w != wireText {
			formats[i] = 1
		}
	}
	result := c.pg.ExecParams(ctx, sql, parameters, nil, nil, formats)
	var decoder rowDecoder
	for result.NextRow() {
		if err := each(decoder.decode(result.Values(), wires)); err != nil {
			return err // without reading the rest: the connection is about to be closed
		}
	}
	_, err := result.Close()
	return c.explain(ctx, err)
}

func (c *conn) explain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	refusal, fromServer := errors.AsType[*pgconn.PgError](err)
	_, fromNetwork := errors.AsType[net.Error](err)
	switch {
	case fromServer && refusal.SeverityUnlocalized == "FATAL":
		return source.ConnectionLost(errors.New(refusal.Message))
	case fromServer && strings.Contains(refusal.Message, "row-level security"):
		return errors.New(refusal.Message + ": add --allow-row-security to accept the subset")
	case fromServer:
		return errors.New(refusal.Message)
	case fromNetwork || c.pg.IsClosed():
		return source.ConnectionLost(err)
	}
	return err
}
