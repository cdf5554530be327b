package outcome

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// changedRow is one person's step under a set of changes: keep times what the step would have
// given, plus add, plus some weights times the opinions of the step before.
type changedRow struct {
	node             int
	start, keep, add float64
	hears            []push
	gone             bool    // they are held at 0, so that nobody hears anything of them
	heard            float64 // all that they hear after the changes; +Inf if they are held

	weight float64 // what the changes add to all that they hear
	pulled float64 // the part of that which is pulls
	held   bool    // at their start, for good
}

func (r *changedRow) step(next, last []float64) {
	sum := r.keep*next[r.node] + r.add
	for _, other := range r.hears {
		sum += other.amount * last[other.node]
	}
	next[r.node] = sum
}

func (r *changedRow) stepLane(next, last []lanes.Row, lane int) {
	sum := r.keep*next[r.node][lane] + r.add
	for _, other := range r.hears {
		sum += other.amount * last[other.node][lane]
	}
	next[r.node][lane] = sum
}

// first is the opinion that they are stepped from.
func (r *changedRow) first() float64 {
	if r.gone {
		return 0
	}
	return r.start
}

// mostLost is how many times less a row may come to hear. Past that it is worked out anew, to keep its digits.
const mostLost = 64

// changedRows returns those of a set. Others only stop hearing some who are removed, and it calls
// hearsLess with all that each of them still hears.
func (h *Horizon) changedRows(set []Change, hearsLess func(v int32, heard float64)) []changedRow {
	if h.rowOf == nil {
		h.rowOf = make([]int32, h.model.W.Rows())
	}
	rows := make([]changedRow, 0, 2*len(set))
	rowOf := func(v int) *changedRow {
		if h.rowOf[v] == 0 {
			rows = append(rows, changedRow{node: v, start: h.model.InnateAt(v), held: h.system.Fixed(v)})
			h.rowOf[v] = int32(len(rows))
		}
		return &rows[h.rowOf[v]-1]
	}
	listen := func(u, v int, weight float64) {
		if r := rowOf(u); weight != 0 {
			r.weight, r.hears = r.weight+weight, append(r.hears, push{v, weight})
		}
	}
	removed := Removed(set)
	for _, c := range set {
		switch r := rowOf(c.Node); {
		case c.Kind == Tie:
			if !slices.Contains(removed, c.Node) && !slices.Contains(removed, c.To) {
				listen(c.Node, c.To, c.Weight)
				listen(c.To, c.Node, c.Back)
			}
		case c.Kind == Remove && !r.gone:
			r.gone, r.held = true, true
			h.lose(c.Node)
		case c.Kind == Persuade:
			if h.model.Stubbornness != nil && !h.system.Fixed(c.Node) {
				r.add += h.model.Stubbornness[c.Node] * (c.Opinion - r.start)
			}
			r.start = c.Opinion
		case r.held:
		case math.IsInf(c.Weight, 1):
			r.held, r.start = true, c.Opinion
		default:
			r.weight, r.pulled, r.add = r.weight+c.Weight, r.pulled+c.Weight, r.add+c.Weight*c.Opinion
		}
	}
	for _, v := range h.losers {
		if heard := h.system.Heard[v] - h.lost[v]; h.rowOf[v] == 0 && mostLost*heard >= h.system.Heard[v] {
			hearsLess(v, heard)
		} else {
			rowOf(int(v)).weight -= h.lost[v]
		}
		h.lost[v] = 0
	}
	h.losers = h.losers[:0]
	for i := range rows {
		h.normalise(&rows[i], rows)
	}
	for _, r := range rows {
		h.rowOf[r.node] = 0
	}
	return rows
}

// lose takes someone from what their listeners hear.
func (h *Horizon) lose(gone int) {
	if h.lost == nil {
		h.lost = make([]float64, len(h.rowOf))
	}
	for p := h.listeners.Start[gone]; p < h.listeners.Start[gone+1]; p++ {
		v := h.listeners.Index[p]
		if h.lost[v] == 0 {
			h.losers = append(h.losers, v)
		}
		h.lost[v] += h.listeners.At(p)
	}
}

// normalise turns what some changes add to a row into the terms of its step.
func (h *Horizon) normalise(r *changedRow, rows []changedRow) {
	v, w := r.node, h.model.W
	r.keep = h.system.Heard[v]
	heard := r.keep + r.weight
	if !r.held && heard < r.keep/mostLost {
		changed := r.hears
		r.keep, r.add, r.hears = 0, r.add+h.system.Drive[v], []push{{v, h.system.Self(v)}}
		for p := w.Start[v]; p < w.Start[v+1]; p++ {
			if u := w.Index[p]; h.rowOf[u] == 0 || !rows[h.rowOf[u]-1].gone {
				r.hears = append(r.hears, push{int(u), w.At(p)})
			}
		}
		for _, change := range changed {
			if at := slices.IndexFunc(r.hears, func(old push) bool { return old.node == change.node }); at >= 0 {
				r.hears[at].amount = max(0, r.hears[at].amount+change.amount)
			} else {
				r.hears = append(r.hears, change)
			}
		}
		heard = h.system.Anchor[v] + r.pulled
		for _, other := range r.hears {
			heard += other.amount
		}
	}
	if r.heard = heard; r.held {
		r.heard = math.Inf(1)
	}
	switch {
	case r.gone:
		r.keep, r.add, r.hears = 0, 0, nil
	case r.held || heard == 0:
		r.keep, r.add, r.hears = 0, r.start, nil
	default:
		r.keep, r.add = r.keep/heard, r.add/heard
		for i := range r.hears {
			r.hears[i].amount /= heard
		}
	}
}
