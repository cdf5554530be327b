package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// shape is how a node's lanes are stored, with the instructions for that precision.
type shape struct {
	name      string
	size      int // of a number, in bytes
	registers int
	one       Mem

	broadcast, add, multiply, divide, fma213, fma231, fnma231 func(...Op)
}

// The shapes are eight lanes in double precision, and eight or sixteen in single. The
// kernel being written is for the current one.
var double, narrow, wide, current shape

func newShapes() (double, narrow, wide shape) {
	double = shape{"Double", 8, 2, ConstData("one", F64(1)),
		VBROADCASTSD, VADDPD, VMULPD, VDIVPD, VFMADD213PD, VFMADD231PD, VFNMADD231PD}
	narrow = shape{"Narrow", 4, 1, ConstData("shortOne", F32(1)),
		VBROADCASTSS, VADDPS, VMULPS, VDIVPS, VFMADD213PS, VFMADD231PS, VFNMADD231PS}
	wide = narrow
	wide.name, wide.registers = "Wide", 2
	return double, narrow, wide
}

func (s shape) rowBytes() int { return 32 * s.registers }

// flushTiny makes numbers too small for single precision count as 0, and returns what undoes
// that. Solutions fade with distance, and some processors are a hundred times as slow on such numbers.
func flushTiny() (restore func()) {
	if current.size == 8 {
		return func() {}
	}
	const flushToZero, denormalsAreZero = 1 << 15, 1 << 6
	saved := AllocLocal(8)
	VSTMXCSR(saved)
	VSTMXCSR(saved.Offset(4))
	ORL(U32(flushToZero|denormalsAreZero), saved.Offset(4))
	VLDMXCSR(saved.Offset(4))
	return func() { VLDMXCSR(saved) }
}
