package internal

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/netsway/netsway"

// within reports whether a package is one of some, or inside one. The root is ".".
func within(pkg string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return pkg == folder || strings.HasPrefix(pkg, folder+"/") })
}

// broken returns the rule of docs/architecture.md that an import breaks, or "".
func broken(from, to string) string {
	layers := []string{"internal/front", "internal/request", ".", "internal/plan", "internal/eval", "internal/engine", "internal/linalg"}
	layer := func(pkg string) int {
		return slices.IndexFunc(layers, func(folder string) bool { return within(pkg, folder) })
	}
	switch {
	case layer(to) >= 0 && layer(to) < layer(from):
		return "imports point one way"
	case within(to, "internal/show", "internal/front") && !within(from, "internal/show", "internal/front", "report", "study", "cmd", "bench"):
		return "nothing that computes imports from show or from a front end"
	case within(from, "internal/show", "internal/findings") && layer(to) >= 0 && !within(to, ".", "internal/linalg/sparse"):
		return "nothing in show plans"
	case within(from, "internal/base") && !within(to, "internal/base"):
		return "base knows nothing of the rest"
	case from == "internal/testkit/reference":
		return "the dense model shares no code"
	}
	return ""
}

func TestImportsKeepToTheArchitecture(t *testing.T) {
	imports := 0
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.HasPrefix(name, ".") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				if imports++; broken(path.Dir(name), path.Clean("."+to)) != "" {
					t.Errorf("%s imports .%s, but %s", name, to, broken(path.Dir(name), path.Clean("."+to)))
				}
			}
		}
		return nil
	})
	if err != nil || imports < 500 {
		t.Fatalf("saw %d imports: %v", imports, err)
	}
}

func TestTheRulesRefuseWhatTheyShould(t *testing.T) {
	for _, c := range [][2]string{
		{"internal/request", "internal/show/verdict"}, {"internal/show/page", "internal/plan"}, {"internal/eval/outcome", "internal/plan/search"},
		{"internal/plan", "."}, {"internal/base/list", "graph"}, {"internal/testkit/reference", "internal/base/list"},
	} {
		if broken(c[0], c[1]) == "" {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
