// Licences gathers into one file the licences of all that is linked into the program, on any
// system. Release archives and wheels carry that file.
//
//	go run ./internal/licences FILE
package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^((third_party_)?licen[cs]es?|copying|notice|patents)([-_.].*)?$`)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("name the file to write")
	}
	files := map[string]string{"Go: LICENSE": filepath.Join(strings.TrimSpace(goCommand("", "env", "GOROOT")), "LICENSE")}
	for _, system := range []string{"linux", "darwin", "windows"} {
		const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
		for line := range strings.Lines(goCommand(system, "list", "-deps", "-f", format, "./cmd/netsway")) {
			fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
			addLicences(files, fields[0], fields[1], fields[2])
		}
	}
	text := bytes.NewBufferString("netsway contains the following works, each under its own licence.\n")
	for _, title := range slices.Sorted(maps.Keys(files)) {
		licence, err := os.ReadFile(files[title])
		check(err)
		fmt.Fprintf(text, "\n%s\n%s\n\n%s", strings.Repeat("=", 80), title, licence)
	}
	check(os.WriteFile(os.Args[1], text.Bytes(), 0o666))
}

// addLicences looks from a package's folder up to its module's, since a font or a borrowed
// package may have a licence of its own.
func addLicences(files map[string]string, module, moduleDir, packageDir string) {
	found := false
	for dir := packageDir; len(dir) >= len(moduleDir); dir = filepath.Dir(dir) {
		entries, err := os.ReadDir(dir)
		check(err)
		for _, entry := range entries {
			if !licenceName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
				continue
			}
			check(filepath.WalkDir(filepath.Join(dir, entry.Name()), func(path string, file fs.DirEntry, err error) error {
				if err == nil && !file.IsDir() {
					files[module+": "+filepath.ToSlash(path[len(moduleDir)+1:])], found = path, true
				}
				return err
			}))
		}
	}
	if !found {
		log.Fatalf("%s has no licence", module)
	}
}

func goCommand(system string, args ...string) string {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), "GOOS="+system, "CGO_ENABLED=0"), os.Stderr
	printed, err := command.Output()
	check(err)
	return string(printed)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
