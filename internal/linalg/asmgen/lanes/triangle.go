package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// triangleKernel starts a kernel of lanes.Triangle, and returns what ends it.
func triangleKernel(name, vectors string) (end func(total row)) {
	kernel(name+current.name, "start, index *int32, weight, from, pivot, "+vectors+", total *byte")
	restore := flushTiny()
	return func(total row) {
		total.store(pointer("total"))
		restore()
		finish()
	}
}

// nextPivot reads a lanes.Pivot into every lane, and moves the cursor past it.
func nextPivot(cursor reg.Register) (inverse, overlap reg.VecVirtual) {
	inverse, overlap = YMM(), YMM()
	current.broadcast(Mem{Base: cursor}, inverse)
	current.broadcast(Mem{Base: cursor, Disp: current.size}, overlap)
	ADDQ(I32(int32(2*current.size)), cursor)
	return inverse, overlap
}

func descend() {
	end, s := triangleKernel("descend", "t, p, r, x, alpha, beta"), current
	pivot := pointer("pivot")
	alpha, beta, total := load(pointer("alpha")), load(pointer("beta")), zero()
	m, t, p, r, x := newMatrix(1), pointer("t"), pointer("p"), pointer("r"), pointer("x")
	eachRow(1, []reg.Register{t, p, r, x}, func() {
		direction, sum := load(p), load(x)
		halves(func(h int) { s.fma231(direction[h], alpha[h], sum[h]) })
		sum.store(x)
		halves(func(h int) { s.fma213(half(r, h), beta[h], direction[h]) })
		direction.store(p)
		halves(func(h int) { VMOVAPD(direction[h], sum[h]) })
		m.accumulate(sum)
		inverse, overlap := nextPivot(pivot)
		halves(func(h int) {
			s.multiply(inverse, sum[h], sum[h])
			s.add(direction[h], direction[h], direction[h])
			s.fnma231(sum[h], overlap, direction[h])
			s.fma231(sum[h], direction[h], total[h])
		})
		sum.store(t)
	})
	end(total)
}

func turn() {
	end, s := triangleKernel("turn", "t"), current
	m, pivot, t, total := newMatrix(1), pointer("pivot"), pointer("t"), zero()
	eachRow(1, []reg.Register{t}, func() {
		pull, negated := zero(), zero()
		m.accumulate(pull)
		inverse, _ := nextPivot(pivot)
		halves(func(h int) {
			s.fnma231(pull[h], inverse, negated[h])
			s.fma231(negated[h], pull[h], total[h])
		})
		negated.store(t)
	})
	end(total)
}

func ascend() {
	end, s := triangleKernel("ascend", "t, p, r, alpha"), current
	pivot := pointer("pivot")
	alpha, total, unit := load(pointer("alpha")), zero(), YMM()
	s.broadcast(s.one, unit)
	m, t, p, r := newMatrix(1), pointer("t"), pointer("p"), pointer("r")
	eachRow(1, []reg.Register{t, p, r}, func() {
		sum, product, value := load(p), load(t), YMM()
		inverse, overlap := nextPivot(pivot)
		s.divide(inverse, unit, value)
		halves(func(h int) { s.fnma231(product[h], overlap, sum[h]) })
		m.accumulate(sum)
		residual := load(r)
		halves(func(h int) {
			s.fma213(sum[h], value, product[h])
			s.fnma231(product[h], alpha[h], residual[h])
			s.multiply(inverse, residual[h], product[h])
			s.fma231(residual[h], product[h], total[h])
			s.multiply(inverse, sum[h], sum[h])
		})
		residual.store(r)
		sum.store(t)
	})
	end(total)
}
