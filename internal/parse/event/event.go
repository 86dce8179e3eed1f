// Package event is the contract between the driver, which knows states and no
// values, and the evaluators, which know values and no states. The driver emits
// an event for each shift and reduction, and an evaluator has a handler for each
// kind of event that it wants.
package event

import (
	"math"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// A Kind is the shift of one terminal, or the reduction by one production.
type Kind int32

// Shift returns the kind of event that shifts t.
func Shift(t cfg.Symbol) Kind { return Kind(t) }

// Reduce returns the kind of event that reduces by p.
func Reduce(g *cfg.Grammar, p cfg.Prod) Kind { return Kind(g.NumTerminals) + Kind(p) }

// NumKinds returns the number of kinds of event that g has.
func NumKinds(g *cfg.Grammar) int { return g.NumTerminals + len(g.Prods) }

// Production returns the production that k reduces by, or false if k is a shift.
func (k Kind) Production(g *cfg.Grammar) (cfg.Prod, bool) {
	p := cfg.Prod(k - Reduce(g, 0))
	return p, p >= 0
}

// An Event is a shift or reduction that the driver has made.
type Event struct {
	Kind Kind
	Slot uint32 // where on the stack the result goes; a reduction's operands start there

	// The bytes that the result covers. If it covers none, Start may be past
	// End, and its place is End.
	Start, End int32
}

// Unplaced is the Start of a result that covers no bytes, and is made before the
// token that follows it has been read.
const Unplaced = math.MaxInt32

// An Env is what an evaluator knows of a parse.
type Env struct {
	// Source holds the text of a token at its bounds, unless its terminal is among
	// Altered. Then Text must be asked.
	Source  string
	Altered cfg.Filter
	Text    func(*Event) string

	Tolerant bool  // the parse goes on after a callback fails
	Inserted bool  // the token being shifted was made up by a repair
	Err      error // from the handler that has just run
	State    any   // the user's own

	// Parse has methods that return types of package runtime, which this
	// package cannot name.
	Parse any
}

// A Handler computes the value for one Kind of event. If a callback fails it
// sets Env.Err, and still leaves a value if the parse is Tolerant.
type Handler func(*Event)

// An Evaluator keeps the values of one parse at a time.
type Evaluator[V any] interface {
	Sink

	// Result returns the value in slot 0.
	Result() V
	// Reset drops all values.
	Reset()
	// CopyTo copies the values to a fresh evaluator of the same Plan.
	CopyTo(Evaluator[V])
}

// A Sink is the part of an Evaluator that the driver needs.
type Sink interface {
	// Reserve makes room for so many slots, and returns the handler for each
	// Kind that is wanted. It is called before the first parse, as a parse
	// deepens, and again after one that has.
	Reserve(slots int) []Handler
	// Drop says that recovery has discarded the stack from slot upwards.
	Drop(slot int)
}

// Uniform is a Sink that has one handler for every event, and needs no reserving.
type Uniform []Handler

// NewUniform returns a Uniform for the events of g.
func NewUniform(g *cfg.Grammar, handle Handler) Uniform {
	return slices.Repeat(Uniform{handle}, NumKinds(g))
}

func (u Uniform) Reserve(int) []Handler { return u }
func (Uniform) Drop(int)                {}

// A Plan says how to compute a V.
type Plan[V any] struct {
	// Wanted says for each Kind whether an evaluator needs its events. A unit
	// production that is not wanted may be skipped altogether.
	Wanted []bool
	New    func(*Env) Evaluator[V]

	// Watched says that the events go to a Watcher.
	Watched bool
}

// Recognise returns the plan that wants no event of g, and whose result is the zero V.
func Recognise[V any](g *cfg.Grammar) Plan[V] {
	ignore := recogniser[V]{NewUniform(g, func(*Event) {})}
	return Plan[V]{Wanted: make([]bool, NumKinds(g)), New: func(*Env) Evaluator[V] { return ignore }}
}

type recogniser[V any] struct{ Uniform }

func (recogniser[V]) Result() (zero V)    { return zero }
func (recogniser[V]) Reset()              {}
func (recogniser[V]) CopyTo(Evaluator[V]) {}

// A Watcher follows one reading of a GLR parse, for a trace. It is told of every
// event, also after an ambiguity. Before a syntax error is reworded, it is told those
// of one of the stacks that have come so far.
type Watcher func(Kind)

// Oversized reports whether a stack should be dropped and not pooled: it is
// large, and the last parse used little of it. So one huge input does not hold
// its memory for good, while a run of them need not grow it again and again.
func Oversized(used, capacity int) bool { return capacity > 1<<16 && used < capacity/8 }
