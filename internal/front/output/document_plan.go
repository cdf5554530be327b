package output

import (
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

type findingsJSON struct {
	problemJSON
	planJSON
	outcomesJSON
	probesJSON
	scenariosJSON
	Exposure  []attackJSON     `json:"exposure,omitempty"`
	Standings digest.Standings `json:"standings"`
	closingJSON
}

// reachJSON is some people, and the mean opinion once they are linked.
type reachJSON struct {
	Targets []string `json:"targets"`
	Mean    float64  `json:"mean_opinion"`
}

type attackJSON struct {
	Links      int      `json:"links"`
	Targets    []string `json:"targets"`
	Value      float64  `json:"value"`
	Guaranteed *float64 `json:"guaranteed"`
	Random     float64  `json:"random"`
}

func (o Writer) planDocument(end closingJSON) findingsJSON {
	plan := o.Findings.Plan
	document := findingsJSON{
		problemJSON: problemOf(o.Scene.Problem), planJSON: planOf(plan), outcomesJSON: outcomesOf(o.Outcomes),
		scenariosJSON: scenariosOf(plan, o.Findings.Scenarios),
		probesJSON:    probesOf(o.Findings), Standings: digest.StandingsOf(plan), closingJSON: end,
	}
	document.addReasons(o.Findings)
	for _, attack := range o.Findings.Exposure {
		worst := attack.Worst
		row := attackJSON{attack.Links, []string{}, worst.Objective.Value, worst.Objective.Guaranteed, attack.Random}
		if worst.Reply != nil {
			row.Targets = request.IDs(worst.Problem.Graph, worst.Reply.Targets)
		}
		document.Exposure = append(document.Exposure, row)
	}
	return document
}

type rankingJSON struct {
	problemJSON
	Results []rankedJSON  `json:"results"`
	Skipped []skippedJSON `json:"skipped"`
	outcomesJSON
	probesJSON
	closingJSON
}

type rankedJSON struct {
	planJSON
	Seconds float64 `json:"seconds"`
}

type skippedJSON struct {
	Method string `json:"method"`
	Reason string `json:"reason"`
}

func (o Writer) rankingDocument(end closingJSON) rankingJSON {
	document := rankingJSON{
		problemJSON: problemOf(o.Scene.Problem), Skipped: []skippedJSON{},
		outcomesJSON: outcomesOf(o.Outcomes), probesJSON: probesOf(o.Findings), closingJSON: end,
	}
	for _, plan := range o.Findings.Ranked {
		document.Results = append(document.Results, rankedJSON{planOf(plan), plan.Elapsed.Seconds()})
	}
	document.Results[0].addReasons(o.Findings)
	for _, row := range o.Findings.Skipped {
		document.Skipped = append(document.Skipped, skippedJSON{row.Method, message.Text(row.Err, o.Style)})
	}
	return document
}

// planJSON is what any method achieves.
type planJSON struct {
	Method     string         `json:"method"`
	Limit      map[string]any `json:"limit"`
	Targets    []targetJSON   `json:"targets"`
	Cost       float64        `json:"cost"`
	GoalMet    *bool          `json:"goal_met,omitempty"`
	MeanBefore float64        `json:"mean_opinion_before"`
	Mean       float64        `json:"mean_opinion"`
	// The bound has the name that fits the side; the other is null.
	Upper       *float64       `json:"upper_bound"`
	Lower       *float64       `json:"lower_bound"`
	Optimal     bool           `json:"optimal"`
	Objective   netsway.Score  `json:"objective"`
	SimpleRule  *otherPlanJSON `json:"simple_rule"`
	AtRandom    *netsway.Draws `json:"at_random,omitempty"`
	Unaware     *otherPlanJSON `json:"unaware,omitempty"`
	Reply       *reachJSON     `json:"reply,omitempty"`
	Slack       float64        `json:"slack"`
	Evaluations int            `json:"evaluations"`
	Solves      int            `json:"solves"`
	Engine      string         `json:"engine"`
}

// otherPlanJSON is a plan to compare with, judged on the same question.
type otherPlanJSON struct {
	Method  string         `json:"method"`
	Targets []request.Name `json:"targets"`
	Value   float64        `json:"value"`
}

func otherPlanOf(plan *netsway.Plan) *otherPlanJSON {
	if plan == nil {
		return nil
	}
	return &otherPlanJSON{plan.Method, request.TargetNames(plan), plan.Objective.Value}
}

// Limit returns a limit as JSON has it, under the key of its option.
func Limit(limit netsway.Limit) map[string]any {
	if k, ok := limit.Links(); ok {
		return map[string]any{"k": k}
	} else if budget, ok := limit.Budget(); ok {
		return map[string]any{"budget": budget}
	}
	goal, _ := limit.Goal()
	return map[string]any{"goal": goal}
}

type targetJSON struct {
	nodeJSON
	Gain          float64  `json:"gain"`
	ObjectiveGain float64  `json:"objective_gain"`
	Level         float64  `json:"objective_after"`
	Estimated     bool     `json:"estimated,omitempty"`
	Cost          *float64 `json:"cost,omitempty"`
	Opponent      bool     `json:"opponent,omitempty"`
	Standing      string   `json:"standing,omitempty"`
	Nonrespondent bool     `json:"nonrespondent,omitempty"`
	Unlisted      bool     `json:"unlisted,omitempty"`
	*reasonJSON
}

type reasonJSON struct {
	Text            string              `json:"reason"`
	LossIfDropped   float64             `json:"loss_if_dropped"`
	Substitute      *substituteJSON     `json:"substitute"`
	StandIn         *substituteJSON     `json:"stand_in"`
	LossesEstimated bool                `json:"losses_estimated,omitempty"`
	Followers       int                 `json:"followers"`
	FollowersBy     []verdict.Following `json:"followers_by_group,omitempty"`
}

type substituteJSON struct {
	nodeJSON
	Loss float64 `json:"loss"`
}

// addReasons words the reasons of the findings' plan, and sorts its followers into groups.
func (p *planJSON) addReasons(f *findings.Findings) {
	for i, text := range verdict.Reasons(f.Plan, f.By) {
		p.Targets[i].Text = text
	}
	for i, groups := range verdict.FollowersBy(f.Plan, f.By) {
		p.Targets[i].FollowersBy = groups
	}
}

func planOf(plan *netsway.Plan) planJSON {
	p := planJSON{
		Method: plan.Method, Targets: make([]targetJSON, len(plan.Targets)), Cost: plan.Cost(),
		MeanBefore: plan.MeanBefore, Mean: plan.Mean, Optimal: plan.Optimal, Slack: plan.Slack,
		Evaluations: plan.Evaluations, Solves: plan.Solves, Engine: plan.Engine.String(),
		Objective: plan.Objective, SimpleRule: otherPlanOf(plan.SimpleRule), Unaware: otherPlanOf(plan.Unaware),
		AtRandom: plan.AtRandom, Limit: Limit(plan.Limit),
	}
	if plan.Reply != nil {
		p.Reply = &reachJSON{request.IDs(plan.Problem.Graph, plan.Reply.Targets), plan.Reply.Mean}
	}
	if _, byGoal := plan.Limit.Goal(); byGoal {
		p.GoalMet = new(plan.MeetsGoal())
	}
	levels := verdict.ContrastOf(plan).Levels
	for i, target := range plan.Targets {
		p.Targets[i] = targetOf(plan, target)
		p.Targets[i].Level = levels[i+1]
	}
	p.Upper, p.Lower = verdict.MeanBounds(plan)
	return p
}

func targetOf(plan *netsway.Plan, target netsway.Link) targetJSON {
	t := targetJSON{nodeJSON: nodeOf(target), Gain: target.Gain, ObjectiveGain: target.ObjectiveGain, Estimated: target.Estimated}
	if r := target.Reason; r != nil {
		t.reasonJSON = &reasonJSON{LossIfDropped: r.LossIfDropped, Followers: r.Followers, LossesEstimated: r.Estimated}
		if r.StandIn != nil {
			t.StandIn = &substituteJSON{nodeOf(*r.StandIn), r.StandInLoss}
		}
		if r.Substitute != nil {
			t.Substitute = &substituteJSON{nodeOf(*r.Substitute), r.SubstituteLoss}
		}
	}
	if verdict.Priced(plan.Problem, target) {
		t.Cost = &target.Cost
	}
	t.Nonrespondent, t.Unlisted = slices.Contains(plan.Problem.Nonrespondents, target.Node), slices.Contains(plan.Problem.Unlisted, target.Node)
	t.Opponent = target.ToID == "" && slices.Contains(plan.Problem.Opponent, target.Node)
	if standing := plan.Standing[target.Node]; standing != netsway.Listening {
		t.Standing = standing.String()
	}
	return t
}

// probesJSON is how a plan fares on other networks.
type probesJSON struct {
	Intact     *intactJSON     `json:"without_removal,omitempty"`
	Replanned  *planJSON       `json:"replanned_without_removal,omitempty"`
	Robustness *robustnessJSON `json:"robustness,omitempty"`
}

type intactJSON struct {
	MeanBefore float64       `json:"mean_opinion_before"`
	Mean       float64       `json:"mean_opinion"`
	Objective  netsway.Score `json:"objective"`
}

func probesOf(f *findings.Findings) probesJSON {
	probes := probesJSON{Robustness: robustnessOf(f.Robustness)}
	if f.Intact != nil {
		probes.Intact = &intactJSON{f.Intact.MeanBefore, f.Intact.Mean, f.Intact.Objective}
	}
	if f.Replanned != nil {
		probes.Replanned = new(planOf(f.Replanned))
	}
	return probes
}

type robustnessJSON struct {
	Trials    int         `json:"trials"`
	Targets   []pickJSON  `json:"targets"`
	Reserves  []pickJSON  `json:"reserves"`
	MeanLoss  float64     `json:"mean_loss"`
	WorstLoss float64     `json:"worst_loss"`
	Outcomes  []trialJSON `json:"outcomes"`
}

type pickJSON struct {
	nodeJSON
	Chosen int     `json:"chosen"`
	Share  float64 `json:"share"`
}

type trialJSON struct {
	Kept      float64 `json:"kept"`
	Replanned float64 `json:"replanned"`
	Loss      float64 `json:"loss"`
}

func robustnessOf(r *netsway.Robustness) *robustnessJSON {
	if r == nil {
		return nil
	}
	picks := func(from []netsway.Pick) []pickJSON {
		to := make([]pickJSON, len(from))
		for i, pick := range from {
			to[i] = pickJSON{nodeJSON{pick.ID, pick.Label, pick.ToID, pick.ToLabel}, pick.Chosen, float64(pick.Chosen) / float64(max(1, len(r.Trials)))}
		}
		return to
	}
	document := &robustnessJSON{len(r.Trials), picks(r.Targets), picks(r.Reserves), r.MeanLoss, r.WorstLoss, []trialJSON{}}
	for _, trial := range r.Trials {
		document.Outcomes = append(document.Outcomes, trialJSON{trial.Kept, trial.Replanned, trial.Loss})
	}
	return document
}
