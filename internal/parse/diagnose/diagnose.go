// Package diagnose words syntax errors. A [Scene] finds the facts that a message
// states: what was expected, in few words, and what probably went wrong. A [Reporter]
// puts them together with what the lexer knows.
//
// It sees the stack through a view, and changes nothing.
package diagnose

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Scene is a parse that has come to a token that cannot come next.
type Scene struct {
	Automaton *automaton.Automaton
	First     func() bitset.Matrix
	Lexer     *lexer.Lexer

	View     stack.View
	Text     Text
	Found    Token
	Expected []cfg.Symbol
	Hurried  bool // there have been so many errors that little is to be spent on each

	// Repaired reports whether the input has been changed within some bounds.
	Repaired func(start, end int32) bool
	// ClosedLater reports whether the input from Found onwards may close
	// something. It is nil if that input is not known.
	ClosedLater func(Opener) bool
}

// A Text is the input, as far as it is known.
type Text interface {
	// Slice returns the text between two offsets, or "".
	Slice(start, end int32) string
	// Line returns the number of the line that has an offset, or 0.
	Line(offset int32) int
}

// A Token is the token that was found. If it is text that is no token, its
// Symbol is cfg.Error.
type Token struct {
	Symbol cfg.Symbol
	Text   string
	Line   int
}
