// Package hugepage allocates large arrays on 2 MB pages where the system offers them. That
// saves nearly all the page faults of first use, and most TLB misses of random access.
// For the cache misses that remain there is [Fetch].
package hugepage

import (
	"strings"
	"unsafe"
)

// Size is the number of bytes in a huge page.
const Size = 2 << 20

// Make is make([]T, n), on huge pages if the slice covers any. The memory is ordinary Go
// memory. Use it for arrays that will be filled: one write commits a whole page.
func Make[T any](n int) []T {
	items := make([]T, n)
	if n == 0 {
		return items
	}
	adopt(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), n*int(unsafe.Sizeof(items[0]))))
	return items
}

func adopt(memory []byte) {
	if len(memory) >= Size {
		advise(memory)
	}
	if len(memory) >= largeRun {
		commitPrepared()
	}
}

// Uncleared is [Make] for a slice whose items will all be written before they are read, and hold
// no pointer. It starts with whatever its memory last held. That spares a pass on one core,
// which would also commit small pages before huge ones could be asked for.
func Uncleared[T any](n int) []T {
	const least = 1 << 16 // bytes, from which an allocation is aligned for any item
	var item T
	size := n * int(unsafe.Sizeof(item))
	if size < least {
		return make([]T, n)
	}
	var memory strings.Builder // the standard library's one way to allocate without clearing
	memory.Grow(size)
	memory.WriteByte(0)
	start := unsafe.StringData(memory.String())
	adopt(unsafe.Slice(start, size))
	return unsafe.Slice((*T)(unsafe.Pointer(start)), n)
}

// MostlyZero is [Make] for a slice in which few items may ever be written. If it is very large
// its pages are handed back, and take no memory until they are.
func MostlyZero[T any](n int) []T {
	const least = 16 * Size
	items := Make[T](n)
	if size := n * int(unsafe.Sizeof(*new(T))); size >= least {
		start := unsafe.Pointer(&items[0])
		skip := int(-uintptr(start) % Size)
		release(unsafe.Slice((*byte)(start), size)[skip:][:(size-skip)/Size*Size])
	}
	return items
}

// Fetch brings the items at the given places into the cache, if there are too many items
// to stay there. In a loop this short the misses overlap, as they cannot in one that does
// real work and mispredicts its branches.
//
//go:noinline
func Fetch[T any](items []T, places []int32) (sum byte) {
	var item T
	if len(items)*int(unsafe.Sizeof(item)) < Size {
		return 0
	}
	for _, at := range places {
		sum += *(*byte)(unsafe.Pointer(&items[at]))
	}
	return sum
}
