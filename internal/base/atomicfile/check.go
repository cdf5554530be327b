package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
)

// Check refuses, before any long work, a path that [Write] would.
func Check(path string, sources ...string) error {
	if err := checkReplaceable(path, sources); err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".netsway-*.tmp")
	if err != nil {
		return explain(path, err)
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

func checkReplaceable(path string, sources []string) error {
	if slices.ContainsFunc(sources, func(source string) bool { return Same(path, source) }) {
		return message.New("overwrites-input", "%s would overwrite an input", path).Try("choose another name")
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
	case info.IsDir():
		return message.New("cannot-write", "cannot write %s: it is a folder", path).Try("name a file inside it")
	case info.Mode().IsRegular() && (info.Mode()&0o222 == 0 || !mayWrite(path)):
		return message.New("read-only", "cannot write %s: it is read-only", path).Try("choose another name, or delete that file first")
	}
	return nil
}

// mayWrite asks the system, since a rename would replace the file whoever owns it.
func mayWrite(path string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return !errors.Is(err, os.ErrPermission)
	}
	return file.Close() == nil
}

// Same reports whether writing one path would replace the other. It sees through links and spellings.
func Same(output, other string) bool {
	a, errA := os.Stat(output)
	b, errB := stat(other)
	if errA == nil && errB == nil {
		return os.SameFile(a, b) && a.Mode().IsRegular()
	}
	a, errA = os.Stat(filepath.Dir(output))
	b, errB = os.Stat(filepath.Dir(other))
	return errA == nil && errB == nil && os.SameFile(a, b) && filepath.Base(output) == filepath.Base(other)
}
