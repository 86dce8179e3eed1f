package lr

import (
	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/automaton"
	"github.com/viable-go/viable/internal/bitset"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
)

// lookAtAnything gives every reduction all terminals as lookaheads, but for
// those in no sentence, which should cause no conflict.
func lookAtAnything(a *automaton.Automaton) {
	all := bitset.New(a.G.NumTerminals)
	end := bitset.New(a.G.NumTerminals)
	end.Add(int(cfg.End))
	for t, info := range a.G.Symbols[:a.G.NumTerminals] {
		if info.Reachable {
			all.Add(t)
		}
	}
	setLookaheads(a, func(p cfg.Prod) bitset.Set {
		if a.G.IsStart(p) {
			return end
		}
		return all
	})
}

// lookAtFollow gives every reduction FOLLOW of its left-hand side.
func lookAtFollow(a *automaton.Automaton, sets *first.Sets) {
	follow := hidden.Open(sets).Follow()
	setLookaheads(a, func(p cfg.Prod) bitset.Set { return follow.Row(int(a.G.Prods[p].LHS)) })
}

func setLookaheads(a *automaton.Automaton, of func(cfg.Prod) bitset.Set) {
	for s := range a.States {
		for i := range a.States[s].Reductions {
			r := &a.States[s].Reductions[i]
			r.Lookaheads = of(r.Prod)
		}
	}
}
