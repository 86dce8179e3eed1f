package automaton

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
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

// Conflict returns the conflict of s on t, or nil.
func (a *Automaton) Conflict(s State, t cfg.Symbol) *Conflict {
	conflicts := a.States[s].Conflicts
	i, ok := slices.BinarySearchFunc(conflicts, t, func(c Conflict, t cfg.Symbol) int {
		return cmp.Compare(c.Terminal, t)
	})
	if !ok {
		return nil
	}
	return &conflicts[i]
}

// Left returns the actions of s on t that precedence leaves.
func (a *Automaton) Left(s State, t cfg.Symbol) []Action {
	_, left := a.Resolve(t, a.AppendActions(nil, s, t), nil)
	return left
}

// EachUnsettled calls visit with the state and terminal of each conflict that
// is not settled, and the actions that are left, which are good until the next.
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
