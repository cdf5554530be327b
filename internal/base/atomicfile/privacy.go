package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

const (
	groupBits fs.FileMode = 0o070
	otherBits fs.FileMode = 0o007
)

// Mode returns the widest permissions with which a file at path is readable to nobody who cannot
// read all its sources. A source that is no file, such as data in memory, is the user's alone.
func Mode(path string, sources ...string) fs.FileMode {
	mode, shared := fs.FileMode(0o666), foldersAbove(path)
	allow := func(info fs.FileInfo, err error, needed fs.FileMode) {
		switch {
		case err == nil && info.Mode()&(needed|needed<<3) == needed|needed<<3:
		case err == nil && info.Mode()&(needed<<3) != 0 && inheritsGroup(path, info):
			mode &^= otherBits
		default:
			mode &^= groupBits | otherBits
		}
	}
	const read, enter = 0o4, 0o1
	for _, source := range sources {
		info, err := stat(source)
		allow(info, err, read)
		// A closed folder guards the source, and the new file too only if that is also in it.
		for _, folder := range foldersAbove(source) {
			if !slices.Contains(shared, folder) {
				info, err = os.Stat(folder)
				allow(info, err, enter)
			}
		}
	}
	return mode
}

// FolderMode is [Mode] for a new folder.
func FolderMode(path string, sources ...string) fs.FileMode {
	mode := Mode(path, sources...)
	return mode | mode&0o444>>2
}

func foldersAbove(path string) (folders []string) {
	path, _ = filepath.Abs(path) // with no working folder, nothing can be written either
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	} else if real, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(real, filepath.Base(path))
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		folders = append(folders, filepath.Dir(path))
	}
	return folders
}

// stat takes "-" for standard input, which may be redirected from a file.
func stat(path string) (fs.FileInfo, error) {
	if path == "-" {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}
