package datauri

import (
	"errors"
	"strconv"
)

// MaxExponent bounds the power of ten in a number's URI, in both directions,
// so that a short URI cannot stand for a huge literal. PostgreSQL's NUMERIC
// ends at 131072 digits before the point and 16383 after it.
const MaxExponent = 1_000_000

var (
	errNotNumber = errors.New("not a decimal number")
	errExponent  = errors.New("the power of ten is beyond the limit of ±" + strconv.Itoa(MaxExponent))
)

// number is ±digits × 10^power. The digits have no outer zeros; they are the
// input's own bytes, in two runs because its decimal point may lie between.
type number struct {
	negative   bool
	head, tail []byte
	power      int64
}

// AppendNumber appends the spelling that follows "num:" for a decimal number
// with an optional sign, point and exponent. On error it returns dst as it was.
func AppendNumber(dst, decimal []byte) ([]byte, error) {
	var n number
	if err := n.parse(decimal); err != nil {
		return dst, err
	}
	if n.digits() == 0 {
		return append(dst, '0'), nil
	}
	dst = n.appendDigits(n.appendSign(dst))
	switch {
	case n.power > 0:
		dst = strconv.AppendInt(append(dst, 'e', '+'), n.power, 10)
	case n.power < 0:
		dst = strconv.AppendInt(append(dst, 'e'), n.power, 10)
	}
	return dst, nil
}

// AppendDecimal appends the number's literal: its canonical xsd:decimal form,
// which has a point only if the number is not whole. It reads what
// [AppendNumber] reads.
func AppendDecimal(dst, decimal []byte) ([]byte, error) {
	var n number
	if err := n.parse(decimal); err != nil {
		return dst, err
	}
	if n.digits() == 0 {
		return append(dst, '0'), nil
	}
	dst = n.appendSign(dst)
	whole := n.digits() + int(n.power)
	switch {
	case n.power >= 0:
		return appendZeros(n.appendDigits(dst), int(n.power)), nil
	case whole <= 0:
		return n.appendDigits(appendZeros(append(dst, '0', '.'), -whole)), nil
	}
	point := len(dst) + whole
	dst = append(n.appendDigits(dst), 0)
	copy(dst[point+1:], dst[point:])
	dst[point] = '.'
	return dst, nil
}

func (n *number) parse(s []byte) error {
	n.negative, s = cutSign(s)
	n.head, s = cutDigits(s)
	if len(s) > 0 && s[0] == '.' {
		n.tail, s = cutDigits(s[1:])
	}
	if n.digits() == 0 {
		return errNotNumber
	}
	if len(s) > 0 {
		if err := n.parseExponent(s); err != nil {
			return err
		}
	}
	n.trimZeros()
	if n.digits() > 0 && (n.power > MaxExponent || n.power < -MaxExponent) {
		return errExponent
	}
	return nil
}

func (n *number) parseExponent(s []byte) error {
	if s[0] != 'e' && s[0] != 'E' {
		return errNotNumber
	}
	negative, s := cutSign(s[1:])
	digits, rest := cutDigits(s)
	if len(digits) == 0 || len(rest) > 0 {
		return errNotNumber
	}
	const saturated = 1 << 50 // more than the digits of any input can offset
	for _, digit := range digits {
		n.power = min(n.power*10+int64(digit-'0'), saturated)
	}
	if negative {
		n.power = -n.power
	}
	return nil
}

func (n *number) trimZeros() {
	for len(n.tail) > 0 && n.tail[len(n.tail)-1] == '0' {
		n.tail = n.tail[:len(n.tail)-1]
	}
	n.power -= int64(len(n.tail))
	for len(n.tail) == 0 && len(n.head) > 0 && n.head[len(n.head)-1] == '0' {
		n.head = n.head[:len(n.head)-1]
		n.power++
	}
	for len(n.head) > 0 && n.head[0] == '0' {
		n.head = n.head[1:]
	}
	for len(n.head) == 0 && len(n.tail) > 0 && n.tail[0] == '0' {
		n.tail = n.tail[1:]
	}
}

func (n *number) digits() int { return len(n.head) + len(n.tail) }

func (n *number) appendDigits(dst []byte) []byte {
	return append(append(dst, n.head...), n.tail...)
}

func (n *number) appendSign(dst []byte) []byte {
	if n.negative {
		return append(dst, '-')
	}
	return dst
}

func appendZeros(dst []byte, count int) []byte {
	for range count {
		dst = append(dst, '0')
	}
	return dst
}

func cutSign(s []byte) (negative bool, rest []byte) {
	if len(s) > 0 && (s[0] == '-' || s[0] == '+') {
		return s[0] == '-', s[1:]
	}
	return false, s
}

func cutDigits(s []byte) (digits, rest []byte) {
	i := 0
	for i < len(s) && s[i]-'0' <= 9 {
		i++
	}
	return s[:i], s[i:]
}
