package encode

import "github.com/rdb2owl/rdb2owl/mapping"

// Named returns the table whose pattern names the current row, which may be a
// superclass, and the row's IRI or _:label. That lasts until the encoder is used again.
func (e *Encoder) Named() (*mapping.Table, []byte) {
	if e.text = e.text[:0]; e.row.Blank {
		e.text = append(e.text, "_:"...)
	}
	e.text = append(append(e.text, e.row.as.start...), e.rowText...)
	return e.row.Table, e.text
}
