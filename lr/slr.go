package lr

import (
	"github.com/viable-go/viable/first"
	"github.com/viable-go/viable/internal/base/bitset"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
)

// setSLRLookaheads makes the LR(0) states the SLR(1) automaton: a state with
// A → α • reduces on the terminals in FOLLOW(A).
func setSLRLookaheads(a *automaton.Automaton, sets *first.Sets) {
	follow := hidden.Open(sets).Follow()
	setLookaheads(a, func(p cfg.Prod) bitset.Set {
		return follow.Row(int(a.G.Prods[p].LHS))
	})
}
