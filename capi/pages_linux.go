package capi

import "golang.org/x/sys/unix"

// preferHugePages asks for huge pages under a block of memory. The kernel may refuse.
func preferHugePages(block []byte) { _ = unix.Madvise(block, unix.MADV_HUGEPAGE) }
