// Command lanes writes the AVX2 and FMA kernels of package lanes, where each has a Go
// twin that says what it computes. Run it with go generate in that package.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// How far a prefetch runs ahead of its use.
const (
	lookAhead  = 64  // entries, for a neighbour's row; at most lanes.Margin
	indexAhead = 512 // entries, for the index
	rowsAhead  = 32
)

// row is a node's values in registers: a lanes.Row in two, or a lanes.Short in each.
type row [2]reg.VecVirtual

func newRow() row { return row{YMM(), YMM()} }

func half(base reg.Register, h int) Mem { return Mem{Base: base, Disp: 32 * h} }

func halves(do func(h int)) {
	for h := range current.registers {
		do(h)
	}
}

func zero() row {
	r := newRow()
	halves(func(h int) { VXORPD(r[h], r[h], r[h]) })
	return r
}

func load(base reg.Register) row {
	r := newRow()
	halves(func(h int) { VMOVUPD(half(base, h), r[h]) })
	return r
}

func (r row) store(base reg.Register) { halves(func(h int) { VMOVUPD(r[h], half(base, h)) }) }

func pointer(name string) reg.Register { return Load(Param(name), GP64()) }

func kernel(name, parameters string) {
	TEXT(name+"AVX2", NOSPLIT, "func(count int, "+parameters+")")
	Pragma("noescape")
}

// eachRow repeats body count times, moving the cursors by one row in the direction given.
func eachRow(direction int, cursors []reg.Register, body func()) {
	count := pointer("count")
	Label("row")
	body()
	for _, cursor := range cursors {
		ADDQ(I32(int32(direction*current.rowBytes())), cursor)
		PREFETCHT0(Mem{Base: cursor, Disp: rowsAhead * direction * 64})
	}
	DECQ(count)
	JNZ(LabelRef("row"))
}

func finish() {
	VZEROUPPER()
	RET()
}

const matrixParameters = "start, index *int32, weight *float64, from *[8]float64, "

// matrix walks the rows of a lanes.Matrix or a lanes.Triangle.
type matrix struct {
	start, index, weight, from reg.Register
	direction                  int
}

func newMatrix(direction int) matrix {
	return matrix{pointer("start"), pointer("index"), pointer("weight"), pointer("from"), direction}
}

// eachEntry calls use with each weight of the current row, or nil if they are all 1, and the
// address of the row of from that it multiplies. It then moves to the next row.
func (m matrix) eachEntry(weights shape, use func(weight reg.VecVirtual, address Mem)) {
	at, end := m.nextRow()
	m.entries(at, end, weights, use)
	Label("empty")
}

// nextRow returns the positions of a row's entries, and jumps to the label "empty" if it has none.
func (m matrix) nextRow() (at, end reg.Register) {
	at, end = GP64(), GP64()
	MOVLQSX(Mem{Base: m.start}, at)
	MOVLQSX(Mem{Base: m.start, Disp: 4}, end)
	ADDQ(I32(int32(4*m.direction)), m.start)
	PREFETCHT0(Mem{Base: m.index, Index: at, Scale: 4, Disp: 4 * indexAhead * m.direction})
	CMPQ(at, end)
	JGE(LabelRef("empty"))
	return at, end
}

// entries is eachEntry for at least one entry, and moves at up to end.
func (m matrix) entries(at, end reg.Register, weights shape, use func(weight reg.VecVirtual, address Mem)) {
	offset := GP64()
	neighbour := func(ahead int) Mem {
		MOVLQSX(Mem{Base: m.index, Index: at, Scale: 4, Disp: 4 * ahead}, offset)
		SHLQ(U8(uint8(4+current.registers)), offset)
		return Mem{Base: m.from, Index: offset, Scale: 1}
	}
	loop := func(name string, weight reg.VecVirtual) {
		Label(name)
		PREFETCHT1(neighbour(lookAhead * m.direction)) // the second-level cache can wait for more lines at once
		if weight != nil {
			weights.broadcast(Mem{Base: m.weight, Index: at, Scale: uint8(weights.size)}, weight)
		}
		use(weight, neighbour(0))
		INCQ(at)
		CMPQ(at, end)
		JLT(LabelRef(name))
	}
	TESTQ(m.weight, m.weight)
	JZ(LabelRef("plain"))
	loop("weighted", YMM())
	JMP(LabelRef("done"))
	loop("plain", nil)
	Label("done")
}

// addWeighted does sum += weight·term, where a nil weight is 1.
func (s shape) addWeighted(term Op, weight, sum reg.VecVirtual) {
	if weight == nil {
		s.add(term, sum, sum)
	} else {
		s.fma231(term, weight, sum)
	}
}

// accumulate adds the current row of the matrix, times from, to sum. In single precision it
// adds up runs of entries apart, as lanes.Triangle does.
func (m matrix) accumulate(sum row) {
	addTo := func(sum row) func(reg.VecVirtual, Mem) {
		return func(weight reg.VecVirtual, address Mem) {
			halves(func(h int) { current.addWeighted(address.Offset(32*h), weight, sum[h]) })
		}
	}
	if current.size == 8 {
		m.eachEntry(current, addTo(sum))
		return
	}
	const longestRun = 512
	at, end := m.nextRow()
	Label("run")
	stop, part := GP64(), zero()
	LEAQ(Mem{Base: at, Disp: longestRun}, stop)
	CMPQ(end, stop)
	CMOVQLT(end, stop)
	m.entries(at, stop, current, addTo(part))
	halves(func(h int) { current.add(part[h], sum[h], sum[h]) })
	CMPQ(at, end)
	JLT(LabelRef("run"))
	Label("empty")
}

func sweep(name string, direction int) {
	kernel(name, matrixParameters+"x *[8]float64")
	m, x := newMatrix(direction), pointer("x")
	eachRow(direction, []reg.Register{x}, func() {
		sum := load(x)
		m.accumulate(sum)
		sum.store(x)
	})
	finish()
}

func differences() {
	kernel("differences", matrixParameters+"x, dst *[8]float64")
	m, x, dst := newMatrix(1), pointer("x"), pointer("dst")
	eachRow(1, []reg.Register{x, dst}, func() {
		own, sum, difference := load(x), load(dst), newRow()
		m.eachEntry(double, func(weight reg.VecVirtual, address Mem) {
			halves(func(h int) {
				VSUBPD(address.Offset(32*h), own[h], difference[h])
				double.addWeighted(difference[h], weight, sum[h])
			})
		})
		sum.store(dst)
	})
	finish()
}

func mix() {
	kernel("mix", "dst, x, a, b *[8]float64")
	a, b, dst, x := load(pointer("a")), load(pointer("b")), pointer("dst"), pointer("x")
	eachRow(1, []reg.Register{dst, x}, func() {
		sum := newRow()
		halves(func(h int) {
			VMULPD(half(dst, h), a[h], sum[h])
			VFMADD231PD(half(x, h), b[h], sum[h])
		})
		sum.store(dst)
	})
	finish()
}

func dot() {
	kernel("dot", "x, y, total *[8]float64")
	x, y, total := pointer("x"), pointer("y"), zero()
	eachRow(1, []reg.Register{x, y}, func() {
		left := load(x)
		halves(func(h int) { VFMADD231PD(half(y, h), left[h], total[h]) })
	})
	total.store(pointer("total"))
	finish()
}

func addExactly() {
	kernel("addExactly", matrixParameters+"high, low *[8]float64")
	m, high, low := newMatrix(1), pointer("high"), pointer("low")
	eachRow(1, []reg.Register{high, low}, func() {
		sum, lost := load(high), load(low)
		m.eachEntry(double, func(weight reg.VecVirtual, address Mem) {
			if weight == nil {
				weight = YMM()
				VBROADCASTSD(double.one, weight)
			}
			halves(func(h int) {
				term, rest, next, taken, kept := YMM(), YMM(), YMM(), YMM(), YMM()
				VMOVUPD(address.Offset(32*h), rest)
				VMULPD(weight, rest, term)
				VADDPD(term, sum[h], next)
				VSUBPD(sum[h], next, taken)
				VSUBPD(taken, next, kept)
				VFMSUB213PD(taken, weight, rest)
				VSUBPD(kept, sum[h], kept)
				VADDPD(kept, rest, rest)
				VADDPD(rest, lost[h], lost[h])
				VMOVAPD(next, sum[h])
			})
		})
		sum.store(high)
		lost.store(low)
	})
	finish()
}

// nextScalar reads a number into every lane, and moves the cursor past it.
func nextScalar(cursor reg.Register) reg.VecVirtual {
	scalar := YMM()
	VBROADCASTSD(Mem{Base: cursor}, scalar)
	ADDQ(I32(8), cursor)
	return scalar
}

func weigh() {
	kernel("weigh", "weight *float64, x, total *[8]float64")
	weight, x, total := pointer("weight"), pointer("x"), zero()
	eachRow(1, []reg.Register{x}, func() {
		scalar := nextScalar(weight)
		halves(func(h int) { VFMADD231PD(half(x, h), scalar, total[h]) })
	})
	total.store(pointer("total"))
	finish()
}

func outer() {
	kernel("outer", "weight *float64, dst, a *[8]float64")
	weight, dst, a := pointer("weight"), pointer("dst"), load(pointer("a"))
	eachRow(1, []reg.Register{dst}, func() {
		scalar, product := nextScalar(weight), newRow()
		halves(func(h int) { VMULPD(scalar, a[h], product[h]) })
		product.store(dst)
	})
	finish()
}

func sizes() {
	kernel("sizes", "x, sum, most *[8]float64")
	x, sum, most, mask := pointer("x"), zero(), zero(), YMM()
	VPCMPEQQ(most[0], most[0], mask)
	VPSRLQ(U8(1), mask, mask)
	eachRow(1, []reg.Register{x}, func() {
		size := newRow()
		halves(func(h int) {
			VANDPD(half(x, h), mask, size[h])
			VADDPD(size[h], sum[h], sum[h])
			VMAXPD(most[h], size[h], most[h])
		})
	})
	sum.store(pointer("sum"))
	most.store(pointer("most"))
	finish()
}

func main() {
	ConstraintExpr("!purego")
	double, narrow, wide = newShapes()
	current = double
	sweep("forward", 1)
	sweep("backward", -1)
	differences()
	mix()
	dot()
	addExactly()
	weigh()
	outer()
	sizes()
	averages()
	squaredGaps()
	for _, current = range []shape{double, narrow, wide} {
		descend()
		turn()
		ascend()
	}
	for _, current = range []shape{narrow, wide} {
		shortDifferences()
	}
	current = narrow
	shorten()
	lengthen()
	Generate()
}
