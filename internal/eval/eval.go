// Package eval is the contract between the driver, which knows states and no
// values, and the evaluators, which know values and no states. Package runtime
// has the evaluator for one value type, and package viable that for many.
package eval

import (
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// A Step is the shift of a terminal or a reduction by a production.
type Step int32

// Shift returns the step that shifts t.
func Shift(t cfg.Symbol) Step { return Step(t) }

// Reduce returns the step that reduces by p.
func Reduce(g *cfg.Grammar, p cfg.Prod) Step { return Step(g.NumTerminals) + Step(p) }

// NumSteps returns the number of steps that g has.
func NumSteps(g *cfg.Grammar) int { return g.NumTerminals + len(g.Prods) }

// An Event is a step that the parser has taken.
type Event struct {
	Step Step
	Slot uint32 // where on the stack the result goes; a reduction's operands start there

	// The bytes that the result covers. If it covers none, Start may be past
	// End, and its place is End.
	Start, End int32
}

// An Env is what an evaluator knows of a parse.
type Env struct {
	// Source, if Verbatim, holds the text of every token at its bounds.
	// Otherwise Text must be asked.
	Source   string
	Verbatim bool
	Text     func(*Event) string

	Tolerant bool  // the parse goes on after a callback fails
	Inserted bool  // the token being shifted was made up by a repair
	Err      error // from the task that has just run
	State    any   // the user's own

	// Driver has methods that return types of package runtime, which this
	// package cannot name.
	Driver any
}

// A Task computes the value for one Step. If a callback fails it sets Env.Err,
// and still leaves a value if the parse is Tolerant.
type Task func(*Event)

// An Evaluator keeps the values of one parse at a time.
type Evaluator[V any] interface {
	Stack

	// Result returns the value in slot 0.
	Result() V
	// Reset drops all values.
	Reset()
	// CopyTo copies the values to a fresh evaluator of the same Plan.
	CopyTo(Evaluator[V])
}

// A Stack is the part of an Evaluator that the driver needs.
type Stack interface {
	// Reserve makes room for so many slots, and returns the task for each Step
	// that is wanted. It is called before the first parse, as a parse deepens,
	// and again after one that has.
	Reserve(slots int) []Task
	// Drop says that recovery has discarded the stack from slot upwards.
	Drop(slot int)
}

// Uniform is a Stack that does the same for every step, and needs no reserving.
type Uniform []Task

// NewUniform returns a Uniform for the steps of g.
func NewUniform(g *cfg.Grammar, do func(*Event)) Uniform {
	return slices.Repeat(Uniform{do}, NumSteps(g))
}

func (u Uniform) Reserve(int) []Task { return u }
func (Uniform) Drop(int)             {}

// A Plan says how to compute a V.
type Plan[V any] struct {
	// Wanted says for each Step whether an evaluator needs its events. A unit
	// production that is not wanted may be skipped altogether.
	Wanted []bool
	New    func(*Env) Evaluator[V]
}

// Oversized reports whether a stack should be dropped and not pooled: it is
// large, and the last parse used little of it. So one huge input does not hold
// its memory for good, while a run of them need not grow it again and again.
func Oversized(used, capacity int) bool { return capacity > 1<<16 && used < capacity/8 }
