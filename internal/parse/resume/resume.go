// Package resume is the contract by which package cst has package runtime parse a
// text from the middle, and stop before its end.
package resume

import "github.com/viable-go/viable/internal/parse/event"

// A Job is a parse of valid text, which gives up at the first sign of an error.
//
// Now and then it comes to a mark: a place just after a token, at which a few bytes
// say all that the lexer and the driver know. Two parses that have the same state at
// a mark, and the same text from a character before it, go on with the same events.
type Job[V any] struct {
	// Text is all the input, or if More is not nil a part of it. More then returns
	// the text made longer, or false at the end.
	Text string
	More func() (string, bool)
	Size int // of all the input

	// The parse starts at an offset of the text, in the state of a mark there. If
	// that is "", it starts at the beginning.
	Offset int
	State  string

	// Mark is called for the first mark at or past the offset Next. It sets that anew,
	// or returns false to end the parse with the value so far.
	Next int
	Mark func(event.Evaluator[V], Mark) bool

	// Begin, if not nil, is called before the first event.
	Begin func(event.Evaluator[V])
}

// A Mark is a place at which a parse can be resumed.
type Mark struct {
	Offset int
	State  []byte // good until Mark returns
	Reach  int    // the text from this offset onwards has had no effect so far
}

// A Runner does a Job with some runtime.Options, and reports whether it could.
type Runner[V, Option any] func(*Job[V], []Option) (V, bool)
