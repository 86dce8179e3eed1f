package lr

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/fsm"
)

// findConflicts fills in the conflicts of every state.
func findConflicts(a *fsm.Automaton) {
	var (
		seen, twice = bitset.New(a.G.NumTerminals), bitset.New(a.G.NumTerminals)
		conflicts   arena.Of[fsm.Conflict]
		lists       arena.Of[fsm.Action]
		all, left   []fsm.Action
	)
	for s := range a.States {
		info := &a.States[s]
		info.Conflicts = nil
		if len(info.Reductions) == 0 || len(info.Reductions) == 1 && len(info.Shifts) == 0 {
			continue
		}
		clear(seen)
		clear(twice)
		for _, to := range info.Shifts {
			seen.Add(int(a.Symbol[to]))
		}
		for _, r := range info.Reductions {
			for i, w := range r.Lookaheads {
				twice[i] |= seen[i] & w
				seen[i] |= w
			}
		}
		info.Conflicts = conflicts.Make(twice.Len())[:0]
		for t := range twice.All() {
			all = appendActions(all[:0], a, fsm.State(s), cfg.Symbol(t))
			c := resolve(a.G, cfg.Symbol(t), all, left[:0])
			left = c.Left
			c.Actions, c.Left = lists.Clone(all), lists.Clone(left)
			info.Conflicts = append(info.Conflicts, c)
		}
	}
}

// appendActions appends all that s could do on t, in the order of
// Conflict.Actions.
func appendActions(list []fsm.Action, a *fsm.Automaton, s fsm.State, t cfg.Symbol) []fsm.Action {
	if to := a.Next(s, t); to != fsm.NoState {
		list = append(list, fsm.Action{Kind: fsm.Shift, To: to})
	}
	for _, r := range a.States[s].Reductions {
		if !r.Lookaheads.Has(int(t)) {
			continue
		}
		if action := a.ReduceAction(r.Prod); action.Kind == fsm.Accept {
			list = slices.Insert(list, 0, action)
		} else {
			list = append(list, action)
		}
	}
	return list
}

// resolve chooses among actions as Bison does. Each reduction in turn is
// compared with the shift, for as long as the shift stands; reductions are
// never compared with one another. The result's Left is appended to left.
func resolve(g *cfg.Grammar, t cfg.Symbol, actions, left []fsm.Action) fsm.Conflict {
	c := fsm.Conflict{Terminal: t, Actions: actions}
	level := g.Symbols[t].Level
	contested := actions[0].Kind == fsm.Shift && level != 0
	forbidden := false
	for _, action := range actions {
		if !contested || action.Kind != fsm.Reduce || g.Prods[action.Prod].Level == 0 {
			left = append(left, action)
			continue
		}
		// A tighter production groups to the left, a tighter lookahead to the right.
		order := cmp.Compare(g.Prods[action.Prod].Level, level)
		assoc := [...]cfg.Assoc{cfg.Right, g.Levels[level-1].Assoc, cfg.Left}[order+1]
		c.ByAssoc = c.ByAssoc || order == 0 && assoc != cfg.Unordered
		if assoc == cfg.Left || assoc == cfg.NonAssoc {
			left, contested = slices.Delete(left, 0, 1), false
		}
		if assoc == cfg.Left || assoc == cfg.Unordered {
			left = append(left, action)
		}
		forbidden = assoc == cfg.NonAssoc
	}
	if c.Left = left; !forbidden {
		c.Chosen = left[0]
	}
	return c
}
