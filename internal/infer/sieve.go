package infer

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
	"github.com/rdb2owl/rdb2owl/internal/infer/rules"
)

// sieve holds back the facts whose predicate is also stated somewhere. They are
// sorted on disk together with the stated ones, which then come first and drop their like.
type sieve struct {
	sorter extsort.Sorter
	record []byte
}

// A record starts with a little of the subject's hash, so that its facts stay together, and the fact's fingerprint.
const (
	subjectHashSize = 6
	sieveKeySize    = subjectHashSize + len(extsort.Fingerprint{})
)

func (o *output) startRecord(fingerprint extsort.Fingerprint, subject *node) {
	o.record = binary.LittleEndian.AppendUint64(o.record[:0], o.hashOf(subject).Hi)
	o.record = append(o.record[:subjectHashSize], fingerprint[:]...)
}

func (o *output) hold(fingerprint extsort.Fingerprint, p rules.Predicate, subject, object *node) {
	o.startRecord(fingerprint, subject)
	o.record = binary.AppendUvarint(o.record, uint64(p))
	for _, n := range [...]*node{subject, object} {
		// One term may come in two shapes. Their numbers must not decide which is written, as they depend on the frames.
		o.record = append(append(binary.AppendUvarint(o.record, uint64(len(n.text))), n.text...), n.shape.Variant)
		o.record = binary.AppendUvarint(o.record, uint64(n.shape.Number))
		if o.set.Symbols[p].Class {
			break
		}
	}
	o.err = cmp.Or(o.err, o.sorter.Add(o.record))
}

func (o *output) sift(ctx context.Context) error {
	if !slices.ContainsFunc(o.tallies, func(t tally) bool { return t.sievedMerged || t.sievedOthers }) {
		return nil
	}
	isSieved := func(p rules.Predicate) bool { return o.tallyOf(p).sievedMerged || o.tallyOf(p).sievedOthers }
	err := o.eachStated(ctx, isSieved, nil, func(p rules.Predicate, _ source, subject, object *node) {
		if t := *o.tallyOf(p); t.sievedOthers || t.sievedMerged && (o.isMerged(subject) || o.isMerged(object)) {
			o.startRecord(o.fingerprint(p, subject, object), subject)
			o.err = cmp.Or(o.err, o.sorter.Add(o.record))
		}
	})
	if err != nil {
		return err
	}
	sorted, err := o.sorter.Sorted()
	if err != nil {
		return err
	}
	var last [sieveKeySize]byte
	for sorted.Next() && err == nil {
		record := sorted.Record()
		if key := [sieveKeySize]byte(record); key != last {
			if last = key; len(record) > sieveKeySize {
				o.release(record[sieveKeySize:])
			}
		}
		err = cmp.Or(o.err, o.tick(ctx))
	}
	return cmp.Or(err, sorted.Err())
}

func (o *output) release(record []byte) {
	number := func() int {
		n, size := binary.Uvarint(record)
		record = record[size:]
		return int(n)
	}
	p := rules.Predicate(number())
	for i := 0; len(record) > 0; i++ {
		size := number()
		text := record[:size]
		record = record[size+1:]
		o.names[i].reset(o.terms.ShapeAt(number()), text)
	}
	o.unique++
	o.print(p, &o.names[0].termText, &o.names[1].termText)
}
