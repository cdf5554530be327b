package cli

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/show/digest"
)

func TestTablesAlignWideAndHostileNames(t *testing.T) {
	table := digest.NewTable("lrl", "name", "n", "empty")
	table.Add("東京", "1")
	table.Add("e\u0301", "22")
	table.Add("\x1b[2J", "3")
	want := []string{"name      n", "東京      1", "e\u0301        22", `\x1b[2J   3`}
	if got := linesOf(table); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestAResultThatCannotBePrintedIsAFailure(t *testing.T) {
	var complaints strings.Builder
	status := run(t.Context(), []string{"generate", "line", "-n", "3"}, "", fullDisk{}, &complaints)
	if status != exitFailed || !strings.Contains(complaints.String(), "disk full") {
		t.Errorf("status %d after %q", status, &complaints)
	}
}

func TestEachHelpHasAnExample(t *testing.T) {
	for _, cmd := range new(app).root().Commands() {
		var help strings.Builder
		run(t.Context(), []string{cmd.Name(), "--help"}, "", &help, io.Discard)
		if _, examples, _ := strings.Cut(help.String(), "\nExamples:\n"); !cmd.Hidden && !strings.Contains(examples, "netsway "+cmd.Name()) {
			t.Errorf("no example in:\n%s", &help)
		}
	}
}
