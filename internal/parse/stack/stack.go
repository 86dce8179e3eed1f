// Package stack holds a parser's stack of states, and the View through which
// all but the driver see it.
package stack

import (
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/dense"
)

// A Stack is the states of a parse. Only the driver changes it.
type Stack struct {
	Head
	Frames []Frame // the first Depth are in use
}

// A Head is where a parse stands between two tokens.
type Head struct {
	Top   dense.Row
	End   int32 // of the last token
	Depth int
}

// A Frame is a symbol on the stack. It holds the state before the symbol, not
// after, so that a reduction finds both its goto and its start in the frame of
// its first symbol, and writes nothing.
type Frame struct {
	Under dense.Row
	Start int32 // of the first token at or after the symbol
}

// A View answers the question "could these tokens come next?", by trying them
// on copies of a parse's stack. It changes nothing, and emits no event.
// Contextual lexing, messages, completion and repair know the stack only so.
type View interface {
	// Current returns the stack as it is.
	Current() Copy
	// End returns the offset at which its last token ends.
	End() int32

	// Allows reports whether t can come after s.
	Allows(s Copy, t cfg.Symbol) bool
	// AllowsAll reports whether the terminals can come after s, one after another.
	// Unlike Shift, it keeps none of the stacks on the way.
	AllowsAll(s Copy, terminals []cfg.Symbol) bool
	// AliasesOwed returns the fewest of the grammar's EndAlias, at least one, after which
	// End can come after s. It returns 0 if there is no such number.
	AliasesOwed(s Copy) int
	// Offers is a quick test, which takes no step, that Allows may be true.
	Offers(s Copy, t cfg.Symbol) bool
	// Shift returns s after t, or false if t cannot come next. After End there
	// is no stack to speak of.
	Shift(s Copy, t cfg.Symbol) (Copy, bool)
	// Reduced returns the states that s comes to by the reductions that t calls
	// for: those that shift t, accept it or reject it.
	Reduced(s Copy, t cfg.Symbol) []automaton.State
	// Pop returns s without its top symbol, or false if it has none.
	Pop(s Copy) (Copy, bool)
	// Unwind pops s, which is the current stack, until its top state shifts t, or
	// returns false if none does. To do so again is quick, however deep the stack.
	Unwind(s Copy, t cfg.Symbol) (Copy, bool)

	// State returns the state on top of s.
	State(s Copy) automaton.State
	// Start returns the offset at which the top symbol of s starts. If it is not
	// in the place of one on the current stack, that is End.
	Start(s Copy) int32
	// Hash is equal for copies that have the same states.
	Hash(s Copy) uint64

	// Steps counts the shifts, reductions and pops that have been tried, for
	// callers with a budget.
	Steps() int
}

// A Copy names one of the stacks that a View has tried. It is good until the
// parse moves on. Its fields are for views alone.
type Copy struct {
	Top   dense.Row
	Under int32 // the list of states below; see Probe
}

// An Unwinding is the stacks of a forked parse, popped to one place in the input.
type Unwinding struct {
	Keep   Copy
	Start  int32        // of what is popped
	Popped []cfg.Symbol // from one of the stacks, the latest first
}

// Accepts reports whether t can come next.
func Accepts(v View, t cfg.Symbol) bool { return v.Allows(v.Current(), t) }

// Expected returns the terminals of g that can come next, with End last.
func Expected(v View, g *cfg.Grammar) []cfg.Symbol {
	var expected []cfg.Symbol
	for t := cfg.Error + 1; g.IsTerminal(t); t++ {
		if Accepts(v, t) {
			expected = append(expected, t)
		}
	}
	if Accepts(v, cfg.End) {
		expected = append(expected, cfg.End)
	}
	return expected
}
