package automaton

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/cfg"
)

// A Conflict is a terminal on which a state has several actions. An expression
// grammar has thousands, so their lists of actions are worked out when needed.
type Conflict struct {
	Terminal cfg.Symbol
	Chosen   Action
	Settled  bool // precedence left no choice to make
	Compared bool // it ruled out some action
	ByAssoc  bool // some comparison was within one level
}

// Left returns the actions of s on t that precedence leaves.
func (a *Automaton) Left(s State, t cfg.Symbol) []Action {
	_, left := a.Resolve(t, a.AppendActions(nil, s, t), nil)
	return left
}

// EachUnsettled calls visit with the state and terminal of each conflict that is not settled,
// and the actions that are left, which are good until the next.
func (a *Automaton) EachUnsettled(visit func(s State, t cfg.Symbol, left []Action)) {
	var all, left []Action
	for s := range State(len(a.States)) {
		for _, c := range a.States[s].Conflicts {
			if !c.Settled {
				all = a.AppendActions(all[:0], s, c.Terminal)
				_, left = a.Resolve(c.Terminal, all, left[:0])
				visit(s, c.Terminal, left)
			}
		}
	}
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

// Resolve chooses among actions as Bison does. Each reduction in turn is
// compared with the shift, for as long as the shift stands; reductions are
// never compared with one another. It appends to left the actions that
// precedence leaves.
func (a *Automaton) Resolve(t cfg.Symbol, actions, left []Action) (Conflict, []Action) {
	g := a.G
	c := Conflict{Terminal: t}
	level := g.Symbols[t].Level
	contested := actions[0].Kind == Shift && level != 0
	forbidden := false
	for _, action := range actions {
		if !contested || action.Kind != Reduce || g.Prods[action.Prod].Level == 0 {
			left = append(left, action)
			continue
		}
		// A tighter production groups to the left, a tighter lookahead to the right.
		order := cmp.Compare(g.Prods[action.Prod].Level, level)
		assoc := [...]cfg.Assoc{cfg.Right, g.Levels[level-1].Assoc, cfg.Left}[order+1]
		c.ByAssoc = c.ByAssoc || order == 0 && assoc != cfg.Unordered
		if assoc == cfg.Left || assoc == cfg.NonAssoc {
			left = slices.Delete(left, 0, 1)
			contested = false
		}
		if assoc == cfg.Left || assoc == cfg.Unordered {
			left = append(left, action)
		}
		forbidden = assoc == cfg.NonAssoc
	}
	c.Settled = len(left) < 2
	c.Compared = len(left) < len(actions)
	if !forbidden {
		c.Chosen = left[0]
	}
	return c, left
}
