package web

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
)

// However slow the machine, no test's reload takes so long that its work is given up.
func init() { unwatchedLife = time.Hour }

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tab asks a server as the page would, and shows one version of a project.
type tab struct {
	t testing.TB
	*Server
	shown shownState
}

func start(t testing.TB) *tab { return startIn(t, t.TempDir()) }

func startIn(t testing.TB, folder string) *tab {
	s, err := Listen(t.Context(), 0, "test", project.Folder(folder))
	check(t, err)
	stopped := make(chan error)
	go func() { stopped <- s.Serve(t.Context()) }()
	t.Cleanup(func() { check(t, <-stopped) })
	return &tab{t: t, Server: s}
}

func (b *tab) origin() string { return "http://" + b.listener.Addr().String() }

func (b *tab) post(ctx context.Context, path string, body []byte) *http.Response {
	r, err := http.NewRequestWithContext(ctx, http.MethodPost, b.URL()+path, bytes.NewReader(body))
	check(b.t, err)
	r.Header.Set("Origin", b.origin())
	response, err := http.DefaultClient.Do(r)
	check(b.t, err)
	return response
}

// events has the last of each event, and any file's content.
type events struct {
	State      *shownState
	Made       string
	Given      given
	Uses       []use
	Preview    *preview
	Answer     *shownAnswer
	Standings  []string
	Comparison *comparison
	Error      *note
	File       *struct{ Name string }
	content    []byte
}

func (e events) code() string {
	if e.Error == nil {
		return ""
	}
	return e.Error.Code
}

func (b *tab) read(response *http.Response) (e events) {
	defer response.Body.Close()
	lines := bufio.NewReader(response.Body)
	for e.File == nil {
		line, err := lines.ReadBytes('\n')
		if err == io.EOF {
			break
		}
		check(b.t, json.Unmarshal(line, &e))
	}
	if e.State != nil {
		b.shown = *e.State
	}
	e.content, _ = io.ReadAll(lines)
	return e
}

func (b *tab) send(ctx context.Context, action string, c call) *http.Response {
	if c.Version == "" {
		c.Version = b.shown.Version
	}
	if c.Name == "" {
		c.Name = rand.Text()
	}
	body, err := json.Marshal(c)
	check(b.t, err)
	return b.post(ctx, "api/"+action, body)
}

func (b *tab) try(action, kind string) events {
	return b.read(b.send(b.t.Context(), action, call{Kind: kind}))
}
func (b *tab) tryEdit(e edit) events { return b.read(b.send(b.t.Context(), "edit", call{Edit: e})) }

func (b *tab) must(e events) events {
	b.t.Helper()
	if e.Error != nil {
		b.t.Fatalf("%+v", e.Error)
	}
	return e
}

func (b *tab) ask(action, kind string) events { b.t.Helper(); return b.must(b.try(action, kind)) }
func (b *tab) do(e edit)                      { b.t.Helper(); b.must(b.tryEdit(e)) }
func (b *tab) set(options map[string]any)     { b.t.Helper(); b.do(edit{Do: "set", Sets: options}) }
func (b *tab) plan() *shownAnswer             { b.t.Helper(); return b.ask("answer", whole).Answer }
func (b *tab) reading() *preview              { b.t.Helper(); return b.ask("read", "").Preview }

func (b *tab) record(id string, agreed bool) {
	b.t.Helper()
	b.do(edit{Do: "answer", Who: request.Name{ID: id}, On: agreed})
}

// upload gives a file, as a project's does or to wait for an edit.
func (b *tab) upload(name, content string) given {
	b.t.Helper()
	return b.must(b.read(b.post(b.t.Context(), "api/file?name="+url.QueryEscape(name), []byte(content)))).Given
}

// begin starts a project on a network, and asks a question of it.
func (b *tab) begin(name, content string, options map[string]any) {
	b.t.Helper()
	b.must(b.read(b.post(b.t.Context(), "api/file?new&name="+url.QueryEscape(name), []byte(content))))
	b.set(options)
}

func contentOf(t testing.TB, path string) string {
	content, err := os.ReadFile(path)
	check(t, err)
	return string(content)
}

func (a *shownAnswer) shown() (targets []request.Name) {
	for _, target := range a.Targets {
		targets = append(targets, target.Target)
	}
	return targets
}

// names marks those who agreed with +.
func (a *shownAnswer) names() string {
	var names []string
	for _, target := range a.Targets {
		names = append(names, target.Name+map[bool]string{true: "+"}[target.Agreed])
	}
	return strings.Join(names, ",")
}

func fact(facts []digest.Fact, name string) string {
	for _, f := range facts {
		if f.Name == name {
			return f.Value
		}
	}
	return ""
}

func meanIn(figures []digest.Fact) string {
	after, _, _ := strings.Cut(fact(figures, "Mean opinion"), ",")
	return after
}

func textOf(notes []note) (text string) {
	for _, n := range notes {
		text += n.Text + "; " + n.Remedy + "\n"
	}
	return text
}
