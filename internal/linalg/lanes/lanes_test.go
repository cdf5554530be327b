package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomMatrix has entries in the columns below limit only, and some empty rows.
func randomMatrix(r *rand.Rand, rows, limit int) *Matrix {
	m := &Matrix{Start: []int32{Margin}, Index: make([]int32, Margin), Weight: make([]float64, Margin)}
	for range rows {
		for range r.IntN(5) {
			m.Index, m.Weight = append(m.Index, int32(r.IntN(limit))), append(m.Weight, r.Float64()/4)
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	m.Index, m.Weight = append(m.Index, make([]int32, Margin)...), append(m.Weight, make([]float64, Margin)...)
	return m
}

// runKernels returns all that the kernels write or return for one seed.
func runKernels(seed uint64) []Row {
	r := rand.New(rand.NewPCG(seed, 0))
	n := 2 + r.IntN(60)
	lo := 1 + r.IntN(n-1)
	hi := lo + r.IntN(n-lo+1)
	vector := func() []Row {
		x := make([]Row, n)
		for i := range x {
			for l := range Width {
				x[i][l] = r.NormFloat64()
			}
		}
		return x
	}
	p, residual, x, scalars := vector(), vector(), vector(), vector()
	a, b := &scalars[0], &scalars[1]
	dependent := randomMatrix(r, n, n)
	if seed%2 == 0 {
		dependent.Weight = nil
	}
	dependent.Forward(lo, hi, x)
	dependent.Backward(lo, hi, p)
	dependent.Differences(lo, hi, residual, x)
	Mix(x[lo:hi], a, p[lo:], b)
	weights, high, low := make([]float64, n), vector(), vector()
	for i := range weights {
		weights[i] = r.NormFloat64()
	}
	dependent.AddExactly(lo, high[lo:hi], low[lo:], x)
	Outer(low[:lo], weights, a)
	sum, most := Sizes(x[lo:hi])
	totals := []Row{sum, most, Weigh(weights, x[lo:hi]), Dot(x[lo:hi], p[lo:])}
	nodes, averaged := make([]int32, hi-lo), vector()
	for i, v := range r.Perm(n)[lo:hi] {
		nodes[i] = int32(v)
	}
	dependent.Averages(lo, nodes, weights, weights, [][]Row{nil, nil, scalars}[seed%3], averaged, x)
	totals = append(totals, dependent.SquaredGaps(lo, nodes, x))
	groups, factors := 1+int(seed/2%2), &Pair{*a, *b}
	short, long := make([]Short, n*groups), slices.Concat(vector(), vector())[:n*groups]
	Shorten(short, long, factors, groups)
	Lengthen(long, short, factors, groups)
	dependent.ShortDifferences(lo, long[lo*groups:hi*groups], short, groups)
	return slices.Concat(totals, p, residual, x, high, low, long, averaged)
}

// runSweeps is runKernels for a Triangle. It returns the lanes of the last group, which are the
// same for any number of groups.
func runSweeps[T Real](seed uint64, groups int) (all []Row) {
	r := rand.New(rand.NewPCG(seed, 1))
	n := 2 + r.IntN(60)
	lo := 1 + r.IntN(n-1)
	hi := lo + r.IntN(n-lo+1)
	vector := func() [][Width]T {
		x := make([][Width]T, n*groups)
		for i := range n {
			for l := range Width {
				x[i*groups][l] = 7
				x[i*groups+groups-1][l] = T(r.NormFloat64())
			}
		}
		return x
	}
	independent := randomMatrix(r, n, lo)
	m := Triangle[T]{Start: independent.Start, Index: independent.Index, Groups: groups}
	for range n {
		m.Pivots = append(m.Pivots, Pivot[T]{T(0.5 + r.Float64()), T(r.Float64())})
	}
	for p := 0; seed%2 == 0 && p < len(m.Index); p++ {
		m.Weight = append(m.Weight, T(independent.Weight[p]))
	}
	var a, b Pair
	for l := range Width {
		a[groups-1][l], b[groups-1][l] = r.Float64(), r.Float64()
	}
	t, p, residual, x := vector(), vector(), vector(), vector()
	own := t[lo*groups:]
	for _, total := range []Pair{
		m.Descend(lo, hi, t, p, residual, x, &a, &b),
		m.Ascend(lo, hi, t, p, residual, &a),
		m.Turn(lo, hi, x),
		m.Descend(lo, hi, t, p, x, x, &a, &b),
		m.Descend(lo, hi, t, own, own, own, new(Pair), new(Pair)),
	} {
		all = append(all, total[groups-1])
	}
	for i, row := range slices.Concat(t, p, residual, x) {
		if i%groups == groups-1 {
			all = append(all, convert[float64](&[2][Width]T{row})[0])
		}
	}
	return all
}

func TestALaneIsTheSameInEitherGroup(t *testing.T) {
	defer func(was bool) { assembly = was }(assembly)
	for _, assembly = range []bool{assembly, false} {
		for seed := range uint64(100) {
			if !slices.Equal(runSweeps[float32](seed, 1), runSweeps[float32](seed, 2)) {
				t.Fatalf("assembly %v, seed %d: two groups differ from one", assembly, seed)
			}
		}
	}
}

func TestAddExactlyKeepsWhatRoundingWouldLose(t *testing.T) {
	defer func(was bool) { assembly = was }(assembly)
	m := &Matrix{Start: []int32{Margin, Margin + 3}, Index: make([]int32, 2*Margin+3), Weight: make([]float64, 2*Margin+3)}
	copy(m.Index[Margin:], []int32{0, 1, 2})
	copy(m.Weight[Margin:], []float64{1 + 0x1p-40, 1, -1})
	for _, assembly = range []bool{assembly, false} {
		high, low := []Row{All(0x1p-90)}, []Row{{}}
		m.AddExactly(0, high, low, []Row{All(1 + 0x1p-40), All(0x1p-70), All(1 + 0x1p-39)})
		if got, want := high[0][5]+low[0][5], 0x1p-70+0x1p-80+0x1p-90; got != want {
			t.Errorf("assembly %v: got %x, want %x", assembly, got, want)
		}
	}
}

func TestAssemblyMatchesGo(t *testing.T) {
	if !assembly {
		t.Skip("needs AVX2 and FMA")
	}
	defer func() { assembly = true }()
	for name, c := range map[string]struct {
		run       func(seed uint64) []Row
		tolerance float64
	}{
		"products": {runKernels, 1e-11},
		"double":   {func(seed uint64) []Row { return runSweeps[float64](seed, 1) }, 1e-11},
		"narrow":   {func(seed uint64) []Row { return runSweeps[float32](seed, 1) }, 2e-4},
		"wide":     {func(seed uint64) []Row { return runSweeps[float32](seed, 2) }, 2e-4},
	} {
		for seed := range uint64(300) {
			assembly = true
			got := c.run(seed)
			assembly = false
			for i, row := range c.run(seed) {
				for l, want := range row {
					if !(math.Abs(got[i][l]-want) <= c.tolerance*(1+math.Abs(want))) {
						t.Fatalf("%s, seed %d, row %d, lane %d: assembly gives %v, Go %v", name, seed, i, l, got[i][l], want)
					}
				}
			}
		}
	}
}

func TestAHubsSumKeepsItsDigits(t *testing.T) {
	const ties = 300_000
	defer func(was bool) { assembly = was }(assembly)
	m := Triangle[float32]{Start: []int32{Margin, Margin, Margin + ties}, Index: make([]int32, ties+2*Margin), Pivots: []Pivot[float32]{{}, {Inverse: -1}}, Groups: 1}
	for _, assembly = range []bool{assembly, false} {
		x := []Short{{0.1}, {}}
		if m.Turn(1, 2, x); !(math.Abs(float64(x[1][0])/ties-0.1) < 1e-6) {
			t.Errorf("assembly %v: the sum is %v", assembly, x[1][0])
		}
	}
}

// The kernels change how the processor rounds tiny numbers, and must change it back.
func TestTinyNumbersSurviveASweep(t *testing.T) {
	runSweeps[float32](3, 2)
	if tiny := math.Float64frombits(uint64(len(t.Name()))); !(tiny+tiny > tiny) {
		t.Fatal("they count as 0")
	}
}
