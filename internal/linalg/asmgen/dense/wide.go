package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pairs is the whole tiles of strip with AVX-512, two at a time. The middle one of its
// three vectors takes half from each. Each sum runs in the same order as with AVX2.
func pairs() {
	const wideBytes = 2 * vectorBytes
	TEXT("addTilePairsAVX512", NOSPLIT, "func(c, a, b *float64, pairs, depth, cStride, aRow, aDepth, bStride, bTile int)")
	Pragma("noescape")
	c, b, pairs := param("c"), param("b"), param("pairs")
	cStride, cTriple := strideParam("cStride")
	aRow, aTriple := strideParam("aRow")
	aDepth, bStride, bTile := param("aDepth"), param("bStride"), param("bTile")
	SHLQ(Imm(3), aDepth)
	SHLQ(Imm(3), bStride)
	cRows := rowsOf(c, cStride, cTriple)

	while("pairs", pairs, 1, func() {
		var sums [tileRows][tileVectors]reg.VecVirtual
		for i := range tileRows {
			for j := range tileVectors {
				PREFETCHT0(cRows[i].Offset((tileVectors + j) * wideBytes))
				sums[i][j] = ZMM()
				VPXORQ(sums[i][j], sums[i][j], sums[i][j])
			}
		}
		atA, atB, depth := param("a"), copyOf(b), param("depth")
		Label("depth")
		first, second := Mem{Base: atB}, Mem{Base: atB, Index: bTile, Scale: 8}
		fromB := [tileVectors]reg.VecVirtual{ZMM(), ZMM(), ZMM()}
		VMOVUPD(first, fromB[0])
		VBROADCASTF64X4(first.Offset(wideBytes), fromB[1])
		VINSERTF64X4(Imm(1), second, fromB[1], fromB[1])
		VMOVUPD(second.Offset(vectorBytes), fromB[2])
		addOuterProduct(sums[:], rowsOf(atA, aRow, aTriple), fromB[:], ZMM)
		ADDQ(aDepth, atA)
		ADDQ(bStride, atB)
		DECQ(depth)
		JNZ(LabelRef("depth"))
		for i := range tileRows {
			for j := range tileVectors {
				VADDPD(cRows[i].Offset(j*wideBytes), sums[i][j], sums[i][j])
				VMOVUPD(sums[i][j], cRows[i].Offset(j*wideBytes))
			}
		}
		advance(tileVectors*wideBytes, c)
		LEAQ(Mem{Base: b, Index: bTile, Scale: 8}, b)
		LEAQ(Mem{Base: b, Index: bTile, Scale: 8}, b)
	})
	finish()
}
