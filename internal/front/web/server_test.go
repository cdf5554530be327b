package web

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

const line = "source,target\nAnn,Bo\nBo,Cy\nCy,Di\n"

func TestOnlyThePageIsAnswered(t *testing.T) {
	c := start(t)
	address := c.listener.Addr().(*net.TCPAddr)
	if !address.IP.IsLoopback() {
		t.Fatalf("listening on %v", address)
	}
	own, secret, port := c.origin(), "/"+c.secret, fmt.Sprint(":", address.Port)
	for _, try := range []struct {
		method, path, host, origin string
		status                     int
	}{
		{"GET", secret + "/", "", "", 200},
		{"GET", secret, "", "", 200},
		{"GET", secret + "/main.js", "localhost" + port, "", 200},
		{"POST", secret + "/api/start", "", own, 200},
		{"GET", "/", "", "", 403},
		{"GET", "/main.js", "", "", 403},
		{"GET", secret[:len(secret)-1] + "/", "", "", 403},
		{"POST", "/api/start", "", own, 403},
		{"GET", secret + "/", "other.test" + port, "", 403},
		{"GET", secret + "/", "127.0.0.1", "", 403},
		{"POST", secret + "/api/start", "other.test" + port, "http://other.test" + port, 403},
		{"POST", secret + "/api/start", "", "", 403},
		{"POST", secret + "/api/start", "", "null", 403},
		{"POST", secret + "/api/start", "", own + "0", 403},
		{"GET", secret + "/", "", "http://other.test", 403},
		{"GET", secret + "/api/start", "", "", 405},
		{"GET", secret + "/serve.go", "", "", 404},
	} {
		r, err := http.NewRequestWithContext(t.Context(), try.method, own+try.path, strings.NewReader("{}"))
		check(t, err)
		r.Host = try.host
		if try.origin != "" {
			r.Header.Set("Origin", try.origin)
		}
		response, err := http.DefaultClient.Do(r)
		check(t, err)
		body, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if response.StatusCode != try.status || response.Header.Get("Content-Security-Policy") != policy || bytes.Contains(body, []byte(c.secret)) {
			t.Errorf("%+v got %d: %.100s", try, response.StatusCode, body)
		}
	}
}

func TestTheBrowsersAddressLacksTheSecretAndWorksOnce(t *testing.T) {
	b := start(t)
	address := b.TicketURL()
	for _, status := range []int{http.StatusOK, http.StatusForbidden} {
		r, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
		check(t, err)
		response, err := http.DefaultClient.Do(r)
		check(t, err)
		response.Body.Close()
		if arrived := response.Request.URL.String() == b.URL(); strings.Contains(address, b.secret) || response.StatusCode != status || arrived != (status == http.StatusOK) {
			t.Errorf("%s led to %s with %d, want %d", address, response.Request.URL, response.StatusCode, status)
		}
	}
}

func TestOnlyGivenFilesAreRead(t *testing.T) {
	b := start(t)
	onDisk := filepath.Join(t.TempDir(), "private.csv")
	check(t, os.WriteFile(onDisk, []byte(line), 0o600))
	b.begin("another.csv", line+"Di,Ed\n", nil)
	for name, change := range map[string]string{
		"network": fmt.Sprintf(`"network": %q`, onDisk), "standard input": `"network": "-"`, "another project's file": `"network": "another.csv"`,
		"node table": fmt.Sprintf(`"options": {"nodes": %q}`, onDisk), "list": fmt.Sprintf(`"options": {"ours": {"file": %q}}`, onDisk),
	} {
		b.upload("p.netsway", `{"format": "netsway-project", "version": 2, "network": "ties.csv", "options": {"k": 1}, "files": [{"name": "ties.csv", "content": "QSBCCg=="}], `+change+"}")
		if e := b.try("answer", whole); e.Answer != nil || e.Error == nil || !strings.Contains(e.Error.Text, "not among the files that were given") {
			t.Errorf("%s: got %+v", name, e.Error)
		}
	}
	if e := b.tryEdit(edit{Do: "use-file", File: given{"ties.csv", "00"}}); e.code() != "not-given" {
		t.Errorf("an unknown checksum got %+v", e.Error)
	}
	// A sweep's spec may have a method that is a command. A project may not.
	pinned := contentOf(t, "project/testdata/version1.netsway")
	for _, option := range []string{`"command": {"name": "mine", "run": ["true"]}`, `"allow_commands": true`} {
		b.upload("p.netsway", strings.Replace(pinned, `"budget": "3"`, `"budget": "3", `+option, 1))
		if e := b.try("answer", whole); e.code() != "unknown-option" {
			t.Errorf("%s got %+v", option, e.Error)
		}
	}
	response := b.send(t.Context(), "answer", call{Kind: strings.Repeat("x", longestCall)})
	response.Body.Close()
	if response.StatusCode != http.StatusRequestEntityTooLarge {
		t.Errorf("a long question got %s", response.Status)
	}
}

func TestVersion1GivesItsPlans(t *testing.T) {
	b := start(t)
	b.upload("p.netsway", contentOf(t, "project/testdata/version1.netsway"))
	// The mean opinions come from running the six people's averaging to its limit.
	if a := b.plan(); a.names() != "Bo,Fay" || meanIn(a.Figures) != "+0.6061" || fact(a.Figures, "Cost") != "3" || !strings.Contains(a.Details, "South") {
		t.Errorf("the plan is %s, with %v", a.names(), a.Figures)
	}
	if !slices.ContainsFunc(b.plan().Notes, func(n note) bool { return n.Code == "old-grouping" && n.Fixes[0].Edit != nil }) {
		t.Error("no button offers to drop a grouping that version 1 may have picked unasked")
	}
	b.do(edit{Do: "go-back", ID: b.shown.Project.Kept[0].ID})
	if a := b.plan(); a.names() != "Cy" || meanIn(a.Figures) != "−0.0048" {
		t.Errorf("the kept plan is %s, with %v", a.names(), a.Figures)
	}
}

func TestVersion1GetsTheNewDefaultAndSaysSo(t *testing.T) {
	b := start(t)
	b.upload("p.netsway", contentOf(t, "project/testdata/answers1.netsway"))
	a := b.plan()
	at := slices.IndexFunc(a.Cautions, func(n note) bool { return n.Code == "new-default" })
	if at < 0 {
		t.Fatalf("the cautions are %s", textOf(a.Cautions))
	}
	b.do(*a.Cautions[at].Fixes[0].Edit)
	if a := b.plan(); !strings.Contains(a.names(), "Di+") || meanIn(a.Figures) != "+0.8549" { // as that release had it
		t.Errorf("read as before, the plan is %s, with %v", a.names(), a.Figures)
	}
	figures := b.ask("compare", "").Comparison.Figures["2"]
	if fact(figures, "Left out, having refused") != "Bo" || fact(figures, "Added, having agreed") != "Di" {
		t.Errorf("the kept plan has %v", figures)
	}
}

func TestVersion1ThatIsNowDoubtedOpensWithAQuestion(t *testing.T) {
	b := start(t)
	b.upload("p.netsway", contentOf(t, "project/testdata/direction1.netsway"))
	asked := b.try("answer", whole).Error
	if p := b.shown.Project; len(p.Answers) != 2 || len(p.Kept) != 1 || asked == nil || len(asked.Questions) != 1 {
		t.Fatalf("%+v opens with %+v", p, asked)
	}
	reply := asked.Questions[0].Replies[0]
	b.do(*reply.Edit)
	if a := b.plan(); reply.Outcome != "5 people and 4 ties" || !strings.Contains(a.names(), "Ed+") || meanIn(a.Figures) != "+0.4571" {
		t.Errorf("after %+v the plan is %s, with %v", reply, a.names(), a.Figures)
	}
}

func TestStartingWithTheSameFileGoesOnWithItsWork(t *testing.T) {
	folder, path := t.TempDir(), filepath.Join(t.TempDir(), "ties.csv")
	open := func(content string) *tab {
		check(t, os.WriteFile(path, []byte(content), 0o600))
		b := startIn(t, folder)
		check(t, b.Open(t.Context(), path))
		b.ask("open", b.latest)
		return b
	}
	open(line).record("Bo", false)
	if again, other := open(line), open(line+"Di,Ed\n"); len(again.shown.Project.Answers) != 1 || len(other.shown.Project.Answers) != 0 {
		t.Errorf("the same file has %v, and another of its name %v", again.shown.Project.Answers, other.shown.Project.Answers)
	}
}

// beginLongWork returns once the plan is made, and its endless trials have begun.
func beginLongWork(ctx context.Context, b *tab, name string) *http.Response {
	response := b.send(ctx, "answer", call{Name: name, Kind: whole})
	lines := bufio.NewReader(response.Body)
	for text := ""; !strings.Contains(text, `"total":1000000`); {
		var err error
		text, err = lines.ReadString('\n')
		check(b.t, err)
	}
	response.Body = struct {
		io.Reader
		io.Closer
	}{lines, response.Body}
	return response
}

func (b *tab) onlyJob() *job {
	bench, err := b.benchFor(b.shown.Project)
	check(b.t, err)
	bench.lock.Lock()
	defer bench.lock.Unlock()
	for _, j := range bench.jobs {
		if len(bench.jobs) == 1 {
			return j
		}
	}
	b.t.Fatalf("%d jobs are under way", len(bench.jobs))
	return nil
}

func TestLongWorkOutlivesAReloadAndStopKeepsItsPlan(t *testing.T) {
	b := start(t)
	b.ask("example", "town")
	want := b.plan().names()
	b.set(map[string]any{"robust": 1_000_000})
	beginLongWork(t.Context(), b, "first").Body.Close()
	first := b.onlyJob()
	reloaded := beginLongWork(t.Context(), b, "second")
	if b.onlyJob() != first {
		t.Error("a reload started the work again")
	}
	b.ask("stop", "second")
	if a := b.must(b.read(reloaded)).Answer; !a.Stopped || a.names() != want {
		t.Errorf("Stop left %+v, want %s", a, want)
	}
	if a := b.plan(); !a.Stopped || len(b.ask("download", "field-list").content) == 0 {
		t.Errorf("the stopped plan did not last: %+v", a)
	}
}

func TestWorkThatNobodyAwaitsEnds(t *testing.T) {
	b := start(t)
	b.ask("example", "town")
	b.set(map[string]any{"robust": 1_000_000})
	beginLongWork(t.Context(), b, "left").Body.Close()
	left := b.onlyJob()
	for seed := 0; ; seed++ { // until the server has noticed the hang-up
		b.set(map[string]any{"robust": nil, "seed": fmt.Sprint(seed)})
		if a := b.plan(); len(a.Targets) != 4 || a.Stopped || seed > 1000 {
			t.Fatalf("question %d got %+v", seed, a)
		}
		select {
		case <-left.done:
			return
		default:
		}
	}
}

func TestTwoProjectsKeepTheirOwnFilesOfOneName(t *testing.T) {
	first := start(t)
	var tabs sync.WaitGroup
	// Each centre has the opponent's link, and ours there brings everyone to 0.
	for _, centre := range []string{"Ann", "Zed"} {
		for i := range 4 {
			b := &tab{t: t, Server: first.Server}
			b.begin("ties.csv", strings.ReplaceAll("source,target\n*,B\n*,C\n", "*", centre), map[string]any{"opponent": centre, "k": "0"})
			b.do(edit{Do: "target", Who: request.Name{ID: centre}, On: i%2 == 1})
			tabs.Go(func() {
				if e, want := b.try("answer", whole), []string{"−1.0000", "0.0000"}[i%2]; e.Error != nil || meanIn(e.Answer.Figures) != want {
					t.Errorf("%s got %+v and %+v, want %s", centre, e.Error, e.Answer, want)
				}
			})
		}
	}
	tabs.Wait()
}

func TestPythonIsWrittenWithItsOwnLiterals(t *testing.T) {
	r, err := request.Request{Command: request.Target, Network: `a"b.csv`, Options: map[string]any{
		"k": "2", "opponent": []string{"O’Brien\\", "007"}, "directed": true, "column": map[string]string{"cost": "Fee"},
	}}.Check()
	check(t, err)
	const want = `plan = netsway.target( "a\"b.csv", k=2, opponent=["O’Brien\\", "007"], column={"cost": "Fee"}, directed=True, )`
	if got := strings.Join(strings.Fields(python(r)), " "); !strings.Contains(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestExamplesAreThoseOfTheManual(t *testing.T) {
	for _, e := range examples {
		name := "examples/" + e.Name + ".csv"
		own, _ := exampleFiles.ReadFile(name)
		original, err := os.ReadFile(filepath.Join(testenv.Root(t), name))
		check(t, err)
		if !bytes.Equal(own, original) {
			t.Errorf("%s differs from its copy: run go generate ./internal/front/web", name)
		}
	}
}

func TestAKeptPlanGivesWhatTheSamePlanDidWhenChosen(t *testing.T) {
	b := start(t)
	for _, lever := range netsway.Levers() {
		b.ask("example", "town")
		b.set(map[string]any{"lever": lever, "stubbornness": 0.1, "k": 2, "ours": "Zoe"})
		chosen := b.plan()
		b.do(edit{Do: "keep", Shown: chosen.shown()})
		id := b.shown.Project.Kept[0].ID
		if compared := b.ask("compare", "").Comparison.Figures[id]; !slices.Equal(compared, chosen.Figures) || b.shown.Pairs != lever.OnPairs() {
			t.Errorf("%s is compared as %v, not %v", lever, compared, chosen.Figures)
		}
		b.do(edit{Do: "go-back", ID: id})
		for _, kind := range []string{outcomeOnly, whole} {
			if byHand := b.ask("answer", kind).Answer; len(b.shown.Project.Targets) != 2 || !slices.Equal(byHand.Figures, chosen.Figures) {
				t.Errorf("%s by hand gives %v, not %v", lever, byHand.Figures, chosen.Figures)
			}
		}
	}
}

func TestKeptPlansAreComparedOnThePresentMeasure(t *testing.T) {
	b := start(t)
	b.ask("example", "town")
	b.set(map[string]any{"stubbornness": 0.1})
	first := b.plan()
	b.do(edit{Do: "keep", Shown: first.shown()})
	b.set(map[string]any{"objective": "polarization", "horizon": 3, "lever": "tie"})
	b.do(edit{Do: "keep", Shown: b.plan().shown()})
	b.set(map[string]any{"objective": nil, "horizon": nil})
	compared, kept := b.ask("compare", "").Comparison, b.shown.Project.Kept
	links, ties := compared.Figures[kept[0].ID], compared.Figures[kept[1].ID]
	_, from, _ := strings.Cut(fact(first.Figures, "Mean opinion"), ",")
	if !slices.Equal(links, first.Figures) || !strings.HasSuffix(fact(ties, "Mean opinion"), ","+from) || fact(compared.Differences[kept[1].ID], "Number of steps") != "3" {
		t.Errorf("got %+v", compared)
	}
}

func TestEveryAssumptionOnOfferCanBeTried(t *testing.T) {
	b := start(t)
	b.ask("example", "villages")
	b.set(map[string]any{"k": 1, "opponent_top": 1, "stubbornness": 0.5, "horizon": 3})
	for _, offered := range variations() {
		item := strings.Replace(offered.Value, "#", map[bool]string{true: "0.5", false: "2"}[strings.Contains(offered.Words, "chance") || strings.Contains(offered.Words, "share")], 1)
		b.set(map[string]any{"vary": []string{item}})
		if e, words := b.try("answer", whole), b.shown.Settings["vary="+item]; e.Error != nil || !strings.Contains(e.Answer.Details, `id="tests"`) || strings.ContainsAny(words, "=…") || words == "" {
			t.Errorf("%s, shown as %q, got %+v", item, words, e.Error)
		}
	}
}
