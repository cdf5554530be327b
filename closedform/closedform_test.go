package closedform_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway/closedform"
)

// solve returns the mean of x, where (L + diag(a⁺ + a⁻)) x = a⁺ − a⁻.
func solve(t *testing.T, n int, tied func(u, v int) bool, ours, theirs func(v int) bool) float64 {
	t.Helper()
	a, b := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for u := range n {
		for v := range n {
			if u != v && tied(u, v) {
				a.Set(u, v, -1)
				a.Set(u, u, a.At(u, u)+1)
			}
		}
		for opinion, linked := range map[float64]bool{1: ours(u), -1: theirs(u)} {
			if linked {
				a.Set(u, u, a.At(u, u)+1)
				b.SetVec(u, b.AtVec(u)+opinion)
			}
		}
	}
	var x mat.VecDense
	if err := x.SolveVec(a, b); err != nil {
		t.Fatal(err)
	}
	return mat.Sum(&x) / float64(n)
}

func expect(t *testing.T, what any, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-12) {
		t.Fatalf("%+v gives %v, want %v", what, got, want)
	}
}

func TestCompleteAgainstBruteForce(t *testing.T) {
	for n := 1; n <= 10; n++ {
		for code := 1; code < (n+1)*(n+1)*(n+1); code++ {
			p, q, r := code%(n+1), code/(n+1)%(n+1), code/(n+1)/(n+1)
			if p+q+r > n {
				continue
			}
			c := closedform.Complete{Nodes: n, Ours: p, Opponent: q, Both: r}
			expect(t, c, c.Mean(), solve(t, n, func(int, int) bool { return true },
				func(v int) bool { return v < p+r }, func(v int) bool { return v >= p && v < p+r+q }))
			after := func(fresh, blocked int) float64 {
				return closedform.Complete{Nodes: n, Ours: p + fresh, Opponent: q - blocked, Both: r + blocked}.Mean()
			}
			for k := range n + 2 {
				best := -1.0
				for blocked := range min(k, q) + 1 {
					for fresh := range min(k-blocked, n-p-q-r) + 1 {
						best = max(best, after(fresh, blocked))
					}
				}
				fresh, blocked, mean := c.Best(k)
				expect(t, c, mean, best)
				expect(t, c, after(fresh, blocked), best)
				expect(t, c, float64(fresh+blocked), float64(min(k, n-p-r)))
			}
		}
	}
}

func TestLineAgainstBruteForce(t *testing.T) {
	for n := 1; n <= 150; n++ {
		for l := 1; l <= n; l++ {
			line, best := closedform.Line{Nodes: n, Opponent: l}, 1
			for j := 1; j <= n; j++ {
				if n <= 12 {
					expect(t, line, line.Mean(j), solve(t, n, func(u, v int) bool { return u-v == 1 || v-u == 1 },
						func(v int) bool { return v+1 == j }, func(v int) bool { return v+1 == l }))
				}
				if line.Mean(j) > line.Mean(best) {
					best = j
				}
			}
			position, mean := line.Best()
			expect(t, line, float64(position), float64(best))
			expect(t, line, mean, line.Mean(best))
		}
	}
}

func TestErrata(t *testing.T) {
	expect(t, "erratum 1", closedform.Complete{Nodes: 10, Ours: 2, Opponent: 1, Both: 2}.Mean(), 3.0/20)
	line := closedform.Line{Nodes: 10, Opponent: 8}
	position, mean := line.Best()
	expect(t, "erratum 4", float64(position), 6)
	expect(t, "erratum 4", mean, 3.0/20)
	expect(t, "erratum 4", line.Mean(7), 2.0/15)
}

func TestNoSuchGraphIsNaN(t *testing.T) {
	_, _, negative := closedform.Complete{Nodes: 3, Opponent: 1}.Best(-1)
	_, offLine := closedform.Line{Nodes: 3}.Best()
	for i, got := range []float64{
		negative, offLine, closedform.Line{Nodes: 3, Opponent: 1}.Mean(4),
		closedform.Complete{Nodes: 3}.Mean(), closedform.Complete{Nodes: 3, Ours: 2, Both: 2}.Mean(),
	} {
		if !math.IsNaN(got) {
			t.Errorf("case %d gives %v", i, got)
		}
	}
}

func ExampleComplete() {
	c := closedform.Complete{Nodes: 5, Opponent: 2}
	for _, k := range []int{1, 3} {
		untouched, blocked, mean := c.Best(k)
		fmt.Printf("k = %d: %d untouched, %d blocked, mean %+.4f\n", k, untouched, blocked, mean)
	}
	// Output:
	// k = 1: 1 untouched, 0 blocked, mean -0.3333
	// k = 3: 1 untouched, 2 blocked, mean +0.2258
}

func ExampleLine() {
	line := closedform.Line{Nodes: 10, Opponent: 8}
	fmt.Println(line.Best())
	fmt.Println(line.Mean(8))
	// Output:
	// 6 0.15
	// 0
}
