package automaton

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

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

// ReduceAction returns the action that p being complete stands for.
func (a *Automaton) ReduceAction(p cfg.Prod) Action {
	if a.G.IsStart(p) {
		return Action{Kind: Accept}
	}
	return Action{Kind: Reduce, Prod: p}
}

// Action returns ACTION[s, t]: what a parser does in s on t, with conflicts decided.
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

// AppendActions appends all that s could do on t: the shift or accept first,
// then the reductions in order.
func (a *Automaton) AppendActions(list []Action, s State, t cfg.Symbol) []Action {
	if to := a.Next(s, t); to != NoState {
		list = append(list, Action{Kind: Shift, To: to})
	}
	for _, r := range a.States[s].Reductions {
		if !r.Lookaheads.Has(int(t)) {
			continue
		}
		if action := a.ReduceAction(r.Prod); action.Kind == Accept {
			list = slices.Insert(list, 0, action)
		} else {
			list = append(list, action)
		}
	}
	return list
}

// EachAction calls set for the actions of s on terminals, but for those of
// reduction number except. For a conflict, the last call is the one that holds.
func (a *Automaton) EachAction(s State, except int, set func(cfg.Symbol, Action)) {
	info := &a.States[s]
	for _, to := range info.Shifts {
		set(a.Symbol[to], Action{Kind: Shift, To: to})
	}
	for i, r := range info.Reductions {
		if i == except {
			continue
		}
		action := a.ReduceAction(r.Prod)
		for t := range r.Lookaheads.All() {
			set(cfg.Symbol(t), action)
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
	p = info.Reductions[0].Prod
	return p, !a.G.IsStart(p)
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
		k := slices.IndexFunc(kernel, func(i cfg.Item) bool { return a.G.IsStart(a.G.ProdOf[i]) })
		items = append(items, kernel[k])
	}
	return items
}
