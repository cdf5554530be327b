package lever

import (
	"iter"
	"slices"
)

// people is the moves of a lever on people: v + copy·N.
type people struct {
	Setup
	listing
	nodes int
	free  []bool
	count int
	had   []int // those who have one such move already, in rising order
}

func newPeople(s Setup, had []int) people {
	p := people{Setup: s, nodes: s.Model.W.Rows(), had: had}
	p.free = make([]bool, p.nodes*max(1, s.Copies))
	for move := range p.free {
		p.free[move] = s.eligible(move % p.nodes)
	}
	for _, v := range had {
		p.free[v] = false
	}
	for range p.Moves() {
		p.count++
	}
	return p
}

func (p *people) Moves() iter.Seq[int] {
	return func(yield func(int) bool) {
		for move, free := range p.free {
			if free && !yield(move) {
				return
			}
		}
	}
}

func (p *people) Count() int         { return p.count }
func (p *people) Free(move int) bool { return move >= 0 && move < len(p.free) && p.free[move] }

func (p *people) Shortlist(s Gradient) []int {
	all := p.of(p.Moves(), p.count)
	if s.Open == nil {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(move int) bool { return !s.Open[p.node(move)] })
}

func (p *people) node(move int) int {
	if move < p.nodes {
		return move
	}
	return move % p.nodes
}

func (p *people) Ends(move int) (u, v int) { return p.node(move), p.node(move) }

func (p *people) Move(v, _ int, taken func(int) bool) (move int, impossible string) {
	move, impossible = v, "is linked already"
	if _, had := slices.BinarySearch(p.had, v); had {
		move += p.nodes
	}
	for ; move < len(p.free); move += p.nodes {
		if !taken(move) {
			return move, ""
		}
		impossible = "is named twice"
		if p.Copies > 1 {
			impossible = "is named too often"
		}
	}
	return -1, impossible
}
