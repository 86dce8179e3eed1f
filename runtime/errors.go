package runtime

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/viable-go/viable/internal/base/prose"
)

// An ErrorList is the error that a failed parse returns: those that it
// recovered from, in order, and the one that ended it. [errors.As] finds the
// first of a type.
type ErrorList []error

// Error returns a line for each error.
func (l ErrorList) Error() string {
	lines := make([]string, len(l))
	for i, err := range l {
		lines[i] = err.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the errors.
func (l ErrorList) Unwrap() []error { return l }

// A SyntaxError says that the input is not in the language, whether the lexer
// or the parser found it so.
type SyntaxError struct {
	Pos     Position
	Message string // without the position or the repair

	// Found is the token that cannot come next. For text that is no token,
	// Lexical is true and Found.Symbol is [grammar.Error].
	Found   Token
	Lexical bool

	// Expected is exactly the terminals that could have come instead, whatever
	// the method, spelled as in the grammar and in its order, with $end last. It
	// leaves out those that the lexer's mode, Adjacent or AtLineStart rule out there.
	Expected []string

	// Unclosed is the bracket or keyword that the message says is not closed.
	// It is empty if there is none.
	Unclosed Span

	// Incomplete says that the input ended too soon, so that more might mend
	// it. A REPL would read another line.
	Incomplete bool

	// Repair lists the tokens that [Repair] inserted, which are marked so, and
	// those that it deleted. Fallback says that its search failed, and that the
	// parser skipped input instead or closed all that was open.
	Repair   []Token
	Fallback bool

	// Skipped is the input that was given up, by that fallback or for an error
	// production.
	Skipped Span

	remedy string // Repair in words
	cause  error
}

// Error returns "file:line:column: message", followed by any repair.
func (e *SyntaxError) Error() string {
	if e.remedy != "" {
		return fmt.Sprintf("%v: %s (repair: %s)%s", e.Pos, e.Message, e.remedy, e.Found.Span.internal().Inclusion())
	}
	return fmt.Sprintf("%v: %s%s", e.Pos, e.Message, e.Found.Span.internal().Inclusion())
}

// Unwrap returns the error from a token's Match function, or nil.
func (e *SyntaxError) Unwrap() error { return e.cause }

// An ActionError is an error from a callback, with the input that the callback
// was given. It ends the parse, unless that has [Repair].
type ActionError struct {
	Pos  Position
	Span Span
	Err  error

	token string // what to call it, if it is a token that could not be converted
}

func (e *ActionError) Error() string {
	text := e.Err.Error()
	if e.token != "" {
		if number, ok := e.Err.(*strconv.NumError); ok {
			text = number.Err.Error() // the rest names a Go function
		}
		text = "bad " + e.token + ": " + text
	}
	return fmt.Sprintf("%v: %s%s", e.Pos, prose.Printable(text), e.Span.internal().Inclusion())
}

// Unwrap returns e.Err.
func (e *ActionError) Unwrap() error { return e.Err }

// A LimitError says that a parse went past a limit.
type LimitError struct {
	Pos   Position
	Limit string // "MaxDepth", "MaxBytes", "MaxErrors" or "MaxForkSteps"
	Max   int

	inclusion string // how the file of Pos was included
}

func (e *LimitError) Error() string {
	what := "too many errors"
	switch e.Limit {
	case "MaxDepth":
		what = "the input is nested too deeply"
	case "MaxForkSteps":
		what = "the input has too many readings"
	case "MaxBytes":
		what = "the input is too long"
	}
	return fmt.Sprintf("%v: %s (%s is %d)%s", e.Pos, what, e.Limit, e.Max, e.inclusion)
}
