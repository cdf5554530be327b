package frontal

import (
	"slices"

	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/parallel"
)

// leastSharedValues is the size of factor from which a solve is worth sharing out.
const leastSharedValues = 1 << 18

// Solve replaces the labelled entries of x by M⁻¹x for side 0, or M⁻ᵀx for side 1.
func (f *Factor) Solve(x []float64, side int) {
	local := f.vector()
	defer f.vectors.Put(local)
	for i := range f.fronts {
		f.forward(&f.fronts[i], x, *local, 1-side)
	}
	if f.values < leastSharedValues {
		f.backwardRun(0, int32(len(f.fronts))-1, x, *local, side)
		return
	}
	for _, s := range slices.Backward(f.plan.trunk) {
		if !s.branch {
			f.backward(&f.fronts[s.front], x, *local, side)
		}
	}
	parallel.Each(len(f.plan.branches), func(i int) {
		local, root := f.vector(), f.plan.branches[i]
		f.backwardRun(f.fronts[root].leftmost, root, x, *local, side)
		f.vectors.Put(local)
	})
}

func (f *Factor) vector() *[]float64 {
	if local, ok := f.vectors.Get().(*[]float64); ok {
		return local
	}
	return new(make([]float64, f.widest))
}

func (f *Factor) backwardRun(first, last int32, x, local []float64, side int) {
	for i := last; i >= first; i-- {
		f.backward(&f.fronts[i], x, local, side)
	}
}

// forward applies one front's part of (√D − R)⁻ᵀ. Zero pivots cost next to nothing.
func (f *Factor) forward(fr *front, x, local []float64, side int) {
	k, size := int(fr.pivots), fr.size()
	labels := f.labels[fr.list:][:size]
	first := 0
	for first < k && x[labels[first]] == 0 {
		first++
	}
	if first == k {
		return
	}
	gather(local[:size], labels, x)
	panel, scale := f.panel(fr, side), f.scale[fr.firstPivot:]
	for row := first; row < k; row++ {
		local[row] *= scale[row]
		dense.AddScaled(local[row+1:size], local[row], panel.Row(row, row+1, size))
	}
	for j, label := range labels {
		x[label] = local[j]
	}
}

// backward applies one front's part of (√D − R)⁻¹.
func (f *Factor) backward(fr *front, x, local []float64, side int) {
	size := fr.size()
	labels := f.labels[fr.list:][:size]
	gather(local[:size], labels, x)
	panel, scale := f.panel(fr, side), f.scale[fr.firstPivot:]
	for row := int(fr.pivots) - 1; row >= 0; row-- {
		local[row] = scale[row] * (local[row] + dense.Dot(panel.Row(row, row+1, size), local[row+1:]))
		x[labels[row]] = local[row]
	}
}

func gather(local []float64, labels []int32, x []float64) {
	for j, label := range labels[:len(local)] {
		local[j] = x[label]
	}
}
