package check

import (
	"encoding/binary"

	"github.com/rdb2owl/rdb2owl/internal/extsort"
)

// Mention is a row's name, where the row is written or where a link leads to it.
type Mention struct {
	Row  extsort.Fingerprint
	Link bool
	// Statement is the link's place in its pass.
	Statement int
}

// MentionOf returns the print of a name, as that of a row of the numbered table.
func MentionOf(table int, name []byte) extsort.Fingerprint {
	return extsort.SeededFingerprint(uint64(table), name)
}

// Links finds out whether every link leads to a row that is written.
type Links struct {
	Sorter extsort.Sorter
	// recent spares the sort the links to a few popular rows.
	recent [1 << 12]extsort.Fingerprint
	record []byte
}

// Add takes mentions that the rows of the numbered table made.
func (l *Links) Add(table int, mentions []Mention) error {
	for _, m := range mentions {
		l.record = append(l.record[:0], m.Row[:]...) // a row's own record sorts before those of its links
		if m.Link {
			slot := &l.recent[int(binary.BigEndian.Uint16(m.Row[:]))%len(l.recent)]
			if *slot == m.Row {
				continue
			}
			*slot, l.record = m.Row, binary.BigEndian.AppendUint32(l.record, uint32(table))
		}
		if err := l.Sorter.Add(l.record); err != nil {
			return err
		}
	}
	return nil
}

// Dangling is a link from a row of the numbered table to no row.
type Dangling struct {
	Table int
	Row   extsort.Fingerprint
}

// Finish returns a link that dangles, or nil.
func (l *Links) Finish() (*Dangling, error) {
	records, err := l.Sorter.Sorted()
	if err != nil {
		return nil, err
	}
	var written extsort.Fingerprint
	for records.Next() {
		row, table := extsort.Fingerprint(records.Record()), records.Record()[len(written):]
		if len(table) == 0 {
			written = row
		} else if row != written {
			return &Dangling{int(binary.BigEndian.Uint32(table)), row}, nil
		}
	}
	return nil, records.Err()
}
