package tuning

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryThresholdHasAUnitAndAReasonAndIsUsed(t *testing.T) {
	var source strings.Builder
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "test.go") {
			var text []byte
			text, err = os.ReadFile(path)
			source.Write(text)
		}
		return err
	})
	table, unparsed := parser.ParseFile(token.NewFileSet(), "tuning.go", nil, parser.ParseComments)
	if err := errors.Join(err, unparsed); err != nil {
		t.Fatal(err)
	}
	for node := range ast.Preorder(table) {
		if spec, ok := node.(*ast.ValueSpec); ok {
			name := spec.Names[0].Name
			if unit, reason, _ := strings.Cut(spec.Comment.Text(), ": "); unit == "" || reason == "" {
				t.Errorf("%s needs a comment of the form unit: reason", name)
			}
			if !strings.Contains(source.String(), "tuning."+name) {
				t.Errorf("nothing reads %s", name)
			}
		}
	}
}
