package lexical

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// AppendInteger is strconv.AppendInt in base 10. It works out four or eight digits
// at once and writes them in place, as most rows have several integers.
func AppendInteger(dst []byte, n int64) []byte {
	at := len(dst)
	if uint64(n) >= eightPlaces || cap(dst)-at < 8 {
		return appendAnyInteger(dst, n)
	}
	var digits uint64
	if n < 10_000 {
		digits = fourDigits(uint32(n)) << 32
	} else {
		digits = eightDigits(uint32(n))
	}
	unused := bits.TrailingZeros64(digits|1<<56) & 56 // the bits of the leading zeros
	binary.LittleEndian.PutUint64(dst[at:at+8], (digits|zeros)>>unused)
	return dst[:at+8-unused>>3]
}

const eightPlaces, zeros = 100_000_000, 0x3030303030303030

func appendAnyInteger(dst []byte, n int64) []byte {
	size := uint64(n)
	if dst = slices.Grow(dst, 32); n < 0 {
		dst, size = append(dst, '-'), -size
	}
	if size < eightPlaces {
		return AppendInteger(dst, int64(size))
	}
	return binary.LittleEndian.AppendUint64(AppendInteger(dst, int64(size/eightPlaces)), eightDigits(uint32(size%eightPlaces))|zeros)
}

// These give each digit of n a byte, the first digit the lowest.

func eightDigits(n uint32) uint64 { return fourDigits(n/10_000) | fourDigits(n%10_000)<<32 }

func fourDigits(n uint32) uint64 {
	hundreds := n * 5243 >> 19 // close enough to 1/100
	return uint64(digitPairs[hundreds&127]) | uint64(digitPairs[(n-100*hundreds)&127])<<16
}

var digitPairs = func() (pairs [128]uint16) {
	for n := range uint16(100) {
		pairs[n] = n/10 | n%10<<8
	}
	return pairs
}()
