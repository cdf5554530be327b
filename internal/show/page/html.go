// Package page makes the report, and the parts of it that the workbench shows too.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
)

// Options say what a report tells beyond the answer.
type Options struct {
	Title, Command, Version string
	Drawing                 *Drawing
	Steps                   Steps // for the slider
}

// Write writes the report.
func Write(w io.Writer, a digest.Answer, options Options) error {
	p, err := newReport(a, options)
	if err != nil {
		return err
	}
	p.addAssets()
	return templates().Execute(w, p)
}

// Details returns the report's tables, from the plans compared to the outcome by group.
func Details(a digest.Answer) (string, error) {
	var html strings.Builder
	err := templates().ExecuteTemplate(&html, "details", newPage(a))
	return html.String(), err
}

// Shared returns what another page needs in order to show [Data] as the report does. The script fills
// the [Templates] "network" and "people".
func Shared() (script, style string) {
	return joinAssets(sharedScripts...), joinAssets(sharedStyles...)
}

//go:embed assets
var assets embed.FS

var (
	sharedStyles  = []string{"page.css", "network.css", "charts.css"}
	sharedScripts = []string{"common.js", "nodes.js", "colour.js", "painter.js", "labels.js", "camera.js", "network.js", "search.js", "table.js"}
)

var templates = sync.OnceValue(Templates)

// Templates parses those of the report afresh, so that more can be added.
func Templates() *template.Template {
	return template.Must(template.New("page.html").Funcs(template.FuncMap{
		"int": wording.Int, "count": wording.Count, "amount": wording.Amount, "typeset": wording.Typeset,
		"percent": percent, "position": position,
	}).ParseFS(assets, "assets/*.html"))
}

// addAssets puts the style and script into the page, with a policy that lets the browser
// run those two and load nothing else.
func (p *page) addAssets() {
	style := joinAssets(append(slices.Clone(sharedStyles), "print.css")...)
	script := joinAssets(append(slices.Clone(sharedScripts), "charts.js", "main.js")...)
	p.Style, p.Script = template.CSS(style), template.JS(script)
	p.Policy = fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'",
		hashSource(style), hashSource(script))
}

func joinAssets(names ...string) string {
	var joined strings.Builder
	for _, name := range names {
		text, err := assets.ReadFile("assets/" + name)
		if err != nil {
			panic(err) // it is built into the program
		}
		joined.WriteString("\n" + string(text))
		if name == "colour.js" {
			colours, _ := json.Marshal(ramps) // they are only text
			fmt.Fprintf(&joined, "\nconst RAMPS = %s;\n", colours)
		}
	}
	// A browser drops the carriage returns of a Windows checkout before it checks the hash.
	return strings.ReplaceAll(joined.String(), "\r", "")
}

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
