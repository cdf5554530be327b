package centrality

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway/internal/linalg/sparse"
)

type measure func(ctx context.Context, listens, listeners *sparse.Matrix, seed uint64) ([]float64, bool, error)

// matrix has a row of sorted neighbours for each node, with weights if weight is not nil.
func matrix(n int, neighbours func(v int) []int, weight func(u, v int) float64) *sparse.Matrix {
	m := &sparse.Matrix{Start: []int32{0}}
	for u := range n {
		for _, v := range neighbours(u) {
			m.Index = append(m.Index, int32(v))
			if weight != nil {
				m.Weight = append(m.Weight, weight(u, v))
			}
		}
		m.Start = append(m.Start, int32(len(m.Index)))
	}
	return m
}

// eachNetwork visits networks that may be directed, weighted or in pieces. The weights are powers
// of 2, so that lengths tie exactly.
func eachNetwork(most int, visit func(seed uint64, listens *sparse.Matrix)) {
	for seed := range uint64(80) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, directed, weighted := 1+r.IntN(most), seed&1 == 1, seed&2 == 2
		w := mat.NewDense(n, n, nil)
		for range r.IntN(3 * n) {
			if u, v := r.IntN(n), r.IntN(n); u != v {
				w.Set(u, v, math.Ldexp(1, r.IntN(3)-1))
				if !directed {
					w.Set(v, u, w.At(u, v))
				}
			}
		}
		m := matrix(n, func(u int) (row []int) {
			for v := range n {
				if w.At(u, v) > 0 {
					row = append(row, v)
				}
			}
			return row
		}, w.At)
		if !weighted {
			m.Weight = nil
		}
		visit(seed, m)
	}
}

func expect(t *testing.T, seed uint64, measure measure, listens *sparse.Matrix, within float64, want func(v int) float64) {
	t.Helper()
	score, sampled, err := measure(t.Context(), listens, listens.Transpose(), 1)
	if err != nil || sampled || len(score) != listens.Rows() {
		t.Fatalf("seed %d: %d scores, sampled %v, error %v", seed, len(score), sampled, err)
	}
	for v, got := range score {
		if !(math.Abs(got-want(v)) <= within*max(1, got)) {
			t.Fatalf("seed %d, node %d: %v, want %v", seed, v, got, want(v))
		}
	}
}

func TestPathsMatchGonum(t *testing.T) {
	eachNetwork(90, func(seed uint64, listens *sparse.Matrix) {
		n, g := listens.Rows(), simple.NewWeightedDirectedGraph(0, math.Inf(1))
		for v := range n {
			g.AddNode(simple.Node(v))
		}
		for u := range n {
			for _, v := range listens.Row(u) {
				g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(v), simple.Node(u), 1/listens.Entry(u, int(v))))
			}
		}
		paths := path.DijkstraAllPaths(g)
		between := network.BetweennessWeighted(g, paths)
		expect(t, seed, Betweenness, listens, 1e-8, func(v int) float64 { return between[int64(v)] })
		expect(t, seed, Closeness, listens, 1e-8, func(v int) float64 {
			reached, sum := 0.0, 1e-300
			for u := range n {
				if d := paths.Weight(int64(v), int64(u)); u != v && d < math.Inf(1) {
					reached, sum = reached+1, sum+d
				}
			}
			return reached * reached / sum / float64(max(1, n-1))
		})
	})
}

func TestEigenvectorMatchesADenseOne(t *testing.T) {
	eachNetwork(20, func(seed uint64, listens *sparse.Matrix) {
		n, total := listens.Rows(), 0.0
		for v := range n {
			total += listens.RowSum(v)
		}
		if total == 0 {
			expect(t, seed, Eigenvector, listens, 0, func(int) float64 { return 1 / float64(n) })
			return
		}
		a := mat.NewDense(n, n, nil)
		a.Apply(func(v, u int, _ float64) float64 { return listens.Entry(u, v) + 1e-6*total/float64(n*n) }, a)
		var eigen mat.Eigen
		var vectors mat.CDense
		if !eigen.Factorize(a, mat.EigenRight) {
			t.Fatal(seed)
		}
		eigen.VectorsTo(&vectors)
		values, top, sum := eigen.Values(nil), 0, 0.0
		for i, value := range values {
			if real(value) > real(values[top]) {
				top = i
			}
		}
		for v := range n {
			sum += real(vectors.At(v, top))
		}
		expect(t, seed, Eigenvector, listens, 1e-5, func(v int) float64 { return real(vectors.At(v, top)) / sum })
	})
}

func TestCoreMatchesEverySubset(t *testing.T) {
	eachNetwork(9, func(seed uint64, listens *sparse.Matrix) {
		n := listens.Rows()
		want := make([]float64, n)
		for set := uint(1); set < 1<<n; set++ {
			least := math.Inf(1)
			for rest := set; rest != 0; rest &= rest - 1 {
				heard := 0.0
				for u := range n {
					heard += float64(set>>u&1) * listens.Entry(u, bits.TrailingZeros(rest))
				}
				least = min(least, heard)
			}
			for v := range n {
				want[v] = max(want[v], float64(set>>v&1)*least)
			}
		}
		expect(t, seed, Core, listens, 0, func(v int) float64 { return want[v] })
	})
}

func TestCoverMatchesAPlainGreedy(t *testing.T) {
	eachNetwork(30, func(seed uint64, listens *sparse.Matrix) {
		n, r := listens.Rows(), rand.New(rand.NewPCG(seed, 2))
		value, tenths := make([]float64, n), make([]int, n)
		for v := range value {
			tenths[v] = r.IntN(4)
			value[v] = float64(tenths[v]) / 10
		}
		covers := func(v, u int) bool { return u == v || listens.Entry(u, v) > 0 }
		c, taken, barred := NewCover(listens.Transpose(), value), []int{}, r.IntN(4)
		for range n + 1 {
			want, most := -1, -1
			for v := range n {
				gain := 0
				for u := range n {
					if covers(v, u) && !slices.ContainsFunc(taken, func(other int) bool { return covers(other, u) }) {
						gain += tenths[u]
					}
				}
				if v%3 != barred && !slices.Contains(taken, v) && gain > most {
					want, most = v, gain
				}
			}
			got := c.Best(func(v int) bool { return v%3 != barred })
			if got != want || got >= 0 && math.Abs(c.Gain(got)-float64(most)/10) > 1e-12 {
				t.Fatalf("seed %d after %v: %d, want %d", seed, taken, got, want)
			}
			if got >= 0 {
				c.Take(got)
				taken = append(taken, got)
			}
		}
	})
}

// In layers of two, each listening to the layer before, the paths number up to 2^1198.
func TestCountsOfPathsDoNotOverflow(t *testing.T) {
	const layers = 1200
	listens := matrix(2*layers, func(v int) []int { return []int{v&^1 - 2, v&^1 - 1}[:min(v&^1, 2)] }, nil)
	expect(t, 0, Betweenness, listens, 1e-9, func(v int) float64 { return float64(2 * (v / 2) * (layers - 1 - v/2)) })
}

func TestASampleFindsTheRootOfALargeTreeOnAnyCores(t *testing.T) {
	const n = 1<<17 - 1
	// Node 0 has the children 1 and 2, and so on. Influence flows down, so searches are short.
	listens := matrix(n, func(v int) []int { return []int{(v - 1) / 2}[:min(v, 1)] }, nil)
	listeners := listens.Transpose()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var scores [2][]float64
	for i := range scores {
		runtime.GOMAXPROCS(1 + 2*i)
		score, sampled, err := Closeness(t.Context(), listens, listeners, 7)
		scores[i] = score
		if err != nil || !sampled || !(math.Abs(score[0]*15-1) < 0.01) {
			t.Fatalf("the root has %v, sampled %v, error %v; its mean distance is 15", score[0], sampled, err)
		}
	}
	if !slices.Equal(scores[0], scores[1]) {
		t.Error("the cores changed the scores")
	}
	// Each pair of an ancestor and a descendant passes v.
	score, sampled, err := Betweenness(t.Context(), listeners, listens, 7)
	if want := float64(n/2 - 1); err != nil || !sampled || !(math.Abs(score[1]/want-1) < 0.1) {
		t.Errorf("node 1 has %v, sampled %v, error %v; want about %v", score[1], sampled, err, want)
	}
}

func TestMirrorImagesTieAndCancellingStops(t *testing.T) {
	const n = 41
	ring := matrix(n, func(v int) []int {
		return slices.Sorted(slices.Values([]int{(v + 1) % n, (v + 7) % n, (v + n - 7) % n, (v + n - 1) % n}))
	}, func(u, v int) float64 { return 0.3 + 0.4/float64(min((u-v+n)%n, (v-u+n)%n)) })
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for i, measure := range []measure{Betweenness, Closeness, Eigenvector, Core} {
		if score, _, err := measure(t.Context(), ring, ring, 1); err != nil || slices.Min(score) != slices.Max(score) {
			t.Errorf("measure %d: %v (%v), want all equal", i, score, err)
		}
		if _, _, err := measure(cancelled, ring, ring, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("measure %d: %v after cancelling", i, err)
		}
	}
}
