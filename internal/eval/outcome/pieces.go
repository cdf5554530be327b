package outcome

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// Pieces is the [Backend] for a network of many small components, such as a survey of villages, under changes
// that join no two. A change moves only its own piece, which has a backend of its own. The gradient of everyone's
// mean is put together from theirs, and all else is left to the backend of the whole.
type Pieces struct {
	Backend
	Each  []*Piece
	of    []int32 // by node: its piece
	place []int32 // by node: its number there
	work  float64
}

// Piece is one or more whole components.
type Piece struct {
	Backend
	Model engine.Model
	Share float64 // of all value

	nodes     []int
	changes   []Change // those of the set in hand, by node
	gradients map[string]*Gradients
}

// ShareAfter is the share of all value, before any removal, of those who remain. If any are removed,
// everyone must have the same value.
func (own *Piece) ShareAfter(changes []Change) float64 {
	return own.Share * (1 - float64(len(Removed(changes)))/float64(len(own.nodes)))
}

// InPieces returns nil unless the network falls into enough small pieces to be worth opening a backend for each.
func InPieces(whole Backend, model engine.Model, open func(engine.Model) (Backend, error)) (*Pieces, error) {
	n := model.W.Rows()
	if model.Connected || n < 2*tuning.PieceNodes {
		return nil, nil
	}
	label, count := sparse.Components(model.W)
	members := make([][]int, count)
	for v, component := range label {
		members[component] = append(members[component], v)
	}
	p := &Pieces{Backend: whole, of: make([]int32, n), place: make([]int32, n)}
	var small *Piece // that gathers the smallest components
	for _, nodes := range members {
		switch {
		case len(nodes) > min(n/2, tuning.LargestPiece) || len(p.Each) >= tuning.MostPieces:
			return nil, nil
		case small != nil && len(nodes) < tuning.PieceNodes && len(small.nodes) < 2*tuning.PieceNodes:
			small.nodes = append(small.nodes, nodes...)
		default:
			p.Each = append(p.Each, &Piece{nodes: nodes, gradients: map[string]*Gradients{}})
			if len(nodes) < tuning.PieceNodes {
				small = p.Each[len(p.Each)-1]
			}
		}
	}
	weights := Weighing{Value: model.Value}.Weights(0, n)
	for i, own := range p.Each {
		slices.Sort(own.nodes)
		for at, v := range own.nodes {
			p.of[v], p.place[v], own.Share = int32(i), int32(at), own.Share+weights[v]
		}
	}
	for i, own := range p.Each {
		var err error
		own.Model = p.restrict(model, i)
		if own.Backend, err = open(own.Model); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// restrict returns the model of one piece.
func (p *Pieces) restrict(whole engine.Model, i int) engine.Model {
	m, nodes := whole, p.Each[i].nodes
	m.W, m.Connected = &sparse.Matrix{Start: []int32{0}}, false
	for _, v := range nodes {
		for at := whole.W.Start[v]; at < whole.W.Start[v+1]; at++ {
			if m.W.Index = append(m.W.Index, p.place[whole.W.Index[at]]); whole.W.Weight != nil {
				m.W.Weight = append(m.W.Weight, whole.W.Weight[at])
			}
		}
		m.W.Start = append(m.W.Start, int32(len(m.W.Index)))
	}
	for _, column := range []*[]float64{&m.Stubbornness, &m.Innate, &m.Value, &m.Self, &m.Scale} {
		if all := *column; all != nil {
			*column = make([]float64, len(nodes))
			for at, v := range nodes {
				(*column)[at] = all[v]
			}
		}
	}
	for _, linked := range []*[]int{&m.Ours, &m.Opponent} {
		*linked = slices.DeleteFunc(slices.Clone(*linked), func(v int) bool { return int(p.of[v]) != i })
		for at, v := range *linked {
			(*linked)[at] = int(p.place[v])
		}
	}
	m.Value = Weighing{Value: m.Value}.Weights(0, len(nodes))
	return m
}

// Within returns the piece of a change, and the change as that piece numbers its people.
func (p *Pieces) Within(c Change) (piece int, own Change) {
	piece, c.Node = int(p.of[c.Node]), int(p.place[c.Node])
	if c.Kind == Tie {
		c.To = int(p.place[c.To])
	}
	return piece, c
}

// InsertByNode adds a change to some that are in the order of their people, after any to the same person.
func InsertByNode(changes []Change, c Change) []Change {
	at := len(changes)
	for at > 0 && changes[at-1].Node > c.Node {
		at--
	}
	return slices.Insert(changes, at, c)
}

// AppendKey appends bytes that tell some changes from any others.
func AppendKey(key []byte, changes []Change) []byte {
	key = binary.AppendUvarint(key, uint64(len(changes)))
	for _, c := range changes {
		key = binary.LittleEndian.AppendUint32(append(key, byte(c.Kind)), uint32(c.Node))
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(c.Weight))
		if c.Kind == Tie {
			key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint32(key, uint32(c.To)), math.Float64bits(c.Back))
		} else {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(c.Opinion))
		}
	}
	return key
}

// Gradients implements [Backend].
func (p *Pieces) Gradients(ctx context.Context, set []Change, of Functions) (*Gradients, error) {
	n := len(p.of)
	remaining := 1 - float64(len(Removed(set)))/float64(n)
	if of.Derivatives != nil || of.Stepwise || remaining == 0 {
		return p.Backend.Gradients(ctx, set, of)
	}
	all := &Gradients{X: linalg.Vector(n), Path: linalg.Vector(n), Said: linalg.Vector(n), Heard: linalg.Vector(n), Return: linalg.Vector(n)}
	sum := Gradient{Weight: linalg.Vector(n), Held: linalg.Vector(n), Start: linalg.Vector(n)}
	for _, own := range p.Each {
		own.changes = own.changes[:0]
	}
	for _, c := range set {
		i, own := p.Within(c)
		p.Each[i].changes = InsertByNode(p.Each[i].changes, own)
	}
	for _, own := range p.Each {
		key := string(AppendKey(nil, own.changes))
		g := own.gradients[key]
		if g == nil {
			var err error
			if g, err = own.Gradients(ctx, slices.Clone(own.changes), of); err != nil {
				return nil, err
			}
			if len(own.gradients) >= tuning.PieceGradients {
				clear(own.gradients)
			}
			own.gradients[key] = g
		}
		mean, share := &g.Each[0], own.ShareAfter(own.changes)/remaining
		if all.Timed = g.Timed; share > 0 {
			sum.Mean += share * mean.Mean
		}
		for at, v := range own.nodes {
			all.X[v], all.Path[v], all.Said[v], all.Heard[v], all.Return[v] = g.X[at], g.Path[at], g.Said[at], g.Heard[at], g.Return[at]
			if sum.Weight[v], sum.Held[v] = share*mean.Weight[at], share*mean.Held[at]; mean.Start != nil {
				sum.Start[v] = share * mean.Start[at]
			}
		}
	}
	all.Each, p.work = []Gradient{sum}, p.work+float64(14*n+100*len(set))
	return all, nil
}

// Expect implements [Backend]. The pieces are too small to have spare lanes.
func (p *Pieces) Expect([]Change) {}

// FirstCost implements [Backend].
func (p *Pieces) FirstCost() float64 { return p.Each[0].FirstCost() }

// Work implements [Backend].
func (p *Pieces) Work() float64 {
	work := p.work + p.Backend.Work()
	for _, own := range p.Each {
		work += own.Work()
	}
	return work
}

// Accuracy implements [Backend].
func (p *Pieces) Accuracy() (accuracy float64) {
	for _, own := range p.Each {
		accuracy = max(accuracy, own.Accuracy())
	}
	return max(accuracy, p.Backend.Accuracy())
}
