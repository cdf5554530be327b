package engine

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

type role uint8

const (
	ordinary role = iota
	fixed         // never moves
	closed        // in a closed group
)

// system is M, b and c, with M never singular. Nodes keep their numbers: one that is
// fixed or in a closed group has the row y_v = b_v.
type system struct {
	linalg.System
	b, c     []float64
	diagonal []float64      // M_vv
	roles    []role         // nil when all are ordinary
	links    []anchorChange // the agents' own, before any new one
	heads    []int32        // the node that stands for each; nil when all stand for themselves
}

func (s *system) role(v int) role {
	if s.roles == nil {
		return ordinary
	}
	return s.roles[v]
}

func (s *system) head(v int) int {
	if s.heads == nil {
		return v
	}
	return int(s.heads[v])
}

func (s *system) setRole(v int, r role) {
	if s.roles == nil {
		s.roles = make([]role, len(s.b))
	}
	s.roles[v] = r
}

func (e *Run) newSystem(ctx context.Context, m Model) (*system, error) {
	n := m.W.Rows()
	s := &system{
		System: linalg.System{W: m.W, Anchor: hugepage.MostlyZero[float64](n), Symmetric: m.Symmetric, Connected: m.Connected},
		b:      hugepage.MostlyZero[float64](n),
		c:      slices.Clone(m.Value),
	}
	if s.c == nil {
		s.c = linalg.Constant(n, 1/float64(n))
	}
	for v, pull := range m.Stubbornness {
		if math.IsInf(pull, 1) {
			s.fix(v, 1-m.InnateAt(v))
		} else {
			s.Anchor[v] += pull
			s.b[v] += pull * (1 - m.InnateAt(v))
		}
	}
	if s.roles != nil {
		s.detachFixed()
	}
	s.addLinks(m)
	if !m.Connected || !slices.ContainsFunc(s.Anchor, func(a float64) bool { return a > 0 }) {
		if err := e.closeGroups(ctx, s, m); err != nil {
			return nil, err
		}
	}
	s.diagonal = s.Diagonal()
	return s, nil
}

// addLinks adds the agents' links, and lists them in node order.
func (s *system) addLinks(m Model) {
	weights := map[int]float64{}
	for _, v := range m.Ours {
		weights[v] += m.OursWeight * m.ScaleAt(v)
	}
	for _, v := range m.Opponent {
		weights[v] += m.OpponentWeight * m.ScaleAt(v)
		if s.role(v) != fixed {
			s.b[v] += 2 * m.OpponentWeight * m.ScaleAt(v)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(weights)) {
		if s.role(v) != fixed && weights[v] > 0 {
			s.links = append(s.links, anchorChange{v, weights[v], s.Anchor[v]})
			s.Anchor[v] += weights[v]
		}
	}
}

// standIn returns about the weight of a few links, which does not depend on where they are.
func (m *Model) standIn() float64 {
	weight := m.OpponentWeight
	if len(m.Opponent) == 0 {
		weight = m.OursWeight
	}
	if m.Scale != nil {
		weight *= dense.Sum(m.Scale) / float64(len(m.Scale))
	}
	return 2 * weight
}

// InnateAt returns the innate opinion of v.
func (m *Model) InnateAt(v int) float64 {
	if m.Innate == nil {
		return 0
	}
	return m.Innate[v]
}

// ScaleAt returns what the links at v are multiplied by.
func (m *Model) ScaleAt(v int) float64 {
	if m.Scale == nil {
		return 1
	}
	return m.Scale[v]
}

// resistance returns ρ for a new link at a node outside any closed group.
func (m *Model) resistance(v int) float64 {
	if m.Scale == nil {
		return m.Resistance
	}
	return m.Resistance / m.Scale[v]
}

func (s *system) fix(v int, y float64) {
	s.setRole(v, fixed)
	s.Anchor[v], s.b[v] = 1, y
}

// detachFixed empties the rows of fixed nodes and makes them anchors of their
// listeners, which keeps a symmetric W symmetric.
func (s *system) detachFixed() {
	old := s.W
	w := &sparse.Matrix{Start: make([]int32, len(old.Start)), Index: make([]int32, 0, len(old.Index))}
	for i := range old.Rows() {
		for p := old.Start[i]; p < old.Start[i+1] && s.roles[i] != fixed; p++ {
			j := old.Index[p]
			if s.roles[j] == fixed {
				s.Anchor[i] += old.At(p)
				s.b[i] += old.At(p) * s.b[j]
				continue
			}
			w.Index = append(w.Index, j)
			if old.Weight != nil {
				w.Weight = append(w.Weight, old.Weight[p])
			}
		}
		w.Start[i+1] = int32(len(w.Index))
	}
	s.W, s.Connected = w, false
}

// unanimous reports whether b is a multiple of the anchors, and which.
func (s *system) unanimous() (level float64, same bool) {
	first := slices.IndexFunc(s.Anchor, func(a float64) bool { return a > 0 })
	level = s.b[first] / s.Anchor[first]
	for v, anchor := range s.Anchor {
		if s.b[v] != level*anchor {
			return 0, false
		}
	}
	return level, true
}

// Pull is an extra link to +1, of the given resistance: 1/weight, or 0 for a recruit.
type Pull struct {
	Node       int
	Resistance float64
}

// with returns the system with the pulls made part of M.
func (s *system) with(pulls []Pull) *system {
	t := *s
	t.Anchor, t.b, t.roles = slices.Clone(s.Anchor), slices.Clone(s.b), slices.Clone(s.roles)
	recruited := false
	for _, pull := range pulls {
		switch v := s.head(pull.Node); {
		case t.role(v) == fixed:
		case t.role(v) == closed:
			t.fix(v, 0)
		case pull.Resistance == 0:
			t.fix(v, 0)
			recruited = true
		default:
			t.Anchor[v] += 1 / pull.Resistance
		}
	}
	if recruited {
		t.detachFixed()
	}
	t.diagonal = t.Diagonal()
	return &t
}

// spread gives each member of a closed group its head's entry.
func (s *system) spread(x []float64) []float64 {
	for v, head := range s.heads {
		x[v] = x[head]
	}
	return x
}
