package hugepage

import (
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"unsafe"
)

// span is a range of addresses.
type span struct{ start, end uintptr }

// prepared is the part of the heap that is still to be committed ahead of its use, if any.
var prepared atomic.Pointer[span]

// largeRun is the size of an array which shows that a run will use much of what was prepared.
const largeRun = 128 << 10

// Prepare puts the next so many bytes of the heap on huge pages, small objects too. It
// allocates them untouched and frees them again, at the cost of one collection.
func Prepare(bytes int) {
	if !available {
		return
	}
	start := uintptr(unsafe.Pointer(unsafe.SliceData(Make[byte](bytes))))
	runtime.GC()
	prepared.Store(&span{start, start + uintptr(bytes)/3*2})
}

// commitPrepared has another core clear the prepared pages, which is otherwise idle while a
// file is read. Under a limit on memory they are left until they are needed.
func commitPrepared() {
	ahead := prepared.Swap(nil)
	if ahead == nil || runtime.GOMAXPROCS(0) == 1 || debug.SetMemoryLimit(-1) < 2*int64(ahead.end-ahead.start) {
		return
	}
	go func() {
		for page := ahead.start; page < ahead.end && commit(page, Size); page += Size {
		}
	}()
}
