package postgres

import (
	"context"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/cell"
	"github.com/rdb2owl/rdb2owl/internal/source"
	"github.com/rdb2owl/rdb2owl/internal/source/sqltext"
	"github.com/rdb2owl/rdb2owl/schema"
)

// scanner reads rows over one connection.
type scanner struct {
	*conn
	dialect *dialect
	// expected are the scans to come that are not sent yet, and sent the others.
	expected []*schema.Scan
	sent     map[*schema.Scan]*request
	// suspicious is set once the catalog has shown signs of change.
	suspicious bool
}

var _ source.Prefetcher = (*scanner)(nil)

func (s *scanner) Expect(scans []*schema.Scan) {
	for _, r := range s.sent {
		s.forget(r)
	}
	s.expected, s.sent = scans, map[*schema.Scan]*request{}
}

func (s *scanner) Scan(ctx context.Context, scan *schema.Scan, each func(cell.Row) error) error {
	return s.ScanRange(ctx, scan, source.Range{}, each)
}

func (s *scanner) ScanRange(ctx context.Context, scan *schema.Scan, part source.Range, each func(cell.Row) error) error {
	r, err := s.requestOnce(ctx, scan, part)
	if err != nil {
		return err
	}
	if err := s.answer(ctx, r, each); err != nil {
		return err
	}
	return s.examine(ctx, r.suspects)
}

// requestOnce returns the request that was sent ahead, if there is one.
func (s *scanner) requestOnce(ctx context.Context, scan *schema.Scan, part source.Range) (*request, error) {
	if part.After == nil && part.Through == nil {
		err := s.sendExpected(ctx, scan)
		if r := s.sent[scan]; r != nil || err != nil {
			delete(s.sent, scan)
			return r, err
		}
	}
	return s.request(scan, part)
}

// sendExpected sends a scan, if it was expected, and those that follow it.
func (s *scanner) sendExpected(ctx context.Context, scan *schema.Scan) error {
	at := slices.Index(s.expected, scan)
	if at < 0 {
		return nil
	}
	// What is sent must fit in the network's buffers: pgconn would meet a
	// blocked write by reading the answers into memory, however large they are.
	const mostBytes, perStatement = 48 << 10, 100
	var requests []*request
	s.expected = s.expected[at:]
	for size := 0; len(s.expected) > 0; s.expected = s.expected[1:] {
		r, err := s.request(s.expected[0], source.Range{})
		if err != nil {
			break // it will be reported in its turn
		}
		for _, statement := range r.statements {
			size += len(statement.sql) + perStatement
		}
		if size > mostBytes {
			break
		}
		requests, s.sent[s.expected[0]] = append(requests, r), r
	}
	if len(requests) == 0 {
		return nil
	}
	return s.send(ctx, requests...)
}

func (s *scanner) request(scan *schema.Scan, part source.Range) (*request, error) {
	q, wires := sqltext.New(s.dialect, scan), s.dialect.wires(scan)
	conditions, parameters, err := s.dialect.within(q, scan, part)
	if err != nil {
		return nil, err
	}
	statements := []statement{{sql: q.Select(conditions...), parameters: parameters, wires: wires}}
	if part.After != nil && part.Through == nil { // a NULL is within no bounds, and sorts last
		statements = append(statements, statement{sql: q.Select(q.Ref(scan.Order[0]) + " IS NULL"), wires: wires})
	}
	statements = append(statements, s.guards(scan)...)
	for i := range statements {
		if statements[i].sql, err = s.charset.encode(statements[i].sql); err != nil {
			return nil, err
		}
	}
	return &request{statements: statements}, nil
}
