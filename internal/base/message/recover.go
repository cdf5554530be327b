package message

import "runtime/debug"

// Recover is deferred, and makes a panic the error, with its stack.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = New("panic", "panic: %v\n%s", cause, debug.Stack()).Try("unless a method of your own did this, it is a fault in netsway: please report it")
	}
}
