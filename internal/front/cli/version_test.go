package cli

import (
	"regexp"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/netsway/netsway"
)

func TestABuildFromACloneAddsItsCommit(t *testing.T) {
	release := netsway.Version()
	if !regexp.MustCompile(`^\d+\.\d+\.\d+$`).MatchString(release) || !strings.Contains(readPage(t, "CHANGELOG.md"), "\n## "+release+"\n") {
		t.Fatalf("the version %q is malformed, or has no section in the changelog", release)
	}
	for _, c := range []struct{ module, commit, modified, added string }{
		{"(devel)", "", "", ""},
		{"v" + release, "0123456789abcdef", "false", ""},
		{"v0.0.0-20260101000000-0123456789ab", "0123456789abcdef", "false", "+g0123456"},
		{"v" + release + "+dirty", "0123456789abcdef", "true", "+g0123456.modified"},
	} {
		build := &debug.BuildInfo{
			Main:     debug.Module{Version: c.module},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: c.commit}, {Key: "vcs.modified", Value: c.modified}},
		}
		if got := builtVersion(build); got != release+c.added {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}
