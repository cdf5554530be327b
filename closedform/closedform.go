// Package closedform solves the targeting problem by formula on the complete graph and
// on the line, where every tie and every link weighs 1.
//
// These are Propositions 2 and 3 of Bini, Frasca, Ravazzi and Dabbene, "Graph structure
// based Heuristics for Optimal Targeting in Social Networks", with the corrections in
// docs/paper.md. Each takes constant time. Like those of package math, the functions
// return NaN for arguments that describe no such graph.
package closedform

import "math"

// Complete is a complete graph, and how many of its nodes each agent links to.
type Complete struct {
	Nodes    int // N
	Ours     int // p, linked to the agent at +1 only
	Opponent int // q, linked to the agent at −1 only
	Both     int // r
}

func (c Complete) untouched() int { return c.Nodes - c.Ours - c.Opponent - c.Both }

func (c Complete) valid() bool {
	return c.Nodes > 0 && min(c.Ours, c.Opponent, c.Both, c.untouched()) >= 0
}

// Mean returns the mean opinion, or NaN if there is no link at all:
//
//	F = (N+2)(p−q) / ((N+2)(p+q) + 2(N+1)r)
func (c Complete) Mean() float64 {
	if !c.valid() {
		return math.NaN()
	}
	n, p, q, r := float64(c.Nodes), float64(c.Ours), float64(c.Opponent), float64(c.Both)
	return (n + 2) * (p - q) / ((n+2)*(p+q) + 2*(n+1)*r)
}

// Best returns the best use of k more links: how many go to untouched nodes, how many
// block nodes of the opponent, and the mean opinion that results. Blocking comes first
// if it lets us outnumber the opponent, k > q − p, and otherwise last. Links for which
// no node is left are not used.
func (c Complete) Best(k int) (untouched, blocked int, mean float64) {
	if !c.valid() || k < 0 {
		return 0, 0, math.NaN()
	}
	k = min(k, c.untouched()+c.Opponent)
	if k > c.Opponent-c.Ours {
		untouched = max(0, k-c.Opponent)
	} else {
		untouched = min(k, c.untouched())
	}
	blocked = k - untouched
	after := Complete{c.Nodes, c.Ours + untouched, c.Opponent - blocked, c.Both + blocked}
	return untouched, blocked, after.Mean()
}

// Line is a path with positions 1 to N, and the opponent's one link.
type Line struct {
	Nodes    int // N
	Opponent int // its position l
}

func (l Line) has(position int) bool { return position >= 1 && position <= l.Nodes }

// Mean returns the mean opinion with our one link at position j:
//
//	F = (j−l)(N+1−j−l) / (N(|j−l|+2))
func (l Line) Mean(j int) float64 {
	if !l.has(l.Opponent) || !l.has(j) {
		return math.NaN()
	}
	n, apart := float64(l.Nodes), float64(j-l.Opponent)
	product := apart * (n + 1 - float64(j) - float64(l.Opponent))
	if product == 0 {
		return 0 // never −0
	}
	return product / (n * (math.Abs(apart) + 2))
}

// Best returns the best position for one link, the lower if two are equally good, and
// the mean opinion that results. It is the floor or the ceiling of
//
//	l − 2 + √(2N+6−4l)   if 2l < N+1
//	l + 2 − √(4l+2−2N)   otherwise.
func (l Line) Best() (position int, mean float64) {
	if !l.has(l.Opponent) {
		return 0, math.NaN()
	}
	n, at := float64(l.Nodes), float64(l.Opponent)
	peak := at + 2 - math.Sqrt(4*at+2-2*n)
	if 2*at < n+1 {
		peak = at - 2 + math.Sqrt(2*n+6-4*at)
	}
	position = min(max(int(peak), 1), l.Nodes)
	if position < l.Nodes && l.Mean(position+1) > l.Mean(position) {
		position++
	}
	return position, l.Mean(position)
}
