package extsort

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// awkward makes records that share long starts, end in zeros, and repeat.
func awkward(random *rand.Rand) []byte {
	record := bytes.Repeat([]byte("http://"), []int{0, 0, 3, 100}[random.IntN(4)])
	for range random.IntN(12) {
		record = append(record, "\x00\x00a\xff"[random.IntN(4)])
	}
	if random.IntN(2000) == 0 {
		record = append(record, make([]byte, 2*bufferBytes)...)
	}
	return record
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestRecordsComeInOrderInAnyMemory(t *testing.T) {
	for seed, memory := range []int{0, 1 << 10, 100 << 10} {
		random, dir := rand.New(rand.NewPCG(uint64(seed), 0)), t.TempDir()
		s, elsewhere := &Sorter{Dir: dir, Memory: memory}, &Sorter{Dir: dir}
		var want [][]byte
		for i := range 5000 {
			want = append(want, awkward(random))
			must(t, []*Sorter{s, s, elsewhere}[i%3].Add(want[i]))
		}
		var run bytes.Buffer
		must(t, elsewhere.WriteRun(&run))
		s.AddRun(io.NewSectionReader(bytes.NewReader(run.Bytes()), 0, int64(run.Len())))
		records, err := s.Sorted()
		must(t, err)
		var got [][]byte
		for records.Next() {
			got = append(got, bytes.Clone(records.Record()))
		}
		must(t, records.Err())
		if slices.SortFunc(want, bytes.Compare); !slices.EqualFunc(got, want, bytes.Equal) {
			t.Errorf("in %d bytes: the %d records are not those given, in order", memory, len(got))
		}
		count, err := s.CountDistinct()
		if must(t, err); count != int64(len(slices.CompactFunc(want, bytes.Equal))) {
			t.Errorf("in %d bytes: %d different records is wrong", memory, count)
		}
		s.Close()
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("%s is left behind", left[0])
		}
	}
}

func TestOnlyManyRecordsNeedAFolder(t *testing.T) {
	s := &Sorter{Dir: filepath.Join(t.TempDir(), "absent"), Memory: 100}
	defer s.Close()
	must(t, s.Add(make([]byte, 60)))
	if err := s.Add(make([]byte, 60)); err == nil || !strings.Contains(err.Error(), "absent") {
		t.Errorf("want an error that names the folder, got %v", err)
	}
}

func TestARunThatIsCutShortIsAnError(t *testing.T) {
	var s Sorter
	s.AddRun(io.NewSectionReader(strings.NewReader("\x01a\x03bc"), 0, 5))
	if _, err := s.CountDistinct(); err == nil {
		t.Error("it passed for whole")
	}
}

func BenchmarkFingerprints(b *testing.B) {
	s := &Sorter{Dir: b.TempDir()}
	defer s.Close()
	var text []byte
	for i := range b.N {
		text = strconv.AppendInt(text[:0], int64(i), 10)
		f := FingerprintOf(text)
		_ = s.Add(f[:]) // the count would tell
	}
	if count, err := s.CountDistinct(); count != int64(b.N) {
		b.Fatal(count, err)
	}
}
