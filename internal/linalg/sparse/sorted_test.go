package sparse

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestASortedMatrixHasTheSameProducts(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, weighted := range []bool{false, true} {
		const n = 2*SortedBlock + 77
		m, x := &Matrix{Start: []int32{0}}, make([]float64, n)
		for i := range x {
			x[i] = r.Float64()
			for j, gap := r.IntN(n), 1+r.IntN(n/4); j < n; j += gap {
				if m.Index = append(m.Index, int32(j)); weighted {
					m.Weight = append(m.Weight, r.Float64())
				}
			}
			m.Start = append(m.Start, int32(len(m.Index)))
		}
		s, got := m.Sorted(), make([]float64, n)
		for lo := 0; lo < n; lo += SortedBlock {
			s.Products(got, x, lo, min(n, lo+SortedBlock))
		}
		for i := range got {
			if want := m.RowProduct(i, x); math.Abs(got[i]-want) > 1e-12*want || int(s.Was[s.Now[i]]) != i {
				t.Fatalf("row %d, now %d, has the product %v, want %v", i, s.Now[i], got[i], want)
			}
		}
	}
}
