package web_test

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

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

func TestTheBrowserIsStartedWithoutTheSecret(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a system that opens pages with xdg-open")
	}
	folder, command := t.TempDir(), program(t, "serve", "town.csv")
	opened := filepath.Join(folder, "opened")
	check(t, os.WriteFile(filepath.Join(folder, "xdg-open"), []byte("#!/bin/sh\necho \"$@\" >"+opened+"\n"), 0o700))
	command.Env = append(command.Env, "PATH="+folder, project.FolderVariable+"=", "XDG_DATA_HOME="+folder)
	out, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	address, err := bufio.NewReader(out).ReadString('\n')
	check(t, err)
	var given []byte
	for giveUp := time.Now().Add(patience); len(given) == 0 && time.Now().Before(giveUp); time.Sleep(10 * time.Millisecond) {
		given, _ = os.ReadFile(opened)
	}
	if parts := strings.Split(address, "/"); !strings.Contains(string(given), parts[2]) || strings.Contains(string(given), parts[3]) {
		t.Errorf("the page is at %s, and the browser got %q", address, given)
	}
	check(t, command.Process.Signal(os.Interrupt))
	_ = command.Wait() // it may say that it was interrupted
	if saved, _ := filepath.Glob(filepath.Join(folder, "netsway", "projects", "town-*.netsway")); len(saved) != 1 {
		t.Errorf("after Ctrl-C the data folder has %v", saved)
	}
}
