//go:build !purego

package dense

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAVX512RoundsAsAVX2Does(t *testing.T) {
	if !hasAVX512 {
		t.Skip("needs AVX-512")
	}
	defer func() { hasAVX512 = true }()
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 40 {
		p := randomProduct(1+rng.IntN(200), 1+rng.IntN(400), wideDepth+rng.IntN(250), trial%2 == 0, rng)
		for i := range p.B.Data {
			p.B.Data[i] = rng.NormFloat64()
		}
		narrow := p
		narrow.C.Data = slices.Clone(p.C.Data)
		hasAVX512 = true
		p.Add(t.Context())
		hasAVX512 = false
		narrow.Add(t.Context())
		if !slices.Equal(p.C.Data, narrow.C.Data) {
			t.Fatalf("trial %d: the products differ", trial)
		}
	}
}
