package netsway_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	markdownCode    = regexp.MustCompile("(?s)```.*?```")
	markdownSpan    = regexp.MustCompile("`[^`\n]*`|(?m:^    .*)")
	markdownLink    = regexp.MustCompile(`\]\(([^()\s:]+)\)`) // a URL has a colon
	markdownHeading = regexp.MustCompile(`(?m)^#+ +(.*)`)
	notInAnchor     = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func TestRelativeLinksResolve(t *testing.T) {
	pages, _ := filepath.Glob("*/*.md")
	links := 0
	for _, page := range append(pages, "README.md") {
		prose := markdownSpan.ReplaceAllString(markdownCode.ReplaceAllString(projectFile(t, page), ""), "")
		for _, link := range markdownLink.FindAllStringSubmatch(prose, -1) {
			links++
			name, anchor, _ := strings.Cut(link[1], "#")
			path := page
			if name != "" {
				path = filepath.Join(filepath.Dir(page), name)
			}
			if _, err := os.Stat(path); err != nil {
				t.Errorf("%s links to %s, which is missing", page, link[1])
			} else if anchor != "" && !hasHeading(projectFile(t, path), anchor) {
				t.Errorf("%s links to %s, but there is no such heading", page, link[1])
			}
		}
	}
	if links == 0 {
		t.Error("found no link")
	}
}

// hasHeading makes anchors as GitHub does.
func hasHeading(page, anchor string) bool {
	for _, heading := range markdownHeading.FindAllStringSubmatch(markdownCode.ReplaceAllString(page, ""), -1) {
		if strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
