//go:build !unix

package atomicfile

import "io/fs"

// inheritsGroup is moot where a new file takes its readers from its folder.
func inheritsGroup(string, fs.FileInfo) bool { return true }
