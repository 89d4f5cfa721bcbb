package encode

import (
	"bytes"
	"math"
	"strconv"

	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/internal/rows/cell"
	"github.com/rdb2owl/rdb2owl/mapping"
	"github.com/rdb2owl/rdb2owl/rdf"
	"github.com/rdb2owl/rdb2owl/schema"
)

// resolve finds the name of the row that r refers to, and appends what follows
// its start. The name is nil if the reference has a NULL or finds no row.
func (e *Encoder) resolve(dst []byte, r *reference, row cell.Row) (found *name, text []byte, orphan bool) {
	if !complete(row, r.fields) {
		return nil, dst, false
	}
	if r.keys != nil {
		if c := &row[r.fields[0]]; c.Class != cell.Integer || !r.keys.Contains(c.Int) {
			return nil, dst, !r.expected
		}
	}
	for i := range r.names {
		if n := &r.names[i]; complete(row, n.Fields) {
			return n, e.appendName(dst, n, row), false
		}
	}
	return nil, dst, !r.expected
}

func complete(row cell.Row, fields []int) bool {
	for _, field := range fields {
		if field != mapping.Position && row[field].Class == cell.Null {
			return false
		}
	}
	return true
}

func (e *Encoder) appendName(dst []byte, n *name, row cell.Row) []byte {
	for k, field := range n.Fields {
		part := &n.Parts[k]
		if k > 0 {
			dst = append(dst, part.Text...)
		}
		switch {
		case field == mapping.Position:
			dst = strconv.AppendInt(dst, e.position, 10)
		case part.Column == nil:
			dst = strconv.AppendInt(dst, row.Int(field), 10)
		case part.Type.Kind == schema.Integer && row[field].Class == cell.Integer:
			dst = strconv.AppendInt(dst, row[field].Int, 10)
		default:
			dst = e.appendSegment(dst, &n.Pattern, part.Type, &row[field])
		}
	}
	return append(dst, n.Tail...)
}

func (e *Encoder) appendSegment(dst []byte, pattern *mapping.Pattern, t *schema.Type, c *cell.Cell) []byte {
	v := e.reader.Read(t, c)
	text := v.Text
	switch {
	case c.Class == cell.Text && v.Kind == schema.Binary: // not valid text, but its bytes can be percent-encoded
		text = c.Bytes
	case pattern.Pad && t.Padded:
		e.key = appendPadded(e.key[:0], text, t.Length)
		text = e.key
	case pattern.Custom && (string(text) == "." || string(text) == ".."):
		return append(dst, "%2E%2E"[:3*len(text)]...)
	}
	return append(rdf.AppendSegment(dst, text), strayMark(t, c)...)
}

// strayMark returns what sets a value apart from one that is stored another
// way and spelled the same, such as SQLite's 1, '1' and x'31' in one key. A
// value never has a bare @ in it.
func strayMark(t *schema.Type, c *cell.Cell) string {
	if !t.Loose || t.Kind == schema.Dynamic && !t.Mixed {
		return ""
	}
	switch {
	case c.Class == cell.Blob && t.Kind != schema.Binary:
		return "@hex"
	case c.IsNumber() && (t.Kind == schema.Binary || isInfinite(c) && t.Kind != schema.Float && t.Kind != schema.Dynamic):
		return "@number"
	case c.Class == cell.Text && spellsValueOf(t.Kind, c.Bytes):
		return "@text"
	}
	return ""
}

func spellsValueOf(kind schema.Kind, text []byte) bool {
	infinity := string(text) == "INF" || string(text) == "-INF"
	switch kind {
	case schema.Binary:
		return len(bytes.Trim(text, "0123456789ABCDEF")) == 0
	case schema.Boolean:
		return string(text) == "true" || string(text) == "false"
	case schema.Float:
		return infinity
	case schema.Dynamic:
		var room [32]byte
		_, err := datauri.AppendNumber(room[:0], text)
		return infinity || err == nil
	}
	return false
}

func isInfinite(c *cell.Cell) bool {
	return c.Class != cell.Integer && c.IsNumber() && math.IsInf(c.Float, 0)
}
