package web

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// posed is a question as it can be asked of the data, with the answers from the field obeyed.
// Every plan, comparison and download is made from one.
type posed struct {
	request request.Request
	notes   []*message.Message // on what was passed over or guessed

	standings []string // for each answer of the record, why it has no bearing on this question, or ""

	// These say how fixed targets were changed.
	refused, absent, added []string

	project         *project.Project
	fixed           []request.Name // the targets, or nil if they are to be searched for
	question        project.Question
	all, planned    people         // in the files; and in the question, which may leave some out
	agreed, refusal []request.Name // the answers that bear on it
}

// pose states a question on a project's data and record.
func (b *bench) pose(ctx context.Context, p *project.Project, q project.Question) (*posed, error) {
	all, err := b.people(ctx, p)
	if err != nil {
		return nil, err
	}
	q.Options = maps.Clone(q.Options)
	w := &posed{project: p, question: q, all: all}
	w.passOverUnknownNames()
	scene, _, err := b.session.Pose(ctx, requestOf(p, q.Options, request.Info, func(o *request.Option) bool { return !project.IsLimit(o.Key) }))
	if err != nil {
		return nil, err
	}
	w.planned = people{scene.Problem}
	w.weigh(p.Answers)
	if q.Targets != nil || fmt.Sprint(q.Options["k"]) == "0" {
		w.fixed = append([]request.Name{}, w.obeying(q.Targets)...)
	}
	w.request = w.stated(w.agreed, w.fixed)
	if slices.Contains(q.Guessed, "stubbornness") {
		w.notes = append(w.notes, message.New("guessed-stubbornness", "netsway guessed a stubbornness of %v, which is how firmly people keep their own view", q.Options["stubbornness"]).
			Try("set {stubbornness} yourself if you know better"))
	}
	if p.Upgraded && q.Options["by"] != nil && q.Options["objective"] != "worst-group" {
		w.notes = append(w.notes, message.New("old-grouping", "this project was begun when netsway chose a column to group by without asking, and reports and field lists show that column").
			Try("if it is private, leave out {by}"))
	}
	return w, nil
}

// stated is the request that keeps some who agreed: for a search, or to judge targets, which may pass the limit.
func (w *posed) stated(agreed, targets []request.Name) request.Request {
	r := requestOf(w.project, w.question.Options, request.Target, func(*request.Option) bool { return true })
	if targets != nil {
		r = requestOf(w.project, w.question.Options, request.Evaluate, func(o *request.Option) bool { return o.Key != "k" && o.Key != "budget" })
	}
	addNames(r, targets, "targets", "pair")
	addNames(r, agreed, "agreed", "agreed_pair")
	addNames(r, w.refusal, "exclude", "exclude_pair")
	return r
}

// passOverUnknownNames takes out of each list of people those whom the data lacks, as it may
// after a correction. The project keeps them.
func (w *posed) passOverUnknownNames() {
	for _, o := range request.OptionsOf(request.Target) {
		names, err := request.ListOf[request.Name](w.question.Options[o.Key])
		if o.Kind != request.Nodes || err != nil {
			continue
		}
		var unknown []string
		known := slices.DeleteFunc(names, func(who request.Name) bool {
			_, err := w.all.find(who)
			if err != nil {
				unknown = append(unknown, who.ID)
			}
			return err != nil
		})
		if unknown != nil {
			w.question.Put(o.Key, known)
			w.notes = append(w.notes, lacking(unknown, "named under "+style(o.Name, "")))
		}
	}
}

func lacking(names []string, role string) *message.Message {
	return message.New("not-in-data", "your data lacks %s, %s, so the plan goes on without them", some(names), role)
}

// some lists names, or the first few of many.
func some(names []string) string { return verdict.Some(names, 12) }

// weigh finds the answers that bear on the question. A person's refusal also holds for every
// pair that they are in, and outweighs that pair's agreement. A pair's refusal holds whichever
// of them would listen, unless they have answered that too.
func (w *posed) weigh(record []project.Answer) {
	unknown := map[bool][]string{}
	w.standings = make([]string, len(record))
	for _, agreed := range []bool{false, true} {
		for i, answer := range record {
			if answer.Agreed != agreed {
				continue
			}
			who := w.all.standard(answer.Who)
			w.checkName(answer, who)
			switch obstacle := w.planned.obstacle(who, &w.question); {
			case !w.all.has(who):
				w.standings[i], unknown[agreed] = "not in your data", append(unknown[agreed], answer.Name)
			case !agreed && (obstacle == "" || who.To == "" && w.planned.has(who)):
				w.refusal = append(w.refusal, who)
				w.refuseReverse(who, record)
			case obstacle != "":
				w.standings[i] = obstacle
			case w.isRefused(who):
				w.standings[i] = "outweighed by a refusal"
			case !slices.Contains(w.agreed, who):
				w.agreed = append(w.agreed, who)
			}
		}
	}
	if unknown[true] != nil {
		w.notes = append(w.notes, lacking(unknown[true], "who had agreed"))
	}
	if unknown[false] != nil { // a change of spelling, or of how ids are read, would let them back into the plan
		w.notes = append(w.notes, message.New("not-in-data", "your data lacks %s, who had refused", some(unknown[false])).
			Try("if it now has them under another name, record their refusal again"))
	}
}

func (w *posed) refuseReverse(who request.Name, record []project.Answer) {
	if who.To == "" {
		return
	}
	reverse := w.all.standard(request.Name{ID: who.To, To: who.ID})
	answered := slices.ContainsFunc(record, func(a project.Answer) bool { return w.all.standard(a.Who) == reverse })
	if !answered && w.planned.obstacle(reverse, &w.question) == "" {
		w.refusal = append(w.refusal, reverse)
	}
}

// checkName warns if an answer's id now belongs to someone of another name, as after renumbering.
func (w *posed) checkName(answer project.Answer, who request.Name) {
	ids := strings.TrimSuffix(who.ID+" and "+who.To, " and ")
	bare := strings.NewReplacer(" ("+who.ID+")", "", " ("+who.To+")", "").Replace // as a namesake's answer has their id
	if now := w.all.name(who); answer.Who == who && now != ids && answer.Name != ids && !strings.EqualFold(bare(now), bare(answer.Name)) {
		w.notes = append(w.notes, message.New("not-in-data", "the answer of %s now counts for %s, who has the same id in your data", answer.Name, now).
			Try("if that is someone else, take the answer back and record it again"))
	}
}

func (w *posed) isRefused(who request.Name) bool {
	return slices.ContainsFunc(w.refusal, func(r request.Name) bool { return r == who || r.To == "" && (r.ID == who.ID || r.ID == who.To) })
}

// obeying returns fixed targets less those who refused or cannot be had, and with all who agreed.
func (w *posed) obeying(fixed []request.Name) (targets []request.Name) {
	var unknown []string
	for _, target := range fixed {
		who := w.all.standard(target)
		switch obstacle := w.planned.obstacle(who, &w.question); {
		case !w.all.has(who):
			unknown = append(unknown, w.all.name(who))
		case w.isRefused(who):
			w.refused = append(w.refused, w.all.name(who))
		case obstacle != "":
			w.absent = append(w.absent, w.all.name(who))
			w.notes = append(w.notes, message.New("not-in-data", "the plan goes on without %s: %s", w.all.name(who), obstacle))
		default:
			targets = append(targets, who)
		}
	}
	if w.absent = append(w.absent, unknown...); unknown != nil {
		w.notes = append(w.notes, lacking(unknown, "who had a place in the plan"))
	}
	for _, who := range w.agreed {
		if !slices.Contains(targets, who) {
			targets, w.added = append(targets, who), append(w.added, w.all.name(who))
		}
	}
	return targets
}

// addNames adds names to a request, under one key for people and another for pairs.
func addNames(r request.Request, names []request.Name, forPeople, forPairs string) {
	for key, pairs := range map[string]bool{forPeople: false, forPairs: true} {
		list, _ := request.ListOf[request.Name](r.Options[key])
		for _, who := range names {
			if pairs == (who.To != "") {
				list = append(list, who)
			}
		}
		if list != nil {
			r.Options[key] = list
		}
	}
}
