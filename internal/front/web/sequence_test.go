package web

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

var sequences = flag.Int("sequences", 6, "how many random sequences of actions to try")

// fieldTeam works one project at random, from two tabs, and keeps its own note of the answers.
type fieldTeam struct {
	t      *testing.T
	random *rand.Rand
	folder string
	tabs   [2]*tab
	undo   map[*tab][][2]string
	said   map[request.Name]bool
	log    []string
}

// The network is a ring of twelve with chords. A correction leaves out the last, or brings them back.
const ringPeople = "ABCDEFGHIJKL"

func ring(people int) string {
	text := "source,target\n"
	for i := range people {
		text += fmt.Sprintf("%c,%c\n", ringPeople[i], ringPeople[(i+1)%people])
	}
	return text + "A,E\nB,H\nB,F\n"
}

func TestRandomActionsLoseNoAnswerAndPlanAsTheCommandLineDoes(t *testing.T) {
	checks, compared := 0, 0
	for seed := range uint64(*sequences) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			f := &fieldTeam{t: t, random: rand.New(rand.NewPCG(seed, 28)), folder: t.TempDir(), undo: map[*tab][][2]string{}, said: map[request.Name]bool{}}
			f.tabs[0] = startIn(t, f.folder)
			f.tabs[0].begin("ring.csv", ring(12), map[string]any{"k": "3", "opponent": "A", "stubbornness": "0.1"})
			f.restart(1)
			for step := range 60 {
				b := f.tabs[f.random.IntN(2)]
				f.act(b)
				f.checkRecord()
				if step%6 < 5 {
					continue
				}
				if checks++; f.checkPlan(b) {
					compared++
				}
			}
		})
	}
	if 2*compared < checks {
		t.Errorf("only %d of %d questions had a plan", compared, checks)
	}
}

func (f *fieldTeam) fail(format string, args ...any) {
	f.t.Helper()
	f.t.Fatalf("%s\nafter\n%s", fmt.Sprintf(format, args...), strings.Join(f.log, "\n"))
}

// restart puts a tab on a new server, which knows only what is on the disk.
func (f *fieldTeam) restart(i int) {
	id := f.tabs[0].shown.Project.ID
	f.tabs[i] = startIn(f.t, f.folder)
	f.tabs[i].ask("open", id)
}

func oneOf[T any](f *fieldTeam, items ...T) T { return items[f.random.IntN(len(items))] }

func (f *fieldTeam) anyone(pair bool) request.Name {
	two := f.random.Perm(len(ringPeople))[:2]
	if !pair {
		return request.Name{ID: string(ringPeople[two[0]])}
	}
	return request.Name{ID: string(ringPeople[min(two[0], two[1])]), To: string(ringPeople[max(two[0], two[1])])}
}

func (f *fieldTeam) act(b *tab) {
	p := b.shown.Project
	var shown []request.Name
	if a := b.try("answer", whole).Answer; a != nil {
		shown = a.shown()
	}
	who, kept := oneOf(f, append(slices.Clone(shown), f.anyone(b.shown.Pairs), f.anyone(false))...), oneOf(f, append(slices.Clone(p.Kept), project.Kept{})...)
	c, before := call{}, b.shown.Version
	switch f.random.IntN(16) {
	case 0, 1, 2:
		c.Edit = edit{Do: "answer", Who: who, On: f.random.IntN(3) == 0}
	case 3:
		c.Edit = edit{Do: "take-back", Who: oneOf(f, append(slices.Clone(p.Answers), project.Answer{Who: who})...).Who}
	case 4:
		c.Edit = edit{Do: "set", Sets: map[string]any{"lever": oneOf(f, "link", "recruit", "persuade", "tie", "cut")}}
	case 5:
		c.Edit = edit{Do: "set", Sets: oneOf(f, map[string]any{"k": "3"}, map[string]any{"k": "2"}, map[string]any{"horizon": "4"}, map[string]any{"horizon": nil})}
	case 6:
		c.Edit = edit{Do: "target", Who: who, On: !slices.Contains(shown, who), Shown: shown}
	case 7:
		c.Edit = edit{Do: "keep", Shown: shown}
	case 8, 9:
		c.Edit = edit{Do: oneOf(f, "go-back", "go-back", "discard"), ID: kept.ID}
	case 10:
		c.Edit = edit{Do: "plan-again"}
	case 11:
		c.Edit = edit{Do: "use-file", File: b.upload(oneOf(f, "ring.csv", "mended.csv"), ring(oneOf(f, 11, 12)))}
	case 12:
		c.Edit = oneOf(f, edit{Do: "remove-file", Key: "nodes"}, edit{Do: "use-file", Key: "nodes", File: b.upload("people.csv", "id,value\nB,3\nG,2\n")})
	case 13, 14:
		steps := f.undo[b]
		if len(steps) == 0 {
			return
		}
		last := steps[len(steps)-1]
		c, f.undo[b] = call{Version: last[1], Edit: edit{Do: "restore", ID: last[0]}}, steps[:len(steps)-1]
	default:
		f.log = append(f.log, "restart")
		f.restart(f.random.IntN(2))
		return
	}
	e := b.read(b.send(f.t.Context(), "edit", c))
	f.log = append(f.log, fmt.Sprintf("tab %d: %+v %s", slices.Index(f.tabs[:], b), c.Edit, e.code()))
	at := p.AnswerOf(c.Edit.Who) // a tab that repeats what it shows has changed nothing
	switch {
	case !slices.Contains([]string{"", "changed-elsewhere", "has-agreed", "has-refused", "no-such-move", "unknown-node"}, e.code()):
		f.fail("%+v", e.Error)
	case e.Error != nil:
	case c.Edit.Do == "answer" && (at < 0 || p.Answers[at].Agreed != c.Edit.On):
		f.said[c.Edit.Who] = c.Edit.On
	case c.Edit.Do == "take-back" && at >= 0:
		delete(f.said, c.Edit.Who)
	case c.Edit.Do != "restore":
		f.undo[b] = append(f.undo[b], [2]string{before, e.Made})
	}
}

func (f *fieldTeam) checkRecord() {
	var saved struct{ Answers []project.Answer }
	check(f.t, json.Unmarshal([]byte(contentOf(f.t, f.tabs[0].shown.Path)), &saved))
	got := map[request.Name]bool{}
	for _, answer := range saved.Answers {
		got[answer.Who] = answer.Agreed
	}
	if !maps.Equal(got, f.said) || len(got) != len(saved.Answers) {
		f.fail("the disk has %v, but the team said %v", saved.Answers, f.said)
	}
}

// checkPlan puts the project's question to the program, with the answers that the team noted.
// It reports whether there was a plan.
func (f *fieldTeam) checkPlan(b *tab) bool {
	b.ask("open", b.shown.Project.ID)
	p, folder := b.shown.Project, f.t.TempDir()
	files, err := b.store.Uploads.Contents(p)
	check(f.t, err)
	for name, content := range files {
		check(f.t, os.WriteFile(filepath.Join(folder, name), content, 0o600))
	}
	ties, lever := string(files[p.Network]), p.Text("lever")
	refused := func(who request.Name) bool {
		return slices.ContainsFunc([]request.Name{who, {ID: who.ID}, {ID: who.To}}, func(n request.Name) bool { agreed, asked := f.said[n]; return asked && !agreed })
	}
	possible := func(who request.Name) bool {
		tied := strings.Contains(ties, who.ID+","+who.To) || strings.Contains(ties, who.To+","+who.ID)
		present := strings.Contains(ties, who.ID) && strings.Contains(ties, who.To)
		return present && (who.To != "") == (lever == "tie" || lever == "cut") && (who.To == "" || tied == (lever == "cut"))
	}
	spell := func(flag, forPair string, who request.Name) string {
		if who.To != "" {
			return forPair + "=" + who.ID + "," + who.To
		}
		return flag + "=" + who.ID
	}
	args := []string{"target", p.Network, "--json"}
	targets := slices.DeleteFunc(slices.Clone(p.Targets), func(who request.Name) bool { return refused(who) || !possible(who) })
	for _, answer := range p.Answers { // whose order is the only thing taken from the project
		switch who := answer.Who; {
		case f.said[who] && possible(who) && !refused(who):
			if args = append(args, spell("--agreed", "--agreed-pair", who)); !slices.Contains(targets, who) {
				targets = append(targets, who)
			}
		case !f.said[who] && (possible(who) || who.To == "" && strings.Contains(ties, who.ID)):
			args = append(args, spell("--exclude", "--exclude-pair", who))
		}
	}
	for key, value := range p.Options {
		if key != "k" {
			args = append(args, fmt.Sprint("--", key, "=", value))
		} else if p.Targets == nil {
			args = append(args, fmt.Sprint("-k", value))
		}
	}
	for _, who := range targets {
		if p.Targets != nil {
			args = append(args, spell("--targets", "--pair", who))
		}
	}
	if p.Targets != nil {
		args[0] = "evaluate"
	}

	self, err := os.Executable()
	check(f.t, err)
	command := exec.CommandContext(f.t.Context(), self, args...)
	command.Env, command.Dir = append(os.Environ(), "NETSWAY_AS_PROGRAM=1"), folder
	text, err := command.Output()
	e := b.try("answer", whole)
	if err != nil && e.Error == nil && strings.Contains(textOf(e.Answer.Cautions), "no room") { // which the program refuses
		for who, agreed := range f.said {
			if slices.Contains(e.Answer.shown(), who) != (agreed && possible(who) && !refused(who)) {
				f.fail("the team said %v, but the page has %s", f.said, e.Answer.names())
			}
		}
		return false
	}
	if (err == nil) != (e.Error == nil) {
		f.fail("%v gives %v, but the page %+v", args, err, e.Error)
	} else if err != nil {
		return false
	}
	var want struct {
		Mean    float64 `json:"mean_opinion"`
		Targets []struct{ ID, To string }
	}
	check(f.t, json.Unmarshal(text, &want))
	var mean float64
	_, err = fmt.Sscan(strings.ReplaceAll(meanIn(e.Answer.Figures), "−", "-"), &mean)
	same := slices.EqualFunc(e.Answer.Targets, want.Targets, func(got shownTarget, want struct{ ID, To string }) bool {
		return got.Target == request.Name{ID: want.ID, To: want.To} && got.Agreed == f.said[got.Target] && !refused(got.Target)
	})
	if err != nil || !same || max(mean-want.Mean, want.Mean-mean) > 1e-4 {
		f.fail("%v gives %+v, but the page %s with %v", args, want, e.Answer.names(), e.Answer.Figures)
	}
	return true
}
