package output

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/tuning/tuningtest"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/tuning"
)

func answered(t *testing.T, command request.Command, people int) Writer {
	var ties strings.Builder
	for v := 1; v < people; v++ {
		fmt.Fprintln(&ties, v/2, v)
	}
	var session request.Session
	session.GiveFile("ties.txt", []byte(ties.String()))
	options := map[string]any{"opponent": "1", "targets": "2", "format": "edgelist", "undirected": true}
	response, err := session.Answer(t.Context(), request.Request{Command: command, Network: "ties.txt", Options: options}, request.Caller{})
	if err != nil {
		t.Fatal(err)
	}
	return For(response, request.Flag)
}

func TestFilesAreRefusedBeforeAnyWork(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("in.csv", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for want, files := range map[string][]File{
		"": {{Export, "a.CSV"}, {Report, "a.html"}, {Plot, ""}},
		`--plot a.csv: cannot write a plot as ".csv"`:     {{Plot, "a.csv"}},
		"--out ./in.csv would overwrite an input":         {{Export, "./in.csv"}},
		"--field-list and --out would both write ./a.csv": {{FieldList, "a.csv"}, {Export, "./a.csv"}},
	} {
		got, err := "", Check(files, []string{"in.csv"})
		if usage, refused := errors.AsType[request.UsageError](err); refused {
			got = message.Text(usage.Err, request.Flag)
		}
		if got != want || want == "" && err != nil {
			t.Errorf("got %q (%v), want %q", got, err, want)
		}
	}
}

func TestOneFileThatFailsCostsNoOther(t *testing.T) {
	t.Chdir(t.TempDir())
	err := answered(t, request.Simulate, 6).Save(t.Context(), File{Report, "a.html"}, File{Plot, "a.svg"})
	if written, _ := filepath.Glob("*"); err == nil || message.Of(err).Code != "no-plan" || !slices.Equal(written, []string{"a.svg"}) {
		t.Errorf("a simulation wrote %v, with the error %v", written, err)
	}
}

func TestALargeExportHasCoordinatesOnlyFromAPictureOfItsOwnKind(t *testing.T) {
	tuningtest.Set(t, &tuning.PlacedNodes, 10)
	o := answered(t, request.Evaluate, 20)
	placed := func(o Writer) bool {
		var text strings.Builder
		if err := o.Write(t.Context(), &text, Export, "csv"); err != nil {
			t.Fatal(err)
		}
		return strings.Contains(text.String(), ",x,y\n")
	}
	before := placed(o)
	if _, err := o.Sketch(t.Context()); err != nil {
		t.Fatal(err)
	}
	after := placed(o)
	if o.Anonymize = true; before || !after || placed(o) {
		t.Errorf("it has them before the picture: %v; after it: %v; when anonymous: %v", before, after, placed(o))
	}
}

func TestAPunctualWriterDoesNotWorkOutReasonsThatWereGivenUp(t *testing.T) {
	o := answered(t, request.Evaluate, 10)
	o.Findings.Plan.Notes = append(o.Findings.Plan.Notes, message.New("no-time", "the time limit left no time for the reasons"))
	for _, o.Punctual = range []bool{true, false} {
		list, err := o.FieldList(t.Context())
		if err != nil || (list.Plan.Targets[0].Reason == nil) != o.Punctual {
			t.Errorf("punctual is %v, but the reasons do not follow that (%v)", o.Punctual, err)
		}
	}
}
