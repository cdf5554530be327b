package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/testkit/testenv"
)

func readPage(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// TestDocsShowRealOutput runs the command in each console block, in a folder that holds the
// examples, and compares all that it prints with the rest of the block. To refresh the pages:
//
//	go test ./internal/front/cli -run Docs -update
func TestDocsShowRealOutput(t *testing.T) {
	block := regexp.MustCompile("(?s)(```console\n\\$ (?:netsway|go run \\./cmd/netsway) (.*?[^\\\\])\n)(.*?)```")
	for _, name := range []string{"README.md", "docs/survey.md", "docs/commands.md", "docs/questions.md"} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.CopyFS("examples", os.DirFS(filepath.Join(testenv.Root(t), "examples"))); err != nil {
				t.Fatal(err)
			}
			page, blocks := readPage(t, name), 0
			fresh := block.ReplaceAllStringFunc(page, func(text string) string {
				parts := block.FindStringSubmatch(text)
				var printed strings.Builder
				if status := run(t.Context(), strings.Fields(strings.ReplaceAll(parts[2], "\\\n", " ")), "", &printed, &printed); status != exitDone {
					t.Fatalf("%s ends with status %d:\n%s", parts[2], status, &printed)
				}
				blocks++
				if printed.String() != parts[3] && !*update {
					t.Errorf("%s prints\n%s\nbut the page shows\n%s\nif that is right, run this test with -update", parts[2], &printed, parts[3])
				}
				return parts[1] + printed.String() + "```"
			})
			if blocks == 0 || blocks != strings.Count(page, "```console") {
				t.Errorf("ran %d of %d console blocks", blocks, strings.Count(page, "```console"))
			}
			if *update {
				if err := os.WriteFile(filepath.Join(testenv.Root(t), name), []byte(fresh), 0o644); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func TestDocsNameEveryFlag(t *testing.T) {
	var manual string
	for _, name := range []string{"commands", "model", "formats", "survey", "questions", "report", "paper"} {
		manual += readPage(t, "docs/"+name+".md")
	}
	for _, cmd := range new(app).root().Commands() {
		if cmd.Name() == "sweep" || cmd.Name() == "reproduce" || cmd.Name() == "serve" {
			continue // they have their own pages
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile(flagName(flag.Name) + `[^\w-]`).MatchString(manual) {
				t.Errorf("no page explains %s %s", cmd.Name(), flagName(flag.Name))
			}
		})
	}
}
