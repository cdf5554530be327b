package store

import (
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestRowsGiveTheGraphThatTheirEntriesDo(t *testing.T) {
	random, kept, mutual := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 2000 {
		n := 1 + random.IntN(6)
		dense := make([]float64, n*n)
		for range random.IntN(8) {
			if u, v, w := random.IntN(n), random.IntN(n), float64(1+random.IntN(2)); u != v {
				dense[u*n+v], dense[v*n+u] = w, w
			}
		}
		for range random.IntN(3) {
			dense[random.IntN(n*n)] = float64(random.IntN(3))
		}
		a, start := Arrays{Nodes: n}, []int32{0}
		for at, w := range dense {
			if w != 0 {
				a.Rows, a.Columns, a.Weights = append(a.Rows, int32(at/n)), append(a.Columns, int32(at%n)), append(a.Weights, w)
			}
			if at%n == n-1 {
				start = append(start, int32(len(a.Rows)))
			}
		}
		if random.IntN(2) == 0 {
			a.Weights = nil
		}
		want, _, wantErr := FromArrays(a, Options{Default: Entry})
		got, _, err := FromRows(start, a, Options{})
		if err != nil || wantErr != nil {
			t.Fatal(err, wantErr)
		}
		facts := func(g *Graph) []any {
			m := g.Out()
			return []any{g.Directed(), g.Symmetric(), g.Weighted(), g.Edges(), g.ID(n - 1), g.SelfWeights(), m.Start, append([]int32{}, m.Index...), m.Weight}
		}
		if !reflect.DeepEqual(facts(got), facts(want)) {
			t.Fatalf("the matrix %v gives %v, not %v", dense, facts(got), facts(want))
		}
		if &got.Out().Start[0] == &start[0] {
			kept++
			if got.Symmetric() {
				mutual++
			}
		}
	}
	if mutual < 200 || kept-mutual < 200 || kept > 1800 {
		t.Errorf("%d matrices were kept, %d of them symmetric", kept, mutual)
	}
	for _, start := range [][]int32{nil, {0, 1}, {0, 2, 1}, {1, 1, 1}} {
		if _, _, err := FromRows(start, Arrays{Nodes: 2, Columns: []int32{1}}, Options{}); err == nil {
			t.Errorf("the starts %v are taken", start)
		}
	}
}
