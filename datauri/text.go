package datauri

import (
	"bytes"
	"errors"
	"unicode/utf8"
)

var (
	errNUL     = errors.New("a text cannot hold U+0000")
	errNotUTF8 = errors.New("the text is not valid UTF-8")
)

var bare = func() (set [256]bool) {
	for _, c := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~") {
		set[c] = true
	}
	return set
}()

// AppendText appends the spelling that follows "txt:". On error it returns
// dst as it was.
func AppendText(dst, text []byte) ([]byte, error) {
	if bytes.IndexByte(text, 0) >= 0 {
		return dst, errNUL
	}
	if !utf8.Valid(text) {
		return dst, errNotUTF8
	}
	const hex = "0123456789ABCDEF"
	start := 0
	for i, c := range text {
		if !bare[c] {
			dst = append(append(dst, text[start:i]...), '%', hex[c>>4], hex[c&15])
			start = i + 1
		}
	}
	return append(dst, text[start:]...), nil
}
