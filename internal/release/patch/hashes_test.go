package patch

import (
	"math/rand/v2"
	"testing"
)

func TestAHashSetLosesNothingAndIsExactWhileSmall(t *testing.T) {
	for _, count := range []int{0, 1000, mostWords - 1, mostWords, 2*mostWords + 5} {
		var set hashSet
		added, others := rand.NewPCG(1, 1), rand.NewPCG(2, 2)
		for range count {
			set.add(added.Uint64())
		}
		added.Seed(1, 1)
		strangers := 0
		for range count {
			if !set.mayHave(added.Uint64()) {
				t.Fatalf("one of %d is lost", count)
			}
			if set.mayHave(others.Uint64()) {
				strangers++
			}
		}
		if count < mostWords && strangers > 0 || strangers > count/50 {
			t.Errorf("a set of %d takes %d others for its own", count, strangers)
		}
	}
}
