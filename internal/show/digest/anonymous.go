package digest

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"regexp"
	"slices"
	"strconv"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/store"
)

// smallestGroup is the least size at which an anonymous answer names a group.
const smallestGroup = 5

// Anonymous returns the answer with a pseudonym for each person, and the people in the
// pseudonyms' order. Whoever lists people must keep to that order, since the nodes' own is
// that of their real names. The result serves only to be shown: nothing can be solved on it.
func (a Answer) Anonymous() (_ Answer, order []int) {
	real := a.Plan.Problem
	order = secretOrder(real.Graph)
	pseudonyms := make([]string, len(order))
	for place, v := range order {
		pseudonyms[v] = "Person " + strconv.Itoa(place+1)
	}
	problem := *real
	problem.Graph = store.Public[graph.Graph](store.Of(real.Graph).Masked(pseudonyms))
	problem.Attributes = nil
	for _, attribute := range real.Attributes {
		problem.Attributes = append(problem.Attributes, pooled(attribute))
	}
	f := *a.Findings
	f.Plan, f.Ranked = masked(f.Plan, &problem), slices.Clone(f.Ranked)
	for i, plan := range f.Ranked {
		f.Ranked[i] = masked(plan, &problem)
	}
	f.Exposure = slices.Clone(f.Exposure)
	for i, attack := range f.Exposure {
		f.Exposure[i].Worst = masked(attack.Worst, &problem)
	}
	f.Skipped = slices.Clone(f.Skipped)
	for i := range f.Skipped {
		f.Skipped[i].Err = message.New("left-out", "it gave no plan")
	}
	a.Findings, a.Notes, a.anonymous = &f, blanked(a.Notes), true
	return a, order
}

// secretOrder shuffles the nodes by a hash of the whole network. The same data always gets
// the same order, and a list of the names alone does not give it away.
func secretOrder(g *graph.Graph) []int {
	whole, ties := sha256.New(), store.Of(g).Out()
	var line []byte
	for v := range g.Nodes() {
		line = append(line[:0], g.ID(v)...)
		for _, u := range ties.Row(v) {
			line = binary.LittleEndian.AppendUint32(line, uint32(u))
		}
		whole.Write(line)
	}
	secret := whole.Sum(nil)
	order, keys := make([]int, g.Nodes()), make([][sha256.Size]byte, g.Nodes())
	for v := range order {
		order[v], keys[v] = v, sha256.Sum256(append(slices.Clip(secret), g.ID(v)...))
	}
	slices.SortFunc(order, func(u, v int) int { return bytes.Compare(keys[u][:], keys[v][:]) })
	return order
}

// pooled hides the names of small groups, which may be as telling as a person's own.
func pooled(attribute netsway.Attribute) netsway.Attribute {
	sizes := map[string]int{}
	for _, group := range attribute.Values {
		sizes[group]++
	}
	attribute.Values = slices.Clone(attribute.Values)
	for v, group := range attribute.Values {
		if sizes[group] < smallestGroup {
			attribute.Values[v] = "small groups"
		}
	}
	return attribute
}

// masked returns a plan with the names that the problem's graph gives.
func masked(plan *netsway.Plan, problem *netsway.Problem) *netsway.Plan {
	if plan == nil {
		return nil
	}
	p := *plan
	p.Problem, p.Targets, p.Notes = problem, slices.Clone(p.Targets), nil
	for i, target := range p.Targets {
		p.Targets[i] = maskedLink(target, problem.Graph)
	}
	p.SimpleRule, p.Unaware = masked(p.SimpleRule, problem), masked(p.Unaware, problem)
	if p.Objective.Group != "" && !slices.ContainsFunc(problem.Attributes, func(a netsway.Attribute) bool { return slices.Contains(a.Values, p.Objective.Group) }) {
		p.Objective.Group = "a small group"
	}
	return &p
}

func maskedLink(link netsway.Link, g *graph.Graph) netsway.Link {
	link.ID, link.Label, link.ToLabel = g.ID(link.Node), "", ""
	if link.ToID != "" {
		link.ToID = g.ID(link.To)
	}
	if link.Reason != nil && link.Reason.Substitute != nil {
		reason := *link.Reason
		reason.Substitute = new(maskedLink(*reason.Substitute, g))
		link.Reason = &reason
	}
	return link
}

// counted matches a count with its noun, such as "1,200 people did not answer".
var counted = regexp.MustCompile(`^[\d,]+( [a-z]+)+$`)

// blanked keeps the notes that undermine the plan, less all that they quote but counts.
func blanked(notes []*message.Message) (kept []*message.Message) {
	for _, note := range notes {
		if !Undermines(note) {
			continue
		}
		blank := note.Try("")
		blank.Args = slices.Clone(blank.Args)
		for i, arg := range blank.Args {
			switch arg := arg.(type) {
			case int, float64, message.Option:
			case string:
				if !counted.MatchString(arg) {
					blank.Args[i] = "…"
				}
			default:
				blank.Args[i] = "…"
			}
		}
		kept = append(kept, blank)
	}
	if left := len(notes) - len(kept); left > 0 {
		kept = append(kept, message.New("notes-withheld", "%s left out, as notes may quote names", wording.Count(left, "note is", "notes are")))
	}
	return kept
}
