package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/websocket"

	"github.com/netsway/netsway/internal/testkit/testenv"
)

// Firefox is a page in Firefox, driven by WebDriver BiDi. Debian has no driver for it, and the
// tests need only these few commands.
type Firefox struct {
	t       *testing.T
	socket  *websocket.Conn
	visited addresses
	tab     string
	sent    int
}

// firefoxSettings keep it from looking anything up, and have it save downloads without asking.
const firefoxSettings = `user_pref("network.dns.disabled", true);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("fission.autostart", false);
user_pref("dom.ipc.processPrelaunch.enabled", false);
user_pref("accessibility.force_disabled", 1);
user_pref("browser.newtabpage.enabled", false);
user_pref("browser.newtab.preload", false);
user_pref("browser.cache.disk.enable", false);
user_pref("places.history.enabled", false);
user_pref("layout.frame_rate", 10);
user_pref("focusmanager.testmode", true);
user_pref("browser.download.folderList", 2);
user_pref("browser.download.alwaysOpenPanel", false);
user_pref("browser.download.dir", %q);
`

// OpenInFirefox is [Open] in a Firefox of its own, which puts downloads in a folder.
func OpenInFirefox(t *testing.T, address, downloads string) *Firefox {
	const origin = "http://127.0.0.1"
	program, profile := testenv.Program(t, "firefox-esr", "firefox"), t.TempDir()
	f := &Firefox{t: t}
	f.check(os.WriteFile(filepath.Join(profile, "user.js"), fmt.Appendf(nil, firefoxSettings, downloads), 0o600))
	command := exec.Command(program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "--remote-allow-origins", origin)
	command.Env = append(os.Environ(), "HOME="+profile)
	log, err := command.StderrPipe()
	f.check(err)
	f.check(command.Start())
	patience := time.AfterFunc(timeLeft(t), func() { _ = command.Process.Kill() })
	t.Cleanup(func() {
		if f.socket == nil || websocket.JSON.Send(f.socket, map[string]any{"id": 0, "method": "browser.close", "params": struct{}{}}) != nil {
			patience.Reset(0)
		}
		_ = command.Wait()
		patience.Stop()
	})
	endpoint := ""
	for lines := bufio.NewScanner(log); endpoint == "" && lines.Scan(); {
		_, endpoint, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	f.socket, err = websocket.Dial(endpoint+"/session", "", origin)
	f.check(err)

	f.call("session.new", map[string]any{"capabilities": struct{}{}})
	f.tab = f.call("browsingContext.create", map[string]any{"type": "tab"}).Context
	f.call("session.subscribe", map[string]any{"events": []string{"log.entryAdded", "network.beforeRequestSent"}, "contexts": []string{f.tab}})
	f.Resize(1200, 900)
	f.Visit(address)
	return f
}

// For has failures go to a subtest, until it ends.
func (f *Firefox) For(t *testing.T) *Firefox {
	parent := f.t
	f.t = t
	t.Cleanup(func() { f.t = parent })
	return f
}

// Visit implements [Page].
func (f *Firefox) Visit(address string) {
	f.t.Helper()
	f.visited.all.Store(address, nil)
	f.call("browsingContext.navigate", map[string]any{"context": f.tab, "url": address, "wait": "complete"})
}

// Resize implements [Page].
func (f *Firefox) Resize(width, height int) {
	f.t.Helper()
	f.call("browsingContext.setViewport", map[string]any{"context": f.tab, "viewport": map[string]int{"width": width, "height": height}})
}

// Mouse implements [Page].
func (f *Firefox) Mouse(x, y int, down bool) {
	f.t.Helper()
	steps := []map[string]any{{"type": "pointerUp", "button": 0}}
	if down {
		steps = []map[string]any{{"type": "pointerMove", "x": x, "y": y}, {"type": "pointerDown", "button": 0}}
	}
	f.perform("pointer", steps)
}

// DoubleClick implements [Page]. Firefox counts the clicks by its own clock, so they go in one command.
func (f *Firefox) DoubleClick(x, y int) {
	f.t.Helper()
	down, up := map[string]any{"type": "pointerDown", "button": 0}, map[string]any{"type": "pointerUp", "button": 0}
	f.perform("pointer", []map[string]any{{"type": "pointerMove", "x": x, "y": y}, down, up, down, up})
}

// Type implements [Page].
func (f *Firefox) Type(keys string) {
	f.t.Helper()
	var steps []map[string]any
	for _, key := range strings.ReplaceAll(keys, "\r", "\ue007") {
		steps = append(steps, map[string]any{"type": "keyDown", "value": string(key)}, map[string]any{"type": "keyUp", "value": string(key)})
	}
	f.perform("key", steps)
}

func (f *Firefox) perform(device string, steps []map[string]any) {
	f.t.Helper()
	f.call("input.performActions", map[string]any{"context": f.tab, "actions": []map[string]any{{"type": device, "id": device, "actions": steps}}})
}

type bidiResult struct {
	Context          string
	ExceptionDetails *struct{ Text string }
	Result           struct {
		Value    any
		SharedID string
	}
}

// call waits for a command's result, and judges the events that come meanwhile.
func (f *Firefox) call(method string, params map[string]any) bidiResult {
	f.t.Helper()
	f.sent++
	f.check(websocket.JSON.Send(f.socket, map[string]any{"id": f.sent, "method": method, "params": params}))
	for {
		var reply struct {
			ID              int
			Method, Message string
			Result          json.RawMessage
			Params          struct {
				Text    string
				Request struct{ URL string }
			}
		}
		f.check(websocket.JSON.Receive(f.socket, &reply))
		switch url := reply.Params.Request.URL; {
		case reply.Method == "log.entryAdded":
			f.t.Errorf("console: %s", reply.Params.Text)
		case url != "" && !f.visited.allow(url):
			f.t.Errorf("the page asked for %s", url)
		case reply.ID == f.sent && reply.Result == nil:
			f.t.Fatalf("%s: %s", method, reply.Message)
		case reply.ID == f.sent:
			var result bidiResult
			f.check(json.Unmarshal(reply.Result, &result))
			return result
		}
	}
}

func (f *Firefox) evaluate(script string) bidiResult {
	f.t.Helper()
	result := f.call("script.evaluate", map[string]any{"expression": script, "target": map[string]any{"context": f.tab}, "awaitPromise": true, "userActivation": true})
	if result.ExceptionDetails != nil {
		f.t.Fatalf("%s: %s", script, result.ExceptionDetails.Text)
	}
	return result
}

// Value returns what a script gives or promises, as text.
func (f *Firefox) Value(script string) string {
	f.t.Helper()
	return fmt.Sprint(f.evaluate("Promise.resolve(" + script + ").then(String)").Result.Value)
}

// Upload chooses a file in a file input.
func (f *Firefox) Upload(selector, path string) {
	f.t.Helper()
	input := f.evaluate("document.querySelector(`" + selector + "`)").Result.SharedID
	f.call("input.setFiles", map[string]any{"context": f.tab, "element": map[string]any{"sharedId": input}, "files": []string{path}})
}

func (f *Firefox) check(err error) {
	f.t.Helper()
	Tab{T: f.t}.check(err)
}
