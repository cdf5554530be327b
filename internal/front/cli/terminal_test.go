//go:build unix

package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/netsway/netsway/internal/testkit/testenv"
)

// program returns a run of netsway that is killed if it hangs.
func program(t *testing.T, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "netsway", args...)
	cmd.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR=")
	return cmd
}

func town(t *testing.T) string { return filepath.Join(testenv.Root(t), "examples", "town.csv") }

// screen is the terminal of a running command.
type screen struct {
	*os.File
	shown []byte
}

// onTerminal starts a command, with a terminal for each stream that is not yet set.
func onTerminal(t *testing.T, cmd *exec.Cmd) *screen {
	t.Helper()
	terminal, err := pty.StartWithAttrs(cmd, &pty.Winsize{Rows: 24, Cols: 80}, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { terminal.Close() })
	return &screen{File: terminal}
}

func (s *screen) await(t *testing.T, text string) {
	t.Helper()
	for chunk := make([]byte, 4096); !bytes.Contains(s.shown, []byte(text)); {
		n, err := s.Read(chunk)
		s.shown = append(s.shown, chunk[:n]...)
		if err != nil {
			t.Fatalf("the terminal never showed %q, only %q", text, s.shown)
		}
	}
}

// all returns everything that was shown, once the command has ended.
func (s *screen) all() string {
	rest, _ := io.ReadAll(s) // Linux ends a terminal with an error
	return string(s.shown) + string(rest)
}

func exitStatus(cmd *exec.Cmd) int {
	_ = cmd.Wait() // the status tells all
	return cmd.ProcessState.ExitCode()
}

// slowInput gives a small network, after long enough for progress to be drawn.
func slowInput() io.Reader {
	r, w := io.Pipe()
	time.AfterFunc(3*progressDelay, func() {
		_, err := io.WriteString(w, "a b\n")
		w.CloseWithError(err)
	})
	return r
}

func TestProgressShowsOnATerminalAndIsErased(t *testing.T) {
	t.Parallel()
	cmd := program(t, "info", "-")
	input, _ := cmd.StdinPipe()
	s := onTerminal(t, cmd)
	s.await(t, "\rreading standard input")
	_, _ = io.WriteString(input, "a b\n")
	input.Close()
	if shown := s.all(); exitStatus(cmd) != 0 || !strings.Contains(shown, "   \rNetwork") {
		t.Errorf("the result does not replace the progress: %q", shown)
	}
}

func TestNoProgressInAPipeOrWhenQuiet(t *testing.T) {
	t.Parallel()
	var piped bytes.Buffer
	plain, quiet := program(t, "info", "-"), program(t, "info", "-", "--quiet")
	plain.Stdin, plain.Stderr = slowInput(), &piped
	quiet.Stdin, quiet.Stdout = slowInput(), io.Discard
	s := onTerminal(t, quiet)
	if err := plain.Run(); err != nil || piped.Len() > 0 {
		t.Errorf("a pipe got %q and %v", &piped, err)
	}
	if shown := s.all(); exitStatus(quiet) != 0 || shown != "" {
		t.Errorf("--quiet shows %q", shown)
	}
}

func TestColourIsForTerminalsThatWantIt(t *testing.T) {
	for setting, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		cmd := program(t, "target", town(t), "--opponent", "Ada", "-k", "99", "--method", "degree")
		cmd.Env = append(cmd.Env, setting)
		shown := onTerminal(t, cmd).all()
		if exitStatus(cmd) != 0 || strings.Contains(shown, "\x1b") != want {
			t.Errorf("%s shows %q", setting, shown)
		}
	}
}

func TestLongTablesAreCutOnATerminal(t *testing.T) {
	cmd := program(t, "target", town(t), "--opponent", "Ada", "-k", "60", "--method", "degree")
	if shown := onTerminal(t, cmd).all(); exitStatus(cmd) != 0 || !strings.Contains(shown, "(25 rows are left out") {
		t.Errorf("it shows %q", shown)
	}
}

func TestInterruptWhileReading(t *testing.T) {
	t.Parallel()
	cmd := program(t, "target", "-", "--opponent", "a", "-k", "1")
	input, _ := cmd.StdinPipe()
	defer input.Close()
	s := onTerminal(t, cmd)
	s.await(t, "reading")
	_ = cmd.Process.Signal(os.Interrupt)
	if shown := s.all(); exitStatus(cmd) != exitInterrupted || !strings.Contains(shown, "interrupted") {
		t.Errorf("status %d after %q", cmd.ProcessState.ExitCode(), shown)
	}
}

func TestInterruptKeepsThePlan(t *testing.T) {
	t.Parallel()
	var printed bytes.Buffer
	out := filepath.Join(t.TempDir(), "x.csv")
	cmd := program(t, "target", town(t), "--opponent", "Ada", "-k", "3", "--robust", "1000000", "--json", "--out", out)
	cmd.Stdout = &printed
	s := onTerminal(t, cmd)
	s.await(t, "of 1,000,000")
	_ = cmd.Process.Signal(os.Interrupt)
	shown, status := s.all(), exitStatus(cmd)
	var got printedPlan
	if err := json.Unmarshal(printed.Bytes(), &got); err != nil || status != exitInterrupted || !got.Interrupted || len(got.Targets) != 3 {
		t.Errorf("status %d and %v after %q and %s", status, err, shown, &printed)
	}
	if _, err := os.Stat(out); err != nil {
		t.Error(err)
	}
}

// hardProblem gives the arguments for a grid on which no proof is in sight.
func hardProblem(t *testing.T) []string {
	grid := filepath.Join(t.TempDir(), "grid.txt")
	if err := program(t, "generate", "grid", "--sides", "30,30", "--out", grid).Run(); err != nil {
		t.Fatal(err)
	}
	return []string{"target", grid, "--opponent", "1,200,500,700", "-k", "20", "--method", "exact", "--json"}
}

func TestInterruptedExactGivesItsPlanAndBound(t *testing.T) {
	t.Parallel()
	var printed bytes.Buffer
	cmd := program(t, hardProblem(t)...)
	cmd.Stdout = &printed
	s := onTerminal(t, cmd)
	s.await(t, "proving")
	_ = cmd.Process.Signal(os.Interrupt)
	shown, status := s.all(), exitStatus(cmd)
	var got printedPlan
	if err := json.Unmarshal(printed.Bytes(), &got); err != nil || status != exitInterrupted || !strings.Contains(shown, "best found so far") {
		t.Fatalf("status %d and %v after %q", status, err, shown)
	}
	if len(got.Targets) != 20 || got.Optimal || got.Upper == nil || *got.Upper <= got.Mean {
		t.Errorf("it prints %s", &printed)
	}
}

func TestTimeLimitIsNoFailure(t *testing.T) {
	t.Parallel()
	printed, err := program(t, append(hardProblem(t), "--time-limit", "500ms")...).Output()
	var got printedPlan
	if err != nil || json.Unmarshal(printed, &got) != nil || got.Optimal || got.Upper == nil || !strings.Contains(fmt.Sprint(got.Notes), "time limit") {
		t.Errorf("it prints %s and ends with %v", printed, err)
	}
}

func TestClosedPipeIsSilentAndLosesNoFile(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	r.Close()
	defer w.Close()
	var complaints bytes.Buffer
	out := filepath.Join(t.TempDir(), "x.csv")
	cmd := program(t, "target", town(t), "--opponent", "Ada", "-k", "3", "--out", out)
	cmd.Stdout, cmd.Stderr = w, &complaints
	_ = cmd.Run() // it ends by SIGPIPE, as filters do
	if _, err := os.Stat(out); err != nil || complaints.Len() > 0 {
		t.Errorf("%v, and it said %q", err, &complaints)
	}
}

type printedPlan struct {
	Interrupted, Optimal bool
	Targets              []any
	Notes                []struct{ Text string }
	Mean                 float64  `json:"mean_opinion"`
	Upper                *float64 `json:"upper_bound"`
}
