package store

import "golang.org/x/sys/unix"

// prepare asks for huge pages, which spare most faults and most misses in the processor's table of
// pages. It then has them cleared on another core, ahead of their use. Both are only advice.
func prepare(slab []byte) {
	_ = unix.Madvise(slab, unix.MADV_HUGEPAGE)
	go func() { _ = unix.Madvise(slab, unix.MADV_POPULATE_WRITE) }()
}
