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

// Pieces is the [Backend] for everyone's mean on a network of many small components, such as a survey of
// villages, under changes to single people. The mean adds up over the pieces, and a change moves only its own,
// so each piece is solved apart and remembers its answers. All else is left to the backend of the whole.
type Pieces struct {
	Backend
	pieces []*piece
	of     []int32 // by node: its piece
	place  []int32 // by node: its number there
	work   float64
}

type piece struct {
	Backend
	nodes []int
	share float64 // of all value

	changes   []Change // those of the set in hand, by node
	means     map[string]float64
	gradients map[string]*Gradients
}

// InPieces returns the whole, unless the network falls into enough pieces to be worth opening a backend for each.
func InPieces(whole Backend, model engine.Model, open func(engine.Model) (Backend, error)) (Backend, error) {
	n := model.W.Rows()
	if model.Connected || n < 2*tuning.PieceNodes {
		return whole, nil
	}
	label, count := sparse.Components(model.W)
	members := make([][]int, count)
	for v, component := range label {
		members[component] = append(members[component], v)
	}
	p := &Pieces{Backend: whole, of: make([]int32, n), place: make([]int32, n)}
	var small *piece // that gathers the smallest components
	for _, nodes := range members {
		switch {
		case len(nodes) > n/2 || len(p.pieces) >= tuning.MostPieces:
			return whole, nil
		case small != nil && len(nodes) < tuning.PieceNodes && len(small.nodes) < 2*tuning.PieceNodes:
			small.nodes = append(small.nodes, nodes...)
		default:
			p.pieces = append(p.pieces, &piece{nodes: nodes, means: map[string]float64{}, gradients: map[string]*Gradients{}})
			if len(nodes) < tuning.PieceNodes {
				small = p.pieces[len(p.pieces)-1]
			}
		}
	}
	weights := Weighing{Value: model.Value}.Weights(0, n)
	for i, own := range p.pieces {
		slices.Sort(own.nodes)
		for at, v := range own.nodes {
			p.of[v], p.place[v], own.share = int32(i), int32(at), own.share+weights[v]
		}
	}
	for i, own := range p.pieces {
		var err error
		if own.Backend, err = open(p.restrict(model, i)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// restrict returns the model of one piece.
func (p *Pieces) restrict(whole engine.Model, i int) engine.Model {
	m, nodes := whole, p.pieces[i].nodes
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

// deal gives each piece its own changes of a set.
func (p *Pieces) deal(set []Change) {
	for _, own := range p.pieces {
		own.changes = own.changes[:0]
	}
	for _, c := range set {
		own := p.pieces[p.of[c.Node]]
		c.Node = int(p.place[c.Node])
		at := len(own.changes)
		for at > 0 && own.changes[at-1].Node > c.Node {
			at--
		}
		own.changes = slices.Insert(own.changes, at, c)
	}
	p.work += p.dealingWork(set)
}

func (p *Pieces) dealingWork(set []Change) float64 { return float64(100*len(set) + 40*len(p.pieces)) }

// appendKey names the changes in hand.
func (own *piece) appendKey(key []byte) []byte {
	for _, c := range own.changes {
		key = binary.AppendUvarint(append(key, byte(c.Kind)), uint64(c.Node))
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(key, math.Float64bits(c.Weight)), math.Float64bits(c.Opinion))
	}
	return key
}

// Means implements [Backend].
func (p *Pieces) Means(ctx context.Context, sets [][]Change) ([][]float64, error) {
	type lacking struct {
		places map[string]int
		sets   [][]Change
		wanted [][2]int // a set, and the place of its changes here
	}
	// Each set's terms are added in the order of the pieces, whichever were known, so that its mean is always the same.
	terms, lacks := make([]float64, len(sets)*len(p.pieces)), make([]lacking, len(p.pieces))
	var key []byte
	for s, set := range sets {
		p.deal(set)
		for i, own := range p.pieces {
			key = own.appendKey(key[:0])
			mean, known := own.means[string(key)]
			if terms[s*len(p.pieces)+i] = mean; known {
				continue
			}
			l := &lacks[i]
			if l.places == nil {
				l.places = map[string]int{}
			}
			if _, asked := l.places[string(key)]; !asked {
				l.places[string(key)], l.sets = len(l.sets), append(l.sets, slices.Clone(own.changes))
			}
			l.wanted = append(l.wanted, [2]int{s, l.places[string(key)]})
		}
	}
	for i, l := range lacks {
		own := p.pieces[i]
		if l.sets == nil {
			continue
		}
		found, err := own.Means(ctx, l.sets)
		if err != nil {
			return nil, err
		}
		if len(own.means) > tuning.RememberedPlans/len(p.pieces)*4 {
			clear(own.means)
		}
		for key, place := range l.places {
			own.means[key] = found[place][0]
		}
		for _, w := range l.wanted {
			terms[w[0]*len(p.pieces)+i] = found[w[1]][0]
		}
	}
	means := make([][]float64, len(sets))
	for s := range means {
		means[s] = []float64{0}
		for i, own := range p.pieces {
			means[s][0] += own.share * terms[s*len(p.pieces)+i]
		}
	}
	return means, ctx.Err()
}

// Gradients implements [Backend], for everyone's mean.
func (p *Pieces) Gradients(ctx context.Context, set []Change, of Functions) (*Gradients, error) {
	const kept = 16 // for each piece: the plan in hand, and what swaps try beside it
	n := len(p.of)
	all := &Gradients{X: linalg.Vector(n), Path: linalg.Vector(n), Heard: linalg.Vector(n), Return: linalg.Vector(n)}
	sum := Gradient{Weight: linalg.Vector(n), Held: linalg.Vector(n), Start: linalg.Vector(n)}
	p.deal(set)
	for _, own := range p.pieces {
		key := string(own.appendKey(nil))
		g := own.gradients[key]
		if g == nil {
			var err error
			if g, err = own.Gradients(ctx, slices.Clone(own.changes), of); err != nil {
				return nil, err
			}
			if len(own.gradients) >= kept {
				clear(own.gradients)
			}
			own.gradients[key] = g
		}
		mean := &g.Each[0]
		all.Timed, sum.Mean = g.Timed, sum.Mean+own.share*mean.Mean
		for at, v := range own.nodes {
			all.X[v], all.Path[v], all.Heard[v], all.Return[v] = g.X[at], g.Path[at], g.Heard[at], g.Return[at]
			if sum.Weight[v], sum.Held[v] = own.share*mean.Weight[at], own.share*mean.Held[at]; mean.Start != nil {
				sum.Start[v] = own.share * mean.Start[at]
			}
		}
	}
	all.Each, p.work = []Gradient{sum}, p.work+float64(14*n)
	return all, nil
}

// Expect implements [Backend]. The pieces are too small to have spare lanes.
func (p *Pieces) Expect([]Change) {}

// Cost implements [Backend]. Most sets differ from an earlier one in a single piece.
func (p *Pieces) Cost(set []Change, opinions bool) float64 {
	if opinions {
		return p.Backend.Cost(set, true)
	}
	return p.dealingWork(set) + p.pieces[0].Cost(set[:min(len(set), 1+len(set)/len(p.pieces))], false)
}

// FirstCost implements [Backend].
func (p *Pieces) FirstCost() float64 { return p.pieces[0].FirstCost() }

// Work implements [Backend].
func (p *Pieces) Work() float64 {
	work := p.work + p.Backend.Work()
	for _, own := range p.pieces {
		work += own.Work()
	}
	return work
}

// Accuracy implements [Backend].
func (p *Pieces) Accuracy() (accuracy float64) {
	for _, own := range p.pieces {
		accuracy = max(accuracy, own.Accuracy())
	}
	return max(accuracy, p.Backend.Accuracy())
}
