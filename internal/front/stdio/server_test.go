package stdio

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// peer is a client that writes its messages by hand.
type peer struct {
	*testing.T
	to   io.Writer
	from *bufio.Reader
}

type reply struct {
	ID             int
	Result, Reply  json.RawMessage
	Call, Progress object
	Error, Refusal struct{ Code, Text, Remedy string }
	Usage          bool
	parts          [][]byte
}

// connect opens the line 0–1–2–3 under the id 1. The server must end when its input does.
func connect(t *testing.T, language string) peer {
	in, to := io.Pipe()
	from, out := io.Pipe()
	ended := make(chan error)
	go func() { ended <- Serve(t.Context(), Client{"2", language, in, out}, "test") }()
	t.Cleanup(func() {
		to.Close()
		from.Close()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	p := peer{t, to, bufio.NewReader(from)}
	p.next()
	p.say(`12 12 {"id":1,"op":"open","ties":{"name":"graph","kind":"edges","nodes":4,"rows":{"type":"int32","part":0},"columns":{"type":"int32","part":1}}}`)
	if err := binary.Write(to, binary.LittleEndian, []int32{0, 1, 2, 1, 2, 3}); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p peer) say(line string) { fmt.Fprintln(p.to, line) }

func (p peer) next() (r reply) {
	line, _ := p.from.ReadBytes('\n')
	start := bytes.IndexByte(line, '{')
	if err := json.Unmarshal(line[max(0, start):], &r); err != nil {
		p.Fatalf("%s: %v", line, err)
	}
	for _, word := range strings.Fields(string(line[:start])) {
		size, _ := strconv.Atoi(word)
		part := make([]byte, size)
		if _, err := io.ReadFull(p.from, part); err != nil {
			p.Fatal(err)
		}
		r.parts = append(r.parts, part)
	}
	if r.Progress != nil {
		return p.next()
	}
	return r
}

func (p peer) ask(line string) reply {
	p.say(line)
	return p.next()
}

// wantMean checks a result against the plan that links node 1, when the opponent has node 0.
func (p peer) wantMean(r reply) {
	p.Helper()
	var plan struct {
		Mean float64 `json:"mean_opinion"`
	}
	if err := json.Unmarshal(r.Result, &plan); err != nil || !(math.Abs(plan.Mean-1.0/6) < 1e-9) {
		p.Fatalf("the reply is %s %v", r.Result, r.Error)
	}
}

func TestOpinionsComeAsBytes(t *testing.T) {
	for _, language := range []string{"python", "r"} {
		p := connect(t, language)
		p.wantMean(p.ask(`{"id":2,"op":"ask","of":1,"command":"target","options":{"k":1,"opponent":[0]}}`))
		r := p.ask(`{"id":3,"op":"nodes","of":2}`)
		var columns []column
		if err := json.Unmarshal(r.Result, &columns); err != nil {
			t.Fatal(err)
		}
		after := columns[slices.IndexFunc(columns, func(c column) bool { return c.Name == "opinion_after" })].Values
		if language == "python" {
			after.Data = r.parts[*after.Part]
		}
		got := make([]float64, 4)
		if _, err := binary.Decode(after.Data, binary.LittleEndian, got); err != nil || !(math.Abs(got[0]+1.0/3)+math.Abs(got[3]-1.0/3) < 1e-9) {
			t.Errorf("%s gets the opinions %v (%v)", language, got, err)
		}
	}
}

func TestOthersAreAnsweredWhileAMethodRuns(t *testing.T) {
	p := connect(t, "python")
	const own = `"op":"ask","of":1,"command":"target","methods":["mine"],"options":{"k":1,"opponent":[0],"method":"mine"}}`
	if r := p.ask(`{"id":2,` + own); r.Call["method"] != "mine" || r.Call["given"] != true {
		t.Fatalf("the call is %v", r)
	}
	p.wantMean(p.ask(`{"id":3,"op":"ask","of":1,"command":"evaluate","options":{"targets":[1],"opponent":[0]}}`))

	p.ask(`{"id":4,` + own)
	if r := p.ask(`{"id":4,"op":"close"}`); r.ID != 4 || r.Error.Text == "" {
		t.Errorf("a closed request ends with %v", r)
	}

	if r := p.ask(`{"id":2,"op":"link","nodes":["9"]}`); r.Refusal.Code != "unknown-node" {
		t.Errorf("linking to nobody gives %v", r)
	}
	if r := p.ask(`{"id":2,"op":"best"}`); !bytes.Contains(r.Reply, []byte(`"id":"1"`)) {
		t.Errorf("the best is %s", r.Reply)
	}
	p.ask(`{"id":2,"op":"link","nodes":["1"]}`)
	r := p.ask(`{"id":2,"op":"return"}`)
	p.wantMean(r)
	if !bytes.Contains(r.Result, []byte(`"evaluations":4,`)) {
		t.Errorf("the four candidates are not counted in %s", r.Result)
	}
}

func TestMistakesAreAnsweredAndEndNothing(t *testing.T) {
	p := connect(t, "python")
	if r := p.ask(`{"id":2,"op":"ask","of":1,"command":"target"}`); !r.Usage || !strings.Contains(r.Error.Remedy, "`k=5`") {
		t.Errorf("a request with no limit gives %v", r)
	}
	p.say(`{"id":3,"op":"open","ties":{"kind":"edges","rows":{"type":"int32","part":5}}}`)
	for _, line := range []string{`{"id":4,"op":"read","of":3}`, `{"id":5,"op":"read","of":9}`, `{"id":6,"op":"nodes","of":1}`} {
		if r := p.ask(line); r.Error.Code != "protocol" {
			t.Errorf("%s gives %v", line, r)
		}
	}
	p.wantMean(p.ask(`{"id":7,"op":"ask","of":1,"command":"target","options":{"k":1,"opponent":[0]}}`))
}

func TestAnotherProtocolIsRefused(t *testing.T) {
	if err := Serve(t.Context(), Client{Protocol: "1", Language: "python"}, "test"); err == nil || !strings.Contains(err.Error(), "protocol 1") {
		t.Errorf("got %v", err)
	}
}
