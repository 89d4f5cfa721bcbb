package check

import (
	"io"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// A check that takes rising keys for different ones is sound only if each order is a strict one.
func TestEachOrderIsStrictAndTransitive(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < 3; i++ {
		for _, c := range "019-a" {
			texts = append(texts, texts[i]+string(c))
		}
	}
	for _, order := range []Orders{byBytes, byNumbers} {
		before := map[[2]int]bool{}
		rank := make([]int, len(texts))
		for a := range texts {
			for b := range texts {
				if before[[2]int{a, b}] = notRising([]byte("row/key="+texts[a]), []byte("row/key="+texts[b]))&order == 0; before[[2]int{a, b}] {
					rank[b]++
				}
			}
		}
		for pair, is := range before {
			if is != (rank[pair[0]] < rank[pair[1]]) {
				t.Fatalf("order %d is no ranking at %q and %q", order, texts[pair[0]], texts[pair[1]])
			}
		}
	}
}

// verdictOn feeds keys in chunks, as encoders do.
func verdictOn(dir string, sortAll bool, keys []int) Verdict {
	u := NewUnique(1, sortAll)
	u.Sorter.Dir, u.Sorter.Memory = dir, 1<<16
	for len(keys) > 0 {
		chunk := make([]Keys, 1)
		for _, key := range keys[:min(len(keys), 777)] {
			chunk[0].See(0, []byte("id="+strconv.Itoa(key)))
		}
		u.Add(chunk)
		keys = keys[chunk[0].Count:]
	}
	return u.Finish()
}

func upTo(n int) []int {
	keys := make([]int, n)
	for i := range keys {
		keys[i] = i
	}
	return keys
}

func TestATwinIsFoundAnywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		keys := upTo(5000)
		if round%2 == 0 {
			random.Shuffle(len(keys), func(a, b int) { keys[a], keys[b] = keys[b], keys[a] })
		}
		if v := verdictOn(t.TempDir(), false, keys); v != (Verdict{}) {
			t.Fatalf("different keys gave %+v", v)
		}
		a := []int{776, random.IntN(len(keys) - 1)}[min(round/2, 1)] // first at the edge of a chunk
		b := []int{a + 1, a + 1 + random.IntN(len(keys)-a-1)}[round/30]
		if keys[b] = keys[a]; verdictOn(t.TempDir(), false, keys).Shared == nil {
			t.Fatalf("the twins at %d and %d passed", a, b)
		}
	}
}

func TestRisingKeysNeedNoRoom(t *testing.T) {
	absent, keys := filepath.Join(t.TempDir(), "absent"), upTo(risingPrints+5000)
	if v := verdictOn(absent, false, keys); v != (Verdict{}) {
		t.Errorf("rising keys gave %+v", v)
	}
	keys = append(keys, 7)
	if v := verdictOn(absent, false, keys); !v.Again {
		t.Errorf("a late fall gave %+v", v)
	}
	if v := verdictOn(absent, true, keys); v.NoRoom == nil {
		t.Errorf("a sort without room gave %+v", v)
	}
	if v := verdictOn(t.TempDir(), true, keys); v.Shared == nil {
		t.Errorf("the second reading gave %+v", v)
	}
}

func TestOnlyUTF8IsWritten(t *testing.T) {
	w := TextWriter{io.Discard}
	if _, err := io.WriteString(w, "caf\u00e9 \uFFFD\n"); err != nil {
		t.Error(err)
	}
	if _, err := io.WriteString(w, "fine \uFFFD\nt:name \"caf\xe9\" ."); err == nil || !strings.Contains(err.Error(), `at "t:name \"caf\xe9"`) {
		t.Errorf("got %v", err)
	}
}
