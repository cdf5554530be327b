package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// nextNode reads a node's number and its row's offset in bytes, and moves the cursor past it.
func nextNode(cursor reg.Register) (node, offset reg.Register) {
	node, offset = GP64(), GP64()
	MOVLQSX(Mem{Base: cursor}, node)
	ADDQ(I32(4), cursor)
	MOVQ(node, offset)
	SHLQ(U8(6), offset)
	return node, offset
}

func averages() {
	kernel("averages", matrixParameters+"nodes *int32, drive, share *float64, shares, next *[8]float64")
	m, nodes, drive, next := newMatrix(1), pointer("nodes"), pointer("drive"), pointer("next")
	eachRow(1, nil, func() {
		sum, factor := zero(), newRow()
		m.accumulate(sum)
		node, offset := nextNode(nodes)
		VBROADCASTSD(Mem{Base: drive, Index: node, Scale: 8}, factor[0])
		halves(func(h int) { VADDPD(factor[0], sum[h], sum[h]) })
		shares := pointer("shares")
		TESTQ(shares, shares)
		JZ(LabelRef("even"))
		halves(func(h int) { VMOVUPD(Mem{Base: shares, Index: offset, Scale: 1, Disp: 32 * h}, factor[h]) })
		JMP(LabelRef("scale"))
		Label("even")
		share := pointer("share")
		halves(func(h int) { VBROADCASTSD(Mem{Base: share, Index: node, Scale: 8}, factor[h]) })
		Label("scale")
		halves(func(h int) {
			VMULPD(factor[h], sum[h], sum[h])
			VMOVUPD(sum[h], Mem{Base: next, Index: offset, Scale: 1, Disp: 32 * h})
		})
	})
	finish()
}

func squaredGaps() {
	kernel("squaredGaps", matrixParameters+"nodes *int32, total *[8]float64")
	m, nodes, total := newMatrix(1), pointer("nodes"), zero()
	eachRow(1, nil, func() {
		_, offset := nextNode(nodes)
		ADDQ(m.from, offset)
		own, sum := load(offset), zero()
		m.eachEntry(double, func(weight reg.VecVirtual, address Mem) {
			halves(func(h int) {
				gap := YMM()
				VSUBPD(address.Offset(32*h), own[h], gap)
				VMULPD(gap, gap, gap)
				double.addWeighted(gap, weight, sum[h])
			})
		})
		halves(func(h int) { VADDPD(sum[h], total[h], total[h]) })
	})
	total.store(pointer("total"))
	finish()
}
