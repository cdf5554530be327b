package gen

import (
	"errors"
	"fmt"
	"slices"
)

func planLine(s Spec) (recipe, error) { return lattice([]int{s.Nodes}) }

func planGrid(s Spec) (recipe, error) {
	if len(s.Sides) < 2 || len(s.Sides) > 3 || slices.Min(s.Sides) < 1 {
		return recipe{}, errors.New("sides must be two or three lengths of at least 1")
	}
	return lattice(s.Sides)
}

func lattice(sides []int) (recipe, error) {
	r := recipe{nodes: 1}
	for _, side := range sides {
		if side > maxSize/r.nodes {
			return recipe{}, fmt.Errorf("sides %v are over the limit of %d nodes", sides, maxSize)
		}
		r.nodes *= side
	}
	for _, side := range sides {
		r.edges += float64(r.nodes - r.nodes/side)
	}
	r.draw = func(d *drawing) {
		stride := d.nodes
		for _, side := range sides {
			stride /= side
			for u := 0; u < d.nodes && !d.stopped(); u++ {
				if u/stride%side < side-1 {
					d.tie(u, u+stride)
				}
			}
		}
	}
	return r, nil
}
