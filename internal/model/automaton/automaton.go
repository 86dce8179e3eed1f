// Package automaton holds the data of an LR automaton. Package lr builds it; the
// packages after lr read it and never change it.
package automaton

import (
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

// A State indexes Automaton.States.
type State int32

// NoState is the target of a transition that does not exist.
const NoState State = -1

// An Automaton recognises the viable prefixes of a grammar. State i is the
// initial state for start symbol i.
type Automaton struct {
	G      *cfg.Grammar
	States []StateInfo

	// Symbol is the symbol by which each state is entered, or None. A
	// transition is therefore stored as its target alone.
	Symbol []cfg.Symbol

	// States that share a row have the same Shifts. Rows are numbered in order of
	// their first state.
	NumRows int

	// Lookaheads returns the lookaheads that the method gives an item of a
	// state. Parsing needs them only for reductions, so the first call works
	// out the rest.
	Lookaheads func(State, cfg.Item) bitset.Set

	Use Use
}

// A Use is the kind of table that an automaton belongs to, where that matters to
// what is said of it.
type Use uint8

const (
	AnyTable Use = iota
	PlainTable
	GLRTable
)

// IsGLR reports whether a parser takes every action that precedence leaves.
func (a *Automaton) IsGLR() bool { return a.Use == GLRTable || a.Use == AnyTable && a.G.GLR }

// StateInfo describes a state. Shifts and Reductions are as the method found
// them; where they overlap, Conflicts says which holds.
type StateInfo struct {
	Kernel     []cfg.Item  // in order
	Shifts     []State     // by terminal
	Row        int32       // the number of Shifts among the rows
	Gotos      []State     // by nonterminal
	Reductions []Reduction // by production; S' → S on End stands for accepting
	Conflicts  []Conflict  // by terminal
}

// A Reduction is a production that is complete in a state.
type Reduction struct {
	Prod       cfg.Prod
	Lookaheads bitset.Set
}

// Find returns the index in targets, a state's Shifts or Gotos, of the
// transition on x.
func (a *Automaton) Find(targets []State, x cfg.Symbol) (int, bool) {
	low, high := 0, len(targets)
	for low < high { // slices.BinarySearchFunc is not inlined, and this is hot
		middle := (low + high) / 2
		if a.Symbol[targets[middle]] < x {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(targets) && a.Symbol[targets[low]] == x
}

// Next returns the target of the transition from s on x, or NoState. For a
// nonterminal that is GOTO[s, x].
func (a *Automaton) Next(s State, x cfg.Symbol) State {
	targets := a.States[s].Gotos
	if a.G.IsTerminal(x) {
		targets = a.States[s].Shifts
	}
	if i, ok := a.Find(targets, x); ok {
		return targets[i]
	}
	return NoState
}

// EachRow calls visit for each row of shifts.
func (a *Automaton) EachRow(visit func(row int32, shifts []State)) {
	next := int32(0)
	for s := range a.States {
		if info := &a.States[s]; info.Row == next {
			visit(next, info.Shifts)
			next++
		}
	}
}
