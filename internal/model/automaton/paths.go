package automaton

import (
	"slices"

	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/model/cfg"
)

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
		x := a.Symbol[s]
		if known[s] != nil || x == cfg.None {
			return known[s]
		}
		list := bitset.AppendRelated([]State(nil), gotos, int(s))
		if a.G.IsTerminal(x) {
			for row, shifts := range rows {
				if i, ok := a.Find(shifts, x); ok && shifts[i] == s {
					list = bitset.AppendRelated(list, members, row)
				}
			}
		}
		slices.Sort(list)
		known[s] = list
		return list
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
