package project

import (
	"slices"

	"github.com/netsway/netsway/internal/request"
)

// upgrade restates a project of version 1. There each question had its own answers, as the
// options agreed and exclude, and each kept plan its own copy of how to read the files.
//
// The answers that the project's question obeyed become the record. Any other may have been
// taken back or lost, and nothing tells which, so it becomes a doubt.
func (p *Project) upgrade() {
	p.Upgraded = true
	request.UpgradeOptions(p.Options)
	var others []Answer
	for _, answer := range takeAnswers(p.Options) {
		if p.AnswerOf(answer.Who) < 0 {
			p.Answers = append(p.Answers, answer)
		} else {
			others = append(others, answer)
		}
	}
	for i := range p.Kept {
		kept := &p.Kept[i]
		request.UpgradeOptions(kept.Options)
		others = append(others, takeAnswers(kept.Options)...)
		for key, value := range kept.Options {
			if IsForReading(key) && Key(value) == Key(p.Options[key]) {
				delete(kept.Options, key)
			}
		}
	}
	for _, answer := range others {
		if !slices.Contains(p.Answers, answer) && !slices.Contains(p.Doubts, answer) {
			p.Doubts = append(p.Doubts, answer)
		}
	}
}

// takeAnswers moves the answers out of some options, first those who agreed, as that prevailed.
// A list in a file stays an option.
func takeAnswers(options map[string]any) (answers []Answer) {
	for _, key := range []string{"agreed", "exclude"} {
		names, err := request.ListOf[request.Name](options[key])
		if err != nil || slices.ContainsFunc(names, func(n request.Name) bool { return n.File != "" }) {
			continue
		}
		for _, name := range names {
			answers = append(answers, Answer{Who: name, Name: name.ID, Agreed: key == "agreed"})
		}
		delete(options, key)
	}
	return answers
}
