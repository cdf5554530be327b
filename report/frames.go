package report

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/netsway/netsway"
)

// frame is one place of the slider.
type frame struct {
	Links    int     `json:"links"`
	X        float64 `json:"x"` // on the chart of the outcome
	Mean     float64 `json:"mean"`
	Typical  float64 `json:"typical"`  // about the median of the whole network
	Opinions []byte  `json:"opinions"` // of the drawn nodes, as little-endian float32
}

func framesOf(ctx context.Context, plan *netsway.Plan, drawn []int, solver netsway.Options) ([]frame, error) {
	k, course := len(plan.Targets), outcomeOf(plan).Curves[0]
	wanted := stops(k, min(mostFrames, frameValues/len(drawn)))
	var frames []frame
	add := func(links int, opinions []float64) {
		f := frame{Links: links, X: course.X[links], Mean: course.Y[links], Typical: quantiles(opinions, 0.5)[0]}
		for _, v := range drawn {
			f.Opinions = binary.LittleEndian.AppendUint32(f.Opinions, math.Float32bits(float32(opinions[v])))
		}
		frames = append(frames, f)
	}
	// The plan itself has the two ends.
	add(0, plan.Before)
	if k > 1 {
		links, last := 0, wanted[len(wanted)-2]
		solver = netsway.Options{Engine: solver.Engine, Memory: solver.Memory, Progress: solver.Progress}
		for opinions, err := range netsway.Trace(ctx, plan.Problem, plan.Nodes()[:last], solver) {
			if err != nil {
				return nil, err
			}
			if links == wanted[len(frames)] {
				add(links, opinions)
			}
			links++
		}
	}
	if k > 0 {
		add(k, plan.After)
	}
	return frames, nil
}

// quantiles estimates them from an even selection of a few thousand values, to set a scale.
func quantiles(values []float64, shares ...float64) []float64 {
	const most = 5000
	var some []float64
	for i := 0; i < len(values); i += 1 + len(values)/most {
		some = append(some, values[i])
	}
	slices.Sort(some)
	result := make([]float64, len(shares))
	for i, share := range shares {
		result[i] = some[int(math.Round(share*float64(len(some)-1)))]
	}
	return result
}
