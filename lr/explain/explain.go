// Package explain says why an automaton has conflicts, and what to do.
//
// For each conflict it looks for one sentential form with two derivations, in
// the manner of Isradisaikul and Myers, "Finding Counterexamples from Parsing
// Conflicts" (2015). Ambiguity is undecidable, so that search is bounded in
// steps. Where it fails, there are two forms that agree up to the lookahead.
//
// The text of a [table.ConflictError] is this package's [Report.String].
package explain

import (
	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/lr"
)

// A Report explains the conflicts that precedence did not settle.
type Report struct {
	Groups []Group

	// Omitted counts the conflicts beyond the first 2,000, which are not explained.
	Omitted int

	automaton *lr.Automaton
}

// A Group is conflicts that have one cause and one remedy.
type Group struct {
	Kind      Kind
	Conflicts []Conflict
	Remedy    Remedy
}

// A Kind is a cause of conflicts.
type Kind int

const (
	// MissingPrecedence is operators of which nothing says how they group.
	MissingPrecedence Kind = iota + 1
	// DanglingElse is an optional ending that could be the inner construct's or
	// the outer's.
	DanglingElse
	// Ambiguity is any other input that has two derivations.
	Ambiguity
	// WeakMethod is a conflict that a stronger method does not have.
	WeakMethod
	// MoreLookahead is a choice that one token does not decide, and for which
	// no ambiguity was found.
	MoreLookahead
)

func (k Kind) String() string {
	switch k {
	case MissingPrecedence:
		return "missing precedence"
	case DanglingElse:
		return "dangling else"
	case Ambiguity:
		return "ambiguity"
	case WeakMethod:
		return "artefact of the method"
	case MoreLookahead:
		return "more lookahead needed"
	}
	return "unknown cause"
}

// A Conflict is two actions that compete. Where a state has more on one
// lookahead, there is a Conflict between the default and each of the others.
type Conflict struct {
	State     lr.State
	Lookahead grammar.Symbol

	// Unifying says that the two examples have the same root and the same
	// symbols, which proves the grammar ambiguous.
	Unifying bool
	Examples [2]Example

	// Tokens is 2 or 3 if that many tokens, the lookahead among them, and no fewer
	// decide between all the state's actions on it, whatever came before. That proves
	// that the conflict is no ambiguity. It is 0 if three do not, if the bounded search
	// could not tell, or for a WeakMethod.
	Tokens int
}

// An Example is a derivation in which one of a conflict's actions is right.
type Example struct {
	Action lr.Action

	// Alternative is the one that calls for the action, as it was written.
	Alternative string
	Location    grammar.Location

	Derivation *Derivation

	// Symbols are the derivation's leaves. The first Dot of them are on the stack
	// at the conflict. The lookahead comes next, unless it is $end or, for a
	// WeakMethod, can never follow.
	Symbols []grammar.Symbol
	Dot     int

	// Text is a shortest input that the symbols derive, with • at the conflict.
	// A token that has no pattern is written as its name.
	Text string

	alt int // in cfg.Grammar.Alts, or -1 for accepting
}

// A Derivation is a symbol, and what it derives if it is not a leaf.
type Derivation struct {
	Symbol     grammar.Symbol
	Leaf       bool
	Production grammar.Production // unless it is a leaf
	Children   []*Derivation
}

// A Remedy is a way to be rid of a group of conflicts. Each is for the grammar
// as it stands: after applying one, build again.
//
// Declarations, and rules that Text spells out, have been tried: the conflicts
// go, and a bounded search finds no sentence that is lost, other than Lost.
type Remedy struct {
	Text         string        // all of it, in words and in the grammar's own notation
	Method       lr.Method     // for a WeakMethod, the weakest that does not have them
	Declarations []Declaration // those that settle them, if any can

	// Lost is a sentence that the parser would reject because of Declarations, or
	// nil if none was found. Text shows it. Its last terminal is [grammar.End].
	Lost []grammar.Symbol
}

// A Declaration is a call to add to the grammar.
type Declaration struct {
	Call  string   // "Left", "Right", "NonAssoc", "Precedence" or "Prec"
	Names []string // its arguments, spelled as in package grammar

	// Above and Beside name an operator that has a level already. The new level
	// is just tighter than that one, or else part of it. With neither, it is
	// looser than all that are declared. New levels for one place come in order,
	// the loosest first.
	Above, Beside string

	Production grammar.Production // whose alternative gets the Prec
}

// An Option changes how hard Conflicts tries.
type Option func(*settings)

type settings struct{ steps int }

// MaxSteps bounds the search for an ambiguity behind one conflict. The default
// is 100,000, which takes a few hundredths of a second. Once ten times that has
// been spent in all, each further search gets a fiftieth of it.
//
// The searches for tokens that decide a conflict, and for a sentence that a remedy
// loses, have the same bounds, each counted apart.
// Trying out rewritten rules gets n steps in all.
func MaxSteps(n int) Option { return func(s *settings) { s.steps = max(n, 0) } }

// A budget counts the steps that the searches of one kind take, for all the conflicts of an automaton.
type budget struct {
	steps int // This is the bound that MaxSteps sets.
	spent int
}

// allowance returns how many steps the next search may take.
func (b *budget) allowance() int {
	if b.spent/10 > b.steps {
		return b.steps / 50
	}
	return b.steps
}

// exhausted reports whether all the searches together have reached the bound.
func (b *budget) exhausted() bool { return b.spent >= b.steps }

// maxConflicts bounds the work for a method that is far too weak: LR(0) has
// hundreds of thousands of conflicts on a real grammar.
const maxConflicts = 2000

// errorLength is what the error token counts for in a shortest text, so that
// an example has it only if nothing else is in reach.
const errorLength = 20

// Conflicts explains the conflicts of a.
func Conflicts(a *lr.Automaton, opts ...Option) *Report {
	s := settings{steps: 100_000}
	for _, opt := range opts {
		opt(&s)
	}
	data := hidden.Open(a)
	sets := newTerminalSets(a.Grammar())
	shortest := data.G.ShortestWith(map[cfg.Symbol]int{cfg.Error: errorLength})
	tokens := &tokenFinder{a: data, first: sets.first, budget: budget{steps: s.steps}}
	an := newAnalyzer(a, sets, shortest, tokens, s.steps)
	r := &Report{automaton: a}
	var findings []finding
	data.EachUnsettled(func(state automaton.State, t cfg.Symbol, left []automaton.Action) {
		for _, other := range left[1:] {
			if len(findings) == maxConflicts {
				r.Omitted++
				continue
			}
			c := clash{state: state, lookahead: t, actions: [2]automaton.Action{left[0], other}}
			findings = append(findings, an.explain(c))
		}
	})
	ad := newAdviser(a, sets.first, shortest, tokens, s.steps)
	r.Groups = groupByCause(data.G, findings, ad)
	return r
}
