package rdf

import "encoding/binary"

// Most texts are short, and hold nothing that their syntax must escape. Such a term is written
// by moves of a fixed size, which may run past its end, and so cost less than calls to copy would.

// plainBytes are the ASCII characters from a least one on, but for two. Each field has its character in every byte.
type plainBytes struct{ least, except, andExcept uint64 }

var (
	plainInText      = &plainBytes{ones * ' ', ones * '"', ones * '\\'}
	plainInLocalName = &plainBytes{ones * '0', ones * '~', ones * '~'}
)

// marks sets the highest bit of some byte if any byte of word is not plain.
func (p *plainBytes) marks(word uint64) uint64 {
	return word | (word - p.least) | ((word ^ p.except) - ones) | ((word ^ p.andExcept) - ones)
}

// The three parts of a plain term end within 255 bytes, so that no place needs a check of bounds.
const mostHead, mostPlainText, mostTail, plainRoom = 127, 64, 64, 256 + 32

// plainForm is a Form for plain texts.
type plainForm struct {
	plainBytes
	headSize, tailSize uint8
	head               [mostHead + 1 + 32]byte
	tail               [mostTail + 16]byte
}

// forManyTerms gives a finished form its plain one, if it can have one.
func (f *Form) forManyTerms() *Form {
	allowed := f.unescaped
	if f.escape == nil {
		allowed = plainInText
	}
	if allowed != nil && len(f.head)+len(f.prefix) <= mostHead && len(f.tail) <= mostTail {
		f.plain = &plainForm{plainBytes: *allowed, headSize: uint8(len(f.head) + len(f.prefix)), tailSize: uint8(len(f.tail))}
		copy(f.plain.head[copy(f.plain.head[:], f.head):], f.prefix)
		copy(f.plain.tail[:], f.tail)
	}
	return f
}

// put writes a term into the room after dst, without the first bytes of its head, and returns the
// new length. That is 0 if there is no such form or no room, or if the text is not short and plain.
func (p *plainForm) put(dst []byte, skip int, text []byte) int {
	start, size := len(dst), len(text)
	if p == nil || size > mostPlainText || cap(dst)-start < plainRoom {
		return 0
	}
	room, order := (*[plainRoom]byte)(dst[start:start+plainRoom]), binary.LittleEndian
	for from, to := uint8(skip), uint8(0); from < p.headSize; from, to = from+32, to+32 {
		*(*[16]byte)(room[to:]) = [16]byte(p.head[from&mostHead:])
		*(*[16]byte)(room[int(to)+16:]) = [16]byte(p.head[int(from&mostHead)+16:])
	}
	at, marks := p.headSize-uint8(skip), uint64(0)
	switch {
	case size >= 8:
		word := order.Uint64(text[size-8:])
		order.PutUint64(room[at+uint8(size-8):], word)
		marks = p.marks(word)
		for i := 0; i < size-8; i += 8 {
			word = order.Uint64(text[i : i+8])
			order.PutUint64(room[at+uint8(i):], word)
			marks |= p.marks(word)
		}
	case size >= 4:
		first, last := order.Uint32(text), order.Uint32(text[size-4:])
		order.PutUint32(room[at:], first)
		order.PutUint32(room[at+uint8(size-4):], last)
		marks = p.marks(uint64(first) | uint64(last)<<32)
	case size > 0:
		word := uint32(text[0]) | uint32(text[size>>1])<<8 | uint32(text[size-1])*0x0101_0000
		order.PutUint32(room[at:], word)
		marks = uint64(uint32(p.marks(uint64(word))))
	}
	if marks&highs != 0 {
		return 0
	}
	at += uint8(size)
	for i := uint8(0); i < p.tailSize; i += 16 {
		*(*[16]byte)(room[at+i:]) = [16]byte(p.tail[i&(mostTail-1):])
	}
	return start + int(at) + int(p.tailSize)
}
