package extsort

import "github.com/zeebo/xxh3"

// Fingerprint is a short record that stands for a text, the same on every
// machine. At 128 bits, a billion texts have a false match with a chance below 1 in 10^20.
type Fingerprint [16]byte

// FingerprintOf returns the fingerprint of text.
func FingerprintOf(text []byte) Fingerprint { return xxh3.Hash128(text).Bytes() }

// SeededFingerprint returns the fingerprint of text as one of a kind, which seed stands for.
func SeededFingerprint(seed uint64, text []byte) Fingerprint {
	return xxh3.Hash128Seed(text, seed).Bytes()
}

// AddFingerprints adds each as a record.
func (s *Sorter) AddFingerprints(all []Fingerprint) error {
	for i := range all {
		if err := s.Add(all[i][:]); err != nil {
			return err
		}
	}
	return nil
}
