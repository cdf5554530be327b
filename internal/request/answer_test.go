package request

import (
	"fmt"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
)

const twoWaves = "from,to,wave\na,b,1\nb,a,1\nb,c,1\na,c,2\nc,b,2\n"

func TestOnlyInfoReadsOnPastAQuestion(t *testing.T) {
	var s Session
	s.GiveFile("ties.csv", []byte(twoWaves))
	r := Request{Command: Evaluate, Network: "ties.csv", Options: map[string]any{"stubbornness": 1}}
	_, err := s.Answer(t.Context(), r, Caller{})
	asked := message.Asked(err)
	if len(asked) != 2 || asked[0].Code != "waves" || asked[1].Code != "direction" {
		t.Fatalf("asked %v", err)
	}
	info, err := s.Answer(t.Context(), Request{Command: Info, Network: "ties.csv"}, Caller{})
	if err != nil {
		t.Fatal(err)
	}
	if g := info.Scene.Problem.Graph; len(info.Description.Questions) != 2 || g.Ties() != 2 || g.Directed() {
		t.Errorf("info has %d ties, and asks %v", g.Ties(), info.Description.Questions)
	}
	answered, err := s.Answer(t.Context(), r.With(asked[0].Answers[0].Options).With(asked[1].Answers[1].Options), Caller{})
	if err != nil || answered.Scene.Problem.Graph.Ties() != 3 {
		t.Errorf("the first wave, directed, gives %v", err)
	}
}

func TestAnAssignedColumnKeepsItsUse(t *testing.T) {
	var s Session
	s.GiveFile("survey.csv", []byte("name,village,Ask [a],Ask [b],Ask [c]\na,x,0,1,0\nb,x,0,0,1\nc,y,1,1,0\n"))
	r := Request{Command: Info, Network: "survey.csv"}
	uses := func() (all []string) {
		p, _, err := s.Preview(t.Context(), r, 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, column := range p.Columns {
			all = append(all, column.Use)
		}
		return all
	}
	for _, step := range []struct {
		column    int
		use, want string
	}{
		{3, "attribute", "[respondent attribute roster attribute roster]"},
		{1, "group", "[respondent group roster attribute roster]"},
		{3, "names", "[respondent group roster roster roster]"},
		{1, "attribute", "[respondent attribute roster roster roster]"},
	} {
		p, _, _ := s.Preview(t.Context(), r, 1)
		if r = r.Assign(p, step.column, step.use); fmt.Sprint(uses()) != step.want {
			t.Errorf("after column %d became %s: %v; want %s", step.column, step.use, uses(), step.want)
		}
	}
}
