package web_test

import (
	"bufio"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/front/cli"
	"github.com/netsway/netsway/internal/front/web/project"
)

// TestMain lets the test's own binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("NETSWAY_AS_PROGRAM") != "" {
		os.Exit(cli.Main("test"))
	}
	os.Exit(m.Run())
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func program(t *testing.T, args ...string) *exec.Cmd {
	self, err := os.Executable()
	check(t, err)
	command := exec.CommandContext(t.Context(), self, args...)
	command.Env, command.Dir = append(os.Environ(), "NETSWAY_AS_PROGRAM=1"), "examples"
	return command
}

// server is the workbench, in a process of its own.
type server struct {
	address, folder string
	kill            func() // without warning, as a crash would
}

// serve runs the workbench until the test ends, with its projects in a folder.
func serve(t *testing.T, folder string) server {
	command := program(t, "serve", "--no-open", "--port", "0")
	command.Env = append(command.Env, project.FolderVariable+"="+folder)
	out, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	kill := func() {
		_ = command.Process.Kill()
		_ = command.Wait()
	}
	t.Cleanup(kill)
	address, err := bufio.NewReader(out).ReadString('\n')
	check(t, err)
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/\w{26}/\n$`).MatchString(address) {
		t.Fatalf("the first line is %q", address)
	}
	return server{strings.TrimSpace(address), folder, kill}
}
