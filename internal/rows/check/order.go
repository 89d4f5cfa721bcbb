package check

import (
	"encoding/binary"
	"math/bits"
)

// Orders is a set of ways to order texts. Texts that rise strictly in any one of them all differ.
type Orders uint8

const (
	byBytes Orders = 1 << iota
	// byNumbers takes a run of digits as one thing, and a longer run as the greater.
	byNumbers
	allOrders = byBytes | byNumbers
)

// notRising returns the orders in which next does not come after last.
func notRising(last, next []byte) Orders {
	at := commonStart(last, next)
	var fallen Orders
	if at == len(next) || at < len(last) && next[at] < last[at] {
		fallen = allOrders
	}
	lastDigits, nextDigits := digitsFrom(last, at), digitsFrom(next, at)
	switch inNumber := lastDigits > 0 && nextDigits > 0 || at > 0 && isDigit(last[at-1]); {
	case !inNumber || lastDigits == nextDigits:
		return fallen
	case lastDigits < nextDigits:
		return fallen &^ byNumbers
	}
	return fallen | byNumbers
}

func commonStart(a, b []byte) int {
	at, end := 0, min(len(a), len(b))
	for ; end >= 8 && at < end; at += 8 {
		at = min(at, end-8)
		if differing := binary.LittleEndian.Uint64(a[at:at+8]) ^ binary.LittleEndian.Uint64(b[at:at+8]); differing != 0 {
			return at + bits.TrailingZeros64(differing)/8
		}
	}
	for at < end && a[at] == b[at] {
		at++
	}
	return at
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func digitsFrom(text []byte, at int) int {
	end := at
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return end - at
}
