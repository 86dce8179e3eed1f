// Package lr builds the LR(0), SLR(1), LALR(1), IELR(1) and canonical LR(1)
// automata of a grammar, and lets a program look at every part of them.
//
// [Build] never fails for a conflict. The automaton keeps all competing
// actions, and records which one precedence or the default rules choose.
// Package table turns an automaton into something to parse with, and package
// explain says why a conflict exists.
//
// # Numbering
//
// State 0 is the initial state; with several start symbols, so are the next
// few. States are numbered breadth first, successors in the order in which
// their symbols first follow a dot (kernel, then closure by production), which
// gives the numbers found in textbooks. IELR(1) keeps the numbers of LALR(1)
// and adds the states that it splits off at the end. There is no state after
// $end: the parser accepts where S' → S is complete.
//
// # Precedence
//
// As in yacc, a production has the level of its last terminal unless Prec gave
// it another. A shift and a reduction are compared if both have a level: the
// tighter wins, and within one level associativity decides. Any other conflict
// goes to the shift, or else to the earlier production.
package lr

import (
	"iter"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A State is a state of one automaton, numbered from 0.
type State int

// An Automaton is the LR automaton of a grammar. It is immutable, and safe for
// use by several goroutines at once. Like a slice, it panics if given a State
// or Symbol that is out of its range.
type Automaton struct {
	automatonBox
	grammar *grammar.Grammar
	method  Method
}

type automatonBox = hidden.Box[automaton.Automaton]

func (a *Automaton) data() *automaton.Automaton { return hidden.Open(&a.automatonBox) }

// Grammar returns the grammar that a was built from.
func (a *Automaton) Grammar() *grammar.Grammar { return a.grammar }

// Method returns the method that a was built by.
func (a *Automaton) Method() Method { return a.method }

// NumStates returns the number of states.
func (a *Automaton) NumStates() int { return len(a.data().States) }

// Kernel returns the kernel items of s, in order of production. With LR(0)
// none has lookaheads, and with SLR(1) only those that are complete.
func (a *Automaton) Kernel(s State) []Item { return a.items(s, a.data().States[s].Kernel) }

// Closure returns the kernel items of s followed by the others.
func (a *Automaton) Closure(s State) []Item {
	kernel := a.data().States[s].Kernel
	closer := automaton.NewCloser(a.data().G)
	return a.items(s, closer.Append(slices.Clone(kernel), kernel))
}

func (a *Automaton) items(s State, list []cfg.Item) []Item {
	items := make([]Item, len(list))
	for n, i := range list {
		lookaheads := a.data().Lookaheads(automaton.State(s), i)
		items[n] = newItem(a.data().G, i, lookaheads)
	}
	return items
}

// Transitions yields the transitions from s in order of symbol, including any
// shift that lost a conflict.
func (a *Automaton) Transitions(s State) iter.Seq2[grammar.Symbol, State] {
	info := &a.data().States[s]
	return func(yield func(grammar.Symbol, State) bool) {
		for _, targets := range [...][]automaton.State{info.Shifts, info.Gotos} {
			for _, to := range targets {
				if !yield(grammar.Symbol(a.data().Symbol[to]), State(to)) {
					return
				}
			}
		}
	}
}

// Goto returns the target of the transition from s on x, if there is one.
func (a *Automaton) Goto(s State, x grammar.Symbol) (to State, ok bool) {
	next := a.data().Next(automaton.State(s), cfg.Symbol(x))
	if next == automaton.NoState {
		return 0, false
	}
	return State(next), true
}

// ViablePrefix reports whether the symbols are a viable prefix: the start of a
// right sentential form of the first start symbol, going no further than its
// handle. These are the sequences that lead anywhere from state 0.
func (a *Automaton) ViablePrefix(symbols ...grammar.Symbol) bool {
	s := State(0)
	for _, x := range symbols {
		next, ok := a.Goto(s, x)
		if !ok {
			return false
		}
		s = next
	}
	return true
}

// Actions returns all that s could do on terminal t, before any conflict is
// decided: a shift or accept first, then reductions in order of production.
func (a *Automaton) Actions(s State, t grammar.Symbol) []Action {
	if !a.grammar.IsTerminal(t) {
		return nil
	}
	return newActions(a.data().AppendActions(nil, automaton.State(s), cfg.Symbol(t)))
}
