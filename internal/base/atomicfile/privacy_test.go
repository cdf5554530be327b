//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func made(t *testing.T, path string, mode fs.FileMode) string {
	t.Helper()
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Chmod(path, mode); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAnOutputIsNoMoreReadableThanItsSources(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o022))
	dir := t.TempDir()
	if err := os.Mkdir(dir+"/closed", 0o700); err != nil {
		t.Fatal(err)
	}
	public, team, private := made(t, dir+"/public", 0o644), made(t, dir+"/team", 0o640), made(t, dir+"/private", 0o600)
	guarded := made(t, dir+"/closed/survey", 0o644)
	type example struct {
		path    string
		sources []string
		want    fs.FileMode
	}
	cases := []example{
		{dir + "/a", nil, 0o644},
		{dir + "/b", []string{public}, 0o644},
		{dir + "/c", []string{public, team}, 0o640},
		{dir + "/d", []string{private, team}, 0o600},
		{dir + "/e", []string{guarded}, 0o600},
		{dir + "/closed/f", []string{guarded}, 0o644},
		{dir + "/g", []string{"a table in memory"}, 0o600},
		{made(t, dir+"/h", 0o644), []string{private}, 0o600},
		{made(t, dir+"/i", 0o600), []string{public}, 0o600},
	}
	if theirs := made(t, dir+"/theirs", 0o640); os.Chown(theirs, -1, os.Getegid()+1) == nil {
		cases = append(cases, example{dir + "/j", []string{theirs}, 0o600})
	}
	for _, c := range cases {
		if err := Write(c.path, text("new", nil), c.sources...); err != nil {
			t.Fatal(err)
		}
		if info, _ := os.Stat(c.path); info.Mode().Perm() != c.want {
			t.Errorf("%s has the mode %o, want %o", filepath.Base(c.path), info.Mode().Perm(), c.want)
		}
	}
}

func TestAnInputOrAReadOnlyFileIsNotReplaced(t *testing.T) {
	dir := t.TempDir()
	input := made(t, dir+"/survey.csv", 0o644)
	if err := os.Symlink(input, dir+"/link.csv"); err != nil {
		t.Fatal(err)
	}
	for path, cause := range map[string]string{
		input: "an input", dir + "/link.csv": "an input", made(t, dir+"/signed.csv", 0o444): "read-only",
	} {
		for _, err := range []error{Check(path, input), Write(path, text("new", nil), input)} {
			if kept, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), cause) || string(kept) != "old" {
				t.Errorf("%s holds %q after the error %v", path, kept, err)
			}
		}
	}
}
