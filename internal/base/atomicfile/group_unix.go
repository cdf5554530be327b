//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// inheritsGroup reports whether a new file at path will belong to the same group as another.
func inheritsGroup(path string, other fs.FileInfo) bool {
	group := func(info fs.FileInfo) int { return int(info.Sys().(*syscall.Stat_t).Gid) }
	folder, err := os.Stat(filepath.Dir(path))
	if err == nil && (runtime.GOOS != "linux" || folder.Mode()&fs.ModeSetgid != 0) {
		return group(folder) == group(other)
	}
	return os.Getegid() == group(other)
}
