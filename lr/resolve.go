package lr

import (
	"github.com/viable-go/viable/internal/arena"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
)

// findConflicts fills in the conflicts of every state.
func findConflicts(a *automaton.Automaton) {
	var (
		seen, twice = bitset.New(a.G.NumTerminals), bitset.New(a.G.NumTerminals)
		conflicts   arena.Of[automaton.Conflict]
		all, left   []automaton.Action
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
			var c automaton.Conflict
			all = a.AppendActions(all[:0], automaton.State(s), cfg.Symbol(t))
			c, left = a.Resolve(cfg.Symbol(t), all, left[:0])
			info.Conflicts = append(info.Conflicts, c)
		}
	}
}
