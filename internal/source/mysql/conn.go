package mysql

import (
	"context"
	sqldriver "database/sql/driver"
	"errors"
	"fmt"
	"io"
	"strconv"

	driver "github.com/go-sql-driver/mysql"

	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
)

// driverConn is the driver's connection, used without database/sql: a pool
// would reconnect in silence, and so leave the snapshot.
type driverConn interface {
	sqldriver.ExecerContext
	sqldriver.QueryerContext
	sqldriver.ConnPrepareContext
	io.Closer
}

type conn struct{ driver driverConn }

func connect(ctx context.Context, config *driver.Config) (*conn, error) {
	connector, err := driver.NewConnector(config)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, config.Timeout)
	defer cancel()
	opened, err := connector.Connect(ctx)
	if refusal, ok := errors.AsType[*driver.MySQLError](err); ok {
		err = errors.New(refusal.Message)
	}
	if err != nil {
		return nil, source.ConnectError("MySQL", config.Addr, config.Timeout, err)
	}
	usable, ok := opened.(driverConn)
	if !ok {
		return nil, fmt.Errorf("the MySQL driver's connection is a %T, which lacks methods", opened)
	}
	return &conn{usable}, nil
}

func (c *conn) Close() { _ = c.driver.Close() }

func (c *conn) exec(ctx context.Context, sql string) error {
	_, err := c.driver.ExecContext(ctx, sql, nil)
	return explain(ctx, err)
}

// list runs a catalog query.
func (c *conn) list(ctx context.Context, sql string, each func(cell.Row)) error {
	rows, err := c.driver.QueryContext(ctx, sql, nil)
	if err != nil {
		return explain(ctx, err)
	}
	return readRows(ctx, rows, nil, func(row cell.Row) error {
		each(row)
		return nil
	})
}

// query prepares sql so that rows come in the binary protocol: the text one
// rounds a FLOAT to six digits.
func (c *conn) query(ctx context.Context, sql string, isBlob []bool, each func(cell.Row) error) error {
	statement, err := c.driver.PrepareContext(ctx, sql)
	if err != nil {
		return explain(ctx, err)
	}
	runnable, ok := statement.(sqldriver.StmtQueryContext)
	if !ok {
		return fmt.Errorf("the MySQL driver's statement is a %T, which lacks methods", statement)
	}
	rows, err := runnable.QueryContext(ctx, nil)
	if err != nil {
		return explain(ctx, err)
	}
	if err := readRows(ctx, rows, isBlob, each); err != nil {
		return err
	}
	return explain(ctx, statement.Close())
}

func readRows(ctx context.Context, rows sqldriver.Rows, isBlob []bool, each func(cell.Row) error) error {
	values := make([]sqldriver.Value, len(rows.Columns()))
	row := make(cell.Row, len(values))
	for {
		if err := rows.Next(values); errors.Is(err, io.EOF) {
			return explain(ctx, rows.Close())
		} else if err != nil {
			return explain(ctx, err)
		}
		for i, value := range values {
			decode(&row[i], value, i < len(isBlob) && isBlob[i])
		}
		if err := each(row); err != nil {
			return err // closing rows would first read them all; the connection is about to be closed
		}
	}
}

func decode(to *cell.Cell, value sqldriver.Value, isBlob bool) {
	switch v := value.(type) {
	case int64:
		to.Class, to.Int = cell.Integer, v
	case []byte:
		if to.Class, to.Bytes = cell.Text, v; isBlob {
			to.Class = cell.Blob
		}
	case float64:
		to.Class, to.Float = cell.Float, v
	case float32:
		to.Class, to.Float = cell.Float32, float64(v)
	case uint64:
		to.Class, to.Bytes = cell.Text, strconv.AppendUint(nil, v, 10)
	default:
		to.Class = cell.Null
	}
}

func explain(ctx context.Context, err error) error {
	const serverShutdown, connectionKilled = 1053, 1927
	refusal, fromServer := errors.AsType[*driver.MySQLError](err)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case !fromServer:
		return source.ConnectionLost(err)
	case refusal.Number == serverShutdown || refusal.Number == connectionKilled:
		return source.ConnectionLost(errors.New(refusal.Message))
	}
	return errors.New(refusal.Message)
}
