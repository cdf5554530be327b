//go:build !linux

package hugepage

func advise([]byte) {}

func release([]byte) {}

func commit(_, _ uintptr) bool { return false }

const available = false
