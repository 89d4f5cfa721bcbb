package postgres

import "testing"

func TestOldServersAreRefused(t *testing.T) {
	for reported, want := range map[string]int{"9.6.24": 0, "11.22": 0, "": 0, "12.0": 12, "15.4 (Debian 15.4-1)": 15, "19beta1": 19} {
		if got, err := majorVersion(reported); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d and %v", reported, got, err)
		}
	}
}
