package premise

import (
	"encoding/binary"
	"errors"

	"github.com/rdb2owl/rdb2owl/internal/tap"
	"github.com/rdb2owl/rdb2owl/rdf"
)

var order = binary.LittleEndian

// headerSize holds the lengths of a frame's forms and of its body.
const headerSize = 16

var errDamaged = errors.New("the temporary file of triples to reason from is damaged")

// Form is what the subjects, or the statements, in one position of a mapping have in common.
type Form struct {
	// Number counts the different forms of a Spool from 0.
	Number    int
	Predicate string // empty for a subject
	Shape     rdf.Shape
}

func appendText[T string | []byte](dst []byte, text T) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(text))), text...)
}

// cutNumber returns a nil rest if there is no number.
func cutNumber(from []byte) (n uint64, rest []byte) {
	n, size := binary.Uvarint(from)
	if size <= 0 {
		return 0, nil
	}
	return n, from[size:]
}

// cutText returns a nil rest if there is no whole text.
func cutText(from []byte) (text, rest []byte) {
	size, rest := cutNumber(from)
	if size > uint64(len(rest)) {
		return nil, nil
	}
	return rest[:size], rest[size:]
}

func appendForm(dst []byte, f *tap.Form) []byte {
	dst = append(dst, f.Kind)
	for _, flag := range [...]bool{f.Whole, f.Encoded, f.AnyForm} {
		if dst = append(dst, 0); flag {
			dst[len(dst)-1] = 1
		}
	}
	for _, text := range [...]string{f.Predicate, f.Start, f.Datatype, f.Language} {
		dst = appendText(dst, text)
	}
	return dst
}

func parseForm(from []byte) (*Form, error) {
	const fixed = 4
	if len(from) < fixed {
		return nil, errDamaged
	}
	f := &Form{Shape: rdf.Shape{Kind: rdf.Kind(from[0]), Whole: from[1] != 0, Encoded: from[2] != 0, AnyForm: from[3] != 0}}
	rest := from[fixed:]
	for _, field := range [...]*string{&f.Predicate, &f.Shape.Start, &f.Shape.Datatype, &f.Shape.Language} {
		var text []byte
		if text, rest = cutText(rest); rest == nil {
			return nil, errDamaged
		}
		*field = string(text)
	}
	return f, nil
}
