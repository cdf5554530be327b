package hugepage

import (
	"syscall"

	"golang.org/x/sys/unix"
)

func advise(memory []byte) {
	_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // only advice: small pages work too
}

// release hands back whole pages of zeros, which read as zeros still.
func release(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_DONTNEED) }

// commit makes the system supply the pages of an address range, and leaves its contents alone.
func commit(address, size uintptr) bool {
	_, _, failure := syscall.Syscall(syscall.SYS_MADVISE, address, size, unix.MADV_POPULATE_WRITE)
	return failure == 0
}

const available = true
