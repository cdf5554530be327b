package folder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func created(dir string, m Manifest) *Folder {
	must(0, Create(dir, m, nil))
	return must(Open(dir))
}

func fieldsOf(run int) []string { return []string{fmt.Sprint(run * run), "a\tb\n\\n\r", ""} }

// filled returns a folder whose one journal holds every run, and that journal's path.
func filled(t *testing.T, runs int) (dir, path string) {
	dir = t.TempDir()
	w := must(created(dir, Manifest{Study: "s", Runs: runs}).NewWriter("p"))
	for run := range runs {
		check(t, w.Add(run, fieldsOf(run)))
	}
	check(t, w.Close())
	return dir, must(filepath.Glob(filepath.Join(dir, journalDir, "*")))[0]
}

// intact scans a folder, checks every result that it finds, and counts them.
func intact(t *testing.T, f *Folder) int {
	t.Helper()
	check(t, f.Scan())
	reader := f.NewReader()
	defer reader.Close()
	for run := range f.Manifest.Runs {
		if f.Has(run) && !slices.Equal(must(reader.Fields(run)), fieldsOf(run)) {
			t.Fatalf("run %d reads %q", run, must(reader.Fields(run)))
		}
	}
	return f.Done()
}

func TestAnyTextSurvivesALine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.Map(rapid.SliceOf(rapid.SampledFrom([]byte("\\\t\n\rtnr\x00\xffa"))), func(b []byte) string { return string(b) })
		fields := rapid.SliceOfN(text, 1, 5).Draw(t, "fields")
		line := appendLine(nil, 7, fields)
		run, got, ok := parseLine(line)
		if !ok || run != 7 || bytes.Count(line, []byte("\n")) != 1 || !slices.Equal(splitFields(got), fields) {
			t.Fatalf("%q became %q", fields, line)
		}
	})
}

func TestAJournalCutAtAnyByteKeepsItsWholeLines(t *testing.T) {
	dir, path := filled(t, 4)
	text := must(os.ReadFile(path))
	growing := must(Open(dir))
	for cut := range len(text) + 1 {
		check(t, os.WriteFile(path, text[:cut], 0o666))
		want := bytes.Count(text[:cut], []byte("\n"))
		if fresh, grown := intact(t, must(Open(dir))), intact(t, growing); fresh != want || grown != want {
			t.Fatalf("cut at %d: %d results afresh and %d by steps, want %d", cut, fresh, grown, want)
		}
	}
}

func TestADamagedByteNeverGivesAWrongResult(t *testing.T) {
	dir, path := filled(t, 4)
	text := must(os.ReadFile(path))
	for at := range text {
		damaged := slices.Clone(text)
		damaged[at] ^= 1
		check(t, os.WriteFile(path, damaged, 0o666))
		if found := intact(t, must(Open(dir))); found < 2 || found == 4 && text[at] != '\t' {
			t.Fatalf("damage at %d leaves %d results", at, found)
		}
	}
}

func TestManyJournalsWithRepeatsAndStrangers(t *testing.T) {
	const runs, journals = 3000, mostOpen + 2
	f := created(t.TempDir(), Manifest{Study: "s", Runs: runs})
	dir := filepath.Join(f.Dir, journalDir)
	check(t, os.Mkdir(dir, 0o777))
	check(t, os.WriteFile(filepath.Join(dir, "another.p.x.log"), appendLine(nil, 0, []string{"wrong"}), 0o666))
	for j := range journals {
		text := appendLine(appendLine(nil, runs, nil), 5, fieldsOf(5))
		for run := j; run < runs; run += journals {
			text = appendLine(text, run, fieldsOf(run))
		}
		check(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("s.p.%d.log", j)), text, 0o666))
	}
	if found := intact(t, f); found != runs {
		t.Errorf("found %d results of %d", found, runs)
	}
}

type fullDisk struct{ bytes.Buffer }

func (d *fullDisk) Write(p []byte) (int, error) {
	n, _ := d.Buffer.Write(p[:len(p)/2])
	return n, syscall.ENOSPC
}
func (*fullDisk) Sync() error  { return nil }
func (*fullDisk) Close() error { return nil }

func TestAFullDiskStopsTheWriter(t *testing.T) {
	w := newWriter(&fullDisk{})
	for run := 0; w.Add(run, nil) == nil; run++ {
		time.Sleep(time.Millisecond)
	}
	if err := w.Close(); !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("Close gives %v", err)
	}
}

func TestRivalsAgreeOnOneManifest(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	studies := make([]string, 8)
	var group sync.WaitGroup
	for i := range studies {
		group.Go(func() { studies[i] = created(dir, Manifest{Study: fmt.Sprint(i)}).Manifest.Study })
	}
	group.Wait()
	if len(slices.Compact(studies)) != 1 {
		t.Errorf("they opened %q", studies)
	}
}

func TestFoldersThatAreRefused(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{manifestName, `{"format": 3, "runs": "many"}`, "format 3"},
		{manifestName, `{"format": 1, "stu`, "damaged"},
		{"results.csv", "mine", "not a sweep's folder"},
	} {
		dir := t.TempDir()
		check(t, os.WriteFile(filepath.Join(dir, c.file), []byte(c.text), 0o666))
		err := Create(dir, Manifest{Study: "s"}, []string{"results.csv"})
		if err == nil {
			_, err = Open(dir)
		}
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s holding %s: %v", c.file, c.text, err)
		}
	}
}

func TestTheSecondCommandWaitsItsTurn(t *testing.T) {
	f := created(t.TempDir(), Manifest{Study: "s"})
	unlock := must(f.Lock(t.Context(), "work", func(string) { t.Error("the first had to wait") }))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := f.Lock(ctx, "work", func(string) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled wait gives %v", err)
	}
	must(f.Lock(t.Context(), "work", func(string) { unlock() }))()
}
