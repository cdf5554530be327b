// Package browser drives Chromium and Firefox, for the tests of pages.
package browser

import (
	"context"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/netsway/netsway/internal/testkit/testenv"
)

// timeLeft is how long a browser may run: it must be gone before go test gives up, and leaves it behind.
func timeLeft(t *testing.T) time.Duration {
	if deadline, has := t.Deadline(); has {
		return time.Until(deadline) - 10*time.Second
	}
	return time.Hour
}

// Start runs Chromium until the test ends.
func Start(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(timeLeft(t)))
	ctx, cancel := context.WithTimeout(context.Background(), timeLeft(t))
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	Tab{T: t, Context: ctx}.Do()
	return ctx
}

// Tab is an open page.
type Tab struct {
	T       *testing.T
	Context context.Context

	visited *addresses
}

// Page is what a test can do in either browser.
type Page interface {
	// Value returns what a script gives or promises, as text.
	Value(script string) string
	Upload(selector, path string)
	// Mouse presses or lets go of the button at a point.
	Mouse(x, y int, down bool)
	// DoubleClick is one, however slow the machine.
	DoubleClick(x, y int)
	// Type presses keys, of which "\r" is Enter.
	Type(keys string)
	// Visit goes to an address, from which the page may then load.
	Visit(address string)
	Resize(width, height int)
}

// addresses are those that a test has gone to.
type addresses struct{ all sync.Map }

// allow reports whether a page may ask for a URL.
func (a *addresses) allow(url string) bool {
	for address := range a.all.Range {
		if strings.HasPrefix(url, address.(string)) {
			return true
		}
	}
	return strings.HasPrefix(url, "data:")
}

// OpenFile is [Open] for a page that it first writes to a file.
func OpenFile(t *testing.T, browser context.Context, page string) Tab {
	path := filepath.Join(t.TempDir(), "page.html")
	Tab{T: t}.check(os.WriteFile(path, []byte(page), 0o600))
	return Open(t, browser, (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String())
}

// Open shows a page. When the test ends, it fails if the page wrote to the console or asked
// for anything that does not start with its own address.
func Open(t *testing.T, browser context.Context, address string) Tab {
	const last = "the test is over"
	ctx, cancel := context.WithCancel(browser)
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	b := Tab{t, ctx, new(addresses)}
	var watcher sync.WaitGroup
	watcher.Go(func() {
		for event, err := range requests {
			if err == nil && !b.visited.allow(event.Request.URL) {
				t.Errorf("the page asked for %s", event.Request.URL)
			}
		}
	})
	t.Cleanup(func() {
		defer watcher.Wait()
		defer cancel()
		b.Do(chromedp.Evaluate[chromedp.Void](`console.log("` + last + `")`))
		for message, err := range messages {
			b.check(err)
			if message.Text == last {
				break
			}
			if !strings.Contains(message.Text, "ERR_CONNECTION_REFUSED") { // the test has stopped its server
				t.Errorf("console: %v", message)
			}
		}
	})
	b.Resize(1200, 900)
	b.Visit(address)
	return b
}

// Visit implements [Page].
func (b Tab) Visit(address string) {
	b.T.Helper()
	b.visited.all.Store(address, nil)
	b.Do(chromedp.Navigate(address))
}

// Resize implements [Page].
func (b Tab) Resize(width, height int) {
	b.T.Helper()
	b.Do(chromedp.EmulateViewport(int64(width), int64(height)))
}

// Mouse implements [Page].
func (b Tab) Mouse(x, y int, down bool) {
	b.T.Helper()
	kind := chromedp.MouseReleased
	if down {
		kind = chromedp.MousePressed
	}
	b.Do(chromedp.MouseEvent(kind, float64(x), float64(y), chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

// DoubleClick implements [Page].
func (b Tab) DoubleClick(x, y int) {
	b.T.Helper()
	for nth := 1; nth <= 2; nth++ {
		b.Do(chromedp.MouseEvent(chromedp.MousePressed, float64(x), float64(y), chromedp.ButtonLeft, chromedp.ClickCount(nth)),
			chromedp.MouseEvent(chromedp.MouseReleased, float64(x), float64(y), chromedp.ButtonLeft, chromedp.ClickCount(nth)))
	}
}

// Type implements [Page].
func (b Tab) Type(keys string) {
	b.T.Helper()
	b.Do(chromedp.KeyEvent(keys))
}

// Do takes some steps.
func (b Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.T.Helper()
	b.check(chromedp.Do(b.Context, steps...))
}

// Value returns what a script gives or promises, as text, once the page has been painted.
func (b Tab) Value(script string) string {
	b.T.Helper()
	painted := "new Promise(requestAnimationFrame).then(() => " + script + ").then(String)"
	text, err := chromedp.Run(b.Context, chromedp.Evaluate[string](painted, chromedp.EvalAwaitPromise))
	b.check(err)
	return text
}

// Texts returns the text of each element that matches.
func (b Tab) Texts(selector string) []string {
	b.T.Helper()
	return strings.Split(b.Value("[...document.querySelectorAll(`"+selector+"`)].map((e) => e.textContent).join('\\u001f')"), "\x1f")
}

// Expect fails the test unless the elements that match, joined by |, have some text.
func (b Tab) Expect(selector, part string) {
	b.T.Helper()
	if got := strings.Join(b.Texts(selector), "|"); !strings.Contains(got, part) {
		b.T.Errorf("%s says %q, want %q in it", selector, got, part)
	}
}

// Press types into an element.
func (b Tab) Press(selector, keys string) {
	b.T.Helper()
	b.Do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// Upload chooses a file in a file input.
func (b Tab) Upload(selector, path string) {
	b.T.Helper()
	b.Do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// SaveIn has the browser put downloads in a folder.
func (b Tab) SaveIn(folder string) {
	b.T.Helper()
	_, err := chromedp.CallBrowser(b.Context, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	b.check(err)
}

func (b Tab) check(err error) {
	b.T.Helper()
	if err != nil {
		b.T.Fatal(err)
	}
}
