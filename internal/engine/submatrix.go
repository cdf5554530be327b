package engine

import (
	"context"

	"github.com/netsway/netsway/internal/linalg"
)

// Submatrix returns the columns and rows of G before any new link for some nodes that can move, with only
// their entries at the nodes among. Each that is not pinned costs a solve, and gets no pin.
func (e *Run) Submatrix(ctx context.Context, nodes, among []int) (columns []Column, err error) {
	heads := make([]int, len(nodes))
	for i, v := range nodes {
		heads[i] = e.root.sys.head(v)
	}
	for len(columns) < len(heads) {
		pins, err := e.root.borrow(ctx, heads[len(columns):])
		if err != nil {
			return nil, err
		}
		for _, p := range pins {
			p = e.root.restrict(p, p.node, among)
			columns = append(columns, Column{p.column, p.row})
		}
	}
	return columns, nil
}

// borrow returns the columns and rows of the first heads, as many as one batch of solves
// gives, and keeps none that it solves.
func (b *basis) borrow(ctx context.Context, heads []int) ([]*pin, error) {
	var pins []*pin
	var missing []int
	for _, v := range heads {
		if b.pins[v] == nil {
			if len(missing) == linalg.Lanes {
				break
			}
			missing = append(missing, v)
		}
		pins = append(pins, b.pins[v])
	}
	solved, err := b.solve(ctx, missing)
	if err != nil {
		return nil, err
	}
	for i := range pins {
		if pins[i] == nil {
			pins[i], solved = solved[0], solved[1:]
		}
	}
	return pins, nil
}

// restrict returns a pin with only its entries at the nodes among, under a new number.
func (b *basis) restrict(p *pin, number int, among []int) *pin {
	column := b.sys.gather(p.column, among)
	if b.sys.Symmetric {
		return &pin{number, column, column}
	}
	return &pin{number, column, b.sys.gather(p.row, among)}
}
