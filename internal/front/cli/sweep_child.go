package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep/folder"
)

// Nothing in a process survives its running out of memory. So the command does a sweep's
// runs in a child with the same arguments, and starts another if that one dies in a run.
// The child stops when its standard input ends, and so never outlives the command.
const childVariable = "NETSWAY_SWEEP_CHILD"

// childStatus ends the program with a child's status. The child has said why.
type childStatus int

func (s childStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

// followParent returns a context that ends when the parent does, or asks it to.
func followParent(ctx context.Context) context.Context {
	ctx, stop := context.WithCancel(ctx)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // any end will do
		stop()
	}()
	return ctx
}

func (a *app) sweepInChildren(ctx context.Context, dir string) error {
	for known := deathsIn(dir); ; {
		err := a.runChild(ctx)
		exit, ended := errors.AsType[*exec.ExitError](err)
		if !ended {
			return err
		}
		before, died := known, false
		known = deathsIn(dir)
		for path := range known {
			died = died || before[path] == nil
		}
		switch code := exit.ExitCode(); {
		case code == exitFailed, code == exitInterrupted, code > 0 && !died:
			return childStatus(code)
		case ctx.Err() != nil, !died:
			return message.New("sweep-died", "the sweep's process died (%w)", err).Try("the same command finishes what is left")
		}
		a.note("process-died", fmt.Sprintf("the sweep's process died in a run (%v), perhaps for lack of memory; going on", err))
	}
}

func deathsIn(dir string) map[string][]int {
	f, err := folder.Open(dir)
	if err != nil {
		return nil
	}
	return f.Deaths()
}

func (a *app) runChild(ctx context.Context) error {
	program := "/proc/self/exe" // right even if the file has been replaced
	if _, err := os.Stat(program); err != nil {
		if program, err = os.Executable(); err != nil {
			return err
		}
	}
	child := &exec.Cmd{Path: program, Args: os.Args, Env: append(os.Environ(), childVariable+"=1"), Stdout: a.out.to, Stderr: a.stderr}
	lifeline, err := child.StdinPipe()
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { lifeline.Close() })()
	return child.Run()
}
