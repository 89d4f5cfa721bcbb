package push

import (
	"bytes"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/rdf"
)

// mayMerge reports whether a store may take an object for the same as another:
// many keep a typed literal's value and not its spelling, and a language in lower case.
func mayMerge(object rdf.Term) bool {
	return object.Kind() == rdf.Literal && object.Datatype() != rdf.String
}

// slotOf stands for a statement's subject and predicate.
func slotOf(s rdf.Statement) extsort.Fingerprint {
	var room [256]byte
	return extsort.FingerprintOf(s.Predicate.Append(s.Subject.Append(room[:0])))
}

// tally finds out what a store should count.
type tally struct {
	sorter extsort.Sorter
	text   []byte
}

// A record is part of the slot's fingerprint, whether the object may merge, and part of the object's.
const slotBytes, objectBytes = 12, 8

func (t *tally) add(s rdf.Statement) error {
	t.text = s.Object.Append(t.text[:0])
	slot, object := slotOf(s), extsort.FingerprintOf(t.text)
	var record [slotBytes + 1 + objectBytes]byte
	copy(record[:], slot[:slotBytes])
	copy(record[slotBytes+1:], object[:])
	if mayMerge(s.Object) {
		record[slotBytes] = 1
	}
	return t.sorter.Add(record[:])
}

// total counts the different triples, and the most that merging could take from them.
func (t *tally) total() (different, mergeable int64, err error) {
	records, err := t.sorter.Sorted()
	if err != nil {
		return 0, 0, err
	}
	var last []byte
	for records.Next() {
		record := records.Record()
		if bytes.Equal(record, last) {
			continue
		}
		if different++; record[slotBytes] == 1 && bytes.HasPrefix(last, record[:slotBytes+1]) {
			mergeable++
		}
		last = append(last[:0], record...)
	}
	return different, mergeable, records.Err()
}

func (t *tally) close() { t.sorter.Close() }
