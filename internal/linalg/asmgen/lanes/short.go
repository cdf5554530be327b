package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A quarter is four lanes: 16 bytes in single precision, and a register in double.

func shortDifferences() {
	kernel("differences"+current.name, "start, index *int32, weight *float64, from, x *[8]float32, dst *[8]float64")
	m, x, dst := newMatrix(1), pointer("x"), pointer("dst")
	eachRow(1, []reg.Register{x}, func() {
		own, sum := make([]reg.VecVirtual, 2*current.registers), make([]reg.VecVirtual, 2*current.registers)
		for q := range own {
			own[q], sum[q] = YMM(), YMM()
			VCVTPS2PD(Mem{Base: x, Disp: 16 * q}, own[q])
			VMOVUPD(half(dst, q), sum[q])
		}
		m.eachEntry(double, func(weight reg.VecVirtual, address Mem) {
			for q := range own {
				difference := YMM()
				VCVTPS2PD(address.Offset(16*q), difference)
				VSUBPD(difference, own[q], difference)
				double.addWeighted(difference, weight, sum[q])
			}
		})
		for q := range sum {
			VMOVUPD(sum[q], half(dst, q))
		}
		ADDQ(I32(int32(2*current.rowBytes())), dst)
	})
	finish()
}

// eachGroup calls body for each quarter of count rows, with the factors for that group of lanes
// and its places in the two precisions. The groups take turns.
func eachGroup(body func(factor reg.VecVirtual, short, long Mem)) {
	short, long, factors := pointer("short"), pointer("long"), [2]row{newRow(), newRow()}
	for g, name := range []string{"even", "odd"} {
		base := pointer(name)
		for q := range 2 {
			VMOVUPD(half(base, q), factors[g][q])
		}
	}
	count := pointer("count")
	Label("pair")
	for g := range factors {
		for q := range 2 {
			body(factors[g][q], Mem{Base: short, Disp: 32*g + 16*q}, Mem{Base: long, Disp: 64*g + 32*q})
		}
		DECQ(count)
		JZ(LabelRef("done"))
	}
	ADDQ(I32(64), short)
	ADDQ(I32(128), long)
	JMP(LabelRef("pair"))
	Label("done")
	finish()
}

const conversionParameters = "short *[8]float32, long, even, odd *[8]float64"

func shorten() {
	kernel("shorten", conversionParameters)
	eachGroup(func(factor reg.VecVirtual, short, long Mem) {
		product, rounded := YMM(), XMM()
		VMULPD(long, factor, product)
		VCVTPD2PSY(product, rounded)
		VMOVUPS(rounded, short)
	})
}

func lengthen() {
	kernel("lengthen", conversionParameters)
	eachGroup(func(factor reg.VecVirtual, short, long Mem) {
		value := YMM()
		VCVTPS2PD(short, value)
		VFMADD213PD(long, factor, value)
		VMOVUPD(value, long)
	})
}
