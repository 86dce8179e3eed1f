package lr

import (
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
			var c fsm.Conflict
			all = a.AppendActions(all[:0], fsm.State(s), cfg.Symbol(t))
			c, left = a.Resolve(cfg.Symbol(t), all, left[:0])
			info.Conflicts = append(info.Conflicts, c)
		}
	}
}
