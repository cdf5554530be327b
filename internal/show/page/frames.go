package page

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// frame is one place of the slider.
type frame struct {
	Links    int     `json:"links"`
	Label    string  `json:"label"` // as in "2 of 5 links"
	Text     string  `json:"text"`  // the objective there, as the tables word it
	Shows    string  `json:"shows"` // what its opinions are
	X        float64 `json:"x"`     // on the chart of the outcome
	Y        float64 `json:"y"`
	Reply    []int   `json:"reply"`    // the rows to which the other side then links
	Typical  float64 `json:"typical"`  // about the median of the whole network
	Opinions []byte  `json:"opinions"` // of the drawn nodes, as little-endian float32
}

// Steps is [netsway.Plan.Steps] of the plan that is shown.
type Steps func(lengths []int) iter.Seq2[netsway.Step, error]

// framer makes a plan's frames.
type framer struct {
	digest.Answer
	contrast verdict.Contrast
	drawn    []int
	rows     map[int]int
	course   digest.Curve
}

func framerOf(a digest.Answer, drawn []int) framer {
	return framer{a, verdict.ContrastOf(a.Plan), drawn, rowsOf(drawn), a.Chart().Curves[0]}
}

func (f framer) frame(links int, opinions []float64, reply []int) frame {
	made := frame{
		Links: links, Label: "No plan", Shows: "opinion", X: f.course.X[links], Y: f.course.Y[links],
		Reply: rowsIn(f.rows, reply), Typical: quantiles(opinions, 0.5)[0],
	}
	if links > 0 {
		made.Label = wording.Int(links) + " of " + f.contrast.Steps(len(f.Plan.Targets))
	}
	level := verdict.Marked(f.contrast.Level(f.contrast.Levels[links]), links > 0 && f.Plan.Targets[links-1].Estimated)
	made.Text = wording.Typeset(f.contrast.Measure() + ": " + level)
	for _, v := range f.drawn {
		made.Opinions = binary.LittleEndian.AppendUint32(made.Opinions, math.Float32bits(float32(opinions[v])))
	}
	return made
}

// ends are the frames of the two states that the answer compares.
func (f framer) ends() []frame {
	c, k := f.contrast, len(f.Plan.Targets)
	frames := []frame{f.frame(0, c.Without.Opinions, c.Without.Reply)}
	if c.Changes() {
		frames = append(frames, f.frame(k, c.With.Opinions, c.With.Reply))
	}
	if k > 0 && c.Refusals {
		frames[1].Shows = "opinion if all accept"
	}
	if k == 0 && len(frames) == 2 {
		calm, last := &frames[0], &frames[1]
		calm.Label, calm.Text = verdict.Capitalised(c.Without.Name), "mean opinion: "+signed(c.Without.Mean, c.OpinionDigits)
		if len(f.Exposure) > 0 && f.Exposure[0].Links == 0 {
			calm.Text = c.Aim + ": " + wording.Typeset(c.Level(f.Exposure[0].Worst.Objective.Value))
		}
		last.Label, last.X, last.Y = verdict.Capitalised(c.With.Name), f.course.X[len(f.course.X)-1], f.course.Y[len(f.course.Y)-1]
	}
	return frames
}

// all also has the places between the ends, for about that many opinions in all.
func (f framer) all(steps Steps, values int) ([]frame, error) {
	frames := f.ends()
	wanted := stops(len(f.Plan.Targets), max(2, min(mostFrames, values/len(f.drawn))))
	if len(wanted) < 2 {
		return frames, nil
	}
	// Under refusals the last opinions too are expectations, as the slider's figure is.
	whole := frames[1:]
	if wanted = wanted[1:]; f.contrast.Refusals {
		whole = nil
	} else if wanted = wanted[:len(wanted)-1]; len(wanted) == 0 {
		return frames, nil
	}
	all := []frame{frames[0]}
	for step, err := range steps(wanted) {
		if err != nil {
			return nil, err
		}
		made := f.frame(step.Length, step.Opinions, step.Reply)
		if f.contrast.Refusals {
			made.Shows = "expected opinion"
		}
		all = append(all, made)
	}
	return append(all, whole...), nil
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
