// Package automaton holds the data of an LR automaton. Package lr builds it; the
// packages after lr read it and never change it.
package automaton

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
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
}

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

// A Kind is a kind of action. Package lr gives its kinds the same numbers.
type Kind uint8

const (
	Error Kind = iota
	Shift
	Reduce
	Accept
)

// An Action is what a parser does in a state on a terminal.
type Action struct {
	Kind Kind
	To   State    // of a Shift
	Prod cfg.Prod // of a Reduce
}

// Find returns the index in targets, a state's Shifts or Gotos, of the
// transition on x.
func (a *Automaton) Find(targets []State, x cfg.Symbol) (int, bool) {
	low := 0
	high := len(targets)
	for low < high { // slices.BinarySearchFunc is not inlined, and this is hot
		if middle := (low + high) / 2; a.Symbol[targets[middle]] < x {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(targets) && a.Symbol[targets[low]] == x
}

// Next returns the target of the transition from s on x, or NoState.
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

// Conflict returns the conflict of s on t, or nil.
func (a *Automaton) Conflict(s State, t cfg.Symbol) *Conflict {
	conflicts := a.States[s].Conflicts
	i, ok := slices.BinarySearchFunc(conflicts, t, func(c Conflict, t cfg.Symbol) int { return cmp.Compare(c.Terminal, t) })
	if !ok {
		return nil
	}
	return &conflicts[i]
}

// ReduceAction returns the action that p being complete stands for.
func (a *Automaton) ReduceAction(p cfg.Prod) Action {
	if a.G.IsStart(p) {
		return Action{Kind: Accept}
	}
	return Action{Kind: Reduce, Prod: p}
}

// Action returns what a parser does in s on t, with conflicts decided.
func (a *Automaton) Action(s State, t cfg.Symbol) Action {
	if c := a.Conflict(s, t); c != nil {
		return c.Chosen
	}
	for _, r := range a.States[s].Reductions {
		if r.Lookaheads.Has(int(t)) {
			return a.ReduceAction(r.Prod)
		}
	}
	if to := a.Next(s, t); to != NoState {
		return Action{Kind: Shift, To: to}
	}
	return Action{}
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

// EachAction calls set for the actions of s on terminals, but for those of
// reduction number except. For a conflict, the last call is the one that holds.
func (a *Automaton) EachAction(s State, except int, set func(cfg.Symbol, Action)) {
	info := &a.States[s]
	for _, to := range info.Shifts {
		set(a.Symbol[to], Action{Kind: Shift, To: to})
	}
	for i, r := range info.Reductions {
		if action := a.ReduceAction(r.Prod); i != except {
			for t := range r.Lookaheads.All() {
				set(cfg.Symbol(t), action)
			}
		}
	}
	for i := range info.Conflicts {
		set(info.Conflicts[i].Terminal, info.Conflicts[i].Chosen)
	}
}

// Forced returns the production that s reduces if that is all it can do.
func (a *Automaton) Forced(s State) (p cfg.Prod, ok bool) {
	info := &a.States[s]
	if len(info.Shifts) > 0 || len(info.Reductions) != 1 {
		return 0, false
	}
	return info.Reductions[0].Prod, !a.G.IsStart(info.Reductions[0].Prod)
}

// Items returns the items of s that call for an action.
func (a *Automaton) Items(s State, action Action) (items []cfg.Item) {
	switch action.Kind {
	case Shift:
		for _, i := range a.States[action.To].Kernel {
			items = append(items, i-1)
		}
	case Reduce:
		items = append(items, a.G.Last(action.Prod))
	case Accept:
		kernel := a.States[s].Kernel
		items = append(items, kernel[slices.IndexFunc(kernel, func(i cfg.Item) bool { return a.G.IsStart(a.G.ProdOf[i]) })])
	}
	return items
}

// Predecessors returns a function that lists the states with a transition to a
// state, in order. Shifts are looked up when asked for: they are many, and few
// states are asked about.
func (a *Automaton) Predecessors() func(State) []State {
	var (
		gotos   = bitset.NewRelation(len(a.States))
		members = bitset.NewRelation(a.NumRows)
		rows    = make([][]State, a.NumRows)
		known   = make([][]State, len(a.States))
	)
	for s := range a.States {
		info := &a.States[s]
		members.Add(int(info.Row), s)
		rows[info.Row] = info.Shifts
		for _, to := range info.Gotos {
			gotos.Add(int(to), s)
		}
	}
	return func(s State) []State {
		if x := a.Symbol[s]; known[s] == nil && x != cfg.None {
			known[s] = bitset.AppendRelated(known[s], gotos, int(s))
			for row := 0; a.G.IsTerminal(x) && row < len(rows); row++ {
				if i, ok := a.Find(rows[row], x); ok && rows[row][i] == s {
					known[s] = bitset.AppendRelated(known[s], members, row)
				}
			}
			slices.Sort(known[s])
		}
		return known[s]
	}
}

// Reachable reports which states can be reached by the transitions that
// remain once conflicts are decided.
func (a *Automaton) Reachable() []bool {
	reached := make([]bool, len(a.States))
	var stack []State
	visit := func(s State) {
		if !reached[s] {
			reached[s] = true
			stack = append(stack, s)
		}
	}
	for s := range a.G.Starts {
		visit(State(s))
	}
	for len(stack) > 0 {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, to := range a.States[s].Shifts {
			if c := a.Conflict(s, a.Symbol[to]); c == nil || c.Chosen.Kind == Shift {
				visit(to)
			}
		}
		for _, to := range a.States[s].Gotos {
			visit(to)
		}
	}
	return reached
}
