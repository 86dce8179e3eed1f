// Package repair finds ways for a parse to go on after a syntax error.
//
// It sees the stack through a view and the tokens through a lookahead, and
// changes neither: it returns edits to make to the input, or a cut to make in
// the stack and the input, and the caller makes them.
package repair

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A Mender finds the repairs of one parse.
type Mender struct {
	Automaton *automaton.Automaton
	Habits    *Habits
	View      stack.View
	Input     lexer.Lookahead
	Invalid   cfg.Symbol // of text that is no token

	// MayStop says that the input ends at any wrong token where it can.
	MayStop bool

	// Doubts says that some choices may be Doubtful.
	Doubts bool

	// Cancelled reports whether the parse has been given up.
	Cancelled func() bool

	// Completes, if not nil, reports whether a token is still being typed and
	// could become one that is viable. A repair that gets so far has done all
	// that it can.
	Completes func(c *lexer.Choice, viable func(cfg.Symbol) bool) bool

	// Allowance, if not 0, is the budget of every search, in place of the usual.
	Allowance int

	searched int64  // steps spent by Search
	granted  int64  // the steps that it may have spent; see budget
	absent   []bool // by terminal: Resync has looked for it up to the end, in vain
}

// Echo is how many tokens must be shifted after a recovery for it to count as
// a success. The number is yacc's.
const Echo = 3

// An Edit is one step of a repair.
type Edit struct {
	Kind   EditKind
	Symbol cfg.Symbol
}

// An EditKind says what an Edit does with its token.
type EditKind uint8

const (
	Insert  EditKind = iota // makes it up
	Delete                  // passes over it
	Keep                    // shifts it, on the way to a later edit
	Unshift                 // takes back the last token that was shifted, whatever Symbol is
)

// A Cut gives up the top of the stack and the next tokens of the input.
type Cut struct {
	Keep       stack.Copy   // what stays of the stack
	From       lexer.Cursor // where the input goes on
	Start, End int32        // the text that is lost; if there is none, Start may be past End
}

// after returns a function that reports whether a terminal can come after s.
func (m *Mender) after(s stack.Copy) func(cfg.Symbol) bool {
	return func(t cfg.Symbol) bool { return m.View.Allows(s, t) }
}

// completes calls Completes, if there is one, for a token after s.
func (m *Mender) completes(s stack.Copy, c *lexer.Choice) bool {
	return m.Completes != nil && m.Completes(c, m.after(s))
}

// stops reports whether the input may end after s, in place of a wrong token.
func (m *Mender) stops(s stack.Copy) bool { return m.MayStop && m.View.Allows(s, cfg.End) }
