package rdf

import (
	"cmp"
	"iter"
	"slices"
	"unicode/utf8"
)

// hugeText is the size from which a copy of a text, or growing by steps, would waste much memory.
const hugeText = 1 << 20

// lentSubject is a huge subject, which is rendered again each time that a syntax repeats it.
type lentSubject struct {
	form *Form
	text []byte
}

// keepSubject is for a syntax that may repeat it.
func (b *Buffer) keepSubject(f *Form, text []byte) {
	if len(text) >= hugeText && b.Spill != nil {
		b.lent = &lentSubject{f, text}
		return
	}
	if b.lent != nil {
		b.lent = nil
	}
	if end := f.plain.put(b.subject[:0], 0, text); end != 0 {
		b.subject = b.subject[:end]
	} else {
		b.subject = f.appendAfter(slices.Grow(b.subject[:0], plainRoom), f.head, text)
	}
}

// putSubject appends the subject that was kept, without its first bytes.
func (b *Buffer) putSubject(skip int) {
	if b.lent != nil {
		b.putHuge(b.lent.form, b.lent.form.head[skip:], b.lent.text)
	} else {
		b.Bytes = append(b.Bytes, b.subject[skip:]...)
	}
}

// put appends a term whose text may be huge. The head is the form's, or the end of that.
func (b *Buffer) put(f *Form, head string, text []byte) {
	if end := f.plain.put(b.Bytes, len(f.head)-len(head), text); end != 0 {
		b.Bytes = b.Bytes[:end]
	} else if len(text) >= hugeText {
		b.putHuge(f, head, text)
	} else {
		b.Bytes = f.appendAfter(b.Bytes, head, text)
	}
}

func (b *Buffer) putHuge(f *Form, head string, text []byte) {
	if f.inPieces != nil {
		f = f.inPieces
		head += f.open
	}
	if b.Spill == nil {
		b.reserve(len(head) + f.escapedSize(text))
	}
	b.Bytes = append(b.Bytes, head...)
	for piece := range pieces(text) {
		if b.spillErr != nil {
			return
		}
		if b.Bytes = f.appendEscaped(b.Bytes, piece); b.Spill != nil && len(b.Bytes) >= hugeText {
			b.spillErr = b.Spill()
		}
	}
	b.Bytes = f.appendTail(b.Bytes)
}

// addHuge is Add where the subject or the object is huge.
func (b *Buffer) addHuge(last, arc *Form, text []byte) (err error) {
	switch {
	case arc.layout == onePerLine && len(b.graph) == 0:
		b.Bytes = append(b.Bytes, arc.lead...)
		b.putSubject(0)
		b.put(arc, arc.head, text)
	case arc.layout == listed:
		b.put(arc, arc.head[b.listAfter(last, arc):], text)
	default:
		err = b.block.add(b, last, arc, text)
	}
	return cmp.Or(b.spillErr, err)
}

// pieces cuts text between characters.
func pieces(text []byte) iter.Seq[[]byte] {
	const size = 1 << 16
	return func(yield func([]byte) bool) {
		for rest := text; len(rest) > 0; {
			end := min(size, len(rest))
			for end < len(rest) && !utf8.RuneStart(rest[end]) {
				end++
			}
			if !yield(rest[:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

func (f *Form) appendEscaped(dst, text []byte) []byte {
	if f.escape == nil {
		return append(dst, text...)
	}
	return f.escape(dst, text)
}

func (f *Form) escapedSize(text []byte) (size int) {
	var escaped []byte
	for piece := range pieces(text) {
		escaped = f.appendEscaped(escaped[:0], piece)
		size += len(escaped)
	}
	return size
}

// reserve grows the buffer once, by size and some more for the statements that follow.
func (b *Buffer) reserve(size int) {
	if size += len(b.Bytes); size > cap(b.Bytes) {
		b.Bytes = append(make([]byte, 0, size+size/16+hugeText), b.Bytes...)
	}
}
