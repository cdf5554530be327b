package cli

import (
	"fmt"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

func (a *app) printSimulation(r output.Writer) {
	const digits = 4
	s, known := r.Simulation, facts(r.Scene)
	if len(s.Course.Targets) > 0 {
		known.Add("Targets", namesText(r.Scene.Problem.Graph, s.Course.Targets))
	}
	for i, pair := range s.Course.Pairs {
		if i == namesInLine {
			known.Add("", "and "+wording.Int(len(s.Course.Pairs)-i)+" more")
			break
		}
		known.Add("Pair", namesText(r.Scene.Problem.Graph, []int{pair.Node, pair.To}))
	}
	a.printTable(known)
	t := digest.NewTable("rrrrrr", "step", "mean", "lowest", "highest", "furthest from limit", "mean with no plan")
	for _, f := range milestones(s.Course) {
		without := ""
		if s.Without != nil {
			without = wording.Opinion(frameAt(s.Without, f.Step).Mean, digits)
		}
		t.Add(wording.Int(f.Step), wording.Opinion(f.Mean, digits), wording.Opinion(f.Min, digits),
			wording.Opinion(f.Max, digits), fmt.Sprintf("%.1e", f.Distance), without)
	}
	a.paragraph()
	a.printTable(t)
	a.printSentences(r.Verdict(), func(verdict.Topic) bool { return true })
	a.printOutcomes(r.Response, digits)
}

// frameAt returns the frame of a step. A run that ended before it stays as it ended, or in its cycle.
func frameAt(course *netsway.Trajectory, step int) netsway.Frame {
	if beyond := step - course.Steps; beyond > 0 && course.Period > 0 {
		step = course.Steps - (course.Period-beyond%course.Period)%course.Period
	}
	i, _ := slices.BinarySearchFunc(course.Frames, step, func(f netsway.Frame, step int) int { return f.Step - step })
	return course.Frames[min(i, len(course.Frames)-1)]
}

// milestones are the frames at steps 0, 1, 3, 10, 30, 100 or just after, and the last,
// with the one before it if opinions oscillate.
func milestones(course *netsway.Trajectory) []netsway.Frame {
	var frames []netsway.Frame
	next, ending := 0, 1
	if course.Ending == netsway.Oscillating {
		ending = 2
	}
	for i, frame := range course.Frames {
		if frame.Step < next && i < len(course.Frames)-ending {
			continue
		}
		frames = append(frames, frame)
		if next%3 == 0 {
			next = max(1, next/3*10)
		} else {
			next *= 3
		}
	}
	return frames
}
