package distinct

import (
	"os"
	"strconv"
	"testing"
)

func TestCountsAreExactAtAnySize(t *testing.T) {
	for _, different := range []int{0, 1, 100, 20_000} { // the last needs files within files
		counter := Counter{Dir: t.TempDir(), limit: 256}
		for i := range 3 * different {
			for _, n := range []int{i % different, 0} {
				if err := counter.Add(Of([]byte(strconv.Itoa(n)))); err != nil {
					t.Fatal(err)
				}
			}
		}
		got, err := counter.Count()
		if got != int64(different) || err != nil || cap(counter.held) > 2*counter.limit {
			t.Errorf("got %d (%v) with room for %d, want %d", got, err, cap(counter.held), different)
		}
		counter.Close()
		if left, _ := os.ReadDir(counter.Dir); len(left) > 0 {
			t.Errorf("%d files are left", len(left))
		}
	}
}
