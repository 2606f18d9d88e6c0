package threads

import (
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// The operations of futex(2) on a word that no other process shares.
const futexWait, futexWake = 128, 129

// bell wakes one sleeping thread. It goes straight to the kernel: the Go scheduler would wake
// a locked thread by way of a third one, which can wait milliseconds behind a busy leader.
type bell struct{ rung atomic.Uint32 }

func newBell() *bell { return new(bell) }

func (b *bell) ring() {
	b.rung.Store(1)
	_, _, _ = unix.RawSyscall(unix.SYS_FUTEX, uintptr(unsafe.Pointer(&b.rung)), futexWake, 1)
}

// wait returns once the bell has rung since the last wait, or the time has passed.
func (b *bell) wait(limit time.Duration) {
	for start := time.Now(); b.rung.Swap(0) == 0 && time.Since(start) < limit; {
		left := unix.NsecToTimespec(int64(limit - time.Since(start)))
		_, _, _ = unix.Syscall6(unix.SYS_FUTEX, uintptr(unsafe.Pointer(&b.rung)), futexWait, 0, uintptr(unsafe.Pointer(&left)), 0, 0)
	}
}
