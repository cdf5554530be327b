package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
)

// separate pushes overlapping discs apart. It finds them by sweeping from left to right.
func separate(points []Point, radius []float64) {
	const rounds = 60
	// A small picture has room for the ties and names between its discs.
	clearance := 1.2 + 0.75*min(1, 100/float64(len(points)))
	order := list.Upto[int](len(points))
	left := func(v int) float64 { return real(points[v]) - clearance*radius[v] }
	for round, moved := 0, true; round < rounds && moved; round++ {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(left(a), left(b)) })
		moved = false
		for i, u := range order {
			right := real(points[u]) + clearance*radius[u]
			for _, v := range order[i+1:] {
				if left(v) > right {
					break
				}
				apart, wanted := points[v]-points[u], clearance*(radius[u]+radius[v])
				if squared(apart) >= 0.98*wanted*wanted {
					continue
				}
				if apart == 0 {
					apart = cmplx.Rect(1e-6, float64(v))
				}
				// The smaller disc gives way.
				overlap := times(apart, (wanted/math.Sqrt(squared(apart))-1)/(radius[u]+radius[v]))
				points[u] -= times(overlap, radius[v])
				points[v] += times(overlap, radius[u])
				moved = true
			}
		}
	}
}

// pack moves the pieces into columns, the widest first.
func pack(pieces []*piece) {
	const aspect = 1.5
	area, tallest := 0.0, 0.0
	for _, p := range pieces {
		border := 2 * slices.Max(p.radius)
		low, high := bounds(p.points)
		p.shift(complex(border, border) - low)
		p.width, p.height = real(high-low)+2*border, imag(high-low)+2*border
		area, tallest = area+p.width*p.height, max(tallest, p.height)
	}
	slices.SortStableFunc(pieces, func(a, b *piece) int { return cmp.Compare(b.width, a.width) })
	height := max(tallest, math.Sqrt(area/aspect))
	var x, y, columnWidth float64
	for _, p := range pieces {
		if y+p.height > height {
			x, y, columnWidth = x+columnWidth, 0, 0
		}
		p.shift(complex(x, y))
		y, columnWidth = y+p.height, max(columnWidth, p.width)
	}
}

func (p *piece) shift(by Point) {
	for i := range p.points {
		p.points[i] += by
	}
}
