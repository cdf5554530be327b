package bound

import (
	"context"
	"math"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/linalg"
)

// tangent is the log-convex bound. Give each node v a link of weight
//
//	w_v = d_v ((1 + ω/d_v)^z_v − 1),   d_v = M_vv,
//
// so that z_v = 1 is a whole link. Then log Φ is convex in z, and lies above its tangent
// plane at any point, whose slopes are −h_v y_v (d_v + w_v) log(1 + ω/d_v) / Φ.
type tangent struct {
	logPlane
	run     *engine.Run
	nodes   []int
	accepts []float64 // by node; nil is 1 each
	margin  float64

	span []float64 // log(1 + ω/d_v); 0 if v is fixed or in a closed group
}

// logPlane makes a plane from an [eval.Tangent].
//
// Winning a closed group takes away the walks that end in it. That is charged as a factor e^−L
// on them, which has the slope L h y, and then e^−L times their weight before any link.
type logPlane struct {
	eval.Tangent
	gain   []float64
	groups []group
}

// group is a candidate in a closed group, with its h y before any link and at the tangent point.
type group struct {
	at                  int
	first, here, chance float64
}

// newTangent returns nil if there is no such bound, as for recruits.
func newTangent(run *engine.Run, nodes []int, accepts []float64, margin float64) *tangent {
	t := &tangent{run: run, nodes: nodes, accepts: accepts, margin: margin, span: make([]float64, len(nodes))}
	start, links := run.Start(), 0
	for i, v := range nodes {
		switch resistance := run.Resistance(v); {
		case run.Fixed(v):
		case run.Group(v) >= 0:
			t.groups = append(t.groups, group{at: i, first: positive(start.H(v) * start.Y(v)), chance: t.chance(i)})
		case resistance == 0:
			return nil
		default:
			t.span[i], links = math.Log1p(1/(resistance*run.Diagonal(v))), links+1
		}
	}
	if links == 0 {
		return nil
	}
	return t
}

func (t *tangent) chance(i int) float64 {
	if t.accepts == nil {
		return 1
	}
	return t.accepts[t.nodes[i]]
}

// draw adds the plane that touches at the shares z, each times its chance. It returns the plane's
// highest point and the relaxed mean at z, which is 1 if there was no plane.
func (t *tangent) draw(ctx context.Context, e *cuttingPlanes, z []pick) (top packing, mean float64, err error) {
	var links []pick
	var pulls []engine.Pull
	for _, item := range z {
		v, share := t.nodes[item.at], item.share*t.chance(item.at)
		if weight := t.run.Diagonal(v) * math.Expm1(share*t.span[item.at]); weight > 1e-300 {
			links, pulls = append(links, pick{at: item.at, share: share}), append(pulls, engine.Pull{Node: v, Resistance: 1 / weight})
		}
	}
	relaxed, err := t.run.Relax(ctx, pulls)
	if err != nil || !(relaxed.Phi() > t.margin) {
		return packing{}, 1, err
	}
	start, accuracy := t.run.Start(), 8*t.run.Accuracy()
	product := func(v int, shift float64) float64 {
		return positive(relaxed.H(v)+shift*start.H(v)) * positive(relaxed.Y(v)+shift*start.Y(v))
	}
	t.Slope = resize(t.Slope, len(t.nodes))
	for i, v := range t.nodes {
		t.Slope[i] = product(v, accuracy) * t.run.Diagonal(v) * t.span[i] * t.chance(i)
	}
	for j, g := range t.groups {
		t.groups[j].here = product(t.nodes[g.at], accuracy)
	}
	t.Top, t.Rest, t.Here = 1, relaxed.Phi()-t.margin, 0
	for j, link := range links {
		degree := t.run.Diagonal(pulls[j].Node)
		grown := degree + 1/pulls[j].Resistance
		t.Slope[link.at] *= grown / degree
		t.Here += link.share * product(pulls[j].Node, -accuracy) * grown * t.span[link.at]
	}
	return t.add(e), 1 - t.Rest, nil
}

// add uses that the exponential lies above its tangent, at the point where it is Rest·scale.
func (t *logPlane) add(e *cuttingPlanes) packing {
	// The plane that is lowest by itself may be far above the point that it was drawn at, where a
	// mixture needs it.
	scale := t.touch(e)
	if e.most > 0 && scale < 0.8 {
		t.rescale(1)
		e.add(t.Top-t.Rest-t.Here, t.gain)
		t.rescale(scale)
	}
	return e.add(t.Top-scale*(t.Rest*(1-math.Log(scale))+t.Here), t.gain)
}

// touch returns a scale that gives a low plane, and sets the gains for it. Any scale is valid,
// and up to e it stays so when Rest is too low. With no closed group, the first step finds the best.
func (t *logPlane) touch(e *cuttingPlanes) float64 {
	const tiny, steps = 1e-100, 4
	scale := 1.0
	for step := 1; ; step++ {
		t.rescale(scale)
		if step > steps || step > 1 && len(t.groups) == 0 {
			return scale
		}
		top, _, _ := e.highest(t.gain)
		sum := 0.0
		for _, item := range top.picks {
			sum += item.share * t.Slope[item.at]
		}
		best := min((t.Here-sum)/t.Rest, 1)
		scale = max(tiny, scale*math.Exp((best-math.Log(scale))/float64(step)))
	}
}

// rescale sets the gains, with the L that makes each closed group's least.
func (t *logPlane) rescale(scale float64) {
	t.gain = resize(t.gain, len(t.Slope))
	for i, slope := range t.Slope {
		t.gain[i] = scale * slope
	}
	if t.Flat != nil {
		linalg.AddScaled(t.gain, 1, t.Flat)
	}
	for _, g := range t.groups {
		span := min(positive(math.Log(g.first/(scale*g.here))), 100)
		t.Slope[g.at] = span * g.here * g.chance
		t.gain[g.at] = scale*t.Slope[g.at] + math.Exp(-span)*g.first*g.chance
	}
}
