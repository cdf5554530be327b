package hugepage

import (
	"runtime"
	"slices"
	"testing"
	"unsafe"
)

func TestUnclearedIsAlignedAndSurvivesCollection(t *testing.T) {
	for _, n := range []int{0, 1, 1<<13 - 1, 1 << 13, 3*Size/8 + 1} {
		items := Uncleared[int64](n)
		for i := range items {
			items[i] = int64(i)
		}
		runtime.GC()
		clear(Uncleared[int64](n))
		if len(items) != n || uintptr(unsafe.Pointer(unsafe.SliceData(items)))%8 != 0 || !slices.IsSorted(items) || n > 0 && items[n-1] != int64(n-1) {
			t.Fatalf("%d items were not kept", n)
		}
	}
}

func TestMostlyZeroIsZeroInUsedMemory(t *testing.T) {
	const n = 17*Size/8 + 3
	runtime.KeepAlive(slices.Repeat([]int64{-1}, 2*n))
	runtime.GC()
	items := MostlyZero[int64](n)
	if items[n/2] = 5; slices.Min(items) != 0 || slices.Max(items) != 5 {
		t.Fatalf("the items run from %d to %d", slices.Min(items), slices.Max(items))
	}
}
