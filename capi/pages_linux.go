package capi

import "golang.org/x/sys/unix"

// preferHugePages asks for huge pages under a block of memory. The kernel may refuse.
func preferHugePages(block []byte) { _ = unix.Madvise(block, unix.MADV_HUGEPAGE) }

// populate takes the page faults of a range of addresses now, and reports whether the kernel
// could. The contents stay as they are, whoever is using them.
func populate(start, size uintptr) bool {
	_, _, err := unix.RawSyscall(unix.SYS_MADVISE, start, size, unix.MADV_POPULATE_WRITE)
	return err == 0
}
