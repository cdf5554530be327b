package graphio_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
)

func TestPairsThatNeverRecurMayHaveNoHeader(t *testing.T) {
	const pairs = "ann,bob\ncy,dee\ned,flo\ngus,hal\nivy,jo\nkim,lu\n"
	_, _, err := graphio.Read(t.Context(), strings.NewReader(pairs), "pairs.csv", graphio.Options{})
	questions := message.Asked(err)
	if len(questions) != 1 || !slices.ContainsFunc(questions[0].Answers, func(a message.Answer) bool {
		return a.Options[0].Option == "header" && a.Options[0].Value == "no" && a.People == 12 && a.Ties == 6
	}) {
		t.Errorf("no answer keeps the tie on line 1: %v", err)
	}
}
