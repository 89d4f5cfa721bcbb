package encode

import (
	"slices"

	"github.com/rdb2owl/rdb2owl/datauri"
	"github.com/rdb2owl/rdb2owl/internal/rows/lexical"
)

// A value resource has its text in the output three times or more. For a huge
// text, each copy counts: it is used where it lies, and goes out block by block.

const hugeText = 1 << 20

// lend is keep without the copy, for text that lasts as long as the row.
func (e *Encoder) lend(text []byte) span {
	e.lent = append(e.lent, text)
	return span{lentSpan, len(e.lent) - 1}
}

// keepHuge returns the IRI's end and the literal of a text or binary resource, and makes room for its largest block.
func (e *Encoder) keepHuge(key keyValue) (local, literal span) {
	e.reader = lexical.Reader{} // the text may be in its buffer
	encoded, size := key.text, 0
	for _, c := range key.text {
		size += encodedSizes[c]
	}
	if size > len(key.text) {
		encoded = key.appendLocal(make([]byte, 0, size))
	}
	block := size + len(key.text)
	e.out.Bytes = slices.Grow(e.out.Bytes, block+block/16+hugeText)
	return e.lend(encoded), e.lend(key.text)
}

var encodedSizes = func() (sizes [256]int) {
	for c := range sizes {
		sizes[c] = len("%00")
		if encoded, err := datauri.AppendText(nil, []byte{byte(c)}); err == nil {
			sizes[c] = len(encoded)
		}
	}
	return sizes
}()

// spill hands on the blocks so far, if the row has a huge value.
func (e *Encoder) spill() {
	if len(e.lent) > 0 && len(e.out.Bytes) >= hugeText && e.Spill != nil && e.err == nil {
		e.err = e.Spill()
	}
}
